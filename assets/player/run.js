// One recorded run, as far as it has arrived.

import { row } from "./packet.js";

export const PHASES = ["move", "evaluate", "neighbours", "experts", "vote"];
export const [MOVE, EVALUATE, NEIGHBOURS, EXPERTS, VOTE] = PHASES.keys();
// As in spade_core/swarm/vote.py.
export const [OUTRIGHT, TIE_BROKEN, DEAD_HEAT, OVERRULED] = [0, 1, 2, 3];

const KEPT_WINDOWS = 12;
const KEPT_LAYOUTS = 200;
// Which windows to have at hand, counted from the one on show, most urgent first.
const NEARBY = [0, 1, -1, 2, 3, 4, -2, -3, -4];

export class Run {
  windows = new Map();
  layouts = new Map();
  zoomTile = null;

  constructor({ scene, overview, link }) {
    Object.assign(this, overview, { id: scene, link });
    this.n = this.options.swarm_size;
    this.last = this.length - 1;
    this.particles = [...Array(this.n).keys()];
  }

  isExplorer(i) {
    return i < this.options.explorers;
  }

  windowIndex(t) {
    return Math.floor(t / this.windowSize);
  }

  absorb({ window, tile, layout }, t) {
    if (tile) this.zoomTile = tile;
    if (layout) {
      if (this.layouts.size >= KEPT_LAYOUTS) this.layouts.clear();
      this.layouts.set(layout.t, layout.places);
    }
    if (window) {
      this.windows.set(window.index, window);
      const distance = (index) => Math.abs(index - this.windowIndex(t));
      const nearestFirst = [...this.windows.keys()].sort((a, b) => distance(a) - distance(b));
      nearestFirst.slice(KEPT_WINDOWS).forEach((index) => this.windows.delete(index));
    }
  }

  has(t) {
    return this.windows.has(this.windowIndex(t));
  }

  missingWindow(t) {
    return NEARBY.map((offset) => this.windowIndex(t) + offset).find(
      (index) => index >= 0 && index <= this.windowIndex(this.last) && !this.windows.has(index),
    );
  }

  /** All that the panels draw for iteration t, or null if it has not arrived. */
  moment(t) {
    const window = this.windows.get(this.windowIndex(t));
    if (!window) return null;
    const frameAt = (when) => {
      const frame = { t: when, verdict: this.verdicts[when] };
      for (const [name, array] of Object.entries(window.frames)) {
        frame[name] = row(array, when - window.first);
      }
      return frame;
    };
    const trail = [];
    for (let when = t - 1; when >= Math.max(0, t - this.trail); when--) {
      trail.push(row(window.frames.positions, when - window.first));
    }
    const tiles = [this.tile, this.zoomTile, ...window.tiles].filter(Boolean);
    return { run: this, frame: frameAt(t), previous: t ? frameAt(t - 1) : null, trail, tiles };
  }

  /** The particles other than i that i sees in a matrix of links. */
  seenBy(links, i) {
    return this.particles.filter((j) => j !== i && links[i * this.n + j]);
  }

  /** Every link between two different particles, as [who looks, who is seen]. */
  pairs(links) {
    return this.particles.flatMap((i) => this.seenBy(links, i).map((j) => [i, j]));
  }

  votersFor(frame, j) {
    return this.particles.filter((i) => frame.choices[i] === j);
  }
}
