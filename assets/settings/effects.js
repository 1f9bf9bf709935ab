// What the sliders do over many seeds: the share that succeeds, and a curve above each slider.

import { button, element, savePicture, saveTable, setFlag, setText } from "../common/dom.js";
import { Pen } from "../common/pen.js";
import { sizeOf, watchSizes } from "../common/sizes.js";
import { offerDownloads } from "../share/share.js";
import { drawEffect, effectRows } from "./effect-chart.js";
import { changeDetector } from "../common/changes.js";
import { percent } from "../common/format.js";

/** @param {number} seconds */
export function roughTime(seconds) {
  if (seconds < 55) return `${Math.max(5, 5 * Math.round(seconds / 5))} s`;
  if (seconds < 5400) return `${Math.round(seconds / 60)} min`;
  return `${Math.round(seconds / 3600)} hours`;
}

/**
 * What to say of a study of spade_core/ui/explorer/shared_sweep.py, and which order to offer.
 * @param {Study} study
 * @returns {{words?: string, order?: State["order"], offer?: string}}
 */
export function studyNews({ running, whole, done, goal, seconds, failed }) {
  if (failed) return { words: "The other seeds could not be run. The server's log says why." };
  if (done === 1) return {};
  if (running && whole) {
    const words = `Measuring the curves: ${percent(Math.floor(100 * done) / 100)}`;
    return { words, order: "stop", offer: "Stop" };
  }
  if (seconds === null) return { words: "Timing a short run…" };
  const offer = `Measure with ${goal} seeds (about ${roughTime(seconds * (1 - done))})`;
  return { words: "", order: "run", offer };
}

/**
 * An effect in words, which say so if more seeds are to come.
 * @param {{words: string, seeds: number}} effect
 * @param {number} goal
 */
export function verdictOf({ words, seeds }, goal) {
  const unbroken = words.replaceAll(" = ", "\u00a0=\u00a0");
  return seeds < goal ? unbroken.replace(" here", " so far") : unbroken;
}

export class Effects {
  #share = element("b");
  #seeds = element("span");
  #news = element("span");
  #order = button("", () => this.player.set({ order: studyNews(this.player.study).order }));
  summary = element(
    "div",
    { className: "sp-success" },
    element("p", {}, this.#share, this.#seeds),
    element("p", {}, this.#news, this.#order),
  );
  verdicts = element("div", { className: "sp-verdicts" });
  /** @type {Record<string, Effect>} The last that each chart showed. */
  #shown = {};
  #changed = changeDetector();

  /**
   * @param {Player} player
   * @param {Record<string, HTMLElement>} sliders
   */
  constructor(player, sliders) {
    this.player = player;
    this.charts = Object.entries(sliders).map(([name, slider]) => {
      const canvas = element("canvas", { role: "img", ariaLabel: `Effect of ${name}` });
      const verdict = element("span", { id: `sp-effect-${name}` });
      canvas.setAttribute("aria-describedby", verdict.id);
      slider.firstChild.after(canvas);
      this.verdicts.append(element("p", {}, element("b", {}, `${name}. `), verdict));
      return { name, canvas, verdict };
    });
    const method = "Each curve is made of real runs at each value. Its shade is a 95% interval.";
    this.verdicts.append(element("p", {}, method));
    const canvases = this.charts.map(({ canvas }) => canvas);
    watchSizes(canvases, () => player.redraw(), player.signal);
    offerDownloads(player, {
      "Effects (CSV)": () => saveTable(effectRows(this.#known()), "spadepso-effects"),
      "Effects (PNG)": () => savePicture(this.#poster(), "spadepso-effects"),
    });
  }

  draw() {
    const { settings, theme, findings, run } = this.player;
    const study = this.player.runOf(settings)?.study;
    if (!this.#changed(settings, theme, study, run, ...sizeOf(this.charts[0].canvas))) return;
    // Only an answer with no study in it says that there will be none.
    const unmeasured = study === null;
    const known = this.#known();
    for (const { name, canvas, verdict } of this.charts) {
      // Until its new curve comes, a slider keeps its last one, faded.
      const effect = (this.#shown[name] = unmeasured ? null : (known[name] ?? this.#shown[name]));
      const pen = new Pen(canvas, theme);
      if (effect) drawEffect(pen, effect, Number(settings[name]));
      Object.assign(canvas.dataset, { seeds: known[name]?.seeds ?? 0, of: run?.id });
      setFlag(canvas, "data-drawn", Boolean(effect));
      canvas.title = known[name] ? verdictOf(known[name], study?.goal) : "Not measured yet.";
      setText(verdict, canvas.title);
    }
    const success = findings.success(settings, Object.keys(this.#shown));
    setText(this.#share, success ? percent(success.share) : "");
    setText(this.#seeds, success ? ` of ${success.seeds} seeds succeed` : "");
    const shares = Object.values(this.#shown).every((effect) => effect?.measure === "share");
    const usual = unmeasured
      ? "The sliders' effects are not drawn for a plug-in."
      : `Below: ${shares ? "that share" : "the result"} as a slider moves`;
    const { words = usual, offer = "" } = study ? studyNews(study) : {};
    setText(this.#news, words);
    setText(this.#order, offer);
    this.#order.hidden = !offer;
  }

  /** @returns {Record<string, Effect>} */
  #known() {
    const { findings, settings } = this.player;
    const effects = this.charts.map(({ name }) => [name, findings.effect(settings, name)]);
    return Object.fromEntries(effects.filter(([, effect]) => effect));
  }

  #poster() {
    const { theme, settings } = this.player;
    const [width, height, known] = [480, 190, this.#known()];
    const pen = Pen.offscreen(theme, [width, height * this.charts.length]);
    this.charts.forEach(({ name }, index) => {
      const [effect, top] = [known[name], index * height];
      pen.text([12, top + 16], `${name}. ${effect?.words ?? "Not measured yet."}`);
      const chart = Pen.offscreen(theme, [width - 12, height - 36]);
      if (effect) drawEffect(chart, effect, Number(settings[name]), true);
      pen.paste(chart, 6, top + 28);
    });
    return pen.canvas;
  }
}
