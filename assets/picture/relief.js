// A tile of spade_core/views/player/tiles.py as coloured ground: deep is dark, in either theme.

import PALETTE from "../common/palette.json" with { type: "json" };

/**
 * @typedef {[number, number, number]} Square Its centre's x and y, and its half-width.
 * @typedef {object} Tile
 * @property {Square} view
 * @property {Uint16Array & {shape: number[]}} heights Row by row, from the bottom.
 * @property {Float64Array} levels The values at even heights.
 * @property {Uint8Array} [regions] 1 where infeasible, and 2 where undefined.
 * @property {number} [iteration] For a slice, whose best point it cuts through.
 */

/** The colours of marks that stand on the ground. */
export const ON_GROUND = PALETTE.picture;
export const RAMP = PALETTE.ramp;

export const SUMMIT = 65535;
const CONTOURS = 12;
const [HUES, LIGHTS] = [256, 48];
// Of LIGHTS: flat ground, and how much darker a contour is.
const [FLAT, CONTOUR_DARKNESS] = [32, 8];
const KEPT_RELIEFS = 12;

/** @param {string} hex */
export const channelsOf = (hex) => [1, 3, 5].map((at) => parseInt(hex.slice(at, at + 2), 16));

/**
 * @param {number} height From 0 to 1.
 * @returns {number[]} Red, green and blue.
 */
export function colourAt(height) {
  const place = height * (RAMP.length - 1);
  const stop = Math.min(Math.floor(place), RAMP.length - 2);
  const [from, to] = [stop, stop + 1].map((at) => channelsOf(RAMP[at]));
  return from.map((level, i) => level + (to[i] - level) * (place - stop));
}

/** Every hue in every light, as the pixels of an ImageData. */
const SHADES = (() => {
  const bytes = new Uint8ClampedArray(4 * HUES * LIGHTS).fill(255);
  for (let hue = 0; hue < HUES; hue++) {
    const colour = colourAt(hue / (HUES - 1));
    for (let light = 0; light < LIGHTS; light++) {
      const gain = 1 + (light - FLAT) / 55;
      for (let i = 0; i < 3; i++) bytes[4 * (light * HUES + hue) + i] = colour[i] * gain;
    }
  }
  return new Uint32Array(bytes.buffer);
})();

/**
 * The height, from 0 to 1, at shares of a tile's width from its left and from its bottom.
 * @param {Tile} tile
 * @param {number} across
 * @param {number} up
 */
export function heightAt({ heights }, across, up) {
  const rows = heights.shape[0];
  const columns = heights.shape[1];
  const u = Math.min(Math.max(across, 0), 0.999999) * (columns - 1);
  const v = Math.min(Math.max(up, 0), 0.999999) * (rows - 1);
  const at = (v | 0) * columns + (u | 0);
  const above = rows > 1 ? at + columns : at;
  const rightwards = u - (u | 0);
  const lower = heights[at] + (heights[at + 1] - heights[at]) * rightwards;
  const upper = heights[above] + (heights[above + 1] - heights[above]) * rightwards;
  return (lower + (upper - lower) * (v - (v | 0))) / SUMMIT;
}

const reliefs = new Map();
const fingerprints = new WeakMap();

/**
 * The tile, painted. A slider brings a new run on the same ground, which is not painted again.
 * @param {Tile} tile
 * @returns {{canvas: HTMLCanvasElement, pixels: Uint32Array, heights: Uint16Array, size: number}}
 */
export function reliefOf(tile) {
  if (!fingerprints.has(tile))
    fingerprints.set(tile, `${hash(tile.heights)} ${hash(tile.regions)}`);
  const key = fingerprints.get(tile);
  const relief = reliefs.get(key) ?? paintRelief(tile);
  reliefs.delete(key);
  if (reliefs.size >= KEPT_RELIEFS) reliefs.delete(reliefs.keys().next().value);
  reliefs.set(key, relief);
  return relief;
}

function hash(numbers = []) {
  let mixed = numbers.length;
  for (let i = 0; i < numbers.length; i++) mixed = Math.imul(mixed ^ numbers[i], 16777619) + i;
  return mixed;
}

/** How far a walk along a row climbs and falls, on average, in full heights. */
function roughness(heights) {
  let travelled = 0;
  for (let i = 1; i < heights.length; i++) travelled += Math.abs(heights[i] - heights[i - 1]);
  return travelled / SUMMIT / heights.shape[0];
}

/** How much light from the upper left each sample gets, from 0 to LIGHTS - 1. */
function lightOn(heights) {
  const side = heights.shape[0];
  const lights = new Float32Array(heights.length);
  for (let y = 0; y < side; y++) {
    const [below, above] = [Math.max(y - 1, 0) * side, Math.min(y + 1, side - 1) * side];
    for (let x = 0; x < side; x++) {
      const east = heights[y * side + Math.min(x + 1, side - 1)];
      const west = heights[y * side + Math.max(x - 1, 0)];
      const facing = ((east - west + heights[below + x] - heights[above + x]) * side) / SUMMIT;
      lights[y * side + x] = FLAT + (11 * facing) / (Math.abs(facing) + 30);
    }
  }
  return lights;
}

function paintRelief({ heights, regions }) {
  const side = heights.shape[0];
  const size = side > 150 ? Math.round(680 * Math.min(devicePixelRatio, 2)) : 520;
  const step = (side - 1) / size;
  const lights = lightOn(heights);
  // On rough ground contours would be only scribble.
  const contour = roughness(heights) < 2.8 ? CONTOUR_DARKNESS : 0;
  const image = new ImageData(size, size);
  const pixels = new Uint32Array(image.data.buffer);
  const ground = new Uint16Array(size * size);
  const [levels, rises, glows] = [0, 1, 2].map(() => new Float32Array(side));
  for (let py = 0; py < size; py++) {
    const v = (size - 0.5 - py) * step;
    const share = v - (v | 0);
    for (let column = 0, at = (v | 0) * side; column < side; column++, at++) {
      rises[column] = (heights[at + side] - heights[at]) / SUMMIT;
      levels[column] = heights[at] / SUMMIT + rises[column] * share;
      glows[column] = lights[at] + (lights[at + side] - lights[at]) * share;
    }
    for (let px = 0; px < size; px++) {
      const u = (px + 0.5) * step;
      const column = u | 0;
      const across = levels[column + 1] - levels[column];
      const level = levels[column] + across * (u - column);
      let light = glows[column] + (glows[column + 1] - glows[column]) * (u - column);
      // Contours are a pixel wide, and fade where they would crowd.
      const perPixel = (Math.abs(across) + Math.abs(rises[column])) * step * CONTOURS;
      const gap = Math.abs(level * CONTOURS - ((level * CONTOURS) | 0) - 0.5);
      if (gap < perPixel) light -= (contour * (1 - gap / perPixel)) / (1 + 8 * perPixel);
      ground[py * size + px] = level * SUMMIT;
      pixels[py * size + px] = SHADES[((light + 0.5) | 0) * HUES + ((level * (HUES - 1)) | 0)];
    }
  }
  if (regions) markRegions(image, regions);
  const canvas = Object.assign(document.createElement("canvas"), { width: size, height: size });
  canvas.getContext("2d").putImageData(image, 0, 0);
  return { canvas, pixels, heights: ground, size };
}

/** Hatch the infeasible and dot the undefined, as spade_core/views/player/formula_scene.py marks them. */
function markRegions({ data, width }, regions) {
  const side = regions.shape[0];
  const [grey, dark] = [[132, 136, 150], channelsOf(ON_GROUND.paper)];
  const cell = (pixel) => Math.round(((pixel + 0.5) * (side - 1)) / width);
  for (let py = 0; py < width; py++) {
    for (let px = 0; px < width; px++) {
      const region = regions[cell(width - 1 - py) * side + cell(px)];
      if (!region) continue;
      const marked = region === 1 ? (px + py) % 12 < 2 : px % 12 < 2 && py % 12 < 2;
      const colour = marked ? dark : grey;
      const at = 4 * (py * width + px);
      const share = region === 1 ? 0.6 : 1;
      for (let i = 0; i < 3; i++) data[at + i] += share * (colour[i] - data[at + i]);
    }
  }
}
