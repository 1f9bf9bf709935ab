// What lies under the swarm: the landscape's contours, the box and the axes.

import { element } from "../common/dom.js";
import { point } from "../player/packet.js";
import { reliefOf } from "./relief.js";

// A tile up to so many times as wide as a view is fine enough for it.
const COARSEST = 2.5;

/** The finest tile that covers the view, or failing that the widest. Of slices, the latest by t. */
export function tileFor(tiles, [x, y, half], t = 0) {
  const covers = ({ view }) =>
    Math.max(Math.abs(view[0] - x), Math.abs(view[1] - y)) + half <= view[2] * (1 + 1e-9);
  const blur = ({ view }) => Math.max(view[2], COARSEST * half);
  const age = ({ iteration = t }) => (iteration <= t ? t - iteration : Infinity);
  const grain = ({ view, heights }) => view[2] / heights.shape[1];
  const finestFirst = tiles.toSorted(
    (a, b) => blur(a) - blur(b) || age(a) - age(b) || grain(a) - grain(b),
  );
  return (
    finestFirst.find(covers) ?? finestFirst.find((tile) => blur(tile) === blur(finestFirst.at(-1)))
  );
}

// For each canvas, its landscape at its own size: copying that is far quicker than scaling again.
const scaled = new WeakMap();

export function drawLandscape(pen, tile, [x, y, half]) {
  const [tx, ty, reach] = tile.view;
  const { canvas, size } = reliefOf(tile);
  const scale = size / (2 * reach);
  const [left, top, side] = [x - tx - half + reach, ty - y - half + reach, 2 * half].map(
    (v) => v * scale,
  );
  const { canvas: screen } = pen.context;
  const paintOn = (context, ...area) =>
    context.drawImage(canvas, left, top, side, side, 0, 0, ...area);
  const [before, key] = [scaled.get(screen), `${[left, top, side, screen.width]}`];
  if (before?.source !== canvas || before.key !== key) {
    scaled.set(screen, { source: canvas, key });
    return paintOn(pen.context, pen.width, pen.height);
  }
  if (!before.copy) {
    before.copy = element("canvas", { width: screen.width, height: screen.height });
    paintOn(before.copy.getContext("2d", { alpha: false }), screen.width, screen.height);
  }
  pen.context.drawImage(before.copy, 0, 0, pen.width, pen.height);
}

/** Veil what lies outside the box. */
export function drawBox(pen, box, toScreen) {
  const near = (value) => Math.max(-5, Math.min(value, pen.width + 5));
  const [[left, bottom], [right, top]] = [0, 1].map((i) => toScreen(point(box, i)).map(near));
  if (Math.max(left, top) < 1 && Math.min(right, bottom) > pen.width - 1) return;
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

/** The axes' names. */
export function drawScale(pen, [across, up]) {
  const style = { size: 14, bold: true };
  pen.text([pen.width - 7, pen.height - 12], `${across} →`, { ...style, align: "right" });
  if (up) pen.text([6, 13], `↑ ${up}`, style);
}
