// A race's ranking at this moment, and the same race over many seeds (studies/seeds/standings.py).

import { button, element, setText } from "../common/dom.js";
import { count, number, percent, plural } from "../common/format.js";
import { barsOf } from "../curves/bars.js";
import { row } from "../player/packet.js";

/**
 * A plug-in's name as a cell that no spreadsheet takes for a formula.
 * @param {string} text
 */
export const textCell = (text) =>
  `"${text.replace(/(?<![^;\t\r\n])(?=[ "]*[=+\-@])|^(?=[\t\r])/g, "'").replaceAll('"', '""')}"`;

export class Standings {
  #study = undefined;

  /** @param {import("../player/player.js").Player} player */
  constructor(player) {
    this.player = player;
    this.root = player.find(".sp-standings");
    [this.title, this.heatsTitle] = [element("h2"), element("h2")];
    this.list = element("ol", { ariaLabel: "Ranking" });
    [this.about, this.verdict] = [element("p"), element("p", { className: "sp-verdict" })];
    this.bars = element("div", {
      title: "A race that nobody finishes goes to the lowest error. A tie is won by nobody.",
    });
    this.order = button("", () => player.set({ order: player.study.running ? "stop" : "run" }));
    const heats = [this.heatsTitle, this.about, this.bars, this.verdict, this.order];
    this.root.append(
      element("section", { className: "sp-ranking" }, this.title, this.list),
      element("section", { className: "sp-heats" }, ...heats),
    );
  }

  /** @param {{run: object, frame: {t: number}}} moment */
  draw({ run, frame: { t } }) {
    setText(this.title, `This race: seed ${run.seed}`);
    const [places, scores] = [row(run.places, t), row(run.scores, t)];
    const rows = run.names.map((name, racer) => {
      const since = run.spent.findIndex((_, tick) => row(run.found, tick)[racer]);
      const standing =
        since >= 0 && since <= t
          ? `found within ${count(run.spent[since])} evaluations`
          : `${run.measure} ${number(scores[racer])}`;
      const parts = [element("i", {}, `${places[racer]}`), element("b", {}, name), standing];
      return [places[racer], element("li", {}, ...parts)];
    });
    this.list.replaceChildren(...rows.sort(([a], [b]) => a - b).map(([, item]) => item));
    if (this.player.study !== this.#study) this.#drawHeats(run, (this.#study = this.player.study));
  }

  raceRows() {
    const { names, spent, scores } = this.player.run;
    const rows = Array.from(spent, (evaluations, t) => [evaluations, ...row(scores, t)]);
    return [["evaluations", ...names.map(textCell)], ...rows];
  }

  heatRows() {
    const { run, study } = this.player;
    const { seeds, found, wins, medians } = study;
    const rows = seeds
      ? run.names.map((name, i) => [
          textCell(name),
          seeds,
          found[i],
          wins[i],
          Number.isNaN(medians[i]) ? "" : medians[i],
        ])
      : [];
    return [["optimiser", "seeds", "found", "first", `median_${run.measure}`], ...rows];
  }

  #drawHeats(run, { seeds, goal, found, wins, medians, verdict, running }) {
    setText(
      this.heatsTitle,
      `The same race with ${seeds < goal ? `${seeds} of ` : ""}${goal} seeds`,
    );
    // Where hardly anyone finds the lowest point, that share says nothing.
    const byFinding = seeds && Math.max(...found) > 0;
    const bars = run.names.map((label, i) => {
      if (!seeds) return { label, share: 0, text: "", order: [0, 0] };
      const share = (byFinding ? found : wins)[i] / seeds;
      const median = `typical ${run.measure} ${number(medians[i], 2)}`;
      const notes = [
        byFinding && `wins ${plural(wins[i], "race")}`,
        !Number.isNaN(medians[i]) && median,
      ];
      const [text, note] = [
        `${percent(share)} of ${seeds} seeds`,
        notes.filter(Boolean).join(" · "),
      ];
      return { label, share, text, note, order: [wins[i], found[i]] };
    });
    bars.sort(({ order: a }, { order: b }) => b[0] - a[0] || b[1] - a[1]);
    this.bars.replaceChildren(barsOf(bars));
    const measure = byFinding ? "finds the lowest point" : "alone ends with the lowest result";
    setText(this.about, seeds ? `How often each one ${measure}:` : "Running the other seeds…");
    setText(this.verdict, verdict ?? "");
    setText(this.order, running ? "Stop" : "Run the rest");
    this.order.hidden = seeds >= goal;
  }
}
