// The player of one run, with every panel.

import { save, savePicture, saveTable, setText } from "../common/dom.js";
import { Story } from "../working/story.js";
import { ballotRows } from "../working/vote-panel.js";
import { bestOf, Curves } from "../curves/curves.js";
import { Delay } from "../player/delay.js";
import { Jumps } from "./jumps.js";
import { Leads } from "./leads.js";
import { Legend } from "../picture/legend.js";
import { EXPLORER } from "./skeleton.js";
import { Matrix } from "../graph/matrix.js";
import { Outcome } from "./outcome.js";
import { row } from "../player/packet.js";
import { Player } from "../player/player.js";
import { poster } from "../share/poster.js";
import { Run } from "../player/run.js";
import { offerDownloads } from "../share/share.js";
import { Stage } from "../picture/stage.js";
import { Topology } from "../graph/topology.js";
import { ViewBar } from "../picture/view-bar.js";

/** @type {import("../curves/curves.js").Series[]} */
const DIVERSITIES = /** @type {const} */ ([
  { name: "all", colour: "ink", minor: true },
  { name: "explorers", colour: "explorer", band: "explorers" },
  { name: "exploiters", colour: "exploiter", band: "exploiters" },
]).map((series, group) => ({
  ...series,
  dash: group ? [] : [2, 3],
  over: ({ curves }) => [curves.iterations, row(curves.diversity, group)],
  at: ({ frame }) => frame.diversity[group],
}));
/** @type {import("../curves/curves.js").Series} */
const BEST = {
  name: "best",
  colour: "gbest",
  over: ({ curves }) => [curves.iterations, curves.error],
  at: bestOf,
  band: "error",
};

export class Explorer extends Player {
  #story = new Story(this);

  constructor() {
    super(EXPLORER, Run);
    const [curves, outcome] = [new Curves(this, DIVERSITIES, [BEST]), new Outcome(this)];
    const [graph, matrix] = [new Topology(this), new Matrix(this)];
    this.stages = [new Stage(this)];
    this.controls.push(new Delay(this));
    this.panels.push(new ViewBar(this), new Jumps(this), new Legend(this), this.#story);
    this.panels.push(graph, matrix, outcome, curves, new Leads(this, curves, outcome));
    for (const opener of this.findAll("[data-enlarge]")) {
      opener.onclick = () => this.set({ large: opener.dataset.enlarge || null });
    }
    const saveProgram = () => save(new Blob([PLAIN_PYTHON]), "plain_spadepso.py");
    setText(this.find(".sp-listing code"), PLAIN_PYTHON);
    this.find(".sp-listing button").onclick = saveProgram;
    offerDownloads(this, {
      "Vote table (CSV)": (name) => saveTable(ballotRows(this.moment), name),
      "Swarm (PNG)": (name) => savePicture(poster(this), name),
      "Graph (PNG)": (name) => savePicture(graph.poster(this.moment), name),
      "Matrix (PNG)": (name) => savePicture(matrix.poster(this.moment), name),
      ...curves.downloads,
      "All of SpadePSO (Python)": saveProgram,
    });
  }

  escape() {
    if (this.#story.card.root.hidden) super.escape();
    else this.#story.card.close();
  }
}
