// Holds what the person is looking at, and has each panel draw it.

import { AddressBar } from "./address-bar.js";
import { Curves } from "./curves.js";
import { offerDownloads } from "./downloads.js";
import { Feed } from "./feed.js";
import { count } from "./format.js";
import { Inspector } from "./inspector.js";
import { Legend } from "./legend.js";
import { Narration } from "./narration.js";
import { build, setText } from "./markup.js";
import { unpack } from "./packet.js";
import { Playback } from "./playback.js";
import { Run, VOTE } from "./run.js";
import { Stage } from "./stage.js";
import { readTheme } from "./theme.js";
import { Topology } from "./topology.js";
import { Transport } from "./transport.js";
import { VoteTable } from "./vote-table.js";

const THEME_CHECK_MS = 400;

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

  constructor(plotlyUrl) {
    this.root = build();
    this.signal = this.#closing.signal;
    this.feed = new Feed(this, (request) => this.send(request));
    this.playback = new Playback(this);
    this.curves = new Curves(this, plotlyUrl);
    const panels = [Transport, Stage, Legend, Narration, VoteTable, Topology, Inspector, AddressBar];
    this.panels = [...panels.map((Panel) => new Panel(this)), this.curves];
    offerDownloads(this);
    for (const tab of this.findAll("[data-tab]")) {
      tab.onclick = () => this.set({ tab: tab.dataset.tab });
    }
    this.find(".sp-notice button").onclick = () => this.announce([]);

    const resizes = new ResizeObserver(() => this.redraw());
    resizes.observe(this.root);
    // Streamlit sends no event when its theme changes.
    const themeCheck = setInterval(() => this.#followTheme(), THEME_CHECK_MS);
    this.signal.onabort = () => {
      resizes.disconnect();
      clearInterval(themeCheck);
    };
  }

  find = (selector) => this.root.querySelector(selector);
  findAll = (selector) => [...this.root.querySelectorAll(selector)];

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
      notices.push(`This run ends at iteration ${count(run.last)}, before iteration ${count(state.t)}.`);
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
    this.root.setAttribute("aria-busy", !arrived);
    for (const tab of this.findAll("[data-tab]")) {
      tab.setAttribute("aria-selected", tab.dataset.tab === this.state.tab);
      this.find(`.sp-${tab.dataset.tab}`).hidden = tab.dataset.tab !== this.state.tab;
    }
    // Until the frame comes the last picture stays, and only the controls move.
    for (const panel of arrived ? this.panels : this.panels.slice(0, 1)) panel.draw(this.moment, now);
    if (arrived) Object.assign(this.root.dataset, { iteration: this.state.t, scene: this.run.id });
    if (this.state.playing) this.redraw();
  }
}
