// The buttons that find the next interesting vote.

import { setText } from "../common/dom.js";
import { count } from "../common/format.js";
import { VOTE } from "../player/run.js";

const JUMPS = {
  differs: {
    says: "the leader is not the best particle",
    at: (run, t) => run.sbestDiffers[t] === 1,
  },
  tie: { says: "the surprise breaks a tie", at: (run, t) => run.verdictAt(t) === "tie broken" },
  overrule: {
    says: "a particle with fewer votes wins by surprise",
    at: (run, t) => run.verdictAt(t) === "overruled",
    hint: " It is rare in a large swarm: try the preset with ten particles.",
  },
};

export class Jumps {
  #run = null;
  #events = {};

  constructor(player) {
    this.player = player;
    for (const button of player.findAll("[data-jump]")) {
      button.onclick = () => this.#jump(button.dataset.jump);
    }
  }

  draw({ run }) {
    if (run === this.#run) return;
    this.#run = run;
    for (const [name, { at }] of Object.entries(JUMPS)) {
      const events = (this.#events[name] = []);
      for (let t = 0; t <= run.last; t++) {
        if (at(run, t) && run.reachable(t, t) === t) events.push(t);
      }
      setText(this.player.find(`[data-jump=${name}] small`), count(events.length));
    }
  }

  #jump(name) {
    const { state, playback, run } = this.player;
    const events = this.#events[name];
    const next = events.find((t) => t > state.t || (t === state.t && state.phase < VOTE));
    const { says, hint } = JUMPS[name];
    if (events.length) {
      playback.seek(next ?? events[0]);
      this.player.announce([]);
    } else {
      this.player.announce([
        `There is no iteration in this run where ${says}.${(run.n > 10 && hint) || ""}`,
      ]);
    }
  }
}
