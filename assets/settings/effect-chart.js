// One slider's effect, from spade_core/views/player/other_seeds.py, drawn to line up with the slider below it.

import { count, number, percent } from "../common/format.js";
import { ticksOf } from "../common/ticks.js";
import { row } from "../player/packet.js";

/** @type {Record<string, {title: string, text: (value: number) => string}>} */
const MEASURES = {
  share: { title: "runs that succeed", text: percent },
  evaluations: { title: "evaluations needed", text: (value) => count(Math.round(value)) },
  error: { title: "final error", text: (value) => number(value, 2) },
};
// The room to the left and right of the slider's thumb at its ends. As in rail.css.
const [LEFT_ROOM, RIGHT_ROOM] = [46, 32];
// A chart spans at least this share of all runs, or of its highest value.
const NARROWEST = 0.4;

/**
 * The chart's lowest and highest value. It is never so tight that noise would look like an effect.
 * @param {Effect} effect
 * @returns {{low: number, high: number, heightOf: (value: number) => number}} Heights are 0 to 1.
 */
export function effectScale(effect) {
  const known = effect[effect.measure].filter(Number.isFinite);
  let [low, high] = [Math.min(...known), Math.max(...known)];
  let warp = (/** @type {number} */ value) => value;
  if (effect.measure === "share") {
    high = Math.max(Math.ceil(10 * high) / 10, NARROWEST);
    low = Math.min(Math.floor(10 * low) / 10, high - NARROWEST);
  } else if (low > 0 && high > 100 * low) warp = Math.log;
  else low = Math.min(low, (1 - NARROWEST) * high);
  const share = (/** @type {number} */ value) =>
    (warp(value) - warp(low)) / (warp(high) - warp(low)) || 0;
  return { low, high, heightOf: (value) => Math.max(0, Math.min(share(value), 1)) };
}

/**
 * @param {Pen} pen
 * @param {Effect} effect
 * @param {number} present The slider's value.
 * @param {boolean} [alone] Whether it has no slider beside it to give its numbers.
 */
export function drawEffect(pen, effect, present, alone = false) {
  const { context, theme, width, height } = pen;
  const { values, measure } = effect;
  const [estimates, lows, highs] = [0, 1, 2].map((line) => row(effect[measure], line));
  const { low, high, heightOf } = effectScale(effect);
  const [top, bottom, right] = [7, height - (alone ? 22 : 7), width - RIGHT_ROOM];
  const [first, last] = [values[0], values.at(-1)];
  const across = (/** @type {number} */ value) =>
    LEFT_ROOM + ((right - LEFT_ROOM) * (value - first)) / (last - first);
  const placesOf = (/** @type {Numbers} */ ys) =>
    values.map((x, i) => [across(x), bottom - (bottom - top) * heightOf(ys[i])]);
  const path = (/** @type {Point[]} */ places) => {
    context.beginPath();
    for (const [x, y] of places) context.lineTo(x, y);
  };
  const { title, text } = MEASURES[measure];
  const small = { colour: theme.faint, halo: false, align: "right" };
  for (const [value, y] of [
    [high, top],
    [low, bottom],
  ]) {
    pen.lines([[LEFT_ROOM, right].map((x) => [x, y])], theme.faint, { alpha: 0.35 });
    pen.text([LEFT_ROOM - 4, y], text(value), small);
  }
  path([...placesOf(lows), ...placesOf(highs).reverse()]);
  context.fillStyle = `${theme.exploiter}38`;
  context.fill();
  const places = placesOf(estimates);
  path(places);
  Object.assign(context, { strokeStyle: theme.exploiter, lineWidth: 1.8 }).stroke();
  if (values.includes(present)) {
    pen.particle(places[values.indexOf(present)], false, 4, { colour: "ink" });
  }
  if (alone || measure !== "share") pen.text([right, bottom - 9], title, small);
  for (const { value } of alone ? ticksOf(first, last, Math.min(last - first, 10)) : []) {
    pen.text([across(value), height - 8], `${value}`, { ...small, align: "center" });
  }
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
        [0, 1, 2].map((line) => row(effect[/** @type {Effect["measure"]} */ (measure)], line)[i]),
      );
      return [slider, value, effect.seeds, ...numbers.map((x) => (Number.isFinite(x) ? x : ""))];
    }),
  );
  return [["slider", "value", "seeds", ...header], ...rows];
}
