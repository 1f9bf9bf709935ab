// The panel of the move: one particle's equation with its numbers, or the reader's guess at it.

import { button, element } from "../common/dom.js";
import { digitsToTell, number } from "../common/format.js";
import { MOVE } from "../player/run.js";
import { digitsAlong, printed } from "./figures.js";
import { axisName, cellOf, moveOf, startOf } from "./moving.js";
import { particlePicker, rowOf, tableOf, toolRow } from "./tables.js";

/** @typedef {import("./story.js").Story} Story */

const PULLS = ["inertia", "exemplar", "leader"];

/**
 * @param {Story} story
 * @param {Moment} moment
 */
export function movePanel(story, moment) {
  const { player, card } = story;
  const { run, frame, previous } = moment;
  const [i, asking, axes] = [player.subject, player.asking, [...run.working.axes.keys()]];
  const worked = Math.min(story.axis, axes.length - 1);
  const moves = previous ? axes.map((axis) => moveOf(moment, i, axis)) : [];
  const columns = axes.map((axis) => moves[axis]?.lines ?? startOf(moment, i, axis));
  const digits = columns.map((lines, axis) => {
    // A short step must show in the new place.
    const [from, to] = [previous ?? frame, frame].map(({ x }) => x[cellOf(run, i, axis)]);
    const usual = digitsToTell(from, to);
    return digitsAlong(lines, "new place", [usual, usual + 1, digitsToTell(from, to, 2)]);
  });
  const rows = columns[worked].flatMap(({ name, origin }, row) => {
    if (name === "wall" && (asking || !moves.some(({ walled }) => walled))) return [];
    const { sum, figures = [] } = origin();
    const digitsOf = (/** @type {number} */ axis) => digits[axis](columns[axis][row]);
    const least = sum?.figures.map(digits[worked]);
    const { node, equals } = sum
      ? card.sum(sum, columns[worked][row].value, digitsOf(worked), least)
      : {};
    const wall = figures.length
      ? ["put back by the wall at ", card.number(figures[0])]
      : ["no wall met"];
    const results = axes.map((axis) => {
      const sign = axis === worked && equals === "≈" ? "≈ " : "";
      return asking ? "?" : sign + printed(columns[axis][row].value, digitsOf(axis));
    });
    const hidden = asking && !PULLS.includes(name);
    const working = hidden ? hintOf(story, name, origin()) : (node ?? element("span", {}, ...wall));
    const line = rowOf([name, working, ...results], `sp-${name.replace(" ", "-")}`);
    line.cells[2 + worked].className = "sp-worked";
    return [line];
  });
  const headings = axes.map((axis) =>
    button(axisName(run, axis), () => story.work(axis), {
      ariaPressed: `${axis === worked}`,
      title: `Show the working along ${axisName(run, axis)}`,
    }),
  );
  const table = tableOf("The move", ["", `along ${axisName(run, worked)}`, ...headings], rows);
  table.className = "sp-move";
  const next = () => {
    player.set({ picture: "map", selected: i });
    story.ask(MOVE);
  };
  const guess = frame.t < run.last ? [button("Let me guess the next one", next)] : [];
  return [table, asking ? guessForm(player, axes) : toolRow(particlePicker(player), ...guess)];
}

/**
 * A line that would give an earlier one's result away, in words.
 * @param {Story} story
 * @param {string} name
 * @param {import("./figures.js").Origin} origin
 */
function hintOf({ card }, name, { sum }) {
  const words = {
    sum: ["the lines above, added"],
    step: ["the sum, kept within ±", card.number(sum.figures[1])],
    "new place": [card.number(sum.figures[0]), " + the step"],
  }[name];
  return element("span", {}, ...words);
}

/**
 * @param {Player} player
 * @param {number[]} axes
 */
function guessForm(player, axes) {
  const inputs = axes.map((axis) => {
    const name = axisName(player.run, axis);
    const about = { ariaLabel: `Your guess at ${name}`, placeholder: name };
    return element("input", { type: "number", step: "any", required: true, ...about });
  });
  const giveUp = button("Show me", () => player.set({ guess: null }), { type: "button" });
  const check = element("button", { className: "sp-inviting" }, "Check");
  const form = element("form", { className: "sp-row" }, ...inputs, check, giveUp);
  form.onsubmit = (event) => {
    event.preventDefault();
    player.answer(inputs.map((input) => input.valueAsNumber));
  };
  return form;
}

/**
 * How near a guess came, and what decided the move.
 * @param {Moment} moment
 * @param {number} i
 * @param {Point} answer
 */
export function judgedMove(moment, i, answer) {
  const { run, frame, previous } = moment;
  const axes = [...run.working.axes.keys()];
  const moves = axes.map((axis) => moveOf(moment, i, axis));
  const from = (/** @type {(axis: number) => number} */ place) =>
    Math.hypot(...axes.map((axis) => frame.x[cellOf(run, i, axis)] - place(axis)));
  const [miss, length] = [
    from((axis) => answer[axis]),
    from((axis) => previous.x[cellOf(run, i, axis)]),
  ];
  const sizes = PULLS.slice(0, run.isExplorer(i) ? 2 : 3).map((_, term) =>
    Math.hypot(...moves.map(({ lines }) => lines[term].value)),
  );
  const strongest = ["Its inertia", "Its exemplar", "The leader"][
    sizes.indexOf(Math.max(...sizes))
  ];
  const stopped = moves.some(({ walled }) => walled)
    ? ", and a wall stopped it"
    : moves.some(({ limited }) => limited)
      ? ", and the speed limit cut the step"
      : "";
  const praise =
    miss <= 0.05 * length ? "Spot on." : miss <= 0.3 * length ? "Close." : "Not there.";
  return `${praise} You were ${number(miss, 2)} away, on a move of ${number(length, 2)}. ${strongest} counted most${stopped}.`;
}
