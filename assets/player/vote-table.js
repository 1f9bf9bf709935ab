// The vote in the form of the paper's worked example, the winner first.

import { digitsToTell, label, number, plural } from "../common/format.js";
import { element, setFlag, setText } from "../common/dom.js";
import { setGlossed } from "../common/glossary.js";
import { VOTE } from "./run.js";
import { sizeOf } from "../common/sizes.js";

// The class of each column: some show only with all columns, and the bars only without.
const COLUMNS = [
  "",
  "sp-full",
  "",
  "",
  "sp-full",
  "sp-full",
  "sp-full",
  "sp-brief sp-expected",
  "sp-brief sp-bars",
  "",
  "",
];
// As in styles/story.css.
const ROW_HEIGHT = 18;

/** One record for each particle, in the table's order. */
export function ballotRows({ run, frame }) {
  const { theta, winner } = frame;
  const ranks = [];
  frame.order.forEach((i, place) => (ranks[i] = place + 1));
  return run.particles
    .toSorted((a, b) => (b === winner) - (a === winner) || theta[b] - theta[a])
    .map((i) => ({
      particle: i + 1,
      rank: ranks[i],
      chose: frame.choices[i] + 1,
      votes: frame.votes[i],
      at: frame.actual[i],
      kp: frame.prevalence[i],
      et: frame.expected[i],
      theta: theta[i],
      winner: i === winner,
    }));
}

/** Where particle i's θ and et come from (Eqs. 11 to 14). */
function working({ run, frame }, i, digits) {
  const [et, votes] = [number(frame.expected[i], digits), frame.votes[i]];
  const [fromVoters, fromOthers] = [frame.confidence[i], frame.doubt[i]].map((sum) => number(sum));
  return [
    `Particle ${label(i)}: surprise θ = at / et = ${frame.actual[i].toFixed(3)} / ${et} = ${number(frame.theta[i], digits)}`,
    `et = (${fromVoters} expected by its ${plural(votes, "voter")} + ${fromOthers} by the rest) / ${run.n}. ` +
      "A voter expects the product of kp over all it sees.",
  ];
}

/** The same in plain words, as votes where the paper has shares. */
function plainWorking({ run, frame }, i, digits) {
  const expected = number(run.n * frame.expected[i], digits);
  return [
    `Surprise = votes ÷ expected. For particle ${label(i)}: ${frame.votes[i]} ÷ ${expected} = ${number(frame.theta[i], digits)}.`,
    `A voter expects few to agree if it sees many particles, or ones that few others see. ${label(i)}'s voters expected ${frame.confidence[i].toFixed(2)} votes for it, and the rest ${frame.doubt[i].toFixed(2)}.`,
  ];
}

export class VoteTable {
  #filled = null;
  #scrollTop = 0;
  #scrolledTo = null;

  constructor(player) {
    this.player = player;
    this.box = player.find(".sp-votes");
    this.body = player.find(".sp-votes tbody");
    this.full = player.find(".sp-tabs input");
    this.full.onchange = () => {
      this.box.classList.toggle("sp-all-columns", this.full.checked);
      player.redraw();
    };
    const under = (event) => event.target.closest("tr")?.particle ?? null;
    this.body.onpointermove = (event) => player.hover(under(event));
    this.box.onscroll = () => (this.#scrollTop = this.box.scrollTop);
    this.body.onpointerleave = () => player.hover(null);
    this.body.onclick = (event) => {
      this.#scrolledTo = under(event);
      player.select(under(event));
    };
  }

  draw(moment) {
    const { state, focus, findAll } = this.player;
    const { frame } = moment;
    const digits = digitsToTell(frame.theta[frame.winner], frame.theta[frame.rival]);
    const voted = state.phase === VOTE;
    this.#fill(moment, Math.min(digits, 6), voted, state.playing);
    for (const row of this.body.rows) {
      row.classList.toggle("sp-focus", row.particle === focus);
      setFlag(row, "aria-selected", row.particle === state.selected);
    }
    if (state.selected !== this.#scrolledTo) this.#scrollTo(state.selected);

    const lines = voted
      ? (this.full.checked ? working : plainWorking)(moment, focus ?? frame.winner, digits)
      : ["The vote is still to come.", ""];
    findAll(".sp-equation p").forEach((line, index) => setGlossed(line, lines[index]));
  }

  /** During playback only the rows in sight are kept up, since each costs layout time. */
  #fill(moment, digits, voted, playing) {
    if (moment === this.#filled) return;
    this.#filled = playing ? null : moment;
    const [top, bottom] = [this.#scrollTop, this.#scrollTop + sizeOf(this.box)[1]];
    const inSight = (index) =>
      !index || ((index + 1) * ROW_HEIGHT > top && index * ROW_HEIGHT < bottom);
    const { run, frame } = moment;
    const { body } = this;
    while (body.rows.length > run.n) body.deleteRow(-1);
    while (body.rows.length < run.n) {
      body.append(element("tr", {}, ...COLUMNS.map((className) => element("td", { className }))));
    }
    // Before the vote the order must not give the result away.
    const records = voted
      ? ballotRows(moment)
      : ballotRows(moment).sort((a, b) => a.particle - b.particle);
    const longest = Math.max(...frame.votes, run.n * Math.max(...frame.expected));
    records.forEach(({ particle, rank, chose, votes, at, kp, et, theta, winner }, index) => {
      if (playing && !inSight(index)) return;
      const row = body.rows[index];
      const i = (row.particle = particle - 1);
      const tags = [i === frame.leader ? "leads" : winner && "wins", rank === 1 && "best"];
      const shares = [at.toFixed(3), kp.toFixed(3), et.toFixed(4)];
      const cells = [
        particle,
        rank,
        chose,
        votes,
        ...shares,
        (run.n * et).toFixed(2),
        "",
        number(theta, digits),
        tags.filter(Boolean).join(", "),
      ];
      cells.forEach((text, column) => setText(row.cells[column], voted || column < 2 ? text : ""));
      row.style.setProperty("--votes", voted ? votes / longest : 0);
      row.style.setProperty("--expected", voted ? (run.n * et) / longest : 0);
      row.classList.toggle("sp-explorer", run.isExplorer(i));
      row.classList.toggle("sp-winner", voted && winner);
    });
  }

  #scrollTo(particle) {
    this.#scrolledTo = particle;
    const index = [...this.body.rows].findIndex((row) => row.particle === particle);
    const rowsInSight = Math.floor(sizeOf(this.box)[1] / ROW_HEIGHT) - 1;
    this.box.scrollTop = Math.max(0, index + 1 - rowsInSight) * ROW_HEIGHT;
  }
}
