// Diversity and best error over the whole run, in plotly, under a cursor of our own.

import { count, number } from "./format.js";
import { element, setText } from "./markup.js";
import { row } from "./packet.js";
import { FONT } from "./pen.js";
import { sizeOf } from "./sizes.js";

// Fixed, so that the cursor's track can be laid exactly over the plot.
const MARGIN = { l: 46, r: 12, t: 4, b: 20 };
// Long enough for the swarm to reach the screen before plotly takes its time.
const PLOT_DELAY_MS = 120;
const GROUPS = [
  { name: "all", colour: "ink", dash: "dot" },
  { name: "explorers", colour: "explorer", dash: "solid" },
  { name: "exploiters", colour: "exploiter", dash: "solid" },
];

let loading = null;

/** Streamlit's own charts overwrite window.Plotly, so keep the one that this script brings. */
function loadPlotly(src) {
  return (loading ??= new Promise((resolve, onerror) => {
    document.head.append(element("script", { src, onerror, onload: () => resolve(window.Plotly) }));
  }));
}

/** About four labels. Left alone, plotly crowds a short log axis with a label at every 2 and 5. */
function logTicks(traces) {
  const values = traces.flatMap((trace) => trace.y).filter(Boolean);
  const decades = Math.log10(Math.max(...values)) - Math.log10(Math.min(...values));
  return decades > 1.5
    ? { dtick: Math.ceil(decades / 4.5) }
    : { nticks: 4, minorloglabels: "complete" };
}

export class Curves {
  #plotted = [];

  constructor(player, plotlyUrl) {
    Object.assign(this, { player, plotlyUrl, plots: player.findAll(".sp-plot") });
    const [diversity, error] = player.findAll(".sp-curves figcaption");
    this.readouts = GROUPS.map(({ colour }) =>
      element("span", { style: `color: var(--${colour})` }),
    );
    diversity.append(...this.readouts);
    diversity.title = "Each group's mean distance to its own centre";
    error.append((this.errorReadout = element("span")));
    for (const track of player.findAll(".sp-track")) {
      track.style.inset = `${MARGIN.t}px ${MARGIN.r}px ${MARGIN.b}px ${MARGIN.l}px`;
      track.onpointerdown = track.onpointermove = ({ buttons, offsetX }) => {
        if (buttons === 1)
          player.playback.seek(Math.round((offsetX / track.clientWidth) * player.run.last));
      };
    }
  }

  draw({ run, frame }) {
    const { theme, findAll } = this.player;
    for (const cursor of findAll(".sp-track i"))
      cursor.style.left = `${(100 * frame.t) / (run.last || 1)}%`;
    GROUPS.forEach(({ name }, group) =>
      setText(this.readouts[group], `${name} ${number(frame.diversity[group])}`),
    );
    setText(this.errorReadout, number(frame.pbestErrors[frame.order[0]]));

    const inputs = [run, theme, ...this.plots.flatMap(sizeOf)];
    if (inputs.every((input, index) => input === this.#plotted[index])) return;
    this.#plotted = inputs;
    setTimeout(async () => {
      const plotly = await loadPlotly(this.plotlyUrl).catch(() => {
        loading = null;
        this.player.announce([
          "The curves could not be loaded. Check that the server is running, then reload.",
        ]);
      });
      if (plotly && this.#plotted === inputs) this.#plot(plotly, run, theme);
    }, PLOT_DELAY_MS);
  }

  async download(index, filename) {
    const plotly = await loadPlotly(this.plotlyUrl);
    const { data, layout } = this.plots[index];
    const title = { text: index ? "Best error" : "Diversity" };
    const standalone = {
      ...layout,
      margin: { l: 70, r: 20, t: 20, b: 50 },
      paper_bgcolor: this.player.theme.paper,
      showlegend: data.length > 1,
      xaxis: { ...layout.xaxis, title: { text: "Iteration" } },
      yaxis: { ...layout.yaxis, title },
    };
    plotly.downloadImage(
      { data, layout: standalone },
      { filename, width: 800, height: 400, scale: 2 },
    );
  }

  #plot(plotly, run, theme) {
    const { iterations, diversity, error } = run.curves;
    // A log axis has no place for zero.
    const trace = (values, name, line) => ({
      x: [...iterations],
      y: Array.from(values, (value) => value || null),
      name,
      mode: "lines",
      line: { width: 1.6, ...line },
    });
    const groups = GROUPS.map(({ name, colour, dash }, group) =>
      trace(row(diversity, group), name, { color: theme[colour], dash }),
    );
    const solved = run.solvedAt === null ? [] : [`0 from iteration ${count(run.solvedAt)}`];
    const charts = [
      [groups.toReversed(), []],
      [[trace(error, "best error", { color: theme.gbest, shape: "hv", width: 2 })], solved],
    ];
    charts.forEach(([data, notes], index) => {
      const axis = { gridcolor: theme.rule, zeroline: false };
      const layout = {
        width: this.plots[index].clientWidth,
        height: this.plots[index].clientHeight,
        margin: { ...MARGIN, autoexpand: false },
        font: { family: FONT, size: 11, color: theme.faint },
        paper_bgcolor: "rgba(0,0,0,0)",
        plot_bgcolor: "rgba(0,0,0,0)",
        showlegend: false,
        xaxis: { ...axis, range: [0, run.last || 1] },
        yaxis: { ...axis, type: "log", exponentformat: "power", ...logTicks(data) },
        annotations: notes.map((text) => ({
          text,
          xref: "paper",
          yref: "paper",
          x: 1,
          y: 1,
          showarrow: false,
        })),
      };
      plotly.react(this.plots[index], data, layout, { staticPlot: true });
    });
  }
}
