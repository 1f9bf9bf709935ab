// The ground in 3-D. Each column of pixels is filled from front to back, which needs no GPU.

import { ticksOf } from "../common/ticks.js";
import { channelsOf, heightAt, ON_GROUND, reliefOf, SUMMIT } from "./relief.js";
import LINK_TERMS from "../player/link-terms.json" with { type: "json" };
import { changeDetector } from "../common/changes.js";

/** In degrees: the way round, and the angle above the horizon. */
export const USUAL_TURN = [25, 55];
const [LOWEST_TILT, HIGHEST_TILT] = LINK_TERMS.tilts;
// The tallest hill, and the slab under the deepest pit, in half-widths of the ground.
const [HILL, SLAB] = [0.62, 0.04];
// Samples along a column are this many pixels apart on flat ground.
const STRIDE = 0.75;
// While it turns or zooms, it is drawn with this share of the pixels across.
const [ROUGH_SHARE, SETTLING_MS] = [0.6, 160];

/**
 * @param {number[]} turn
 * @param {number[]} drag In degrees.
 * @returns {number[]}
 */
export function turned([round, tilt], [across, down]) {
  const wrapped = ((((round + across + 180) % 360) + 360) % 360) - 180;
  return [wrapped, Math.max(LOWEST_TILT, Math.min(tilt + down, HIGHEST_TILT))];
}

/**
 * How ground from -1 to 1, with heights from 0 to 1, is seen on a canvas.
 * @param {number[]} turn
 * @param {number} size In pixels.
 */
export function lensOf(turn, size) {
  const [round, tilt] = turn.map((degrees) => (degrees * Math.PI) / 180);
  const [cos, sin, scale] = [Math.cos(round), Math.sin(round), 0.335 * size];
  const [depth, rise] = [scale * Math.sin(tilt), scale * HILL * Math.cos(tilt)];
  const floor = size / 2 + 0.36 * rise;
  const project = (x, y, height) => [
    size / 2 + scale * (x * cos - y * sin),
    floor - depth * (x * sin + y * cos) - rise * height,
  ];
  return { cos, sin, scale, depth, rise, floor, project };
}

export class Surface {
  #canvas = document.createElement("canvas");
  #image = null;
  #changed = changeDetector();
  #changedAt = -Infinity;
  /** Whether it was drawn in haste, and wants drawing again. */
  rough = false;

  /**
   * Draws the ground, and returns what puts a point of the plane on it.
   * @param {import("../common/pen.js").Pen} pen
   * @param {import("./relief.js").Tile} tile
   * @param {import("./relief.js").Square} view
   * @param {number[]} turn
   * @param {{axisLabels: string[], units: number[]}} run
   * @returns {(point: number[]) => number[]}
   */
  draw(pen, tile, view, turn, run) {
    const changed = this.#changed(tile, pen.width, ...view, ...turn);
    const moving = performance.now() - this.#changedAt < SETTLING_MS;
    if (changed) this.#changedAt = performance.now();
    if (changed || (this.rough && !moving)) {
      this.rough = moving;
      const size =
        Math.ceil(pen.width * (moving ? ROUGH_SHARE : Math.min(devicePixelRatio, 2))) || 1;
      this.#render(tile, view, lensOf(turn, size), size);
    }
    pen.context.drawImage(this.#canvas, 0, 0, pen.width, pen.height);
    const lens = lensOf(turn, pen.width);
    labelEdges(pen, lens, view, run);
    return (point) => {
      const [x, y] = point.map((value, axis) => (value - view[axis]) / view[2]);
      // What is off the ground goes off the canvas, to be marked on its edge.
      if (Math.max(Math.abs(x), Math.abs(y)) > 1.001) return lens.project(9 * x, 9 * y, 0);
      const [across, up] = point.map((value, axis) => shareOf(tile.view, value, axis));
      return lens.project(x, y, heightAt(tile, across, up));
    };
  }

  #render(tile, view, { cos, sin, scale, depth, rise, floor }, size) {
    if (this.#image?.width !== size) {
      Object.assign(this.#canvas, { width: size, height: size });
      this.#image = new ImageData(size, size);
    }
    const out = new Uint32Array(this.#image.data.buffer).fill(SKY);
    const { pixels, heights, size: texture } = reliefOf(tile);
    const lift = rise / SUMMIT;
    const [middleX, middleY] = [0, 1].map((axis) => shareOf(tile.view, view[axis], axis));
    const reach = view[2] / tile.view[2] / 2;
    const step = STRIDE / depth;
    for (let px = 0; px < size; px++) {
      const u = (px + 0.5 - size / 2) / scale;
      const [near, far] = stretchOnGround(u, cos, sin);
      let top = Math.min(Math.round(floor - depth * near + SLAB * scale), size);
      const wall = WALLS[Number(Math.abs(u * cos + near * sin) < Math.abs(near * cos - u * sin))];
      for (let w = near; w <= far; w += step) {
        const across = Math.min(Math.max(middleX + reach * (u * cos + w * sin), 0), 0.9999);
        const down = Math.min(Math.max(1 - middleY - reach * (w * cos - u * sin), 0), 0.9999);
        const at = ((down * texture) | 0) * texture + ((across * texture) | 0);
        const y = (floor - depth * w - lift * heights[at]) | 0;
        while (top > y && top > 0) out[--top * size + px] = w === near ? wall : pixels[at];
      }
    }
    this.#canvas.getContext("2d", { alpha: false }).putImageData(this.#image, 0, 0);
  }
}

const [SKY, ...WALLS] = new Uint32Array(
  Uint8Array.from(
    [ON_GROUND.paper, "#2c335e", "#3e4678"].flatMap((hex) => [...channelsOf(hex), 255]),
  ).buffer,
);

/** How far across a square a coordinate lies, from 0 to 1. */
export const shareOf = (square, value, axis) => 0.5 + (value - square[axis]) / (2 * square[2]);

/**
 * The depths between which the line of sight at `u` lies over the ground. Empty if it misses.
 * @param {number} u
 * @param {number} cos
 * @param {number} sin
 * @returns {number[]}
 */
export function stretchOnGround(u, cos, sin) {
  const ends = [
    [u * cos, sin],
    [-u * sin, cos],
  ].map(([start, slope]) => [-1, 1].map((wall) => (wall - start) / (slope || 1e-12)));
  return [
    Math.max(...ends.map((pair) => Math.min(...pair))),
    Math.min(...ends.map((pair) => Math.max(...pair))),
  ];
}

/** Numbers and a name along the nearer of each axis's two edges. */
function labelEdges(pen, { cos, sin, project }, view, { axisLabels, units }) {
  const style = { align: "center", colour: pen.theme.faint, halo: false };
  [cos, sin].forEach((facing, axis) => {
    if (Math.abs(facing) < 0.2) return;
    const at = (along, out) => {
      const [x, y] = project(...[along, -out * Math.sign(facing)][axis ? "reverse" : "slice"](), 0);
      return [x, y + 12];
    };
    const [low, high] = [-1, 1].map((side) => (view[axis] + side * view[2]) * units[axis]);
    for (const { value, text } of ticksOf(low, high, pen.width > 450 ? 6 : 4)) {
      const along = (2 * (value - low)) / (high - low) - 1;
      if (Math.abs(along) < 0.99) pen.text(at(along, 1.08), text, style);
    }
    pen.text(at(0, 1.22), axisLabels[axis], { ...style, bold: true, size: 14 });
  });
}
