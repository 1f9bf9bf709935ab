// The panels of the phases between the move and the vote.

import { button, element } from "../common/dom.js";
import { count, label, number, plural } from "../common/format.js";
import { figure } from "./figures.js";
import { degreeOf, expertOf, nearestOf } from "./linking.js";
import { exemplarOf } from "./moving.js";
import { everyRow, particlePicker, particleRow, tableOf, toolRow } from "./tables.js";

/** @typedef {import("./story.js").Story} Story */

const [RANKS_SHOWN, EXPERTS_SHOWN] = [10, 6];

/**
 * @param {Story} story
 * @param {Moment} moment
 */
export function evaluatePanel({ player, card }, { run, frame, previous }) {
  const { selected } = player.state;
  const shown = [...frame.order].slice(0, RANKS_SHOWN);
  if (selected !== null && !shown.includes(selected)) shown.splice(-1, 1, selected);
  const rows = shown.map((i) => {
    const coordinates = run.working.axes.map((_, axis) => exemplarOf(run, frame, i, axis));
    const words = "Each coordinate is its own best spot's, or is borrowed from another's.";
    const mix = figure(`${label(i)}'s new exemplar`, NaN, () => ({ words, figures: coordinates }));
    const mixed = button("new exemplar", () => card.open(mix, 3, mixed), {
      className: "sp-dotted",
    });
    return particleRow(player, i, [
      frame.evaluated[i] ? number(frame.errors[i]) : "skipped",
      previous ? number(previous.pbestErrors[i]) : "",
      `${frame.order.indexOf(i) + 1}`,
      frame.redrawn[i] ? mixed : frame.improved[i] ? element("b", {}, "new best") : "",
    ]);
  });
  const header = ["particle", `${run.measure} here`, "best before", "rank", ""];
  const table = tableOf("The new values", header, rows);
  table.className = "sp-values";
  const spent = `${count(frame.nfev)} of ${count(run.options.max_evals)} evaluations used`;
  const rest =
    run.n > shown.length ? [everyRow(player, plural(run.n - shown.length, "other"))] : [];
  return [table, toolRow(element("small", {}, spent), ...rest)];
}

/**
 * @param {Story} story
 * @param {Moment} moment
 */
export function neighboursPanel({ player, card }, moment) {
  const { k } = moment.frame;
  const rows = nearestOf(moment, player.subject).map(({ j, place, distance }) => {
    const seen = j === player.subject ? "itself" : place < k ? "seen" : "";
    return particleRow(player, j, [card.number(distance), seen], place === k ? "sp-cut" : "");
  });
  const table = tableOf("The nearest particles", ["particle", "distance", ""], rows);
  table.className = "sp-values";
  return [card.line(degreeOf(moment)), particlePicker(player), table];
}

/**
 * @param {Story} story
 * @param {Moment} moment
 */
export function expertsPanel(story, moment) {
  const { player, card } = story;
  const { n_exp } = moment.run.options;
  if (!n_exp) return [element("p", {}, "n_exp = 0")];
  const first = EXPERTS_SHOWN * (story.page % Math.ceil(n_exp / EXPERTS_SHOWN));
  const ranks = [...Array(n_exp).keys()].slice(first, first + EXPERTS_SHOWN);
  const rows = ranks.map((rank) => {
    const { expert, chance, links } = expertOf(moment, rank);
    return particleRow(player, expert, [`${rank + 1}`, card.number(chance), card.number(links)]);
  });
  const onward = button("Other experts", () => story.turnPage(), {
    className: "sp-link sp-further",
  });
  return [
    tableOf("The experts", ["expert", "rank", "chance", "links"], rows),
    ...(n_exp > EXPERTS_SHOWN ? [onward] : []),
    element("small", {}, "Every particle has that chance of a link."),
  ];
}
