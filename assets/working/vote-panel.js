// The vote's table: the few that matter, or every particle with the paper's columns.

import { button, element } from "../common/dom.js";
import { digitsToTell, label, number, plural } from "../common/format.js";
import { meaningOf } from "../common/glossary.js";
import { VOTE } from "../player/run.js";
import { digitsFor, printed, USUAL_DIGITS } from "./figures.js";
import { gapsOf } from "./sentences.js";
import { everyRow, particleRow, tableOf, toolRow } from "./tables.js";
import { ballotOf, prevalenceOf } from "./voting.js";

/** @typedef {import("./story.js").Story} Story */

const [CANDIDATES_SHOWN, SHIFTS_SHOWN] = [4, 6];
// More would not fit, and the whole table has them.
const MOST_DIGITS_SHOWN = 5;

/**
 * Every particle: the leader, the runner-up, and then by surprise.
 * @param {Moment} moment
 */
function standing({ run, frame: { leader, runnerUp, theta } }) {
  const lead = (/** @type {number} */ i) => [runnerUp, leader].indexOf(i);
  return run.particles.toSorted((a, b) => lead(b) - lead(a) || theta[b] - theta[a]);
}

/**
 * The cells of votes, expected votes and surprise, with digits that add up and show who is ahead.
 * @param {Story} story
 * @param {Moment} moment
 * @param {number} j
 * @param {boolean} whole
 */
function surpriseCells({ card }, moment, j, whole) {
  const { theta: all, winner, rival } = moment.frame;
  const { votes, expected, theta } = ballotOf(moment, j);
  const telling =
    j === winner || j === rival ? digitsToTell(all[winner], all[rival]) : USUAL_DIGITS;
  const digits = whole ? telling : Math.min(telling, MOST_DIGITS_SHOWN);
  const { sum } = theta.origin();
  const needed = (sum && digitsFor(sum, theta.value, digits)?.[1]) ?? digits;
  return [
    whole ? card.number(votes) : printed(votes.value),
    card.number(expected, needed),
    whole ? card.number(theta, digits) : printed(theta.value, digits),
  ];
}

/**
 * @param {Story} story
 * @param {Moment} moment
 */
export function votePanel(story, moment) {
  const { player } = story;
  const { run, frame } = moment;
  if (player.asking) return leaderChoices(player, moment);
  const { selected, ghosts } = player.state;
  const byRank = run.options.guide === "gbest";
  const candidates = byRank
    ? [...frame.order]
    : standing(moment).filter((i) => frame.votes[i] || i === frame.leader);
  const shown = candidates.slice(0, CANDIDATES_SHOWN);
  if (selected !== null && !shown.includes(selected))
    shown.splice(CANDIDATES_SHOWN - 1, 1, selected);
  const rows = shown.map((j) => {
    const cells = byRank
      ? [`${frame.order.indexOf(j) + 1}`, number(frame.pbestErrors[j])]
      : surpriseCells(story, moment, j, false);
    return particleRow(player, j, cells, j === frame.leader ? "sp-leader-row" : "");
  });
  const header = byRank ? ["rank", `best ${run.measure}`] : ["votes", "expected", "surprise θ"];
  const voteless = candidates.every((j) => shown.includes(j)) && !byRank;
  const rest = run.n - shown.length;
  const others = `${plural(rest, "other")}${voteless ? ` ${rest === 1 ? "has" : "have"} no vote` : ""}`;
  const haunt = button(`What if ${label(frame.runnerUp)} led?`, () =>
    player.set({ ghosts: !ghosts }),
  );
  haunt.ariaPressed = `${ghosts}`;
  const guess = button("Let me guess", () => story.ask(VOTE), { title: "Pick the next leader" });
  if (player.haunted) return [shiftTable(player, moment), toolRow(haunt, guess)];
  return [
    tableOf("The vote", ["particle", ...header], rows),
    everyRow(player, rest ? others : "All columns"),
    element("small", {}, byRank ? "" : "Click a dotted number to see where it comes from."),
    ...(frame.t < run.last ? [toolRow(haunt, guess)] : []),
  ];
}

/**
 * What the leader changed, for the exploiters to whom it matters most.
 * @param {Player} player
 * @param {Moment} moment
 */
function shiftTable(player, { run, frame }) {
  const shifts = gapsOf(run, run.exploiters, [frame.next, frame.otherwise]).slice(0, SHIFTS_SHOWN);
  const rows = shifts.map(({ particle, gap }) => particleRow(player, particle, [number(gap)]));
  const header = run.dimension > 2 ? "ring to dot, in the picture" : "from its ring to its dot";
  return tableOf("What the leader changed", ["exploiter", header], rows);
}

/**
 * @param {Player} player
 * @param {Moment} moment
 */
function leaderChoices(player, { frame }) {
  const choices = Array.from(frame.order.subarray(0, 20), (i) =>
    button(label(i), () => player.answer(i), {
      ariaLabel: `Particle ${label(i)} will lead`,
      onpointerenter: () => player.hover(i),
      onpointerleave: () => player.hover(null),
    }),
  );
  return [
    element("p", {}, "From the best spot to the worst:"),
    toolRow(...choices),
    toolRow(button("Show me", () => player.set({ guess: null }))),
  ];
}

/**
 * @param {Story} story
 * @param {Moment} moment
 */
export function wholeTable(story, moment) {
  const { player, card } = story;
  const { run, frame } = moment;
  const rows = standing(moment).map((j) => {
    const cells = [
      frame.evaluated[j] ? number(frame.errors[j]) : "skipped",
      number(frame.pbestErrors[j]),
      `${frame.order.indexOf(j) + 1}`,
      label(frame.choices[j]),
      printed(frame.actual[j]),
      card.number({ ...prevalenceOf(moment, j), tag: "" }),
      printed(frame.expected[j], 4),
      ...surpriseCells(story, moment, j, true),
    ];
    return particleRow(player, j, cells, j === frame.leader ? "sp-leader-row" : "");
  });
  const symbols = ["at", "kp", "et"].map((name) =>
    element("abbr", { title: meaningOf(name) }, name),
  );
  const plain = ["particle", `${run.measure} here`, "best", "rank", "chose"];
  return tableOf("The vote", [...plain, ...symbols, "votes", "expected", "surprise θ"], rows);
}

/**
 * The whole vote as rows at full precision, with a header.
 * @param {Moment} moment
 */
export function ballotRows(moment) {
  const { order, choices, votes, actual, prevalence, expected, theta, winner, leader } =
    moment.frame;
  const rows = standing(moment).map((i) => [
    ...[i + 1, order.indexOf(i) + 1, choices[i] + 1, votes[i]],
    ...[actual[i], prevalence[i], expected[i], theta[i], i === winner, i === leader],
  ]);
  const header = [
    "particle",
    "rank",
    "chose",
    "votes",
    "at",
    "kp",
    "et",
    "theta",
    "winner",
    "leader",
  ];
  return [header, ...rows];
}
