// What gives the picture its numbers: the axes and the colour bar.

import { FONT } from "../common/pen.js";
import { tickText, ticksOf } from "../common/ticks.js";
import { RAMP } from "./relief.js";

/** The room that the axes take, to the left of a picture and below it. player.css leaves it. */
export const [AXIS_LEFT, AXIS_BELOW] = [30, 18];
const LETTER = 6.8;

/**
 * @param {import("../common/pen.js").Pen} pen
 * @param {number[]} picture Its left, its top and its side.
 * @param {(number[] | null)[]} ranges Across and up.
 */
export function drawAxes(pen, [left, top, side], ranges) {
  const { context, theme } = pen;
  const style = { colour: theme.faint, halo: false, align: "center" };
  ranges.forEach((range, axis) => {
    if (!range) return;
    const [low, high] = range;
    const widest = (ticks) => LETTER * Math.max(...ticks.map(({ text }) => text.length), 1);
    const ticks = ticksOf(low, high, side / Math.max(widest(ticksOf(low, high, 9)) + 20, 58));
    // Measured, since a wider font than the app's would lose its minus sign to the edge.
    context.font = `13px ${FONT}`;
    const upright =
      axis && ticks.every(({ text }) => context.measureText(text).width < AXIS_LEFT - 5);
    for (const { value, text } of ticks) {
      const along = (side * (value - low)) / (high - low);
      const room = upright ? 6 : (LETTER * text.length) / 2;
      const kept = Math.max(room, Math.min(along, side - room));
      const place = (at, out) =>
        axis ? [left - out, top + side - at] : [left + at, top + side + out];
      pen.lines([[place(along, 0), place(along, 3)]], theme.faint);
      context.save();
      context.translate(...place(kept, upright ? 5 : 11));
      if (axis && !upright) context.rotate(-Math.PI / 2);
      pen.font = null;
      pen.text([0, 0], text, { ...style, align: upright ? "right" : "center" });
      context.restore();
    }
  });
  pen.font = null;
}

/**
 * The values at `count` even places along the colour bar, which is not an even scale.
 * @param {ArrayLike<number>} levels
 * @param {number} count One more than a divisor of the steps between the levels.
 * @returns {string[]}
 */
export function barLabels(levels, count) {
  const values = Array.from(
    { length: count },
    (_, i) => levels[(i * (levels.length - 1)) / (count - 1)],
  );
  return values.map((value, i) => {
    const gaps = [values[i - 1], values[i + 1]].map((other) => Math.abs(other - value));
    const gap = Math.min(...gaps.filter(Boolean));
    // A small value keeps a digit of its own, unless it is only rounding.
    const dust = Math.abs(value) < 1e-9 * gap && gap < Infinity;
    const nearest = dust ? gap : Math.min(gap, Math.abs(value) || Infinity);
    return tickText(value, Math.max(nearest / 4, Math.abs(value) * 1e-15));
  });
}

/**
 * @param {import("../common/pen.js").Pen} pen
 * @param {number[]} area Its left, its top and its width. It is 30 pixels high.
 * @param {import("./relief.js").Tile} tile
 * @param {string} measure
 */
export function drawColourBar(pen, [left, top, width], { levels }, measure) {
  const { context, theme } = pen;
  context.fillStyle = context.createLinearGradient(left, 0, left + width, 0);
  RAMP.forEach((colour, stop) => context.fillStyle.addColorStop(stop / (RAMP.length - 1), colour));
  context.fillRect(left, top, width, 16);
  context.strokeStyle = theme.rule;
  context.strokeRect(left + 0.5, top + 0.5, width - 1, 15);
  const plain = { halo: false };
  // With no room under it, the bar has only its ends' values, and has them inside.
  if (pen.height < 30) {
    const [low, high] = barLabels(levels, 2);
    pen.text([left + 4, top + 8.5], `${measure} ${low}`, { ...plain, colour: "#ffffff" });
    return pen.text([left + width - 4, top + 8.5], high, {
      ...plain,
      colour: RAMP[0],
      align: "right",
    });
  }
  pen.text([left + 5, top + 8.5], `low ${measure}`, { ...plain, colour: "#ffffff" });
  pen.text([left + width - 5, top + 8.5], "high", { ...plain, colour: RAMP[0], align: "right" });
  const fits = (texts) =>
    texts.every((text) => 1.4 * LETTER * text.length < width / (texts.length - 1));
  const labels = [5, 3].map((count) => barLabels(levels, count)).find(fits) ?? barLabels(levels, 2);
  labels.forEach((text, i) => {
    const share = i / (labels.length - 1);
    const align = share === 0 ? "left" : share === 1 ? "right" : "center";
    pen.text([left + share * width, top + 24], text, { ...plain, colour: theme.faint, align });
  });
}
