// Holds what the person is looking at, and has each panel draw it.

import { element, setFlag, setText } from "../common/dom.js";
import { count } from "../common/format.js";
import { watchSizes } from "../common/sizes.js";
import { followTheme } from "../common/theme.js";
import { Feed } from "./feed.js";
import { unpack } from "./packet.js";
import { Playback } from "./playback.js";
import { VOTE } from "./run.js";
import { USUAL_TURN } from "./surface.js";
import { Transport } from "./transport.js";

// In fast playback nobody can read every table and sentence, so the swarm gets the time instead.
const PANEL_MS = 80;
const HEAD_START_MS = 60;

export class Player {
  run = null;
  moment = null;
  // What is known of the runs with other seeds, where the host makes them.
  study = null;
  // The host sets these: one asks for frames, and the other has it act on a button.
  send = () => {};
  act = () => {};
  state = {
    t: 0,
    phase: VOTE,
    playing: false,
    filming: false,
    selected: null,
    hovered: null,
    hidden: [],
    zoom: "core", // or "swarm", "box", or [x, y, half-width]
    picture: "map", // or "surface" or "coordinates"
    turn: USUAL_TURN,
    awaitedSeed: null,
    digging: true,
  };
  #closing = new AbortController();
  #frameRequest = null;
  #panelsDrawnAt = 0;
  #firstDrawnAt = null;
  #parts = {};
  #path = location.pathname;

  /** `Reel` is the class of what it plays. A subclass adds `stages` and `panels`. */
  constructor(skeleton, Reel) {
    this.Reel = Reel;
    this.root = element("div", { className: "sp-root sp-player", innerHTML: skeleton });
    this.signal = this.#closing.signal;
    this.feed = new Feed(this, (request) => this.send(request));
    this.playback = new Playback(this);
    this.transport = new Transport(this);
    this.find(".sp-notice button").onclick = () => {
      this.announce([]);
      this.set({ filming: false });
    };
    watchSizes(this.findAll("canvas, .sp-plot, .sp-votes"), () => this.redraw(), this.signal);
  }

  /** Parts of the skeleton, which never changes, so each is looked up once. */
  findAll = (selector) => (this.#parts[selector] ??= [...this.root.querySelectorAll(selector)]);
  find = (selector) => this.findAll(selector)[0];

  /** The particle that the panels single out. */
  get focus() {
    return this.state.hovered ?? this.state.selected;
  }

  /** The chosen picture, if this run has it. */
  get picture() {
    const { landscaped, dimension, coordinates } = this.run;
    const has = { surface: landscaped && dimension > 1, coordinates };
    return has[this.state.picture] ? this.state.picture : "map";
  }

  get choosesAxes() {
    const { dimension, axes, held } = this.run;
    return dimension > 2 && Boolean(axes) && !held && this.picture !== "coordinates";
  }

  /** The square of the plane that the zoom asks for. */
  viewOf({ run, frame }) {
    const { zoom } = this.state;
    const [x, y, half] =
      { core: frame.coreView, swarm: frame.swarmView, box: run.whole }[zoom] ?? zoom;
    return [x, run.dimension > 1 ? y : 0, half];
  }

  receive(bytes) {
    this.absorb(unpack(bytes));
  }

  absorb(packet) {
    if (packet.overview && packet.scene !== this.run?.id) this.#open(packet);
    const understood = packet.scene === this.run?.id;
    if (understood) {
      this.run.absorb(packet, this.state.t);
      this.study = packet.study ?? null;
    }
    this.feed.received(understood, packet.crowded);
    this.set({});
  }

  set(changes) {
    Object.assign(this.state, changes);
    if (!this.run) return;
    this.moment = this.run.moment(this.state.t) ?? this.moment;
    this.feed.update();
    this.redraw();
  }

  hover(particle) {
    if (particle === this.state.hovered) return;
    this.state.hovered = particle;
    this.redraw();
  }

  /** Choose a particle, or let go of the chosen one. */
  select(particle) {
    this.set({ selected: particle === this.state.selected ? null : particle });
  }

  announce(sentences) {
    this.find(".sp-notice").hidden = !sentences.length;
    setText(this.find(".sp-notice p"), sentences.join("\n"));
  }

  redraw() {
    this.#frameRequest ??= requestAnimationFrame((now) => this.#draw(now));
  }

  close() {
    // A request that waits behind a rerun can make Streamlit drop the player from that rerun, and
    // mount a new one with the answer. The new one goes on from here.
    if (this.run && location.pathname === this.#path) {
      window.spadepsoClosedPlayer = { path: this.#path, state: this.state };
    }
    this.discard();
  }

  discard() {
    this.#closing.abort();
    this.feed.stop();
    this.root.remove();
  }

  #open(packet) {
    const { state } = this;
    const run = new this.Reel(packet);
    const notices = [];
    if (!this.run) {
      const { notices: rejected = [], ...view } = packet.openingView;
      const closed = window.spadepsoClosedPlayer;
      const remounted = closed?.path === this.#path;
      window.spadepsoClosedPlayer = null;
      Object.assign(state, remounted ? { ...closed.state, playing: false } : view);
      if (!remounted) notices.push(...rejected);
      followTheme(this, () => this.redraw());
    } else if (run.plane !== this.run.plane && Array.isArray(state.zoom)) {
      state.zoom = "box";
    }
    if (state.t > run.last) {
      notices.push(
        `This run ends at iteration ${count(run.last)}, before iteration ${count(state.t)}.`,
      );
      state.t = run.last;
    }
    if (run.held?.length <= run.windowIndex(run.last)) {
      notices.push(
        `To stay small, this copy holds ${run.held.length} stretches of ${run.windowSize} iterations, and skips what lies between. The curves cover the whole run.`,
      );
    }
    state.t = run.reachable(state.t, state.t);
    if (state.selected >= run.n) state.selected = null;
    Object.assign(state, { hovered: null, filming: false });
    this.run = run;
    this.#firstDrawnAt = null;
    this.announce(notices);
  }

  #draw(now) {
    // The clock goes first, and any redraw that it asks for is this one.
    if (this.run) this.playback.tick(now);
    this.#frameRequest = null;
    if (!this.run || this.signal.aborted) return;
    const arrived = this.moment?.run === this.run && this.moment.frame.t === this.state.t;
    setFlag(this.root, "aria-busy", !arrived);
    if (this.state.playing) this.redraw();
    // Until the frame comes the last picture stays, and only the controls move.
    const sides = arrived ? (this.moment.sides ?? [this.moment]) : [];
    sides.forEach((moment, side) => this.stages[side].draw(moment, now));
    if (!arrived) return this.transport.draw();
    Object.assign(this.root.dataset, { iteration: this.state.t, scene: this.run.id });
    const racing = this.state.playing && 1000 / this.playback.speed < PANEL_MS;
    if (racing && now - this.#panelsDrawnAt < PANEL_MS) return;
    this.#panelsDrawnAt = now;
    this.transport.draw();
    for (const stage of this.stages) setText(stage.caption, stage.notes);
    // A new run's picture reaches the screen before the panels that can wait are drawn.
    const early = now - (this.#firstDrawnAt ??= now) < HEAD_START_MS;
    if (early) setTimeout(() => this.redraw(), HEAD_START_MS);
    for (const panel of this.panels) if (!(early && panel.canWait)) panel.draw(this.moment);
  }
}
