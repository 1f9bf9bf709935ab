// The sliders' effects, in the slots that spade_core/ui/shared/run/sidebar.py leaves under them.

import { button, element, savePicture, saveTable, setText } from "../common/dom.js";
import { Pen } from "../common/pen.js";
import { watchSizes } from "../common/sizes.js";
import { offerDownloads } from "./downloads.js";
import { drawEffect, effectRows, MEASURES, percent } from "./effect-chart.js";

const SLIDERS = ["k0", "vk", "n_exp"];

/**
 * @param {number} seconds
 * @returns {string}
 */
export function roughTime(seconds) {
  if (seconds < 55) return `${Math.max(5, 5 * Math.round(seconds / 5))} s`;
  if (seconds < 5400) return `${Math.round(seconds / 60)} min`;
  return `${Math.round(seconds / 3600)} hours`;
}

/**
 * What to say of a study of spade_core/ui/explorer/background_study.py, and which order to offer.
 * @param {{running: boolean, whole: boolean, done: number, goal: number, seconds: number | null, failed?: boolean}} study
 * @returns {{words: string, order?: string, offer?: string}}
 */
export function studyNews({ running, whole, done, goal, seconds, failed }) {
  if (failed) return { words: "The other seeds could not be run. The server's log says why." };
  if (done === 1) return { words: `${goal} runs per value. Shaded: 95% interval.` };
  if (running && whole) {
    return {
      words: `${goal} runs per value: ${percent(Math.floor(100 * done) / 100)} done`,
      order: "stop",
      offer: "Stop",
    };
  }
  if (seconds === null) return { words: "Timing a short run…" };
  const offer = `Measure with ${goal} seeds (about ${roughTime(seconds * (1 - done))})`;
  return { words: "", order: "run", offer };
}

/**
 * A verdict on fewer seeds than are to come says so.
 * @param {{words: string, seeds: number}} effect
 * @param {number} goal
 */
export function verdictOf({ words, seeds }, goal) {
  const unbroken = words.replaceAll(" = ", "\u00a0=\u00a0");
  return seeds < goal ? unbroken.replace(" here", " so far") : unbroken;
}

export class Effects {
  canWait = true;
  #drawn = [];

  /** @param {import("./player.js").Player} player */
  constructor(player) {
    this.player = player;
    this.charts = SLIDERS.map((name) => ({
      name,
      canvas: element("canvas", { role: "img", ariaLabel: `Effect of ${name}` }),
      words: element("p", { id: `sp-effect-${name}` }),
    }));
    this.news = element("p");
    this.order = button("", () =>
      player.act({ kind: "study", order: studyNews(player.study).order }),
    );
    const saveNumbers = () => saveTable(effectRows(player.study.effects), "spadepso-effects");
    this.save = button("CSV", saveNumbers, { ariaLabel: "Download the effects as CSV" });
    const part = (...children) => element("div", { className: "sp-root sp-effect" }, ...children);
    this.parts = Object.fromEntries(
      this.charts.map(({ name, canvas, words }) => [name, part(canvas, words)]),
    );
    this.parts.study = part(this.news, this.order, this.save);
    for (const { canvas, words } of this.charts) canvas.setAttribute("aria-describedby", words.id);

    watchSizes(
      this.charts.map(({ canvas }) => canvas),
      () => {
        this.#drawn = [];
        player.redraw();
      },
      player.signal,
    );
    // Streamlit may build the sidebar after the player, or build it again.
    const watcher = new MutationObserver(() => this.#settle());
    watcher.observe(document.querySelector("[data-testid=stSidebar]") ?? player.root, {
      childList: true,
      subtree: true,
    });
    player.signal.addEventListener("abort", () => {
      watcher.disconnect();
      for (const node of Object.values(this.parts)) node.remove();
    });
    offerDownloads(player, "The sliders' effects", {
      "Effects (CSV)": saveNumbers,
      "Effects (PNG)": () => savePicture(this.#poster(), "spadepso-effects"),
    });
  }

  /** @param {{run: object}} moment */
  draw({ run }) {
    const { study, theme } = this.player;
    const inputs = [study, theme, run];
    if (!study || inputs.every((input, index) => input === this.#drawn[index])) return;
    const themed = theme === this.#drawn[1];
    this.#drawn = inputs;
    this.#settle();
    for (const node of themed ? [] : Object.values(this.parts)) {
      for (const [name, value] of Object.entries(theme)) node.style.setProperty(`--${name}`, value);
    }
    const { words, order, offer } = studyNews(study);
    for (const { name, canvas, words: verdict } of this.charts) {
      const [effect, pen] = [study.effects[name], new Pen(canvas, theme)];
      if (effect) drawEffect(pen, effect, run.options[name]);
      Object.assign(canvas.dataset, { seeds: effect?.seeds ?? 0, of: run.id });
      canvas.title = effect ? `${MEASURES[effect.measure].title}, at each value of ${name}` : "";
      const waiting =
        order === "stop" ? "Running other seeds…" : "Not measured yet: these runs are long.";
      setText(verdict, effect ? verdictOf(effect, study.goal) : waiting);
    }
    setText(this.news, words);
    setText(this.order, offer ?? "");
    this.order.hidden = !order;
    this.save.hidden = !Object.keys(study.effects).length;
  }

  #settle() {
    for (const [name, node] of Object.entries(this.parts)) {
      if (!node.isConnected) document.querySelector(`[data-slot=${name}]`)?.append(node);
    }
  }

  #poster() {
    const { study, theme, run } = this.player;
    const [width, height] = [420, 190];
    const pen = new Pen(element("canvas"), theme, [width, height * SLIDERS.length], 2);
    pen.context.fillStyle = theme.paper;
    pen.context.fillRect(0, 0, width, pen.height);
    SLIDERS.forEach((name, index) => {
      const effect = study.effects[name];
      pen.text([12, index * height + 16], `${name}. ${effect?.words ?? "Not measured yet."}`);
      const chart = new Pen(element("canvas"), theme, [width - 12, height - 36], 2);
      if (effect) drawEffect(chart, effect, run.options[name]);
      pen.context.drawImage(
        chart.context.canvas,
        6,
        index * height + 28,
        chart.width,
        chart.height,
      );
    });
    return pen.context.canvas;
  }
}
