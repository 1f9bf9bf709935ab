// Diversity and best error over the whole run, in plotly, under a cursor of our own.

import { element, setText } from "../common/dom.js";
import { count, number } from "../common/format.js";
import { FONT } from "../common/pen.js";
import { loadPlotly } from "../common/plotly.js";
import { sizeOf } from "../common/sizes.js";

// Fixed, so that the cursor's track can be laid exactly over the plot.
const MARGIN = { l: 46, r: 12, t: 4, b: 20 };
// Long enough for the swarm to reach the screen before plotly takes its time.
const PLOT_DELAY_MS = 120;

/** A log axis with about four labels, where plotly would put one at every 2 and 5; or a linear one. */
function scaleFor(traces) {
  const values = traces.flatMap((trace) => trace.y).filter(Boolean);
  if (!values.length || Math.min(...values) < 0) return { type: "linear", nticks: 5 };
  const decades = Math.log10(Math.max(...values)) - Math.log10(Math.min(...values));
  const ticks =
    decades > 1.5 ? { dtick: Math.ceil(decades / 4.5) } : { nticks: 4, minorloglabels: "complete" };
  return { type: "log", exponentformat: "power", ...ticks };
}

function solvedNotes(run) {
  return (run.sides ?? [run]).flatMap(({ solvedAt }, side) =>
    solvedAt === null
      ? []
      : `${run.sides ? `${"AB"[side]}: ` : ""}0 from ${run.spent ? "its " : ""}iteration ${count(solvedAt)}`,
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
  #plotted = [];

  /**
   * `charts` lists the series of each chart. A series has a `name`, a `colour`, perhaps a `dash`,
   * `over(run)` for its iterations and values, and `at(moment)` for its value now.
   */
  constructor(player, charts) {
    Object.assign(this, { player, charts, plots: player.findAll(".sp-plot") });
    const captions = player.findAll(".sp-curves figcaption");
    this.readouts = charts.flatMap((series, index) =>
      series.map(({ name, colour, at }) => {
        const node = element("span", { style: `color: var(--${colour})` });
        captions[index].append(node);
        return (moment) => setText(node, `${name} ${number(at(moment))}`);
      }),
    );
    captions[0].title = "A group's mean distance to its own centre";
    for (const track of player.findAll(".sp-track")) {
      track.style.inset = `${MARGIN.t}px ${MARGIN.r}px ${MARGIN.b}px ${MARGIN.l}px`;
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

    const inputs = [run, theme, ...this.plots.flatMap(sizeOf)];
    if (inputs.every((input, index) => input === this.#plotted[index])) return;
    this.#plotted = inputs;
    setText(findAll(".sp-curves b")[1], `Best ${run.measure}`);
    setTimeout(async () => {
      const plotly = await loadPlotly().catch(() => {
        this.player.announce([
          "The curves could not be loaded. Check that the server is running, then reload.",
        ]);
      });
      if (plotly && this.#plotted === inputs) this.#plot(plotly, run, theme);
    }, PLOT_DELAY_MS);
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

  #plot(plotly, run, theme) {
    this.charts.forEach((series, index) => {
      const data = series.toReversed().map(({ name, colour, dash, over }) => {
        const [iterations, values] = over(run);
        // A log axis has no place for zero.
        const y = Array.from(values, (value) => (Number.isFinite(value) && value) || null);
        const line = { color: theme[colour], dash, width: 1.7, shape: index ? "hv" : "linear" };
        return { x: [...iterations], y, name, mode: "lines", line };
      });
      const notes = index ? solvedNotes(run) : [];
      const axis = { gridcolor: theme.rule, zeroline: false };
      const layout = {
        width: this.plots[index].clientWidth,
        height: this.plots[index].clientHeight,
        margin: { ...MARGIN, autoexpand: false },
        font: { family: FONT, size: 11, color: theme.faint },
        paper_bgcolor: "rgba(0,0,0,0)",
        plot_bgcolor: "rgba(0,0,0,0)",
        showlegend: false,
        xaxis: { ...axis, range: [0, along(run, run.last) || 1] },
        yaxis: { ...axis, ...scaleFor(data) },
        annotations: notes.map((text, line) => ({
          text,
          xref: "paper",
          yref: "paper",
          x: 1,
          y: 1,
          yshift: -14 * line,
          showarrow: false,
        })),
        shapes: run.parting ? [partingMark(run, theme)] : [],
      };
      plotly.react(this.plots[index], data, layout, { staticPlot: true });
    });
  }
}
