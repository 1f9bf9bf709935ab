// One slider's effect, from spade_core/figures/seeds.py, drawn to line up with the slider above it.

import { count, number } from "../common/format.js";
import { row } from "./packet.js";

/**
 * @typedef {object} Effect Each measure has three rows: the estimate, and its interval's ends.
 * @property {number[]} values
 * @property {number} seeds
 * @property {"share" | "evaluations" | "error"} measure
 * @property {string} words
 */

/** @param {number} share */
export const percent = (share) => `${Math.round(100 * share)}%`;

export const MEASURES = {
  share: { title: "runs that succeed", text: percent },
  evaluations: { title: "median evaluations needed", text: (value) => count(Math.round(value)) },
  error: { title: "median final error", text: number },
};
// The slider's thumb stops this far from its ends.
const INSET = 6;
const [TITLE_ROOM, FOOT_ROOM] = [15, 12];

/**
 * Maps a measure to a height from 0 to 1. Shares and counts start at 0, so that flat looks flat.
 * @param {Effect} effect
 * @returns {(value: number) => number}
 */
export function effectScale(effect) {
  const known = effect[effect.measure].filter(Number.isFinite);
  const [least, most] = [Math.min(...known), Math.max(...known)];
  let scale = (value) => value / (effect.measure === "share" ? 1 : most || 1);
  if (effect.measure === "error" && least > 0 && most > 100 * least) {
    scale = (value) => Math.log(value / least) / Math.log(most / least);
  }
  return (value) => Math.max(0, Math.min(scale(value) || 0, 1));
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
  const scale = effectScale(effect);
  const [top, bottom] = [TITLE_ROOM, height - FOOT_ROOM];
  const across = (value) =>
    INSET + ((width - 2 * INSET) * (value - values[0])) / (values.at(-1) - values[0]);
  const placesOf = (ys) =>
    values.map((x, i) => [across(x), bottom - (bottom - top) * scale(ys[i])]);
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
  for (const value of values.length <= 12 ? values : [values[0], values.at(-1)]) {
    pen.text([across(value), height - 5], `${value}`, { ...small, size: 10, align: "center" });
  }
  const { title, text } = MEASURES[measure];
  const now = text(estimates[marked]);
  pen.text([INSET, 7], title, small);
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
