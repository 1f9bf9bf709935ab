// The phase on show: its sentence, its lines of plain Python, and its panel of numbers.

import { setFlag, setText } from "../common/dom.js";
import { label } from "../common/format.js";
import { setGlossed } from "../common/glossary.js";
import { MOVE, PHASES, VOTE } from "../player/run.js";
import { Card } from "./card.js";
import { judgedMove, movePanel } from "./move-panel.js";
import { evaluatePanel, expertsPanel, neighboursPanel } from "./panels.js";
import {
  goalOf,
  ofEvaluate,
  ofExperts,
  ofMove,
  ofNeighbours,
  ofRunnerUp,
  ofVote,
} from "./sentences.js";
import { votePanel, wholeTable } from "./vote-panel.js";
import { changeDetector } from "../common/changes.js";

const PANELS = [movePanel, evaluatePanel, neighboursPanel, expertsPanel, votePanel];
const SENTENCES = [ofMove, ofEvaluate, ofNeighbours, ofExperts, ofVote];
const CODE_LINES = PLAIN_PYTHON.split("\n").map((line) => line.split("  #")[0].trim());
// How the lines of examples/plain_spadepso.py that each phase shows begin.
const PHASE_LINES = [
  ["v = w *", "v = v.clip", "x = x + v"],
  ["better =", "best = np.where"],
  ["k = min", "nearness =", "return nearness"],
  ["ways =", "chance =", "sees[:, top]"],
];
/** @type {Record<string, string[]>} */
const GUIDE_LINES = {
  surprise: ["theta =", "leader = theta"],
  plurality: ["votes =", "leader = votes"],
  gbest: ["leader = best"],
};

/** @type {Record<string, string>} */
const GUIDE_HINTS = {
  surprise:
    "Each votes for the best particle it sees, itself included, and the biggest surprise wins.",
  plurality: "Each votes for the best particle it sees, itself included, and the most votes win.",
  gbest: "It is the one with the best spot of all.",
};

/**
 * @param {number} phase
 * @param {Moment} moment
 */
function codeOf(phase, { run, previous }) {
  const starts =
    phase === MOVE && !previous
      ? ["x, v = low"]
      : (PHASE_LINES[phase] ?? GUIDE_LINES[run.options.guide]);
  const found = starts?.map((start) => CODE_LINES.find((line) => line.startsWith(start)));
  return found?.join("\n") ?? `leader = ${run.options.guide}(links, pbest_values)`;
}

export class Story {
  // The coordinate whose working the move shows, and the page of a long list.
  axis = 0;
  page = 0;
  #changed = changeDetector();

  /** @param {Player} player */
  constructor(player) {
    this.player = player;
    this.card = new Card(player);
    this.buttons = player.findAll("[data-phase]");
    this.buttons.forEach((tab, phase) => {
      tab.onclick = () => player.playback.seek(player.state.t, phase);
    });
  }

  /** @param {number} axis */
  work(axis) {
    this.axis = axis;
    this.player.redraw();
  }

  turnPage() {
    this.page++;
    this.player.redraw();
  }

  /**
   * Go on to the next iteration, and hide how one of its phases comes out.
   * @param {number} phase
   */
  ask(phase) {
    const { player } = this;
    player.playback.seek(player.state.t + 1, phase);
    if (phase === VOTE) player.set({ selected: null, ghosts: false });
    player.answer(null);
  }

  /** @param {Moment} moment */
  draw(moment) {
    const { state, place, guess, find, root } = this.player;
    const remark = state.remark?.place === place ? state.remark.words : "";
    const { phase, selected, ghosts, large, playing } = state;
    if (
      !this.#changed(place, selected, ghosts, large, playing, remark, this.axis, this.page, guess)
    )
      return;
    this.card.draw();
    this.buttons.forEach((tab, each) => setFlag(tab, "aria-current", each === phase));
    setFlag(root, "data-phase-shown", PHASES[phase]);
    setText(find(".sp-goal"), goalOf(moment.run));
    setFlag(find(".sp-goal"), "title", moment.run.title);
    // A screen reader could not keep up with playback.
    find(".sp-sentence").ariaLive = playing ? "off" : "polite";
    setGlossed(find(".sp-sentence"), this.#sentence(moment));
    setText(find(".sp-code code"), codeOf(phase, moment));
    setText(find(".sp-remark"), remark);
    find(".sp-remark").hidden = !remark;
    if (large === "code") {
      const listing = find(".sp-listing");
      const above = PLAIN_PYTHON.split(`def ${PHASES[phase]}(`)[0].split("\n").length;
      listing.scrollTop = (listing.scrollHeight * (above - 2)) / CODE_LINES.length;
    }
    refill(find(".sp-panel"), large ? [] : PANELS[phase](this, moment));
    refill(find(".sp-whole-table"), large === "vote" ? [wholeTable(this, moment)] : []);
  }

  /** @param {Moment} moment */
  #sentence(moment) {
    const { state, guess, haunted, subject } = this.player;
    const { phase } = state;
    const plain = SENTENCES[phase](moment, subject);
    if (!guess) return haunted ? ofRunnerUp(moment) : plain;
    const { answer } = guess;
    if (answer === null) {
      return phase === MOVE
        ? `In the next move, where will particle ${label(subject)} land? Click in the picture, or work it out and type it.`
        : `One iteration later, who will lead? ${GUIDE_HINTS[moment.run.options.guide] ?? "Your own rule decides."}`;
    }
    if (Array.isArray(answer)) return judgedMove(moment, subject, answer);
    const why = plain.replace(/^Each votes.*?\. /, "");
    return `${answer === moment.frame.leader ? "Right." : `Not ${label(answer)}.`} ${why}`;
  }
}

/**
 * Replace what a panel holds. The focus stays on the control in the same place.
 * @param {HTMLElement} panel
 * @param {Node[]} children
 */
function refill(panel, children) {
  const controls = () => [...panel.querySelectorAll("button, select, input")];
  const fromEnd = controls().reverse().indexOf(document.activeElement);
  panel.replaceChildren(...children);
  if (fromEnd >= 0) /** @type {HTMLElement} */ (controls().reverse()[fromEnd])?.focus();
}
