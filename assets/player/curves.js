// Diversity and best error over the whole run, in plotly, under a cursor of our own.

import { element, setFlag, setText } from "../common/dom.js";
import { count, number } from "../common/format.js";
import { FONT } from "../common/pen.js";
import { bandTrace, DOTS_WIDTH } from "./others.js";
import { loadPlotly } from "../common/plotly.js";
import { sizeOf } from "../common/sizes.js";

// Fixed, so that the cursor's track can be laid exactly over the plot.
const MARGIN = { l: 42, r: 10, t: 4, b: 18 };
// Long enough for the swarm to reach the screen before plotly takes its time.
const PLOT_DELAY_MS = 120;
// And, at the most, for the first of the other seeds to come, which would mean plotting again.
const STUDY_DELAY_MS = 700;

/** A log axis with about four labels, where plotly would put one at every 2 and 5; or a linear one. */
function scaleFor(numbers) {
  const values = numbers.filter((value) => value && Number.isFinite(value));
  if (!values.length || Math.min(...values) < 0) return { type: "linear", nticks: 5 };
  const [low, high] = [Math.min(...values), Math.max(...values)].map(Math.log10);
  const decades = high - low;
  const ticks =
    decades > 1.5 ? { dtick: Math.ceil(decades / 3.5) } : { nticks: 4, minorloglabels: "complete" };
  const room = 0.06 * decades || 0.1;
  return { type: "log", exponentformat: "power", range: [low - room, high + room], ...ticks };
}

function toleranceMark({ tolerance }, theme) {
  return {
    ...{ type: "line", xref: "paper", x0: 0, x1: 1, y0: tolerance, y1: tolerance },
    line: { color: theme.ink, width: 1, dash: "dot" },
  };
}

function solvedNotes(run) {
  return (run.sides ?? [run]).flatMap(({ solvedAt }, side) =>
    solvedAt === null
      ? []
      : `${run.sides ? `${"AB"[side]}: ` : ""}error 0 from ${run.spent ? "its " : ""}iteration ${count(solvedAt)}`,
  );
}

function partingMark({ parting, last }, theme) {
  const xanchor = parting > last / 2 ? "right" : "left";
  const font = { color: theme.sbest, size: 12 };
  return {
    ...{ type: "line", x0: parting, x1: parting, yref: "paper", y0: 0, y1: 1 },
    line: { color: theme.sbest, width: 2, dash: "dot" },
    label: {
      text: " they part ",
      textposition: "start",
      textangle: 0,
      xanchor,
      yanchor: "bottom",
      font,
    },
  };
}

export const bestOf = ({ frame }) => frame.best ?? frame.pbestErrors[frame.order[0]];

/** Where a step lies along the curves: at its evaluations if runs keep step by those. */
const along = (run, t) => run.spent?.[t] ?? t;

function stepAt(run, share) {
  const x = share * along(run, run.last);
  return run.spent
    ? Math.max(
        0,
        run.spent.findLastIndex((spent) => spent <= x),
      )
    : Math.round(x);
}

export class Curves {
  canWait = true;
  #plotted = [];
  // From an error to pixels below the top of its chart.
  errorScale = null;

  /**
   * `charts` lists the series of each chart. A series has a `name`, a `colour`, perhaps a `dash`,
   * `over(run)` for its iterations and values, `at(moment)` for its value now, and perhaps the
   * name of its `band` among the other seeds.
   */
  constructor(player, charts) {
    Object.assign(this, { player, charts, plots: player.findAll(".sp-plot") });
    const captions = player.findAll(".sp-curves figcaption");
    this.readouts = charts.flatMap((series, index) =>
      series.map(({ name, colour, at }) => {
        const node = element("span", { style: `--series: var(--${colour})` });
        captions[index].append(node);
        return (moment) => setText(node, `${name} ${number(at(moment))}`);
      }),
    );
    captions[0].title = "How spread out a group is: its mean distance to its own centre";
    this.tolerance = captions[1].appendChild(element("span", { className: "sp-tolerance" }));
    captions[1].title = "An error is a height above the lowest point";
    for (const track of player.findAll(".sp-track")) {
      track.onpointerdown = track.onpointermove = ({ buttons, offsetX }) => {
        if (buttons === 1) player.playback.seek(stepAt(player.run, offsetX / track.clientWidth));
      };
    }
  }

  draw(moment) {
    const { run, frame } = moment;
    const { theme, findAll } = this.player;
    for (const cursor of findAll(".sp-track i"))
      cursor.style.left = `${(100 * along(run, frame.t)) / (along(run, run.last) || 1)}%`;
    this.readouts.forEach((show) => show(moment));

    const { study } = this.player;
    const inputs = [run, theme, study?.others?.seeds, ...this.plots.flatMap(sizeOf)];
    if (inputs.every((input, index) => input === this.#plotted[index])) return;
    // Plotting takes several pictures' time.
    if (this.player.state.playing && run === this.#plotted[0] && theme === this.#plotted[1]) return;
    if (run !== this.#plotted[0]) for (const plot of this.plots) setFlag(plot, "aria-busy", true);
    this.#plotted = inputs;
    setText(findAll(".sp-curves b")[1], `Best ${run.measure}`);
    this.tolerance.hidden = !run.tolerance;
    if (run.tolerance) setText(this.tolerance, `success: ${number(run.tolerance, 1)} or less`);
    const figures = this.charts.map((_, index) => this.#figure(index, run, theme));
    const awaited = study?.running && !study.others;
    setTimeout(
      async () => {
        if (this.#plotted !== inputs) return;
        const plotly = await loadPlotly().catch(() => {
          this.player.announce([
            "The curves could not be loaded. Check that the server is running, then reload.",
          ]);
        });
        if (!plotly || this.#plotted !== inputs) return;
        this.plots.forEach((plot, index) => {
          plotly.react(plot, ...figures[index], { staticPlot: true });
          setFlag(plot, "aria-busy", false);
        });
      },
      awaited ? STUDY_DELAY_MS : PLOT_DELAY_MS,
    );
  }

  downloads = {
    "Diversity (PNG)": () => this.#download(0, "spadepso-diversity"),
    "Best error (PNG)": () => this.#download(1, "spadepso-error"),
  };

  async #download(index, filename) {
    const plotly = await loadPlotly();
    const { data, layout } = this.plots[index];
    const title = { text: this.player.findAll(".sp-curves b")[index].textContent };
    const standalone = {
      ...layout,
      margin: { l: 70, r: 20, t: 20, b: 50 },
      paper_bgcolor: this.player.theme.paper,
      showlegend: data.length > 1,
      xaxis: {
        ...layout.xaxis,
        title: { text: this.player.run.spent ? "Evaluations" : "Iteration" },
      },
      yaxis: { ...layout.yaxis, title },
    };
    plotly.downloadImage(
      { data, layout: standalone },
      { filename, width: 800, height: 400, scale: 2 },
    );
  }

  /** A chart's traces and layout. */
  #figure(index, run, theme) {
    const { study, findAll } = this.player;
    const series = this.charts[index].toReversed();
    const lines = series.map(({ name, colour, dash, over }) => {
      const [iterations, values] = over(run);
      // A log axis has no place for zero.
      const y = Array.from(values, (value) => (Number.isFinite(value) && value) || null);
      const line = { color: theme[colour], dash, width: 1.7, shape: index ? "hv" : "linear" };
      return { x: [...iterations], y, name, mode: "lines", line };
    });
    const others = study?.others;
    const banded = others ? series.filter(({ band }) => band) : [];
    const tolerance = index && run.tolerance;
    const scale = scaleFor([
      ...lines.flatMap(({ y }) => y),
      ...banded.flatMap(({ band }) => [...others[band]]),
      ...((index && others?.failedErrors) || []),
      tolerance,
    ]);
    const floor = scale.range ? 10 ** scale.range[0] : 0;
    const bands = banded.map(({ band, colour }) =>
      bandTrace(others.iterations, others[band], theme[colour], floor),
    );
    const [width, height] = sizeOf(this.plots[index]);
    const margin = { ...MARGIN, r: study && index ? DOTS_WIDTH : MARGIN.r };
    findAll(".sp-track")[index].style.inset =
      `${margin.t}px ${margin.r}px ${margin.b}px ${margin.l}px`;
    if (tolerance) {
      const [low, high] = scale.range;
      this.errorScale = (error) =>
        margin.t + ((height - margin.t - margin.b) * (high - Math.log10(error))) / (high - low);
    }
    const notes = index ? solvedNotes(run) : [];
    const axis = { gridcolor: theme.rule, zeroline: false };
    const layout = {
      width,
      height,
      margin: { ...margin, autoexpand: false },
      font: { family: FONT, size: 11, color: theme.faint },
      paper_bgcolor: "rgba(0,0,0,0)",
      plot_bgcolor: "rgba(0,0,0,0)",
      showlegend: false,
      xaxis: { ...axis, range: [0, along(run, run.last) || 1] },
      yaxis: { ...axis, ...scale },
      annotations: notes.map((text, line) => ({
        text,
        xref: "paper",
        yref: "paper",
        x: 0,
        y: 0,
        yshift: 14 * line,
        showarrow: false,
      })),
      shapes: [
        run.parting && partingMark(run, theme),
        tolerance && toleranceMark(run, theme),
      ].filter(Boolean),
    };
    return [[...bands, ...lines], layout];
  }
}
