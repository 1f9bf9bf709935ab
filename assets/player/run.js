// One recorded run: its frames and their links.

import { row } from "./packet.js";
import { Reel } from "./reel.js";

export const PHASES = ["move", "evaluate", "neighbours", "experts", "vote"];
export const [MOVE, EVALUATE, NEIGHBOURS, EXPERTS, VOTE] = PHASES.keys();
export class Run extends Reel {
  constructor(packet) {
    super(packet);
    this.n = this.options.swarm_size;
    this.particles = [...Array(this.n).keys()];
    this.exploiters = this.particles.slice(this.options.explorers);
  }

  isExplorer(i) {
    return i < this.options.explorers;
  }

  verdictAt(t) {
    return this.verdictNames[this.verdicts[t]];
  }

  momentIn(window, t, [closeUps = []]) {
    const frameAt = (when) => {
      const frame = { t: when, verdict: this.verdictAt(when) };
      for (const [name, array] of Object.entries(window.frames)) {
        frame[name] = row(array, when - window.first);
      }
      return frame;
    };
    const trail = [];
    for (let when = t - 1; when >= Math.max(0, t - this.trail); when--) {
      trail.push(row(window.frames.positions, when - window.first));
    }
    const tiles = [this.tile, ...closeUps, ...window.tiles].filter(Boolean);
    return { run: this, frame: frameAt(t), previous: t ? frameAt(t - 1) : null, trail, tiles };
  }

  /** Whether i sees j, by either kind of link. */
  sees({ neighbourLinks, expertLinks }, i, j) {
    return Boolean(neighbourLinks[i * this.n + j] || expertLinks[i * this.n + j]);
  }

  /** Every link between two different particles, as [who looks, who is seen]. */
  pairs(links) {
    const pairs = [];
    for (let i = 0; i < this.n; i++) {
      for (let j = 0; j < this.n; j++) if (i !== j && links[i * this.n + j]) pairs.push([i, j]);
    }
    return pairs;
  }

  /** The same, with a mutual link listed once. */
  undirected(links) {
    return this.pairs(links).filter(([i, j]) => i < j || !links[j * this.n + i]);
  }

  votersFor(frame, j) {
    return this.particles.filter((i) => frame.choices[i] === j);
  }
}
