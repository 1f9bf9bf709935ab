// Follows up a click on a curve, or on a seed that failed, once its moment has arrived.

import { ofCurve } from "../working/sentences.js";
import { EVALUATE, MOVE } from "../player/run.js";

/**
 * The step in the error curve that a click just beside it is meant for, or else t.
 * @param {Played} run
 * @param {number} t
 */
function nearestDrop({ curves: { iterations, error }, last }, t) {
  const drops = Array.from(iterations).filter((_, i) => i && error[i] !== error[i - 1]);
  const [nearest] = drops.sort((a, b) => Math.abs(a - t) - Math.abs(b - t));
  return Math.abs(nearest - t) <= 0.02 * last ? nearest : t;
}

export class Leads {
  /** @type {{t: number, curve: string} | null} */
  #picked = null;
  /** @type {string | null} */
  #awaitedSeed = null;

  /**
   * @param {Player} player
   * @param {import("../curves/curves.js").Curves} curves
   * @param {import("./outcome.js").Outcome} outcome
   */
  constructor(player, curves, outcome) {
    this.player = player;
    this.outcome = outcome;
    for (const chart of curves.charts) {
      chart.onFailure = (seed) => this.#open(seed);
      chart.onPick = ({ name }) => {
        const t = name === "best" ? nearestDrop(player.run, player.state.t) : player.state.t;
        this.#picked = { t, curve: name };
        player.playback.seek(t, name === "best" ? EVALUATE : MOVE);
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
