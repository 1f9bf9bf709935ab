// Diversity and best error over the whole run, under a cursor. A click on one goes there.

import { element, savePicture, setFlag, setText } from "../common/dom.js";
import { count, number } from "../common/format.js";
import { Pen, placeUnder } from "../common/pen.js";
import { sizeOf } from "../common/sizes.js";
import { drawChart, roomAround } from "./chart.js";
import { changeDetector } from "../common/changes.js";

/**
 * @typedef {object} Series
 * @property {string} name
 * @property {string} colour
 * @property {number[]} [dash]
 * @property {(run: Played) => ArrayLike<number>[]} over Its iterations, and its values at them.
 * @property {(moment: Moment) => number} at
 * @property {"explorers" | "exploiters" | "error"} [band] Its name among the other seeds.
 * @property {boolean} [minor] Whether it waits for a chart that fills the window.
 */

/** @param {Moment} moment */
export const bestOf = ({ frame }) => frame.best ?? frame.pbestErrors[frame.order[0]];

/**
 * Where a step lies along the curves: at its evaluations if runs keep step by those.
 * @param {Played} run
 * @param {number} t
 */
const along = (run, t) => run.spent?.[t] ?? t;

/** @param {Played} run */
const solvedNotes = (run) =>
  (run.sides ?? [run]).flatMap(({ solvedAt }, side) => {
    const when = `error 0 from ${run.spent ? "its " : ""}iteration ${count(solvedAt)}`;
    return solvedAt === null ? [] : [run.sides ? `${"AB"[side]}: ${when}` : when];
  });

export class Chart {
  /** @type {(series: Series) => void} Called once a click has gone to its iteration. */
  onPick = () => {};
  /** @type {(seed: number) => void} */
  onFailure = () => {};
  /** @type {ReturnType<typeof drawChart>} */
  #painted = { level: () => 0, dots: [] };
  #changed = changeDetector();

  /**
   * @param {Player} player
   * @param {State["curve"]} kind
   * @param {Series[]} series
   */
  constructor(player, kind, series) {
    this.player = player;
    this.kind = kind;
    this.series = series;
    this.room = roomAround(!player.find(".sp-tabs"));
    const part = (/** @type {string} */ selector) =>
      player.find(`[data-chart=${kind}] ${selector}`);
    /** @type {HTMLCanvasElement} */
    this.canvas = part("canvas");
    this.cursor = part("i");
    this.title = part("b");
    this.cursor.parentNode.style.inset = `${[1, 2, 3, 0].map((side) => `${this.room[side]}px`).join(" ")}`;
    this.readouts = series.map(({ colour }) => {
      const readout = part("figcaption").appendChild(element("span"));
      readout.style.setProperty("--series", `var(--${colour})`);
      return readout;
    });
    this.canvas.onpointerdown = this.canvas.onpointermove = (event) => this.#point(event);
    this.canvas.onclick = (event) => this.#click(event);
  }

  get #others() {
    return this.player.findings.others(this.player.run.link);
  }

  /** @param {Moment} moment */
  draw(moment) {
    const { run, frame } = moment;
    const { theme, state } = this.player;
    const [size, large] = [sizeOf(this.canvas), state.large === "curves"];
    if (this.kind === "error") setText(this.title, `Best ${run.measure}`);
    this.series.forEach(({ at, minor, name }, i) => {
      const named = this.series.length > 1 && (large || run.sides);
      setText(this.readouts[i], `${named ? `${name} ` : ""}${number(at(moment))}`);
      this.readouts[i].hidden = Boolean(minor) && !large;
    });
    if (!size[0]) return;
    this.cursor.style.left = `${(100 * along(run, frame.t)) / (along(run, run.last) || 1)}%`;
    if (!this.#changed(run, theme, this.#others, large, ...size)) return;
    this.#painted = drawChart(new Pen(this.canvas, theme), this.#plot(large));
    Object.assign(this.canvas.dataset, { of: run.id, failures: this.#painted.dots.length });
  }

  /** @param {string} name */
  save(name) {
    const { theme, run } = this.player;
    const [chart, pen] = [340, 400].map((height) => Pen.offscreen(theme, [800, height]));
    drawChart(chart, this.#plot(true));
    pen.paste(chart, 0, 34);
    pen.text([this.room[0], 18], this.title.textContent, { size: 17, bold: true });
    pen.text([400, 386], run.spent ? "Evaluations" : "Iteration", { align: "center", size: 14 });
    savePicture(pen.canvas, name);
  }

  /**
   * @param {boolean} whole Whether there is room for every curve and band.
   * @returns {import("./chart.js").Plot}
   */
  #plot(whole) {
    const { run } = this.player;
    const errors = this.kind === "error";
    const others = errors || whole ? this.#others : undefined;
    const curves = this.series
      .filter(({ minor }) => whole || !minor)
      .map((series) => {
        const [xs, ys] = series.over(run);
        return { ...series, xs, ys, band: others?.[series.band] };
      });
    const about = errors && {
      tolerance: (run.sides?.[0] ?? run).tolerance,
      failures: Array.from(others?.failedErrors ?? []),
      notes: solvedNotes(run),
    };
    const end = along(run, run.last);
    return {
      curves,
      room: this.room,
      end,
      stepped: errors,
      bandXs: others?.iterations,
      parting: run.parting,
      ...about,
    };
  }

  /** @param {MouseEvent} event */
  #stepUnder({ offsetX }) {
    const { run } = this.player;
    const [left, , right] = this.room;
    const x = (along(run, run.last) * (offsetX - left)) / (sizeOf(this.canvas)[0] - left - right);
    return run.spent
      ? Math.max(
          run.spent.findLastIndex((spent) => spent <= x),
          0,
        )
      : Math.round(x);
  }

  /** @param {PointerEvent} event */
  #point(event) {
    const dot = placeUnder(event, this.#painted.dots, 6);
    const { failed, failedErrors } = this.#others ?? {};
    this.canvas.title =
      dot === null
        ? ""
        : `Seed ${failed[dot]} failed, with an error of ${number(failedErrors[dot])}`;
    if (dot === null && event.buttons === 1) this.player.playback.seek(this.#stepUnder(event));
  }

  /** @param {MouseEvent} event */
  #click(event) {
    const { run, state } = this.player;
    const dot = placeUnder(event, this.#painted.dots, 6);
    if (dot !== null) return this.onFailure(this.#others.failed[dot]);
    const gapTo = (/** @type {Series} */ { over }) => {
      const [xs, ys] = over(run).map((each) => Array.from(each));
      return Math.abs(
        this.#painted.level(ys.at(xs.findIndex((x) => x >= state.t))) - event.offsetY,
      );
    };
    const shown = this.series.filter(({ minor }) => !minor || state.large);
    this.onPick(shown.reduce((best, series) => (gapTo(series) < gapTo(best) ? series : best)));
  }
}

/** Both charts. Where there is room for only one, tabs choose it. */
export class Curves {
  /**
   * @param {Player} player
   * @param {Series[]} diversities
   * @param {Series[]} errors
   */
  constructor(player, diversities, errors) {
    this.player = player;
    this.charts = [new Chart(player, "diversity", diversities), new Chart(player, "error", errors)];
    for (const tab of player.findAll("[data-curve]")) {
      tab.onclick = () => player.set({ curve: tab.dataset.curve });
    }
  }

  downloads = {
    "Diversity (PNG)": () => this.charts[0].save("spadepso-diversity"),
    "Best error (PNG)": () => this.charts[1].save("spadepso-error"),
  };

  /** @param {Moment} moment */
  draw(moment) {
    const { state, find, findAll } = this.player;
    setFlag(find(".sp-curves"), "data-shown", state.curve);
    for (const tab of findAll("[data-curve]")) {
      setFlag(tab, "aria-pressed", tab.dataset.curve === state.curve);
    }
    for (const chart of this.charts) chart.draw(moment);
  }
}
