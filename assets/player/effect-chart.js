// One slider's effect, from spade_core/player/other_seeds.py, drawn to line up with the slider above it.

import { count, number } from "../common/format.js";
import { ticksOf } from "../common/ticks.js";
import { row } from "./packet.js";

/**
 * @typedef {object} Effect Each measure has three rows: the estimate, and its interval's ends.
 * @property {number[]} values
 * @property {number} seeds
 * @property {"share" | "evaluations" | "error"} measure
 * @property {string} words
 */

/**
 * Nearly all and nearly none keep a decimal, so that they are not taken for all or none.
 * @param {number} share
 */
export const percent = (share) =>
  `${Number((100 * share).toFixed(share < 0.01 || share > 0.99 ? 1 : 0))}%`;

export const MEASURES = {
  share: { title: "runs that succeed", text: percent },
  evaluations: { title: "median evaluations needed", text: (value) => count(Math.round(value)) },
  error: { title: "median final error", text: (value) => number(value) },
};
// The slider's thumb stops this far from its ends.
const INSET = 6;
// A chart spans at least this share of all runs, or of its highest value.
const NARROWEST = 0.4;
const [TITLE_ROOM, FOOT_ROOM] = [15, 12];

/**
 * The chart's lowest and highest value. It is never so tight that noise would look like an effect.
 * @param {Effect} effect
 * @returns {{low: number, high: number, heightOf: (value: number) => number}} Heights are 0 to 1.
 */
export function effectScale(effect) {
  const known = effect[effect.measure].filter(Number.isFinite);
  let [low, high] = [Math.min(...known), Math.max(...known)];
  let warp = (value) => value;
  if (effect.measure === "share") {
    high = Math.max(Math.ceil(10 * high) / 10, NARROWEST);
    low = Math.min(Math.floor(10 * low) / 10, high - NARROWEST);
  } else if (low > 0 && high > 100 * low) warp = Math.log;
  else low = Math.min(low, (1 - NARROWEST) * high);
  const share = (value) => (warp(value) - warp(low)) / (warp(high) - warp(low)) || 0;
  return { low, high, heightOf: (value) => Math.max(0, Math.min(share(value), 1)) };
}

/**
 * @param {import("../common/pen.js").Pen} pen
 * @param {Effect} effect
 * @param {number} present The slider's value.
 */
export function drawEffect(pen, effect, present) {
  const { context, theme, width, height } = pen;
  const { values, measure, seeds } = effect;
  const [estimates, lows, highs] = [0, 1, 2].map((line) => row(effect[measure], line));
  const { low, high, heightOf } = effectScale(effect);
  const [top, bottom] = [TITLE_ROOM, height - FOOT_ROOM];
  const across = (value) =>
    INSET + ((width - 2 * INSET) * (value - values[0])) / (values.at(-1) - values[0]);
  const placesOf = (ys) =>
    values.map((x, i) => [across(x), bottom - (bottom - top) * heightOf(ys[i])]);
  const path = (places) => {
    context.beginPath();
    for (const place of places) context.lineTo(...place);
  };
  context.fillStyle = theme.paper;
  context.fillRect(INSET, top, width - 2 * INSET, bottom - top);
  path([...placesOf(lows), ...placesOf(highs).reverse()]);
  context.fillStyle = `${theme.exploiter}45`;
  context.fill();
  const places = placesOf(estimates);
  path(places);
  Object.assign(context, {
    strokeStyle: theme.exploiter,
    lineWidth: 1.8,
    lineJoin: "round",
  }).stroke();

  const small = { size: 11, colour: theme.faint, halo: false };
  const marked = values.indexOf(present);
  const [x, y] = places[marked];
  const upright = [top, bottom].map((end) => [x, end]);
  pen.lines([upright], theme.ink, { alpha: 0.45 });
  pen.particle([x, y], false, 4, { colour: "ink" });
  for (const { value } of ticksOf(
    values[0],
    values.at(-1),
    Math.min(values.at(-1) - values[0], 10),
  )) {
    pen.text([across(value), height - 5], `${value}`, { ...small, size: 10, align: "center" });
  }
  const { title, text } = MEASURES[measure];
  const now = text(estimates[marked]);
  pen.text([INSET, 7], title, small);
  // The scale's ends, on the side away from the mark.
  const [edge, align] = x > width / 2 ? [INSET + 2, "left"] : [width - INSET - 2, "right"];
  for (const [value, level, inwards] of [
    [high, top, 6],
    [low, bottom, -6],
  ]) {
    pen.lines(
      [
        [
          [INSET, level],
          [width - INSET, level],
        ],
      ],
      theme.faint,
      { alpha: 0.4 },
    );
    pen.text([edge, level + inwards], text(value), { ...small, size: 10, align, halo: true });
  }
  const reading = measure === "share" ? `${now} of ${seeds} seeds` : `${now} (${seeds} seeds)`;
  pen.text([width - INSET, 7], reading, { size: 11, bold: true, halo: false, align: "right" });
}

/**
 * Every measure at every value, with a header. What cannot be told is left blank.
 * @param {Record<string, Effect>} effects
 * @returns {(string | number)[][]}
 */
export function effectRows(effects) {
  const names = { share: "share_found", evaluations: "median_evaluations", error: "median_error" };
  const header = Object.values(names).flatMap((name) => [name, `${name}_low`, `${name}_high`]);
  const rows = Object.entries(effects).flatMap(([slider, effect]) =>
    effect.values.map((value, i) => {
      const numbers = Object.keys(names).flatMap((measure) =>
        [0, 1, 2].map((line) => row(effect[measure], line)[i]),
      );
      return [slider, value, effect.seeds, ...numbers.map((x) => (Number.isFinite(x) ? x : ""))];
    }),
  );
  return [["slider", "value", "seeds", ...header], ...rows];
}
