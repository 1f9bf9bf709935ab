// Two runs that share one cursor. A run that has ended stays on its last frame.

import { Reel } from "../player/reel.js";
import { Rival } from "./rival.js";
import { Run } from "../player/run.js";

function alike([x, y, half], [otherX, otherY, otherHalf]) {
  const apart = Math.max(Math.abs(x - otherX), Math.abs(y - otherY));
  return apart < half / 2 && Math.max(half, otherHalf) < 2.5 * Math.min(half, otherHalf);
}

// What holds for both runs, since they are seen from one angle.
const SHARED = [
  "n",
  "windowSize",
  "plane",
  "whole",
  "measure",
  "dimension",
  "axes",
  "coordinateNames",
  "landscaped",
  "sliced",
];

export class Pair extends Reel {
  constructor(packet) {
    super(packet);
    // With `spent`, the evaluations at each step, B is another optimiser.
    const kinds = [Run, this.spent ? Rival : Run];
    this.sides = this.sides.map((overview, side) => new kinds[side]({ overview }));
    for (const name of SHARED) this[name] = this.sides[0][name];
    this.group = ["all", "explorers", "exploiters"].indexOf(this.diversityOf);
  }

  momentIn(window, t, closeUps) {
    const sides = this.sides.map((run, side) => ({
      // A swarm that follows gbest has no use for links or votes.
      voteless: (t <= this.sharedUntil ? this.sides[0] : run).options.guide === "gbest",
      ...run.momentIn(window.sides[side], Math.min(t, run.last), [closeUps[side]]),
    }));
    const [a, b] = sides;
    // Two pictures are easier to compare in one view, while that suits both.
    const together = !this.spent && t <= (this.parting ?? Infinity);
    if (together || (!this.sliced && alike(a.frame.coreView, b.frame.coreView)))
      b.frame.coreView = a.frame.coreView;
    if (together) b.frame.swarmView = a.frame.swarmView;
    // Each run has slices of its own.
    if (!this.sliced) b.tiles.push(...a.tiles);
    return { run: this, frame: { t }, sides };
  }
}
