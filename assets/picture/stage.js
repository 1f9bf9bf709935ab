// The main picture: its canvas, its camera and the pointer.

import { drawBox, drawLandscape, drawScale, tileFor } from "./backdrop.js";
import { Camera, confined } from "./camera.js";
import { count, number, plural } from "../common/format.js";
import { setFlag } from "../common/dom.js";
import { listenForGestures } from "./gestures.js";
import { drawInset } from "./inset.js";
import { huddleOf, Loupe, magnified } from "./loupe.js";
import { prefersStill } from "../common/motion.js";
import { chain, pullsOn } from "./move.js";
import { point } from "../player/packet.js";
import { drawParallel } from "./parallel.js";
import { Pen, placeUnder } from "../common/pen.js";
import { sizeOf } from "../common/sizes.js";
import { drawProfile, profileRange } from "./profile.js";
import { ON_GROUND } from "./relief.js";
import { MOVE } from "../player/run.js";
import { AXIS_BELOW, AXIS_LEFT, drawAxes, drawColourBar } from "./scales.js";
import { Surface, turned } from "./surface.js";
import { drawSwarm } from "./swarm.js";

const GLIDE_MS = 320;
// While the view moves, its numbers are redrawn no more often than they could be read.
const FRAME_MS = 100;
const DEGREES_A_PIXEL = 0.4;
// A move that is drawn shorter than this is magnified.
const SHORT_MOVE_PIXELS = 60;

export class Stage {
  camera = new Camera();
  places = [];
  paint = drawSwarm;
  // What the axes and the colour bar show.
  scales = { ranges: [], tile: null };
  // What its caption should say.
  notes = "";
  #surface = new Surface();
  #loupe = new Loupe();
  #shown = null;
  #glideStart = -Infinity;
  #framed = [];
  #framedAt = -Infinity;

  /** `side` is 1 for the second stage of a pair. */
  constructor(player, side = 0) {
    this.player = player;
    this.canvas = player.findAll(".sp-stage canvas")[side];
    this.caption = player.findAll(".sp-caption")[side];
    this.axes = player.findAll(".sp-axes")[side];
    this.bar = player.findAll(".sp-bar")[side];
    // The first call decides that the canvas is opaque, which is cheaper to put on screen.
    this.canvas.getContext("2d", { alpha: false });
    this.#listen();
  }

  draw(moment, now) {
    const { player } = this;
    const pen = new Pen(this.canvas, ON_GROUND);
    // Another part fills the window.
    if (!pen.width) return;
    pen.paper();
    this.#loupe.area = null;
    if (player.picture === "coordinates") {
      this.places = [];
      this.scales = { ranges: [null, drawParallel(pen, moment, player.focus)], tile: null };
      this.notes = "Each column is a coordinate, and each line is one particle's best spot";
    } else {
      this.#drawOnGround(pen, moment, now);
    }
    this.#frame(pen.width, moment.run, now);
  }

  #drawOnGround(pen, moment, now) {
    const { player, camera } = this;
    const { run, frame } = moment;
    const { zoom, filming, turn } = player.state;
    const still = filming || prefersStill();
    const [raised, curved] = [player.picture === "surface", run.dimension === 1];

    const target = player.viewOf(moment);
    const travelling = camera.approach(target, now, Array.isArray(zoom) || still);
    const share = still || player.guess ? 1 : this.#glide(moment, now);
    if (travelling || share < 1) player.redraw();

    const { view } = camera;
    const tile = tileFor(moment.tiles, view, frame.iteration ?? frame.t);
    const ranges = run.units.map((unit, axis) =>
      [-1, 1].map((end) => (view[axis] + end * view[2]) * unit),
    );
    let toScreen = (place) => camera.toScreen(place, pen.width);
    if (raised) toScreen = this.#surface.draw(pen, tile, view, turn, run);
    else if (tile && curved) toScreen = drawProfile(pen, tile, view);
    else if (tile) drawLandscape(pen, tile, view);
    if (raised && this.#surface.rough) player.redraw();
    if (run.box && !raised) drawBox(pen, run.box, toScreen);
    if (curved) ranges[1] = tile ? profileRange(tile) : null;
    this.scales = { ranges: raised ? [] : ranges, tile };

    const places = run.particles.map((i) => {
      const [to, from] = [frame, share < 1 ? moment.previous : frame].map((f) =>
        point(f.positions, i),
      );
      return toScreen(to.map((value, axis) => value + (1 - share) * (from[axis] - value)));
    });
    const gathered = !raised && this.paint === drawSwarm && this.#gathered(pen, moment, toScreen);
    this.paint(pen, moment, player, places, toScreen, gathered?.particles);
    // Particle 7 of another optimiser is not the 7 that a click would choose.
    this.places = run.anonymous ? [] : places;
    if (!raised && this.paint === drawSwarm) {
      drawScale(pen, curved && tile ? [run.axisLabels[0], run.measure] : run.axisLabels);
    }
    if (view[2] < 0.85 * run.whole[2] && !curved && this.paint === drawSwarm) {
      drawInset(pen, moment, tileFor(moment.tiles, run.whole, frame.iteration ?? frame.t), view);
    }
    if (gathered) {
      const paint = (inner, ...where) => drawSwarm(inner, moment, player, ...where);
      this.#loupe.draw(pen, moment, gathered, paint);
    }
    this.#caption(moment, tile, places.filter((place) => !pen.shows(place, 1)).length);
  }

  /** The particles that are too close to be read, if any are, and a view that parts them. */
  #gathered(pen, moment, toScreen) {
    const { player, camera } = this;
    const { run, frame, previous } = moment;
    const moving = player.state.phase === MOVE && previous;
    const asking = moving && player.asking;
    const positions = run.particles.map((i) => point((asking ? previous : frame).positions, i));
    const places = positions.map(toScreen);
    const i = moving ? player.subject : null;
    const arrows = moving ? chain(point(previous.positions, i), pullsOn(moment, i, pen.theme)) : [];
    const reach = arrows
      .map(toScreen)
      .map(([x, y]) => Math.hypot(x - places[i][0], y - places[i][1]));
    const short = moving && Math.max(...reach) < SHORT_MOVE_PIXELS;
    const particles = short ? [i] : huddleOf(places);
    if (!particles.length || !pen.shows(places[particles[0]])) return undefined;
    const points = particles.map((j) => positions[j]);
    const view = magnified(points, short ? arrows : []);
    // Centred on the particle, the view does not give its move away.
    if (short && asking) view.splice(0, 3, ...points[0], 2 * view[2]);
    const zoom = camera.view[2] / view[2];
    return { particles, view, zoom, at: toScreen(view) };
  }

  /** The point of the problem under a pointer. */
  #pointUnder(event) {
    const inLoupe = this.#loupe.holds(event);
    const [left, top, side] = inLoupe ? this.#loupe.area : [0, 0, this.canvas.clientWidth];
    const place = [event.offsetX - left, event.offsetY - top];
    const point = (inLoupe ? this.#loupe : this).camera.fromScreen(place, side);
    return point.map((value, axis) => value * this.player.run.units[axis]);
  }

  /** The axes and the colour bar, which seldom change. */
  #frame(side, { measure }, now) {
    const { theme } = this.player;
    const { ranges, tile } = this.scales;
    const inputs = [theme, side, tile, `${ranges} ${sizeOf(this.bar)}`];
    if (inputs.every((input, index) => input === this.#framed[index])) return;
    if (now - this.#framedAt < FRAME_MS) return this.player.redraw();
    [this.#framed, this.#framedAt] = [inputs, now];
    const size = [side + AXIS_LEFT, side + AXIS_BELOW];
    drawAxes(new Pen(this.axes, theme, size), [AXIS_LEFT, 0, side], ranges);
    this.bar.hidden = !tile;
    if (!tile) return;
    const pen = new Pen(this.bar, theme);
    drawColourBar(pen, [0, 1, pen.width], tile, measure);
    const [low, high] = [0, -1].map((end) => number(tile.levels.at(end), 2));
    this.bar.ariaLabel = `Colour bar: the ${measure} is ${low} where darkest and ${high} where palest`;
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

  #caption({ run, frame }, tile, away) {
    const zoom = run.whole[2] / this.camera.view[2];
    const earlier = tile?.iteration !== (frame.iteration ?? frame.t);
    const kind = run.sliced
      ? `A slice through the best spot ${earlier ? `of iteration ${count(tile.iteration)}` : "so far"}, with ${plural(run.dimension - 2, "other coordinate")} held`
      : `A projection${run.anonymous ? " of" : ": the links are computed in all"} ${run.dimension} dimensions`;
    const notes = [
      run.dimension > 2 && kind,
      ...(tile?.key ?? []),
      tile?.rounding && "mostly rounding",
      zoom > 1.05 && `zoom ×${number(zoom, 2)}`,
      away && `${plural(away, "particle")} out of view`,
    ];
    this.notes = notes.filter(Boolean).join(" · ");
    // A finger on the whole picture has nothing to pan, so it may scroll the page.
    setFlag(this.canvas, "data-pans", Array.isArray(this.player.state.zoom));
  }

  #listen() {
    const { canvas, camera, player } = this;
    const movable = () => camera.view && player.picture !== "coordinates";
    const placesAt = (event) =>
      this.places.length && this.#loupe.holds(event) ? this.#loupe.places : this.places;
    listenForGestures(canvas, {
      hover: (event) => {
        player.hover(event && placeUnder(event, placesAt(event)));
        canvas.style.cursor = player.state.hovered === null ? "grab" : "pointer";
      },
      tap: (event) => {
        if (player.state.phase === MOVE && player.asking) {
          return player.run.axes && player.answer(this.#pointUnder(event));
        }
        player.select(placeUnder(event, placesAt(event), event.pointerType === "touch" ? 26 : 14));
      },
      drag: (shift) => {
        const angles = shift.map((pixels) => pixels * DEGREES_A_PIXEL);
        if (player.picture === "surface") player.set({ turn: turned(player.state.turn, angles) });
        else if (movable()) this.#zoomTo(camera.panned(shift, canvas.clientWidth));
      },
      zoom: (factor, about) => {
        if (!movable()) return false;
        const size = canvas.clientWidth;
        const pointer = player.picture === "surface" ? [size / 2, size / 2] : about;
        return this.#zoomTo(camera.zoomed(factor, pointer, size, 3 * player.run.whole[2]));
      },
    });
  }

  /** Returns whether the view moved. */
  #zoomTo(wanted) {
    const { axes, whole } = this.player.run;
    // A projection has no box to stay in.
    const view = axes ? confined(wanted, whole) : wanted;
    if (`${view}` === `${this.camera.view}`) return false;
    // At once, so that a second event before the next picture builds on this one.
    this.camera.view = view;
    this.player.set({ zoom: `${view}` === `${whole}` ? "box" : view });
    return true;
  }
}
