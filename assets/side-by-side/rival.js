// Another optimiser's run, with a frame for each step of SpadePSO's. Its population can shrink.

import { row } from "../player/packet.js";
import { Run } from "../player/run.js";

export class Rival extends Run {
  momentIn(window, t, [closeUps = []]) {
    const at = t - window.first;
    const views = Object.entries(window.views).map(([name, array]) => [name, row(array, at)]);
    const frame = { ...window.frames[at], ...Object.fromEntries(views), t };
    const n = frame.order.length;
    // A loss renumbers the particles, so no trail can cross it.
    const earlier = window.frames
      .slice(Math.max(0, at - this.trail), at)
      .filter(({ order }) => order.length === n)
      .reverse();
    const run = Object.assign(Object.create(this), {
      n,
      particles: [...Array(n).keys()],
      options: { ...this.options, explorers: frame.explorers ?? 0 },
      // Without SpadePSO's two roles, the particles take B's colour.
      colour: frame.explorers ? undefined : "second",
      anonymous: true,
    });
    return {
      run,
      frame,
      previous: earlier[0] ?? frame,
      trail: earlier.map(({ positions }) => positions),
      tiles: [this.tile, ...closeUps, ...window.tiles].filter(Boolean),
      voteless: !frame.choices,
    };
  }
}
