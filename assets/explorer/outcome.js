// How the run ends, as spade_core/studies/diagnosis/outcome.py tells it, with marks on the timeline.

import { element } from "../common/dom.js";
import { count } from "../common/format.js";

const OUTCOME_COLOURS = { Found: "gbest", Trapped: "second", "Out of budget": "explorer" };

export class Outcome {
  #run = null;

  /** @param {import("../player/player.js").Player} player */
  constructor(player) {
    this.player = player;
    player.find(".sp-outcome button").onclick = () => this.show();
  }

  /** Go to the moment that explains the ending. */
  show() {
    const { player } = this;
    const { decided, moment, particle, cause } = player.run.outcome;
    player.playback.seek(moment ?? decided);
    if (particle !== null) player.set({ selected: particle, zoom: "box" });
    else if (cause && player.run.coordinates) player.set({ picture: "coordinates" });
    player.tell(player.find(".sp-outcome p").lastChild.textContent.trim());
  }

  /** @param {{run: object}} moment */
  draw({ run }) {
    if (run === this.#run) return;
    this.#run = run;
    const { find, root } = this.player;
    const { name, detail, decided, cause, moment } = run.outcome;
    const [brief] = detail.split(/(?<=\.) /);
    root.style.setProperty("--outcome", `var(--${OUTCOME_COLOURS[name] ?? "faint"})`);
    find(".sp-outcome p").replaceChildren(
      element("b", {}, name),
      brief,
      element("span", {}, `${detail.slice(brief.length)} ${cause}`.trimEnd()),
    );
    find(".sp-outcome button").textContent = cause ? "Show why" : "Go there";
    const mark = (t, className, what) => {
      const node = element("i", { className, title: `${what}: iteration ${count(t)}` });
      node.style.left = `${(100 * t) / (run.last || 1)}%`;
      node.onclick = () => this.player.playback.seek(t);
      return node;
    };
    find(".sp-marks").replaceChildren(
      ...(moment === null ? [] : [mark(moment, "sp-cause", "Why")]),
      mark(decided, "sp-decided", name),
    );
  }
}
