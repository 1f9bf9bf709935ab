// The course: one scene at a time, as spade_core/teaching/course/ makes them. The app and the site host it.

import { button, element, setFlag, setText } from "../common/dom.js";
import { followTheme } from "../common/theme.js";
import { barsOf } from "../curves/bars.js";
import { Presenter, presentingQuery } from "../presenting/presenter.js";
import { figureFor } from "./figures.js";
import { controlOf, paragraph, questionOf } from "./words.js";
import { View } from "../common/view.js";

/**
 * @typedef {object} Host
 * @property {(name: string) => Promise<object>} fetch A scene.
 * @property {(link: {words: string, page: string, query: object}) => Node} link
 * @property {(query: object) => void} write Puts the state in the address.
 * @property {string} waiting What to say until a scene has come.
 */

const COURSE = `
<header>
  <nav aria-label="Scenes"></nav>
  <p class="sp-notice" role="alert" hidden></p>
</header>
<div class="sp-intro"><h1 tabindex="-1"></h1><div></div></div>
<div class="sp-scene-figure"></div>
<div class="sp-doing"></div>
<footer></footer>`;

export class Course extends View {
  state = { scene: null, view: null };
  #scenes = new Map();
  // For each scene, what the reader chose at each step. A task is one step, and so is a question.
  // It outlasts a visit to another page of the app.
  #answers = (window.spadepsoAnswers ??= new Map());
  #scene = null;
  #view = 0;
  #figure = null;

  constructor() {
    super(element("div", { className: "sp-root sp-course", innerHTML: COURSE }));
    this.find = (selector) => this.root.querySelector(selector);
    this.previous = button("← Previous scene", () => this.#turn(-1), {
      ariaLabel: "Previous scene",
    });
    this.next = button("Next scene →", () => this.#turn(1), { ariaLabel: "Next scene" });
    this.find("footer").append(this.previous, this.next);
    this.presenter = new Presenter(this, {
      advance: (by) => (by > 0 ? this.#showMore() : this.#turn(by)),
      play: () => this.#figure?.playback?.toggle(),
      slides: true,
    });
  }

  /**
   * @param {Host} host
   * @param {{contents: {name: string, title: string}[], notices?: string[]}} opening And the state.
   */
  open(host, { contents, notices = [], ...state }) {
    Object.assign(this, { host, contents });
    const stops = contents.map(({ name, title }, i) =>
      button(`${i + 1}`, () => this.#go(name), { title, ariaLabel: `Scene ${i + 1}: ${title}` }),
    );
    this.stops = stops;
    this.find("nav").append(element("b", {}, "Start here"), ...stops, this.presenter.control);
    followTheme(this);
    Object.assign(this.state, state);
    this.#go(state.scene, state.view);
    setText(this.find(".sp-notice"), notices.join(" "));
    this.find(".sp-notice").hidden = !notices.length;
  }

  set(changes) {
    Object.assign(this.state, changes);
    this.presenter.draw();
    const { scene, view } = this.state;
    this.host.write({
      scene,
      view: view === null ? null : view + 1,
      ...presentingQuery(this.state),
    });
  }

  close() {
    this.#figure?.close();
    super.close();
  }

  get #place() {
    return this.contents.findIndex(({ name }) => name === this.state.scene);
  }

  /** A clicker shows the answer, then whatever of it did not fit, and then the next scene. */
  #showMore() {
    const { root } = this;
    if (this.#steps().left) this.#answer(null);
    else if (root.scrollHeight - root.scrollTop - root.clientHeight > 20) root.scrollTop += 300;
    else this.#turn(1);
  }

  #turn(by) {
    const wanted = this.contents[this.#place + by];
    if (!wanted) return;
    this.#go(wanted.name);
    this.root.scrollTop = 0;
    this.root.scrollIntoView({ block: "start" });
  }

  #fetch(name) {
    if (!this.#scenes.has(name)) this.#scenes.set(name, this.host.fetch(name));
    return this.#scenes.get(name).catch((error) => {
      this.#scenes.delete(name);
      return { error: error.message };
    });
  }

  async #go(name, view = null) {
    this.set({ scene: name, view });
    const { contents, find } = this;
    const place = this.#place;
    this.stops.forEach((stop, i) => setFlag(stop, "aria-current", i === place));
    this.previous.disabled = place === 0;
    this.next.disabled = place === contents.length - 1;
    setText(find("h1"), contents[place].title);
    find(".sp-notice").hidden = true;
    this.#figure?.close();
    this.#scene = this.#figure = null;
    for (const part of [".sp-intro div", ".sp-doing"]) find(part).replaceChildren();
    const waiting = element("p", { className: "sp-waiting" }, this.host.waiting);
    find(".sp-scene-figure").replaceChildren(waiting);
    setFlag(this.root, "aria-busy", true);

    const scene = await this.#fetch(name);
    if (!waiting.isConnected) return;
    setFlag(this.root, "aria-busy", false);
    if (scene.error) return setText(Object.assign(waiting, { role: "alert" }), scene.error);
    this.#scene = scene;
    this.root.dataset.shown = name;
    if (!this.#answers.has(name)) this.#answers.set(name, []);
    find(".sp-intro div").append(paragraph(scene.text));
    this.control = controlOf(scene, (chosen) => this.#showView(chosen, true));
    this.#showView(view !== null && scene.views[view] ? view : scene.first);
    if (contents[place + 1]) setTimeout(() => this.#fetch(contents[place + 1].name), 600);
  }

  #steps() {
    const answers = this.#answers.get(this.state.scene) ?? [];
    const steps = this.#scene ? this.#scene.questions.length || 1 : 0;
    return { answers, left: Math.max(steps - answers.length, 0) };
  }

  #showView(view, chosen = false) {
    this.#view = view;
    this.set({ view: view === this.#scene.first ? null : view });
    const { figure } = this.#scene.views[view];
    const carried = chosen ? this.#figure.carried() : {};
    this.#figure?.close();
    const isTask = !this.#scene.questions.length;
    this.#figure = figureFor(figure, () => isTask && this.#answer(null));
    this.find(".sp-scene-figure").replaceChildren(this.#figure.root);
    this.#figure.open(carried);
    const { answers } = this.#steps();
    if (chosen && isTask && !answers.length) answers.push(null);
    if (answers.length) this.#figure.reveal();
    this.#drawDoing();
  }

  /** `choice` is null if the reader made no prediction. */
  #answer(choice) {
    const { answers, left } = this.#steps();
    if (!left) return;
    answers.push(choice);
    if (answers.length === 1) this.#figure.reveal();
    const focused = this.find(".sp-doing").contains(document.activeElement);
    this.#drawDoing();
    const reasons = [...this.root.querySelectorAll(".sp-reason, .sp-finding")];
    if (focused) reasons[Math.min(answers.length, reasons.length) - 1]?.focus();
  }

  #drawDoing() {
    const { task, questions, views, finding, bars, bars_title: title } = this.#scene;
    const { answers, left } = this.#steps();
    const { note, links } = views[this.#view];
    const skip = button("Show the answer", () => this.#answer(null), { className: "sp-skip" });
    const parts = questions
      .slice(0, answers.length + 1)
      .map((question, i) => questionOf(question, answers[i], (choice) => this.#answer(choice)));
    if (task) parts.push(paragraph(task, "sp-task"));
    if (left) (questions.length ? parts.at(-1).lastChild : parts.at(-1)).append(" ", skip);
    const control = this.control && (!left || task) ? this.control.showing(this.#view) : null;
    const later = [];
    if (!left) {
      if (note) later.push(paragraph(note));
      if (this.#figure.aside) later.push(this.#figure.aside);
      const lit = this.#scene.bars_follow_views ? this.#view : undefined;
      if (bars.length) {
        later.push(element("figure", {}, element("figcaption", {}, title), barsOf(bars, lit)));
      }
      if (finding) {
        const lines = finding.split("\n").map((line) => paragraph(line));
        later.push(element("div", { className: "sp-finding", tabIndex: -1 }, ...lines));
      }
      later.push(element("p", { className: "sp-onward" }, ...links.map(this.host.link)));
    }
    // The control stays where it is, or a slider would be let go of in mid-drag.
    const doing = this.find(".sp-doing");
    for (const child of [...doing.children]) if (child !== control) child.remove();
    if (control && !control.isConnected) doing.append(control);
    doing.prepend(...parts);
    doing.append(...later);
    this.next.classList.toggle("sp-inviting", !left && !this.next.disabled);
  }
}
