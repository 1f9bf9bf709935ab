// Parallel coordinates: an upright axis for each coordinate, and a line for each particle's pbest.

import { number } from "../common/format.js";
import { point } from "../player/packet.js";

// In the order of spade_core/studies/diagnosis/coordinates.py.
const STANDINGS = [
  { words: "still searching", sign: "↕", colour: "faint" },
  { words: "settled", sign: "✓", colour: "gbest" },
  { words: "in a wrong pit", sign: "!", colour: "second" },
  { words: "settled off target", sign: "≠", colour: "expert" },
];
const [KEY_ROOM, NAME_ROOM] = [52, 62];

/**
 * How many coordinates stand each way. The rare last way is left out when it has none.
 * @param {Uint8Array} states
 * @returns {{words: string, sign: string, colour: string, many: number}[]}
 */
export function standingsOf(states) {
  const counted = STANDINGS.map((standing, state) => ({
    ...standing,
    many: states.filter((other) => other === state).length,
  }));
  return counted.filter(({ many }, state) => many || state < 3);
}

/**
 * Returns the values at the bottom and at the top of the canvas, if all coordinates share them.
 * @param {import("../common/pen.js").Pen} pen
 * @param {{run: object, frame: object}} moment
 * @param {number | null} focus
 * @returns {number[] | null}
 */
export function drawParallel(pen, { run, frame }, focus) {
  const { context, theme, width, height } = pen;
  const { dimension, coordinates, coordinateNames } = run;
  const lane = (width - 12) / dimension;
  const [top, bottom] = [KEY_ROOM, height - NAME_ROOM];
  const at = (j, share) => [6 + lane * (j + 0.5), bottom - ((bottom - top) * share) / 255];
  const ranges = coordinateNames.map((_, j) => point(coordinates.box, j));
  const shared = ranges.every((range) => `${range}` === `${ranges[0]}`);
  const longest = Math.max(...coordinateNames.map((name) => name.length));
  const named = Math.ceil((7 * longest + 6) / lane);

  frame.states.forEach((state, j) => {
    const [x] = at(j, 0);
    const colour = theme[STANDINGS[state].colour];
    const half = Math.min(0.42 * lane, 26);
    pen.fill(colour + (state ? "38" : "0f"), x - half, top, 2 * half, bottom - top);
    pen.fill(colour, x - half, bottom + 3, 2 * half, state ? 17 : 2);
    const centred = { align: "center", halo: false };
    const sign = { ...centred, bold: true, colour: state ? theme.paper : colour };
    if (lane > 11) pen.text([x, bottom + 12], STANDINGS[state].sign, sign);
    if (j % named === 0) pen.text([x, bottom + 31], coordinateNames[j], centred);
    if (shared || lane < 50) return;
    pen.text([x, bottom - 8], number(ranges[j][0]), { align: "center" });
    pen.text([x, top + 9], number(ranges[j][1]), { align: "center" });
  });

  const trace = (i, colour, lineWidth, globalAlpha) => {
    context.beginPath();
    for (let j = 0; j < dimension; j++)
      context.lineTo(...at(j, frame.pbestShares[i * dimension + j]));
    Object.assign(context, { strokeStyle: colour, lineWidth, globalAlpha, lineJoin: "round" });
    context.stroke();
    context.globalAlpha = 1;
  };
  for (const i of run.particles) {
    trace(i, run.isExplorer(i) ? theme.explorer : theme.exploiter, 1, run.n > 12 ? 0.45 : 0.8);
  }
  trace(frame.leader, theme.sbest, 5, 0.9);
  trace(frame.order[0], theme.gbest, 2.2, 1);
  if (focus !== null) trace(focus, theme.ink, 2.5, 1);
  coordinates.optimum?.forEach((share, j) => pen.optimum(at(j, share), Math.min(6, lane / 3)));

  const standings = standingsOf(frame.states);
  const columns = width < 640 ? 2 : standings.length;
  standings.forEach(({ words, sign, colour, many }, i) => {
    const place = [
      12 + ((i % columns) * (width - 12)) / columns,
      16 + 19 * Math.floor(i / columns),
    ];
    pen.text(place, `${sign} ${many} of ${dimension} ${words}`, {
      colour: theme[colour],
      size: standings.length > 3 || width < 520 ? 13 : 15,
      bold: true,
    });
  });
  const [low, high] = ranges[0];
  const perPixel = (high - low) / (bottom - top);
  return shared ? [low - NAME_ROOM * perPixel, high + KEY_ROOM * perPixel] : null;
}
