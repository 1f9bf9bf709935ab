// Owns the settings and what the person is looking at, and has each panel draw it.

import { element, setFlag, setText } from "../common/dom.js";
import { count } from "../common/format.js";
import { makeMenu } from "../common/menu.js";
import { watchSizes } from "../common/sizes.js";
import { followTheme } from "../common/theme.js";
import { Findings } from "../settings/findings.js";
import { keyOf, withChanges } from "../settings/rules.js";
import { Feed } from "./feed.js";
import { point, unpack } from "./packet.js";
import { Playback } from "./playback.js";
import { VOTE } from "./run.js";
import { USUAL_TURN } from "../picture/surface.js";
import { Transport } from "./transport.js";
import { View } from "../common/view.js";

// In fast playback nobody can read every table and sentence, so the swarm gets the time instead.
const PANEL_MS = 80;
const KEPT_RUNS = 80;

export class Player extends View {
  lasting = true;
  /** @type {Settings} What the controls show. The run on show catches up with it. */
  settings = {};
  /** @type {Form | null} */
  form = null;
  /** @type {Played | null} */
  run = null;
  /** @type {Moment | null} */
  moment = null;
  /** @type {Pick<Packet, "progress" | "fault">} Why the settings have no run yet. */
  delay = {};
  findings = new Findings();
  /** @type {Theme} */
  theme;
  /** @type {{draw(moment: Moment, now: number): void, caption: Node, notes: string}[]} */
  stages = [];
  /** @type {Panel[]} */
  panels = [];
  /** @type {{draw(): void}[]} These show the settings, and are drawn with or without a run. */
  controls = [];
  /** @type {() => Settings[]} The likeliest next settings first. */
  neighbours = () => [];
  /** @type {State} */
  state = {
    t: 0,
    phase: VOTE,
    playing: false,
    filming: false,
    selected: null,
    hovered: null,
    hidden: [],
    zoom: "core",
    picture: "map",
    turn: USUAL_TURN,
    digging: true,
    curve: "diversity",
    large: null,
    ghosts: false,
    order: null,
    guess: null,
    remark: null,
  };
  /** @type {Map<string, Played>} By their settings, the longest unused first. */
  #runs = new Map();
  // An answer to a request up to this one is older than the run on show.
  #shownSerial = -1;
  #drawDue = false;
  #panelsDrawnAt = 0;
  /** @type {Record<string, any[]>} */
  #parts = {};

  /**
   * A subclass adds `stages` and `panels`.
   * @param {string} skeleton
   * @param {new (part: any) => any} Reel The class of what it plays.
   */
  constructor(skeleton, Reel) {
    super(element("div", { className: "sp-root sp-player", innerHTML: skeleton }));
    this.Reel = Reel;
    this.feed = new Feed(this);
    this.playback = new Playback(this);
    this.transport = new Transport(this);
    this.find(".sp-notice button").onclick = () => {
      this.announce([]);
      this.set({ filming: false });
    };
    for (const menu of this.findAll(".sp-menu")) makeMenu(menu, this.signal);
    watchSizes(this.findAll("canvas"), () => this.redraw(), this.signal);
  }

  /** Parts of the skeleton, which never changes, so each is looked up once. */
  findAll = (/** @type {string} */ selector) =>
    (this.#parts[selector] ??= [...this.root.querySelectorAll(selector)]);
  find = (/** @type {string} */ selector) => this.findAll(selector)[0];

  /** @param {Settings} settings */
  runOf(settings) {
    return this.#runs.get(keyOf(settings));
  }

  /** What is known of the runs with other seeds, where the host makes them. */
  get study() {
    return this.run?.study ?? null;
  }

  /** The particle that the pictures single out. */
  get focus() {
    return this.state.hovered ?? this.state.selected;
  }

  /** The particle whose working is shown. Far from the leader, its arrows have the most room. */
  get subject() {
    const { run, frame } = this.moment;
    const [x, y] = point(frame.positions, frame.leader);
    const gaps = run.exploiters
      .map((i) => point(frame.positions, i))
      .map(([a, b]) => Math.hypot(a - x, b - y));
    return this.state.selected ?? run.exploiters[gaps.indexOf(Math.max(...gaps))];
  }

  /** Names the run, the iteration and the phase. */
  get place() {
    return `${this.run.id} ${this.state.t} ${this.state.phase}`;
  }

  get guess() {
    return this.state.guess?.place === this.place ? this.state.guess : null;
  }

  /** Whether the reader has yet to answer a guess at this moment. */
  get asking() {
    return this.guess?.answer === null;
  }

  /** Whether the runner-up's future is on show. The last iteration has none. */
  get haunted() {
    const { ghosts, phase, t } = this.state;
    return ghosts && phase === VOTE && t < this.run.last;
  }

  /** The chosen picture, if this run has it. */
  get picture() {
    const { landscaped, dimension, coordinates } = this.run;
    const has = { map: true, surface: landscaped && dimension > 1, coordinates };
    return has[this.state.picture] ? this.state.picture : "map";
  }

  get choosesAxes() {
    const { dimension, axes, held } = this.run;
    return dimension > 2 && Boolean(axes) && !held && this.picture !== "coordinates";
  }

  /**
   * The square of the plane that the zoom asks for.
   * @param {Moment} moment
   */
  viewOf({ run, frame }) {
    const { zoom } = this.state;
    const named = { core: frame.coreView, swarm: frame.swarmView, box: run.whole };
    const [x, y, half] = Array.isArray(zoom) ? zoom : named[zoom];
    return [x, run.dimension > 1 ? y : 0, half];
  }

  /** @param {Uint8Array} bytes */
  receive(bytes) {
    this.absorb(unpack(bytes));
  }

  /** @param {Packet} packet */
  absorb(packet) {
    if (!this.theme) this.#begin(packet);
    const { link = {}, study = null, serial = 0, progress, fault } = packet;
    for (const part of [...(packet.ahead ?? []), packet]) this.#keep(part);
    const answered = packet.scene && this.runOf(link);
    if (answered) answered.study = study;
    this.findings.note(link, study);
    if (keyOf(link) === keyOf(this.settings)) this.delay = { progress, fault };
    // While a slider is dragged, each answer is nearer to it than the last.
    else if (answered && serial > this.#shownSerial) this.#show(answered, serial);
    this.feed.received(packet);
    this.set({});
  }

  /**
   * Change the settings. Others follow where they must, and a notice says so.
   * @param {Changes} changes
   */
  change(changes) {
    const { settings, notices } = withChanges(this.form, this.settings, changes);
    this.announce(notices);
    if (keyOf(settings) === keyOf(this.settings)) return this.redraw();
    const study = (/** @type {Settings} */ each) => keyOf({ ...each, seed: "" });
    const order = study(settings) === study(this.settings) ? this.state.order : null;
    Object.assign(this, { settings, delay: {} });
    this.set({ order });
  }

  /** @param {Partial<State>} changes */
  set(changes) {
    Object.assign(this.state, changes);
    if (!this.theme) return;
    const wanted = this.runOf(this.settings);
    if (wanted) this.#show(wanted, this.feed.serial);
    this.moment = this.run?.moment(this.state.t) ?? this.moment;
    this.feed.update();
    this.redraw();
  }

  /** @param {number | null} particle */
  hover(particle) {
    if (particle === this.state.hovered) return;
    this.state.hovered = particle;
    this.redraw();
  }

  /**
   * Choose a particle, or let go of the chosen one. If the leader is being guessed, it is the guess.
   * @param {number | null} particle
   */
  select(particle) {
    if (this.asking && this.state.phase === VOTE) return this.answer(particle);
    this.set({ selected: particle === this.state.selected ? null : particle });
  }

  /**
   * Let the pointer point out and choose particles on a canvas.
   * @param {HTMLElement} canvas
   * @param {(event: MouseEvent) => number | null} under
   */
  pickOn(canvas, under) {
    canvas.onpointermove = (event) => this.hover(under(event));
    canvas.onpointerleave = () => this.hover(null);
    canvas.onclick = (event) => this.select(under(event));
  }

  /** @param {Point | number | null} answer */
  answer(answer) {
    this.set({ guess: { place: this.place, answer } });
  }

  /**
   * Say something of this moment, for as long as it is on show.
   * @param {string} words
   */
  tell(words) {
    this.set({ remark: words ? { place: this.place, words } : null });
  }

  /** Back out of one thing. */
  escape() {
    if (this.state.large) this.set({ large: null });
    else this.set({ guess: null, remark: null, ghosts: false, selected: null });
  }

  /** @param {string[]} sentences */
  announce(sentences) {
    this.find(".sp-notice").hidden = !sentences.length;
    setText(this.find(".sp-notice p"), sentences.join("\n"));
  }

  redraw() {
    if (!this.#drawDue) requestAnimationFrame((now) => this.#draw(now));
    this.#drawDue = true;
  }

  /** @param {Packet} packet */
  #begin({ link = {}, form = null, openingView: { notices = [], ...view } = {} }) {
    Object.assign(this, { settings: link, form });
    Object.assign(this.state, view);
    this.announce(notices);
    followTheme(this, () => this.redraw());
  }

  /** @param {Part} part */
  #keep(part) {
    const key = keyOf(part.link ?? {});
    if (part.overview && part.scene !== this.#runs.get(key)?.id) {
      // With no form, the page around the player has settings too, and may have changed them.
      if (!this.form) this.#runs.clear();
      if (this.#runs.size >= KEPT_RUNS) this.#runs.delete(this.#runs.keys().next().value);
      this.#runs.set(key, new this.Reel(part));
    }
    if (!part.scene) return;
    if (part.scene === this.#runs.get(key)?.id) this.#runs.get(key).absorb(part, this.state.t);
  }

  /**
   * @param {Played} run
   * @param {number} serial
   */
  #show(run, serial) {
    const { state } = this;
    this.#shownSerial = serial;
    if (run === this.run) return;
    this.#runs.delete(keyOf(run.link));
    this.#runs.set(keyOf(run.link), run);
    this.run?.shed(state.t);
    if (this.run && run.plane !== this.run.plane && Array.isArray(state.zoom)) state.zoom = "box";
    const notices = [
      state.t > run.last &&
        `This run ends at iteration ${count(run.last)}, before iteration ${count(state.t)}.`,
      run.held?.length <= run.windowIndex(run.last) &&
        `To stay small, this copy holds ${run.held.length} stretches of ${run.windowSize} iterations, and skips what lies between. The curves cover the whole run.`,
    ].filter(Boolean);
    const standing = this.find(".sp-notice p").textContent.split("\n");
    if (notices.length) this.announce([...new Set([...standing, ...notices])].filter(Boolean));
    state.t = run.reachable(state.t, state.t);
    if (state.selected >= run.n) state.selected = null;
    Object.assign(state, { hovered: null, filming: false });
    this.run = run;
  }

  /** @param {number} now */
  #draw(now) {
    // The clock goes first, and any redraw that it asks for is this one.
    if (this.run) this.playback.tick(now);
    this.#drawDue = false;
    if (!this.theme || this.signal.aborted) return;
    const { run, moment, state, root } = this;
    const arrived = Boolean(run) && moment?.run === run && moment.frame.t === state.t;
    setFlag(
      root,
      "aria-busy",
      !this.delay.fault && !(arrived && run === this.runOf(this.settings)),
    );
    setFlag(root, "data-large", state.large ?? "");
    if (state.playing) this.redraw();
    // Until the frame comes the last picture stays, and only the controls move.
    const sides = arrived ? (moment.sides ?? [moment]) : [];
    sides.forEach((side, index) => this.stages[index].draw(side, now));
    if (arrived) Object.assign(root.dataset, { iteration: state.t, scene: run.id });
    const racing = state.playing && 1000 / this.playback.speed < PANEL_MS;
    if (racing && now - this.#panelsDrawnAt < PANEL_MS) return;
    this.#panelsDrawnAt = now;
    for (const control of this.controls) control.draw();
    if (run) this.transport.draw();
    if (!arrived) return;
    for (const stage of this.stages) setText(stage.caption, stage.notes);
    for (const panel of this.panels) panel.draw(moment);
  }
}
