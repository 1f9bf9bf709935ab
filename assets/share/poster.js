// The pictures as they stand, with all that they need away from the page: title, scales and legend.

import { element } from "../common/dom.js";
import { count, label, number } from "../common/format.js";
import { Pen } from "../common/pen.js";
import { goalOf } from "../working/sentences.js";
import { bestOf } from "../curves/curves.js";
import { drawSwatch, marksShown, SWATCH } from "../picture/legend.js";
import { AXIS_BELOW, AXIS_LEFT, drawAxes, drawColourBar } from "../picture/scales.js";

const [TITLE_HEIGHT, BAR_HEIGHT, LINE_HEIGHT, RIGHT_MARGIN] = [32, 38, 21, 12];

/**
 * Lays items out in lines, as words are.
 * @param {number[]} widths
 * @param {number} room
 * @returns {number[][]} Each item's place across, and its line.
 */
export function flowed(widths, room) {
  let [across, line] = [0, 0];
  return widths.map((width) => {
    if (across && across + width > room) [across, line] = [0, line + 1];
    across += width;
    return [across - width, line];
  });
}

/** Two lines on the moment, or on what a pair compares. */
function captionOf({ run, moment, state }) {
  if (run.sides) return run.story.split(/(?<=\.) /);
  const { name, decided } = run.outcome;
  const best = `The best ${run.measure} so far is ${number(bestOf(moment))}.`;
  const ending = state.t >= decided ? ` ${name}.` : "";
  return [`${goalOf(run)}.`, `Particle ${label(moment.frame.leader)} leads. ${best}${ending}`];
}

/**
 * @param {import("../player/player.js").Player} player
 * @param {number} side Of each picture.
 * @param {number} ratio Pixels to one unit of `side`.
 * @returns {HTMLCanvasElement}
 */
export function poster(
  player,
  side = player.stages[0].canvas.clientWidth,
  ratio = devicePixelRatio,
) {
  const { stages, theme, run, state } = player;
  const column = AXIS_LEFT + side + RIGHT_MARGIN;
  const room = stages.length * column - AXIS_LEFT - RIGHT_MARGIN;
  const marks = marksShown(player);
  const places = flowed(
    marks.map(({ name }) => SWATCH + 16 + 6.4 * name.length),
    room,
  );
  const legendTop = TITLE_HEIGHT + side + AXIS_BELOW + BAR_HEIGHT;
  const captionTop = legendTop + LINE_HEIGHT * (places.at(-1)[1] + 1) + 4;
  const size = [stages.length * column, captionTop + 2 * LINE_HEIGHT + 4];
  const pen = Pen.offscreen(theme, size, ratio);
  const { context } = pen;
  const write = (words, place, width, style) => {
    pen.text([0, 0], "", { ...style, halo: false });
    context.fillText(words, ...place, width);
  };

  const when = run.spent
    ? `${count(run.spent[state.t])} evaluations`
    : `iteration ${count(state.t)}`;
  stages.forEach(({ canvas, scales }, index) => {
    const left = index * column + AXIS_LEFT;
    write(`${run.names?.[index] ?? run.title} · ${when}`, [left, 17], side, {
      size: 17,
      bold: true,
    });
    context.drawImage(canvas, left, TITLE_HEIGHT, side, side);
    drawAxes(pen, [left, TITLE_HEIGHT, side], scales.ranges);
    if (scales.tile)
      drawColourBar(pen, [left, legendTop - BAR_HEIGHT + 4, side], scales.tile, run.measure);
  });
  marks.forEach((mark, index) => {
    const [left, top] = [AXIS_LEFT + places[index][0], legendTop + LINE_HEIGHT * places[index][1]];
    const swatch = element("canvas");
    drawSwatch(swatch, mark, ratio);
    context.drawImage(swatch, left, top, SWATCH, SWATCH);
    pen.text([left + SWATCH + 4, top + SWATCH / 2], mark.name, { size: 13, halo: false });
  });
  captionOf(player)
    .slice(0, 2)
    .forEach((line, index) => {
      write(line, [AXIS_LEFT, captionTop + LINE_HEIGHT * (index + 0.5)], room, { size: 14 });
    });
  return context.canvas;
}
