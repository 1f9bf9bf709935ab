// The main picture: its canvas, its camera and the pointer.

import { drawBox, drawLandscape, drawScale, tileFor } from "./backdrop.js";
import { Camera } from "./camera.js";
import { number, plural } from "../common/format.js";
import { setFlag, setText } from "../common/dom.js";
import { point } from "./packet.js";
import { Pen, placeUnder } from "../common/pen.js";
import { drawSwarm } from "./swarm.js";

const GLIDE_MS = 320;
const DRAG_PIXELS = 4;
const STILL = matchMedia("(prefers-reduced-motion: reduce)");

export class Stage {
  camera = new Camera();
  places = [];
  #shown = null;
  #glideStart = -Infinity;
  #drag = null;

  /** `side` is 1 for the second stage of a pair. */
  constructor(player, side = 0) {
    this.player = player;
    this.canvas = player.findAll(".sp-stage canvas")[side];
    this.caption = player.findAll(".sp-caption")[side];
    // The first call decides that the canvas is opaque, which is cheaper to put on screen.
    this.canvas.getContext("2d", { alpha: false });
    for (const button of player.findAll("[data-zoom]")) {
      button.onclick = () => player.set({ zoom: button.dataset.zoom });
    }
    this.#listen();
  }

  draw(moment, now) {
    const { player, camera } = this;
    const { run, frame } = moment;
    const { zoom, filming } = player.state;
    const still = filming || STILL.matches;
    const pen = new Pen(this.canvas, player.theme);
    const toScreen = (place) => camera.toScreen(place, pen.width);

    const target = { core: frame.coreView, swarm: frame.swarmView, box: run.whole }[zoom] ?? zoom;
    const travelling = camera.approach(target, now, Array.isArray(zoom) || still);
    const share = still ? 1 : this.#glide(moment, now);
    if (travelling || share < 1) player.redraw();
    const places = run.particles.map((i) => {
      const [to, from] = [frame, share < 1 ? moment.previous : frame].map((f) =>
        point(f.positions, i),
      );
      return toScreen(to.map((value, axis) => value + (1 - share) * (from[axis] - value)));
    });

    pen.context.fillStyle = player.theme.paper;
    pen.context.fillRect(0, 0, pen.width, pen.height);
    const tile = tileFor(moment.tiles, camera.view);
    if (tile) drawLandscape(pen, tile, camera.view);
    if (run.box) drawBox(pen, run.box, toScreen);
    drawSwarm(pen, moment, player, places, toScreen);
    // Particle 7 of another optimiser is not the 7 that a click would choose.
    this.places = run.anonymous ? [] : places;
    drawScale(pen, camera.view, run.axisLabels);
    this.#caption(run, tile, places.filter((place) => !pen.shows(place)).length);
  }

  /** How far the particles have come from the last frame. They glide only on a single step forward. */
  #glide({ frame }, now) {
    const { run, state, playback } = this.player;
    if (this.#shown?.run !== run || this.#shown.t !== frame.t) {
      const stepped = this.#shown?.run === run && this.#shown.t === frame.t - 1;
      this.#glideStart = stepped ? now : -Infinity;
      this.#shown = { run, t: frame.t };
    }
    if (state.playing && playback.speed > 10) return 1;
    const duration = state.playing ? Math.min(GLIDE_MS, 800 / playback.speed) : GLIDE_MS;
    return Math.min(1, (now - this.#glideStart) / duration);
  }

  #caption(run, tile, away) {
    const { findAll, state, theme } = this.player;
    const shades = theme.name === "dark" ? ["dark", "light"] : ["light", "dark"];
    const zoom = run.whole[2] / this.camera.view[2];
    const notes = [
      tile &&
        `${run.measure === "error" ? "Error" : "Value"} ${number(tile.errors[0], 2)} (${shades[0]}) to ${number(tile.errors[1], 2)} (${shades[1]})`,
      run.dimension > 2 &&
        (run.anonymous
          ? `A projection of ${run.dimension} dimensions`
          : `A projection: the links are computed in all ${run.dimension} dimensions`),
      ...(tile?.key ?? []),
      tile?.rounding && "mostly rounding",
      zoom > 1.05 && `zoom ×${number(zoom, 2)}`,
      away && `${plural(away, "particle")} out of view`,
    ];
    setText(this.caption, notes.filter(Boolean).join(" · "));
    for (const button of findAll("[data-zoom]")) {
      setFlag(button, "aria-pressed", button.dataset.zoom === state.zoom);
    }
  }

  #listen() {
    const { canvas, camera, player } = this;
    canvas.onwheel = (event) => {
      if (!camera.view) return;
      event.preventDefault();
      const factor = Math.exp(
        Math.max(-1, Math.min(event.deltaY / (event.deltaMode ? 15 : 400), 1)),
      );
      const pointer = [event.offsetX, event.offsetY];
      this.#zoomTo(camera.zoomed(factor, pointer, canvas.clientWidth, 3 * player.run.whole[2]));
    };
    canvas.onpointerdown = (event) => {
      this.#drag = { at: [event.offsetX, event.offsetY], moved: false };
      canvas.setPointerCapture(event.pointerId);
    };
    canvas.onpointermove = (event) => {
      const drag = this.#drag;
      if (!drag) {
        player.hover(placeUnder(event, this.places));
        canvas.style.cursor = player.state.hovered === null ? "grab" : "pointer";
        return;
      }
      const shift = [event.offsetX - drag.at[0], event.offsetY - drag.at[1]];
      if (!camera.view || (!drag.moved && Math.hypot(...shift) < DRAG_PIXELS)) return;
      this.#drag = { at: [event.offsetX, event.offsetY], moved: true };
      this.#zoomTo(camera.panned(shift, canvas.clientWidth));
    };
    canvas.onpointerup = (event) => {
      if (this.#drag?.moved === false) player.select(placeUnder(event, this.places));
      this.#drag = null;
    };
    canvas.onpointercancel = () => (this.#drag = null);
    canvas.onpointerleave = () => player.hover(null);
  }

  #zoomTo(view) {
    // At once, so that a second event before the next picture builds on this one.
    this.camera.view = view;
    this.player.set({ zoom: view });
  }
}
