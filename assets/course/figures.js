// The scenes' figures. Each has `root`, `open`, `reveal`, `carried` and `close`.

import { prefersStill } from "../common/motion.js";
import { BAR, NOTICE, OUTCOME, stage, transport } from "../player/markup.js";
import { Outcome } from "../explorer/outcome.js";
import { Player } from "../player/player.js";
import { RacePlayer } from "../race/race.js";
import { Run } from "../player/run.js";
import { Stage } from "../picture/stage.js";
import { Fog } from "./fog.js";
import { PAINTERS } from "./painters.js";

const CLIP = `<section class="sp-picture">${stage(false)}${BAR}${transport()}${OUTCOME}${NOTICE}</section>`;

/** What a player needs to stand in a scene. */
const inScene = (Base) =>
  class extends Base {
    /** Another view of the same scene goes on from this iteration. */
    carried() {
      const { t, playing } = this.state;
      return this.figure.still || this.figure.autoplay ? {} : { t, playing };
    }

    open(carried) {
      const { packet } = this.figure;
      this.absorb({ ...packet, openingView: { ...packet.openingView, ...carried } });
    }

    reveal() {
      this.root.classList.add("sp-revealed");
      if (this.figure.autoplay && !prefersStill() && !this.state.playing) this.playback.toggle();
    }
  };

class RunFigure extends inScene(Player) {
  constructor(figure, onPlayed) {
    super(CLIP, Run);
    this.figure = figure;
    this.stages = [new Stage(this)];
    this.stages[0].paint = PAINTERS[figure.paint];
    this.playback.setSpeed(figure.speed ?? 10);
    this.find(".sp-transport").hidden = figure.still;
    this.find(".sp-outcome").hidden = !figure.outcome;
    const opened = figure.packet.openingView.t;
    const watcher = { draw: ({ frame }) => Math.abs(frame.t - opened) > 3 && onPlayed() };
    this.panels = [new Outcome(this), watcher];
  }

  reveal() {
    super.reveal();
    const { paint = this.figure.paint } = this.figure.answered ?? {};
    this.stages[0].paint = PAINTERS[paint];
    this.redraw();
  }
}

class RaceFigure extends inScene(RacePlayer) {
  constructor(figure) {
    super();
    this.figure = figure;
    this.aside = this.standings.root;
    this.aside.remove();
  }
}

/**
 * @param {{kind: string}} figure From spade_core/teaching/course/.
 * @param {() => void} onDone Called once the reader has done what the figure is for.
 */
export const figureFor = (figure, onDone) =>
  new { fog: Fog, run: RunFigure, race: RaceFigure }[figure.kind](figure, onDone);
