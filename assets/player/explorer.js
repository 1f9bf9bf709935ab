// The player of one run, with every panel.

import { savePicture, saveTable, setFlag } from "../common/dom.js";
import { bestOf, Curves } from "./curves.js";
import { offerDownloads } from "./downloads.js";
import { Inspector } from "./inspector.js";
import { Jumps } from "./jumps.js";
import { Legend } from "./legend.js";
import { EXPLORER } from "./markup.js";
import { Narration } from "./narration.js";
import { Outcome } from "./outcome.js";
import { row } from "./packet.js";
import { Player } from "./player.js";
import { poster } from "./poster.js";
import { Run } from "./run.js";
import { Stage } from "./stage.js";
import { Topology } from "./topology.js";
import { ViewBar } from "./view-bar.js";
import { ballotRows, VoteTable } from "./vote-table.js";

const DIVERSITIES = [
  { name: "all", colour: "ink", dash: "dot" },
  { name: "explorers", colour: "explorer" },
  { name: "exploiters", colour: "exploiter" },
].map((series, group) => ({
  ...series,
  over: ({ curves }) => [curves.iterations, row(curves.diversity, group)],
  at: ({ frame }) => frame.diversity[group],
  band: group ? series.name : null,
}));
const BEST = {
  name: "",
  colour: "gbest",
  over: ({ curves }) => [curves.iterations, curves.error],
  at: bestOf,
  band: "error",
};

class Tabs {
  constructor(player) {
    this.player = player;
    for (const tab of player.findAll("[data-tab]")) {
      tab.onclick = () => player.set({ tab: tab.dataset.tab });
    }
  }

  draw() {
    const { state, find, findAll } = this.player;
    state.tab ??= state.selected === null ? "topology" : "particle";
    for (const tab of findAll("[data-tab]")) {
      setFlag(tab, "aria-selected", tab.dataset.tab === state.tab);
      find(`.sp-${tab.dataset.tab}`).hidden = tab.dataset.tab !== state.tab;
    }
  }
}

export class Explorer extends Player {
  constructor() {
    super(EXPLORER, Run);
    this.stages = [new Stage(this)];
    this.curves = new Curves(this, [DIVERSITIES, [BEST]]);
    this.outcome = new Outcome(this);
    const panels = [ViewBar, Tabs, Jumps, Legend, Narration, VoteTable, Topology, Inspector];
    this.panels = [...panels.map((Panel) => new Panel(this)), this.outcome, this.curves];
    offerDownloads(this, "This iteration", {
      "Vote table (CSV)": (name) => {
        const rows = ballotRows(this.moment);
        saveTable([Object.keys(rows[0]), ...rows.map(Object.values)], name);
      },
      "Swarm (PNG)": (name) => savePicture(poster(this), name),
      "Graph (PNG)": (name) => this.#saveTopology("topology", ".sp-graph", name),
      "Matrix (PNG)": (name) => this.#saveTopology("links", ".sp-matrix", name),
    });
    offerDownloads(this, "The curves", this.curves.downloads);
  }

  select(particle, tab = "particle") {
    super.select(particle);
    this.set({ tab: this.state.selected === null ? "topology" : tab });
  }

  /** The graph and the matrix are drawn only while their tab is open. */
  #saveTopology(tab, selector, name) {
    this.set({ tab, playing: false });
    requestAnimationFrame(() => savePicture(this.find(selector), name));
  }
}
