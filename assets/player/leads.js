// Follows up a click on a curve, or on a seed that failed, once its moment has arrived.

import { ofCurve } from "../working/sentences.js";
import { EVALUATE, MOVE } from "./run.js";

export class Leads {
  /** @type {{t: number, curve: string} | null} */
  #picked = null;
  /** @type {string | null} */
  #awaitedSeed = null;

  /**
   * @param {Player} player
   * @param {import("./curves.js").Curves} curves
   * @param {import("./outcome.js").Outcome} outcome
   */
  constructor(player, curves, outcome) {
    this.player = player;
    this.outcome = outcome;
    for (const chart of curves.charts) {
      chart.onFailure = (seed) => this.#open(seed);
      chart.onPick = ({ name }) => {
        this.#picked = { t: player.state.t, curve: name };
        player.playback.seek(player.state.t, name === "best" ? EVALUATE : MOVE);
      };
    }
    player.find(".sp-failed-seed").onclick = () => {
      const { failed } = player.findings.others(player.run.link);
      this.#open(failed.find((seed) => seed > Number(player.run.link.seed)) ?? failed[0]);
    };
  }

  /** @param {Moment} moment */
  draw(moment) {
    const { player } = this;
    const { run, frame } = moment;
    const others = player.findings.others(run.link);
    player.find(".sp-others").hidden = !others;
    player.find(".sp-failed-seed").hidden = !others?.failed.length || !player.form.usual;
    if (run.link.seed === this.#awaitedSeed) {
      this.#awaitedSeed = null;
      this.outcome.show();
    }
    if (this.#picked?.t === frame.t) {
      const { words, particle } = ofCurve(moment, this.#picked.curve);
      player.set({ selected: particle });
      player.tell(words);
    }
    this.#picked = null;
  }

  /** @param {number} seed */
  #open(seed) {
    const { player } = this;
    if (!player.form.usual) {
      return player.announce([`Seed ${seed} failed. Only the full app can open other seeds.`]);
    }
    this.#awaitedSeed = `${seed}`;
    player.change({ seed });
  }
}
