// The same setting's runs with other seeds: a band behind each curve, and a dot for each failure.

import { element, setText } from "../common/dom.js";
import { number } from "../common/format.js";
import { percent } from "./effect-chart.js";
import { row } from "./packet.js";

/** The room beside the error curve for the dots. As in styles/timeline.css. */
export const DOTS_WIDTH = 58;
const DOT = 7;

/**
 * The plotly traces of a band. A log axis has no place for 0, so that is drawn at `floor`.
 * @param {ArrayLike<number>} iterations
 * @param {Float64Array} band Its lower edge, then its upper.
 * @param {string} colour
 * @param {number} floor
 * @returns {object}
 */
export function bandTrace(iterations, band, colour, floor) {
  const [lower, upper] = [0, 1].map((edge) =>
    Array.from(row(band, edge), (y) => Math.max(y, floor)),
  );
  const x = Array.from(iterations).slice(0, lower.length);
  return {
    x: [...x, ...x.toReversed()],
    y: [...lower, ...upper.reverse()],
    name: "8 in 10 seeds",
    mode: "none",
    fill: "toself",
    fillcolor: `${colour}33`,
  };
}

/**
 * Puts dots of about the same height side by side, and closer where they are many.
 * @param {number[]} heights In pixels.
 * @param {number} width
 * @returns {number[]} How far across each dot's middle is.
 */
export function sideBySide(heights, width) {
  const lines = heights.map((height) => Math.round(height / DOT));
  return lines.map((line, i) => {
    const level = (other) => other === line;
    const gap = Math.min(DOT, (width - DOT) / (lines.filter(level).length - 1));
    return DOT / 2 + gap * lines.slice(0, i).filter(level).length;
  });
}

export class Others {
  canWait = true;
  #drawn = [];

  /**
   * @param {import("./player.js").Player} player
   * @param {() => void} [onOpened] Called once a failed seed's run has come. Without it, none
   *   can be opened.
   */
  constructor(player, onOpened) {
    Object.assign(this, { player, onOpened });
    player.find(".sp-others button").onclick = () => {
      const { failed } = player.study.others;
      this.#open(failed.find((seed) => seed > player.run.link.seed) ?? failed[0]);
    };
  }

  /** @param {{run: object}} moment */
  draw({ run }) {
    const { study, state, curves, find } = this.player;
    if (run.link.seed === state.awaitedSeed) {
      state.awaitedSeed = null;
      this.onOpened();
    }
    const inputs = [run, study?.id, study?.others?.seeds, curves.errorScale];
    if (inputs.every((input, index) => input === this.#drawn[index])) return;
    this.#drawn = inputs;
    const { seeds, failed = [], failedErrors } = study?.others ?? {};
    const share = seeds && `${percent((seeds - failed.length) / seeds)} of ${seeds} seeds`;
    setText(find(".sp-others b"), share ?? "");
    setText(find(".sp-others span"), seeds ? " succeed. Band: other seeds." : "");
    find(".sp-others").hidden = false;
    find(".sp-others button").hidden = !failed.length || !this.onOpened;
    const heights = failed.map((_, i) => curves.errorScale(failedErrors[i]));
    const dots = sideBySide(heights, DOTS_WIDTH - 6).map((across, i) => {
      const name = `Seed ${failed[i]} failed, with an error of ${number(failedErrors[i])}`;
      const title = `${name}. ${this.onOpened ? "Click to" : "The full app can"} open it.`;
      const dot = element("button", { ariaLabel: name, title });
      Object.assign(dot, { tabIndex: -1, onclick: () => this.#open(failed[i]) });
      dot.classList.toggle("sp-shown", `${failed[i]}` === run.link.seed);
      Object.assign(dot.style, { left: `${across}px`, top: `${heights[i]}px` });
      return dot;
    });
    find(".sp-failed").replaceChildren(...dots);
  }

  #open(seed) {
    if (!this.onOpened) {
      return this.player.announce([`Seed ${seed} failed. Only the full app can open other seeds.`]);
    }
    // In the state, since Streamlit may mount a new player for the new run.
    this.player.state.awaitedSeed = `${seed}`;
    this.player.act({ kind: "seed", seed });
  }
}
