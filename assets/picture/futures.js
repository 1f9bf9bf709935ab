// What has not happened, in the picture: a move that is being guessed, and the runner-up's future.

import { label } from "../common/format.js";
import { drawLabels } from "./labels.js";
import { point } from "../player/packet.js";

/** @typedef {(place: Point) => Point} ToScreen */

/**
 * The swarm before its move, with what will pull particle i.
 * @param {Pen} pen
 * @param {Moment} moment
 * @param {number} i
 * @param {ToScreen} toScreen
 */
export function drawQuestion(pen, { run, previous }, i, toScreen) {
  const { theme } = pen;
  const at = (/** @type {Numbers} */ array, j = i) => toScreen(point(array, j));
  const [here, exemplar] = [at(previous.positions), at(previous.exemplars)];
  const sbest = at(previous.pbests, previous.leader);
  for (const j of run.particles) {
    pen.particle(at(previous.positions, j), run.isExplorer(j), j === i ? 9 : 6, {
      alpha: j === i ? 1 : 0.4,
    });
  }
  /** @type {import("./labels.js").Label[]} */
  const names = [
    [here, label(i), theme.ink, 16],
    [exemplar, "exemplar", theme.ink, 10],
  ];
  pen.exemplar(exemplar);
  if (!run.isExplorer(i)) {
    pen.sbest(sbest);
    names.push([sbest, "leader's best spot", theme.sbest, 16]);
  }
  if (run.axes) {
    const speed = run.working.axes.map((_, axis) => previous.v[i * run.working.axes.length + axis]);
    const onward = toScreen(
      point(previous.positions, i).map((x, axis) => x + (speed[axis] ?? 0) / run.units[axis]),
    );
    pen.casedLines([[here, onward]], theme.faint, { width: 2, head: 10, dash: [5, 4] });
    names.push([onward, "its speed", theme.faint, 8]);
  }
  drawLabels(pen, names, [], [here], { radius: 9, small: true });
}

/**
 * Draws the reader's guess at a move, and returns its label.
 * @param {Pen} pen
 * @param {Moment} moment
 * @param {number} i
 * @param {Point} answer In the problem's own units.
 * @param {ToScreen} toScreen
 */
export function drawGuess(pen, { run, frame }, i, answer, toScreen) {
  const spot = toScreen(run.units.map((unit, axis) => (answer[axis] ?? 0) / unit));
  pen.casedLines([[spot, toScreen(point(frame.positions, i))]], pen.theme.gbest, {
    dash: [3, 3],
    width: 1.5,
  });
  pen.ring(spot, 6, pen.theme.gbest, 2.5);
  return [spot, "your guess", pen.theme.gbest, 12];
}

/**
 * Where each exploiter goes next, and where it would have gone under the runner-up. Returns names.
 * @param {Pen} pen
 * @param {Moment} moment
 * @param {Point[]} places
 * @param {ToScreen} toScreen
 * @param {number} radius
 */
export function drawGhosts(pen, { run, frame }, places, toScreen, radius) {
  const { theme } = pen;
  const ghost = toScreen(point(frame.pbests, frame.runnerUp));
  pen.sbest(ghost, radius + 8, theme.ink);
  const names = [[ghost, `${label(frame.runnerUp)}'s best spot`, theme.ink, radius + 12]];
  for (const i of run.exploiters) {
    const [real, other] = [frame.next, frame.otherwise].map((array) => toScreen(point(array, i)));
    pen.casedLines([[places[i], other]], theme.ink, {
      dash: [4, 4],
      width: 1.3,
      gap: 0.6 * radius,
    });
    pen.casedLines([[places[i], real]], theme.sbest, { width: 2, head: 9, gap: 0.6 * radius });
    pen.particle(real, false, 0.6 * radius, { colour: "sbest" });
    pen.ring(other, 0.6 * radius, theme.ink, 1.8);
    if (run.n <= 12) names.push([other, `${label(i)}?`, theme.ink, radius + 2]);
  }
  return names;
}
