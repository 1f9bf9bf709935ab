// The player of a race, as spade_core/views/player/race_scene.py sends it.

import { savePicture, saveTable, setText } from "../common/dom.js";
import { count, number } from "../common/format.js";
import { Pen } from "../common/pen.js";
import { drawLandscape } from "../picture/backdrop.js";
import { Delay } from "../player/delay.js";
import { NOTICE, SHARE, speedList, transport } from "../player/markup.js";
import { point, row } from "../player/packet.js";
import { Player } from "../player/player.js";
import { Reel } from "../player/reel.js";
import { ON_GROUND, SUMMIT } from "../picture/relief.js";
import { offerDownloads } from "../share/share.js";
import { Standings } from "./standings.js";
import { sizeOf } from "../common/sizes.js";

const PACES = [
  [10, "slow"],
  [30, "normal"],
  [60, "fast"],
];
const LANE = `<figure><figcaption><i></i><b></b><span></span></figcaption><div class="sp-stage"><canvas role="img"></canvas></div></figure>`;
const RACE = `
<div class="sp-race-layout">
  <section class="sp-picture">
    <div class="sp-lanes">${LANE}</div>
    <p class="sp-race-key"></p>
    ${transport({ unit: "step", clock: "Evaluations", more: speedList(PACES, "step") + SHARE })}
    ${NOTICE}
  </section>
  <aside class="sp-standings"></aside>
</div>`;

class Track extends Reel {
  momentIn({ lanes }, t) {
    return { run: this, frame: { t }, lanes };
  }

  clock(t) {
    return `${count(this.spent[t])} / ${count(this.spent[this.last])} evaluations`;
  }

  viewQuery({ t }) {
    return { evaluations: this.spent[t] };
  }
}

function drawLane(pen, { run, frame: { t }, lanes }, racer) {
  const { points, starts, bests } = lanes[racer];
  const at = (array, i) => {
    const [x, y] = point(array, i);
    return [(pen.width * x) / SUMMIT, pen.height * (1 - y / SUMMIT)];
  };
  drawLandscape(pen, run.tile, run.tile.view);
  for (let i = starts[t]; i < starts[t + 1]; i++) {
    pen.particle(at(points, i), false, pen.width > 220 ? 4.5 : 3.2, { colour: "ink" });
  }
  pen.gbest(at(bests, t), 13);
  for (let i = 0; i < run.optima.shape[0]; i++) pen.optimum(at(run.optima, i), 6);
}

class Lanes {
  /** @param {Player} player */
  constructor(player) {
    this.player = player;
    this.caption = player.find(".sp-race-key");
  }

  draw(moment) {
    const { run, frame } = moment;
    const lanes = this.player.find(".sp-lanes");
    lanes.dataset.racers = run.names.length;
    while (lanes.children.length < run.names.length) lanes.insertAdjacentHTML("beforeend", LANE);
    while (lanes.children.length > run.names.length) lanes.lastChild.remove();
    const size = sizeOf(this.player.find("canvas"));
    run.names.forEach((name, racer) => {
      const [rank, title, result, canvas] =
        lanes.children[racer].querySelectorAll("i, b, span, canvas");
      const [place, score, found] = [run.places, run.scores, run.found].map(
        (all) => row(all, frame.t)[racer],
      );
      setText(rank, place);
      setText(title, name);
      setText(result, found ? "found ✓" : `${run.measure} ${number(score)}`);
      canvas.ariaLabel = `The points of ${name}`;
      drawLane(new Pen(canvas, ON_GROUND, size), moment, racer);
    });
    const marks = `Dots: the points being tried. ◇: the best so far.${run.optima.length ? " ×: the lowest point." : ""}`;
    const slice = ` The pictures show 2 of the ${run.dimension} dimensions, so a point can look right and still be wrong.`;
    this.notes = `${run.title}. ${marks}${run.dimension > 2 ? slice : ""}`;
  }
}

export class RacePlayer extends Player {
  // A clicker moves the clock by so many steps.
  stride = 10;

  constructor() {
    super(RACE, Track);
    this.root.classList.add("sp-race");
    this.playback.setSpeed(30);
    this.stages = [new Lanes(this)];
    this.standings = new Standings(this);
    this.panels = [this.standings];
    this.controls = [new Delay(this)];
    offerDownloads(this, {
      "Pictures (PNG)": (name) => savePicture(this.#poster(), name),
      "Errors over time (CSV)": () => saveTable(this.standings.raceRows(), "spadepso-race"),
      "All seeds (CSV)": () => saveTable(this.standings.heatRows(), "spadepso-race-seeds"),
    });
  }

  #poster() {
    const { run, theme, moment } = this;
    const [side, gap, top] = [300, 8, 28];
    const pen = Pen.offscreen(theme, [run.names.length * (side + gap), side + top]);
    run.names.forEach((name, racer) => {
      const lane = Pen.offscreen(ON_GROUND, [side, side]);
      drawLane(lane, moment, racer);
      pen.paste(lane, racer * (side + gap), top);
      const words = `${name}, ${count(run.spent[moment.frame.t])} evaluations`;
      pen.text([racer * (side + gap) + 2, top / 2], words, { size: 15, bold: true });
    });
    return pen.canvas;
  }
}
