// Draws curves over a whole run, on a log scale where they allow it.

import { count } from "../common/format.js";
import { tickText, ticksOf } from "../common/ticks.js";
import { row } from "../player/packet.js";

/**
 * @typedef {{name: string, colour: string, dash?: number[], xs: ArrayLike<number>, ys: ArrayLike<number>, band?: Numbers}} Curve
 * @typedef {object} Plot
 * @property {Curve[]} curves
 * @property {number[]} room
 * @property {number} end Of the horizontal axis.
 * @property {boolean} stepped
 * @property {ArrayLike<number>} [bandXs]
 * @property {number} [tolerance]
 * @property {number[]} [failures] The final errors of the seeds that failed.
 * @property {number} [parting]
 * @property {string[]} [notes]
 */

/**
 * The room around a plot: left, top, right and bottom. A and B are shorter names than the groups'.
 * @param {boolean} paired
 */
export const roomAround = (paired) => [46, 6, paired ? 18 : 72, 18];
const DOT = 7;

/**
 * @param {number[]} numbers
 * @param {number} most Of the ticks.
 * @returns {{heightOf: (value: number) => number, ticks: {value: number, text: string}[]}}
 */
export function scaleFor(numbers, most) {
  const known = numbers.filter((value) => value && Number.isFinite(value));
  const [least, greatest] = known.length ? [Math.min(...known), Math.max(...known)] : [0, 1];
  // A log axis has no place for zero, which is drawn at its foot.
  const warp = least > 0 ? Math.log10 : (/** @type {number} */ value) => value;
  const span = warp(greatest) - warp(least);
  const room = 0.05 * span || 0.1 * Math.max(Math.abs(warp(least)), 1);
  const [low, high] = [warp(least) - room, warp(greatest) + room];
  const heightOf = (/** @type {number} */ value) =>
    Math.max(0, Math.min((warp(value) - low) / (high - low) || 0, 1));
  if (least <= 0) return { heightOf, ticks: ticksOf(low, high, most) };
  if (span < 1.5) return { heightOf, ticks: ticksOf(10 ** low, 10 ** high, most) };
  const decades = ticksOf(low, high, Math.min(most, high - low));
  const ticks = decades.map(({ value }) => ({
    value: 10 ** value,
    text: tickText(10 ** value, 10 ** value),
  }));
  return { heightOf, ticks };
}

/**
 * Puts dots of about the same height side by side, and closer where they are many.
 * @param {number[]} heights In pixels.
 * @param {number} width
 * @returns {number[]} How far across each dot's middle is.
 */
export function sideBySide(heights, width) {
  const lines = heights.map((height) => Math.round(height / DOT));
  return lines.map((line, i) => {
    const level = (/** @type {number} */ other) => other === line;
    const gap = Math.min(DOT, (width - DOT) / (lines.filter(level).length - 1));
    return DOT / 2 + gap * lines.slice(0, i).filter(level).length;
  });
}

/**
 * Draws a plot. Returns how high a value stands, and where the failures' dots are, in pixels.
 * @param {Pen} pen
 * @param {Plot} plot
 */
export function drawChart(
  pen,
  { curves, room, end, stepped, bandXs, tolerance, failures = [], parting, notes = [] },
) {
  const { context, theme } = pen;
  const [left, top] = room;
  const [right, bottom] = [pen.width - room[2], pen.height - room[3]];
  const values = curves.flatMap(({ ys, band = [] }) => [...Array.from(ys), ...band]);
  const { heightOf, ticks } = scaleFor([...values, ...failures, tolerance], (bottom - top) / 34);
  const across = (/** @type {number} */ x) =>
    left + ((right - left) * Math.min(x, end)) / (end || 1);
  const level = (/** @type {number} */ y) => bottom - (bottom - top) * heightOf(y);
  const rule = (/** @type {number} */ y) => [[left, right].map((x) => [x, level(y)])];
  const faint = { colour: theme.faint, halo: false };
  for (const { value, text } of ticks) {
    pen.lines(rule(value), theme.rule);
    pen.text([left - 5, level(value)], text, { ...faint, align: "right" });
  }
  for (const { value } of ticksOf(0, end, Math.min((right - left) / 55, end))) {
    pen.text([across(value), bottom + 10], count(value), { ...faint, align: "center" });
  }
  if (room[2] > 60) pen.text([pen.width, bottom + 10], "iteration", { ...faint, align: "right" });
  for (const { band, colour } of curves.filter((curve) => curve.band)) {
    const edge = (/** @type {number} */ side) =>
      Array.from(row(band, side), (y, i) => [across(bandXs[i]), level(y)]);
    context.beginPath();
    for (const [x, y] of [...edge(0), ...edge(1).reverse()]) context.lineTo(x, y);
    context.fillStyle = `${theme[colour]}2c`;
    context.fill();
  }
  const ends = curves.map(({ xs, ys, colour, dash = [] }) => {
    let height = NaN;
    context.beginPath();
    for (let i = 0; i < xs.length; i++) {
      if (!Number.isFinite(ys[i])) continue;
      if (stepped && height >= 0) context.lineTo(across(xs[i]), height);
      context.lineTo(across(xs[i]), (height = level(ys[i])));
    }
    context.setLineDash(dash);
    Object.assign(context, {
      strokeStyle: theme[colour],
      lineWidth: 1.8,
      lineJoin: "round",
    }).stroke();
    return height;
  });
  context.setLineDash([]);
  let free = top - 14;
  for (const i of [...ends.keys()].sort((a, b) => ends[a] - ends[b])) {
    const below = ends.filter((other, j) => other > ends[i] || (other === ends[i] && j > i)).length;
    free = Math.min(Math.max(ends[i], free + 14), bottom - 6 - 14 * below);
    const { name, colour } = curves[i];
    if (curves.length > 1)
      pen.text([right + 5, free], name, { colour: theme[colour], halo: false });
  }
  if (tolerance) {
    pen.lines(rule(tolerance), theme.ink, { dash: [2, 3] });
    pen.text([left + 3, level(tolerance) + 9], "success", { colour: theme.faint });
  }
  if (parting) {
    pen.lines([[top, bottom].map((y) => [across(parting), y])], theme.sbest, {
      width: 2,
      dash: [2, 3],
    });
    const align = parting > end / 2 ? "right" : "left";
    pen.text([across(parting), bottom - 9 - 15 * notes.length], " they part ", {
      colour: theme.sbest,
      align,
    });
  }
  notes.forEach((note, line) => pen.text([left + 3, bottom - 8 - 15 * line], note));
  const heights = failures.map(level);
  const dots = sideBySide(heights, room[2] - 8).map((x, i) => [right + 6 + x, heights[i]]);
  for (const dot of dots) pen.particle(dot, false, 3.2, { colour: "second" });
  return { level, dots };
}
