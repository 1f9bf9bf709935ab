// Shows a view large and alone, and lets a clicker drive it. presenting.css hides the rest.

import { button, element, setFlag } from "../common/dom.js";
import { menuOf } from "../common/menu.js";
import LINK_TERMS from "../player/link-terms.json" with { type: "json" };

const USUAL_PANELS = ["sentence", "vote", "ranking", "seeds"];
// A view is laid out on a slide of at least this size, which is then magnified to fill the screen.
const SLIDE = [1060, 600];
const PAGE_KEYS = { PageDown: 1, PageUp: -1, ArrowDown: 1, ArrowUp: -1 };
const SLIDE_KEYS = { ...PAGE_KEYS, ArrowRight: 1, ArrowLeft: -1 };
// What a clicker's third button sends.
const PLAY_KEYS = [".", "b", "B"];

/** @param {{presenting?: boolean, panels?: string[], without?: string[]}} state */
export const presentingQuery = ({ presenting, panels, without }) => ({
  present: presenting ? 1 : null,
  panels: panels ? `${panels}` || "picture" : null,
  without: without?.length ? `${without}` : null,
});

export class Presenter {
  #laidOut = null;
  #boxes = [];

  /**
   * @param {{root: HTMLElement, signal: AbortSignal, state: object, set: Function}} view
   * @param {object} how
   * @param {(by: number) => void} how.advance
   * @param {() => void} how.play
   * @param {boolean} [how.slides] Whether ← and → advance too.
   * @param {string[]} [how.panels] Those that the view has.
   * @param {string[]} [how.controls] Those that a link can hide.
   */
  constructor(view, { advance, play, slides = false, panels = [], controls = [] }) {
    Object.assign(this, { view, advance, play, keys: slides ? SLIDE_KEYS : PAGE_KEYS });
    const title = "Full screen. Page Down and Page Up step, a full stop plays, and Esc ends it.";
    const start = (name) => button(name, () => this.#start(), { title });
    this.entries = [start("Start presenting")];
    this.#offer("Panels to present", "panels", panels, LINK_TERMS.panels);
    this.#offer("Controls to hide in the link", "without", controls, LINK_TERMS.controls);
    // For a view that has no Share menu to put the entries in.
    this.control = panels.length
      ? menuOf(button("Present"), this.entries, view.signal)
      : start("Present");
    this.control.classList.add("sp-present");
    const stop = { className: "sp-stop-presenting", ariaLabel: "Stop presenting", title: "Esc" };
    view.root.append(button("×", () => this.#stop(), stop));

    const { signal } = view;
    addEventListener("keydown", (event) => this.#key(event), { signal, capture: true });
    addEventListener("resize", () => this.draw(), { signal });
    const onFullScreen = () => document.fullscreenElement || this.#stop();
    document.addEventListener("fullscreenchange", onFullScreen, { signal });
    signal.addEventListener("abort", () => (window.spadepsoMagnified = 1));
  }

  draw() {
    const { root, state } = this.view;
    const { presenting = false, panels = USUAL_PANELS, without = [] } = state;
    const layout = [presenting, panels, without, innerWidth, innerHeight].join(" ");
    if (layout === this.#laidOut) return;
    this.#laidOut = layout;
    for (const box of this.#boxes) box.checked = { panels, without }[box.name].includes(box.value);
    root.classList.toggle("sp-presenting", presenting);
    setFlag(root, "data-panels", panels.join(" "));
    setFlag(root, "data-without", without.join(" "));
    const scale = presenting
      ? Math.max(Math.min(innerWidth / SLIDE[0], innerHeight / SLIDE[1]), 1)
      : 1;
    window.spadepsoMagnified = scale;
    root.style.setProperty("--magnified", scale);
    root.style.setProperty("--slide-width", `${innerWidth / scale}px`);
    root.style.setProperty("--slide-height", `${innerHeight / scale}px`);
  }

  #offer(heading, list, names, labels) {
    const group = element("details", {}, element("summary", {}, heading));
    if (names.length) this.entries.push(group);
    for (const value of names) {
      const box = element("input", { type: "checkbox", name: list, value });
      box.onchange = () => {
        const ticked = this.#boxes.filter(({ name, checked }) => name === list && checked);
        this.view.set({ [list]: ticked.map((each) => each.value) });
      };
      this.#boxes.push(box);
      group.append(element("label", {}, box, labels[value]));
    }
  }

  #start() {
    this.view.announce?.([]);
    this.view.set({ presenting: true, large: null });
    // A browser may refuse, and the view then fills only its window.
    if (!document.fullscreenElement) document.documentElement.requestFullscreen?.().catch(() => {});
  }

  #stop() {
    if (!this.view.state.presenting) return;
    this.view.set({ presenting: false });
    if (document.fullscreenElement) document.exitFullscreen();
  }

  #key(event) {
    const { key, target } = event;
    const modified = event.ctrlKey || event.metaKey || event.altKey;
    if (!this.view.state.presenting || modified) return;
    const arrow = key.startsWith("Arrow");
    if (arrow && (event.shiftKey || target.closest("input, select, [role=slider]"))) return;
    if (target.closest("textarea, input:not([type=range], [type=checkbox])")) return;
    if (key === "Escape") this.#stop();
    // A clicker's start button sends F5, which would otherwise reload the page.
    else if (key === "F5") this.#start();
    else if (PLAY_KEYS.includes(key)) this.play();
    else if (this.keys[key]) this.advance(this.keys[key]);
    else return;
    event.preventDefault();
    event.stopPropagation();
  }
}
