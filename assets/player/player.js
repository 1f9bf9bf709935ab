// Holds what the person is looking at, and has each panel draw it.

import { AddressBar } from "./address-bar.js";
import { Curves } from "./curves.js";
import { offerDownloads } from "./downloads.js";
import { Feed } from "./feed.js";
import { count } from "./format.js";
import { Inspector } from "./inspector.js";
import { Legend } from "./legend.js";
import { Narration } from "./narration.js";
import { build, setFlag, setText } from "./markup.js";
import { unpack } from "./packet.js";
import { Playback } from "./playback.js";
import { Run, VOTE } from "./run.js";
import { watchSizes } from "./sizes.js";
import { Stage } from "./stage.js";
import { readTheme } from "./theme.js";
import { Topology } from "./topology.js";
import { Transport } from "./transport.js";
import { VoteTable } from "./vote-table.js";

const THEME_CHECK_MS = 400;
// In fast playback nobody can read every table and sentence, so the swarm gets the time instead.
const PANEL_MS = 80;

export class Player {
  run = null;
  moment = null;
  send = () => {};
  state = {
    t: 0,
    phase: VOTE,
    playing: false,
    selected: null,
    hovered: null,
    hidden: [],
    zoom: "core", // or "swarm", "box", or [x, y, half-width]
    tab: "topology",
  };
  #closing = new AbortController();
  #frameRequest = null;
  #panelsDrawnAt = 0;
  #parts = {};

  constructor(plotlyUrl) {
    this.root = build();
    this.signal = this.#closing.signal;
    this.feed = new Feed(this, (request) => this.send(request));
    this.playback = new Playback(this);
    this.curves = new Curves(this, plotlyUrl);
    this.transport = new Transport(this);
    this.stage = new Stage(this);
    this.panels = [Legend, Narration, VoteTable, Topology, Inspector, AddressBar].map(
      (Panel) => new Panel(this),
    );
    this.panels.push(this.curves);
    offerDownloads(this);
    for (const tab of this.findAll("[data-tab]")) {
      tab.onclick = () => this.set({ tab: tab.dataset.tab });
    }
    this.find(".sp-notice button").onclick = () => this.announce([]);

    watchSizes(this.findAll("canvas, .sp-plot, .sp-votes"), () => this.redraw(), this.signal);
    // Streamlit sends no event when its theme changes.
    const themeCheck = setInterval(() => this.#followTheme(), THEME_CHECK_MS);
    this.signal.onabort = () => clearInterval(themeCheck);
  }

  /** Parts of the skeleton, which never changes, so each is looked up once. */
  findAll = (selector) => (this.#parts[selector] ??= [...this.root.querySelectorAll(selector)]);
  find = (selector) => this.findAll(selector)[0];

  /** The particle that the panels single out. */
  get focus() {
    return this.state.hovered ?? this.state.selected;
  }

  receive(bytes) {
    const packet = unpack(bytes);
    if (packet.overview && packet.scene !== this.run?.id) this.#open(packet);
    const understood = packet.scene === this.run?.id;
    if (understood) this.run.absorb(packet, this.state.t);
    this.feed.received(understood);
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
  select(particle, tab = "particle") {
    const selected = particle === this.state.selected ? null : particle;
    this.set({ selected, tab: selected === null ? "topology" : tab });
  }

  announce(sentences) {
    this.find(".sp-notice").hidden = !sentences.length;
    setText(this.find(".sp-notice p"), sentences.join("\n"));
  }

  redraw() {
    this.#frameRequest ??= requestAnimationFrame((now) => this.#draw(now));
  }

  close() {
    this.#closing.abort();
    this.feed.stop();
    this.root.remove();
  }

  #open(packet) {
    const { state } = this;
    const run = new Run(packet);
    const notices = [];
    if (!this.run) {
      const { notices: rejected, ...view } = packet.openingView;
      Object.assign(state, view, view.selected === null ? {} : { tab: "particle" });
      notices.push(...rejected);
    } else if (run.plane !== this.run.plane && Array.isArray(state.zoom)) {
      state.zoom = "core";
    }
    if (state.t > run.last) {
      notices.push(
        `This run ends at iteration ${count(run.last)}, before iteration ${count(state.t)}.`,
      );
      state.t = run.last;
    }
    if (state.selected >= run.n) state.selected = null;
    state.hovered = null;
    this.run = run;
    this.announce(notices);
    this.#followTheme();
  }

  #followTheme() {
    const theme = readTheme(this.root);
    if (theme === this.theme) return;
    this.theme = theme;
    this.redraw();
  }

  #draw(now) {
    // The clock goes first, and any redraw that it asks for is this one.
    if (this.run) this.playback.tick(now);
    this.#frameRequest = null;
    if (!this.run || this.signal.aborted) return;
    const arrived = this.moment?.run === this.run && this.moment.frame.t === this.state.t;
    setFlag(this.root, "aria-busy", !arrived);
    for (const tab of this.findAll("[data-tab]")) {
      setFlag(tab, "aria-selected", tab.dataset.tab === this.state.tab);
      this.find(`.sp-${tab.dataset.tab}`).hidden = tab.dataset.tab !== this.state.tab;
    }
    if (this.state.playing) this.redraw();
    // Until the frame comes the last picture stays, and only the controls move.
    if (arrived) this.stage.draw(this.moment, now);
    this.transport.draw();
    if (!arrived) return;
    Object.assign(this.root.dataset, { iteration: this.state.t, scene: this.run.id });
    const racing = this.state.playing && 1000 / this.playback.speed < PANEL_MS;
    if (racing && now - this.#panelsDrawnAt < PANEL_MS) return;
    this.#panelsDrawnAt = now;
    for (const panel of this.panels) panel.draw(this.moment);
  }
}
