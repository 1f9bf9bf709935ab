// The square of the plane that the stage shows, as [x, y, half-width].

const EASING_MS = 130;
// A view this many times larger, smaller or farther is cut to rather than glided to.
const CUT = 12;

export class Camera {
  view = null;
  #time = 0;

  /** Glide towards a view. Returns whether there is still some way to go. */
  approach(target, now, atOnce) {
    const share = 1 - Math.exp(-Math.min(now - this.#time, 50) / EASING_MS);
    this.#time = now;
    const gap = this.view && Math.max(...target.map((value, i) => Math.abs(value - this.view[i])));
    const half = this.view && Math.min(target[2], this.view[2]);
    const arrived = atOnce || !this.view || gap > CUT * half || gap < 0.004 * half;
    this.view = arrived
      ? [...target]
      : this.view.map((value, i) => value + share * (target[i] - value));
    return !arrived;
  }

  toScreen([x, y], size) {
    const [cx, cy, half] = this.view;
    return [(size / 2) * (1 + (x - cx) / half), (size / 2) * (1 - (y - cy) / half)];
  }

  fromScreen([px, py], size) {
    const [x, y, half] = this.view;
    return [x + half * ((2 * px) / size - 1), y - half * ((2 * py) / size - 1)];
  }

  /** The view after zooming by a factor about a pixel, no wider than `widest`. */
  zoomed(factor, [px, py], size, widest) {
    const [x, y, half] = this.view;
    const finest = Math.max(1e-13 * Math.abs(x), 1e-13 * Math.abs(y), 1e-290);
    const next = Math.max(finest, Math.min(half * factor, widest));
    return [
      x + (half - next) * ((2 * px) / size - 1),
      y + (half - next) * (1 - (2 * py) / size),
      next,
    ];
  }

  panned([dx, dy], size) {
    const [x, y, half] = this.view;
    return [x - (2 * half * dx) / size, y + (2 * half * dy) / size, half];
  }
}

/** A view shrunk and moved, as little as will do, to lie inside another. */
export function confined([x, y, half], [wholeX, wholeY, wholeHalf]) {
  const play = Math.max(wholeHalf - half, 0);
  const near = (value, middle) => Math.max(middle - play, Math.min(value, middle + play));
  return [near(x, wholeX), near(y, wholeY), Math.min(half, wholeHalf)];
}
