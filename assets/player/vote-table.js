// The vote in the form of the paper's worked example, the winner first.

import { digitsToTell, label, number } from "./format.js";
import { element, setFlag, setText } from "./markup.js";
import { VOTE } from "./run.js";
import { sizeOf } from "./sizes.js";

const COLUMNS = 9;
// As in player.css.
const ROW_HEIGHT = 21;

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

export class VoteTable {
  #filled = null;
  #scrollTop = 0;
  #scrolledTo = null;

  constructor(player) {
    this.player = player;
    this.box = player.find(".sp-votes");
    this.body = player.find(".sp-votes tbody");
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
    const { state, focus, find } = this.player;
    const { frame } = moment;
    const digits = digitsToTell(frame.theta[frame.winner], frame.theta[frame.rival]);
    this.#fill(moment, Math.min(digits, 6), state.playing);
    for (const row of this.body.rows) {
      row.classList.toggle("sp-focus", row.particle === focus);
      setFlag(row, "aria-selected", row.particle === state.selected);
    }
    if (state.selected !== this.#scrolledTo) this.#scrollTo(state.selected);
    this.box.classList.toggle("sp-pending", state.phase < VOTE);

    const i = focus ?? frame.winner;
    const sum = `${frame.actual[i].toFixed(3)} / ${number(frame.expected[i], digits)} = ${number(frame.theta[i], digits)}`;
    const equation = frame.votes[i] ? `surprise θ = actual / expected turnout = ${sum}` : "no votes, so θ = 0";
    const pending = "This iteration's vote is still to come.";
    setText(find(".sp-equation"), state.phase < VOTE ? pending : `Particle ${label(i)}: ${equation}`);
  }

  /** During playback only the rows in sight are kept up, since each costs layout time. */
  #fill(moment, digits, playing) {
    if (moment === this.#filled) return;
    this.#filled = playing ? null : moment;
    const [top, bottom] = [this.#scrollTop, this.#scrollTop + sizeOf(this.box)[1]];
    const inSight = (index) => !index || ((index + 1) * ROW_HEIGHT > top && index * ROW_HEIGHT < bottom);
    const { run, frame } = moment;
    const { body } = this;
    while (body.rows.length > run.n) body.deleteRow(-1);
    while (body.rows.length < run.n) {
      body.append(element("tr", {}, ...Array.from({ length: COLUMNS }, () => element("td"))));
    }
    ballotRows(moment).forEach(({ particle, rank, chose, votes, at, kp, et, theta, winner }, index) => {
      if (playing && !inSight(index)) return;
      const row = body.rows[index];
      const i = (row.particle = particle - 1);
      const tags = [winner ? "winner" : i === frame.leader && "guide", rank === 1 && "gbest"];
      const shares = [at.toFixed(3), kp.toFixed(3), et.toFixed(4)];
      const cells = [particle, rank, chose, votes, ...shares, number(theta, digits), tags.filter(Boolean).join(", ")];
      cells.forEach((text, column) => setText(row.cells[column], text));
      row.classList.toggle("sp-explorer", run.isExplorer(i));
      row.classList.toggle("sp-winner", winner);
    });
  }

  #scrollTo(particle) {
    this.#scrolledTo = particle;
    const index = [...this.body.rows].findIndex((row) => row.particle === particle);
    const rowsInSight = Math.floor(sizeOf(this.box)[1] / ROW_HEIGHT) - 1;
    this.box.scrollTop = Math.max(0, index + 1 - rowsInSight) * ROW_HEIGHT;
  }
}
