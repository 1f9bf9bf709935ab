// The windows of frames that have arrived. A subclass says what a moment in a window is.

const KEPT_WINDOWS = 24;
// Which windows to have at hand, counted from the one on show, most urgent first. They cover
// the whole of a run of 500 iterations.
const NEARBY = [0, 1, -1, 2, 3, 4, -2, 5, 6, 7, 8, -3, -4, -5, -6, -7];
const WINDOWS_AT_ONCE = 2;

export class Reel {
  windows = new Map();
  closeUp = null;
  // With no server, the only windows that there are.
  held = null;

  constructor({ scene, overview, link = {} }) {
    Object.assign(this, overview, { id: scene, link });
    this.last = this.length - 1;
  }

  windowIndex(t) {
    return Math.floor(t / this.windowSize);
  }

  absorb({ windows, closeUp }, t) {
    if (closeUp) this.closeUp = closeUp;
    for (const window of windows) {
      // Answers can overtake each other, and a sketch must not replace the whole.
      const held = this.windows.get(window.index);
      if (!held || (held.only ?? null) !== null) this.windows.set(window.index, window);
    }
    const distance = (index) => Math.abs(index - this.windowIndex(t));
    const nearestFirst = [...this.windows.keys()].sort((a, b) => distance(a) - distance(b));
    nearestFirst.slice(KEPT_WINDOWS).forEach((index) => this.windows.delete(index));
  }

  /** Keep only the window of one iteration, if the others can be fetched again. */
  shed(t) {
    for (const index of this.held ? [] : this.windows.keys()) {
      if (index !== this.windowIndex(t)) this.windows.delete(index);
    }
  }

  /** A window with `only` is a sketch of that one iteration. */
  has(t) {
    const window = this.windows.get(this.windowIndex(t));
    return Boolean(window) && (window.only ?? t) === t;
  }

  /** The iteration that a move from one to another arrives at, passing over any gap. */
  reachable(wanted, from) {
    const t = Math.max(0, Math.min(wanted, this.last));
    const index = this.windowIndex(t);
    if (this.#exists(index)) return t;
    return t < from
      ? (this.held.findLast((other) => other < index) + 1) * this.windowSize - 1
      : this.held.find((other) => other > index) * this.windowSize;
  }

  /** The windows to fetch next, sketches among them. One that is needed now travels alone. */
  missingWindows(t, most = Infinity) {
    if (!this.has(t)) return [this.windowIndex(t)];
    const whole = (window) => window && (window.only ?? null) === null;
    return NEARBY.slice(0, most)
      .map((offset) => this.windowIndex(t) + offset)
      .filter((index) => this.#exists(index) && !whole(this.windows.get(index)))
      .slice(0, WINDOWS_AT_ONCE);
  }

  /** All that the panels draw for iteration t, or null if it has not arrived. */
  moment(t) {
    const window = this.windows.get(this.windowIndex(t));
    return this.has(t) ? this.momentIn(window, t, this.closeUp?.sides ?? []) : null;
  }

  #exists(index) {
    return this.held?.includes(index) ?? (index >= 0 && index <= this.windowIndex(this.last));
  }
}
