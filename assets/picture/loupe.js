// A magnified view of particles that have gathered too closely to be told apart.

import { element } from "../common/dom.js";
import { number } from "../common/format.js";
import { Pen } from "../common/pen.js";
import { drawLandscape, tileFor } from "./backdrop.js";
import { Camera } from "./camera.js";
import { point } from "../player/packet.js";

// Particles within so many pixels of one of them are a huddle, if there are enough.
const [HUDDLE_PIXELS, FEWEST, LEAST_SHARE] = [18, 4, 0.25];
// The loupe's side as a share of the picture's, and how far it stands from the edges.
const [LOUPE_SHARE, LOUPE_MARGIN] = [0.42, 8];
const CORNERS = [
  [1, 1],
  [0, 0],
  [1, 0],
];

/**
 * The largest huddle, or none.
 * @param {Point[]} places In pixels.
 */
export function huddleOf(places) {
  const around = (/** @type {Point} */ [x, y]) =>
    [...places.keys()].filter(
      (i) => (places[i][0] - x) ** 2 + (places[i][1] - y) ** 2 < HUDDLE_PIXELS ** 2,
    );
  const largest = places.map(around).reduce((a, b) => (b.length > a.length ? b : a));
  return largest.length >= Math.max(FEWEST, LEAST_SHARE * places.length) ? largest : [];
}

/**
 * A square in which most of some points can be told apart, and which holds all that it `must`.
 * @param {Point[]} points
 * @param {Point[]} must
 * @returns {Square}
 */
export function magnified(points, must) {
  const median = (/** @type {number[]} */ values) =>
    values.sort((a, b) => a - b)[values.length >> 1];
  const middle = [0, 1].map((axis) => median(points.map((place) => place[axis])));
  const gap = (/** @type {Point} */ [x, y]) => Math.hypot(x - middle[0], y - middle[1]);
  const reach = 2 * median(points.map(gap));
  const held = [...points.filter((place) => gap(place) <= reach), ...must];
  const [xs, ys] = [0, 1].map((axis) => held.map((place) => place[axis]));
  const [x, y] = [xs, ys].map((values) => (Math.min(...values) + Math.max(...values)) / 2);
  const half = Math.max(Math.max(...xs) - x, Math.max(...ys) - y);
  return [x, y, 1.25 * Math.max(half, 1e-13 * Math.hypot(x, y), 1e-290)];
}

export class Loupe {
  camera = new Camera();
  /** @type {number[] | null} Its left, its top and its side, while it is on show. */
  area = null;
  /** @type {Point[]} The particles, in the pixels of the picture. */
  places = [];
  #canvas = element("canvas");
  #corner = CORNERS[0];

  /**
   * @param {Pen} pen Of the picture.
   * @param {Moment} moment
   * @param {{view: Square, at: Point, zoom: number}} target `at` is where it is in the picture.
   * @param {(pen: Pen, places: Point[], toScreen: (place: Point) => Point) => void} paint
   */
  draw(pen, { run, frame, tiles }, { view, at, zoom }, paint) {
    const side = Math.round(LOUPE_SHARE * pen.width);
    const cornerAt = (/** @type {number[]} */ corner) =>
      corner.map((end) => LOUPE_MARGIN + end * (pen.width - side - 2 * LOUPE_MARGIN));
    const covers = (/** @type {number[]} */ corner) =>
      cornerAt(corner).every(
        (start, axis) => Math.abs(at[axis] - start - side / 2) < side / 2 + 30,
      );
    if (covers(this.#corner))
      this.#corner = CORNERS.find((corner) => !covers(corner)) ?? CORNERS[0];
    const [left, top] = cornerAt(this.#corner);
    this.camera.view = view;
    const inner = new Pen(this.#canvas, pen.theme, [side, side], pen.ratio);
    const toScreen = (/** @type {Point} */ place) => this.camera.toScreen(place, side);
    const tile = run.dimension > 1 && tileFor(tiles, view, frame.t);
    inner.paper();
    // Any closer, and the ground's samples would show nothing true.
    if (tile && view[2] > tile.view[2] / 40) drawLandscape(inner, tile, view);
    const places = run.particles.map((i) => toScreen(point(frame.positions, i)));
    paint(inner, places, toScreen);
    inner.text([5, side - 10], `magnified ×${number(zoom * LOUPE_SHARE, 2)}`, { bold: true });
    const centre = [left + side / 2, top + side / 2];
    pen.casedLines([[centre, at]], pen.theme.ink, { gap: HUDDLE_PIXELS + 8 });
    pen.ring(at, HUDDLE_PIXELS + 8, pen.theme.ink, 1.2);
    pen.paste(inner, left, top);
    pen.frame(pen.theme.ink, left, top, side, 1.5);
    this.area = [left, top, side];
    this.places = places.map(([x, y]) => [left + x, top + y]);
  }

  /** @param {MouseEvent} event */
  holds({ offsetX, offsetY }) {
    const [left, top, side] = this.area ?? [0, 0, -1];
    return [offsetX - left, offsetY - top].every((inside) => inside >= 0 && inside <= side);
  }
}
