// The player of two runs in step.

import { button, element, savePicture, setText } from "../common/dom.js";
import { count } from "../common/format.js";
import { bestOf, Curves } from "../curves/curves.js";
import { Delay } from "../player/delay.js";
import { Legend } from "../picture/legend.js";
import { BAR, chart, NOTICE, SHARE, SPEEDS, stage, transport, viewMenu } from "../player/markup.js";
import { row } from "../player/packet.js";
import { Pair } from "./pair.js";
import { Player } from "../player/player.js";
import { poster } from "../share/poster.js";
import { offerDownloads } from "../share/share.js";
import { Stage } from "../picture/stage.js";
import { ViewBar } from "../picture/view-bar.js";

const sideOf = (first) =>
  `<figure class="sp-picture"><figcaption></figcaption>${stage(first)}${BAR}</figure>`;

const PAIR = `
<div class="sp-pair-layout">
${sideOf(true)}${sideOf(false)}
<div class="sp-controls">
  ${transport({ more: viewMenu(SPEEDS) + SHARE })}
  <div class="sp-brief-key"></div>
</div>
<section class="sp-comparison">
  <p class="sp-parting"></p>
  <div class="sp-row"><button class="sp-jump">Jump to where they part</button></div>
  <div class="sp-curves">${chart("diversity", "Diversity")}${chart("error", "Best error")}</div>
</section>
${NOTICE}
</div>`;

const LOOKS = [
  { name: "A", colour: "ink" },
  { name: "B", colour: "second" },
];

/** A series for each side. */
const compared = (valuesOf, valueAt) =>
  LOOKS.map((look, side) => ({
    ...look,
    over: ({ sides, group, spent }) => [
      sides[side].curves[spent ? "evaluations" : "iterations"],
      valuesOf(sides[side].curves, group),
    ],
    at: ({ run, sides }) => valueAt(sides[side], run.group),
  }));

class Comparison {
  constructor(player) {
    this.player = player;
    this.names = player.findAll(".sp-picture figcaption").map((caption, side) => {
      const { name, colour } = LOOKS[side];
      caption.append(element("b", { style: `background: var(--${colour})` }, name));
      return caption.appendChild(element("span"));
    });
    player.find(".sp-jump").onclick = () => player.playback.seek(player.run.parting);
    this.branch = button("Branch here", () => player.change({ branch: player.state.t }), {
      title: "Let B follow A up to the iteration on show",
    });
    player.find(".sp-jump").after(this.branch);
  }

  draw({ run, frame, sides }) {
    const { find, root } = this.player;
    run.sides.forEach(({ last }, side) => {
      const shown = sides[side].frame;
      const cost = `: iteration ${count(shown.iteration ?? shown.t)}, ${count(shown.nfev)} evaluations`;
      const ended = frame.t > last ? ` (ended at ${count(last)})` : "";
      const name = run.names[side] + (run.spent ? cost : ended);
      setText(this.names[side], name);
      this.names[side].title = name;
    });
    setText(find(".sp-parting"), run.story);
    setText(find(".sp-curves b"), run.group ? "Exploiters' diversity" : "Diversity");
    find(".sp-jump").disabled = !run.parting;
    root.classList.toggle("sp-contest", Boolean(run.spent));
    // Only a run that has a link of its own can be branched.
    this.branch.hidden = !this.player.form;
    root.classList.toggle("sp-parted", run.parting !== null && frame.t >= run.parting);
  }
}

export class PairPlayer extends Player {
  /** @param {(player: Player) => object} films Gives more downloads, which need a server. */
  constructor(films = () => ({})) {
    super(PAIR, Pair);
    this.root.classList.add("sp-pair");
    this.stages = [0, 1].map((side) => new Stage(this, side));
    const curves = new Curves(
      this,
      compared(
        ({ diversity }, group) => row(diversity, group),
        ({ frame }, group) => frame.diversity[group],
      ),
      compared(({ error }) => error, bestOf),
    );
    this.controls = [new Delay(this)];
    this.panels = [...[ViewBar, Comparison, Legend].map((Panel) => new Panel(this)), curves];
    offerDownloads(this, {
      "Swarms (PNG)": (name) => savePicture(poster(this), name),
      ...curves.downloads,
      ...films(this),
    });
  }
}
