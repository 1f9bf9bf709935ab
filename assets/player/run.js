// One recorded run, as far as it has arrived.

import { row } from "./packet.js";

export const PHASES = ["move", "evaluate", "neighbours", "experts", "vote"];
export const [MOVE, EVALUATE, NEIGHBOURS, EXPERTS, VOTE] = PHASES.keys();
// As in spade_core/swarm/vote.py.
export const [OUTRIGHT, TIE_BROKEN, DEAD_HEAT, OVERRULED] = [0, 1, 2, 3];

const KEPT_WINDOWS = 24;
const KEPT_LAYOUTS = 200;
// Which windows to have at hand, counted from the one on show, most urgent first. They cover
// the whole of a run of 500 iterations.
const NEARBY = [1, -1, 2, 3, 4, -2, 5, 6, 7, 8, -3, -4, -5, -6, -7];
const WINDOWS_AT_ONCE = 2;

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

  absorb({ windows, tile, layout }, t) {
    if (tile) this.zoomTile = tile;
    if (layout) {
      if (this.layouts.size >= KEPT_LAYOUTS) this.layouts.clear();
      this.layouts.set(layout.t, layout.places);
    }
    for (const window of windows) this.windows.set(window.index, window);
    const distance = (index) => Math.abs(index - this.windowIndex(t));
    const nearestFirst = [...this.windows.keys()].sort((a, b) => distance(a) - distance(b));
    nearestFirst.slice(KEPT_WINDOWS).forEach((index) => this.windows.delete(index));
  }

  has(t) {
    return this.windows.has(this.windowIndex(t));
  }

  /** The windows to fetch next. One that is needed now travels alone. */
  missingWindows(t) {
    if (!this.has(t)) return [this.windowIndex(t)];
    return NEARBY.map((offset) => this.windowIndex(t) + offset)
      .filter(
        (index) => index >= 0 && index <= this.windowIndex(this.last) && !this.windows.has(index),
      )
      .slice(0, WINDOWS_AT_ONCE);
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
