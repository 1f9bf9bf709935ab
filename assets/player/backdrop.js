// What lies under the swarm: the landscape's contours, the box and the axes.

import { number } from "../common/format.js";
import { point } from "./packet.js";

const BANDS = 10;
const PIXELS = 600;
const KEPT_PICTURES = 10;

const pictures = new Map();

/** The finest tile that covers the view, or failing that the widest. */
export function tileFor(tiles, [x, y, half]) {
  const covers = ({ view }) =>
    Math.max(Math.abs(view[0] - x), Math.abs(view[1] - y)) + half <= view[2];
  const finestFirst = tiles.toSorted((a, b) => a.view[2] - b.view[2]);
  return finestFirst.find(covers) ?? finestFirst.at(-1);
}

export function drawLandscape(pen, tile, [x, y, half]) {
  const [tx, ty, reach] = tile.view;
  const scale = PIXELS / (2 * reach);
  const [left, top, side] = [x - tx - half + reach, ty - y - half + reach, 2 * half].map(
    (v) => v * scale,
  );
  pen.context.drawImage(
    pictureOf(tile, pen.theme),
    left,
    top,
    side,
    side,
    0,
    0,
    pen.width,
    pen.height,
  );
}

function pictureOf(tile, theme) {
  if (pictures.get(tile)?.theme !== theme) {
    if (pictures.size >= KEPT_PICTURES) pictures.delete(pictures.keys().next().value);
    pictures.set(tile, { theme, canvas: paint(tile, theme) });
  }
  return pictures.get(tile).canvas;
}

/** Filled contours: interpolate the ranks, then blend across each band's edge to smooth it. */
function paint({ ranks, regions }, theme) {
  const { low, high } = theme;
  const side = ranks.shape[0];
  const step = (side - 1) / PIXELS;
  const shades = Uint8ClampedArray.from({ length: 4 * 256 }, (_, at) =>
    at % 4 === 3 ? 255 : low[at % 4] + ((high[at % 4] - low[at % 4]) * (at >> 2)) / 255,
  );
  const image = new ImageData(PIXELS, PIXELS);
  const [palette, pixels] = [shades, image.data].map(({ buffer }) => new Uint32Array(buffer));
  const [levels, rises] = [new Float32Array(side), new Float32Array(side)];
  for (let py = 0; py < PIXELS; py++) {
    const v = (PIXELS - 0.5 - py) * step;
    const line = Math.floor(v);
    for (let column = 0; column < side; column++) {
      const below = (ranks[line * side + column] * BANDS) / 256;
      rises[column] = (ranks[(line + 1) * side + column] * BANDS) / 256 - below;
      levels[column] = below + rises[column] * (v - line);
    }
    for (let px = 0; px < PIXELS; px++) {
      const u = (px + 0.5) * step;
      const column = u | 0;
      const across = levels[column + 1] - levels[column];
      const level = levels[column] + across * (u - column);
      const slope = (Math.abs(across) + Math.abs(rises[column])) * step;
      const band = level | 0;
      const shade = band > 0 && level - band < slope ? band - 1 + (level - band) / slope : band;
      pixels[py * PIXELS + px] = palette[(shade * (255 / (BANDS - 1))) | 0];
    }
  }
  if (regions) markRegions(image.data, regions, theme);
  const canvas = Object.assign(document.createElement("canvas"), { width: PIXELS, height: PIXELS });
  canvas.getContext("2d").putImageData(image, 0, 0);
  return canvas;
}

/** Hatch the infeasible and dot the undefined, as spade_core/figures/formula_scene.py marks them. */
function markRegions(bytes, regions, { second, faint, paper }) {
  const side = regions.shape[0];
  const channels = (hex) => [1, 3, 5].map((at) => parseInt(hex.slice(at, at + 2), 16));
  const [stripe, dot, blank] = [second, faint, paper].map(channels);
  const cell = (pixel) => Math.round(((pixel + 0.5) * (side - 1)) / PIXELS);
  for (let py = 0; py < PIXELS; py++) {
    for (let px = 0; px < PIXELS; px++) {
      const region = regions[cell(PIXELS - 1 - py) * side + cell(px)];
      if (!region) continue;
      const [colour, share] =
        region === 1
          ? [stripe, (px + py) % 12 < 2 ? 0.5 : 0.1]
          : [px % 12 < 2 && py % 12 < 2 ? dot : blank, 1];
      const at = 4 * (py * PIXELS + px);
      for (let i = 0; i < 3; i++) bytes[at + i] += share * (colour[i] - bytes[at + i]);
    }
  }
}

/** Veil what lies outside the box. */
export function drawBox(pen, box, toScreen) {
  const near = (value) => Math.max(-5, Math.min(value, pen.width + 5));
  const [[left, bottom], [right, top]] = [0, 1].map((i) => toScreen(point(box, i)).map(near));
  const { context, theme } = pen;
  context.beginPath();
  context.rect(0, 0, pen.width, pen.height);
  context.rect(left, top, right - left, bottom - top);
  Object.assign(context, {
    fillStyle: theme.paper,
    strokeStyle: theme.faint,
    lineWidth: 1,
    globalAlpha: 0.8,
  });
  context.fill("evenodd");
  context.strokeRect(left, top, right - left, bottom - top);
  context.globalAlpha = 1;
}

/** The axes' names, and a scale bar: late in a run tick labels would need a dozen digits. */
export function drawScale(pen, [, , half], [across, up]) {
  const decade = 10 ** Math.floor(Math.log10(half / 2));
  const length =
    decade * [5, 2, 1].find((multiple) => multiple === 1 || multiple * decade <= half / 2);
  const [left, y] = [8, pen.height - 9];
  const right = left + (length / (2 * half)) * pen.width;
  const ends = [left, right].map((x) => [
    [x, y - 4],
    [x, y + 4],
  ]);
  pen.lines(
    [
      [
        [left, y],
        [right, y],
      ],
      ...ends,
    ],
    pen.theme.ink,
    { width: 1.5 },
  );
  pen.text([right + 6, y], number(length, 1));
  pen.text([pen.width - 6, y], `${across} →`, { align: "right" });
  if (up) pen.text([5, 10], `↑ ${up}`);
}
