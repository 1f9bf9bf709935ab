// Charts that change as a search goes on, from spade_core/views/charts/flipbook.py.

import { addressPart } from "../common/address.js";
import { component } from "../streamlit/component.js";
import { button, element, setText } from "../common/dom.js";
import { Plot } from "./plot.js";
import { Drawing } from "./drawing.js";

// A whole flipbook plays in about this time, unless its charts are slower to draw.
const PLAY_MS = 9000;

class Flipbook extends Drawing {
  #id = null;
  #step = 0;
  #playing = null;
  #plots = [];

  constructor() {
    const row = element("div", { className: "sp-flip-charts" });
    super("sp-flipbook", row);
    this.row = row;
    this.writeAddress = addressPart(this.signal);
    this.play = button("Play", () => this.#toggle(), { className: "sp-inviting" });
    this.slider = element("input", { type: "range", min: 0, ariaLabel: "Step" });
    this.slider.oninput = () => {
      this.#pause();
      this.#go(this.slider.valueAsNumber);
    };
    this.caption = element("p");
    this.equations = element("div", { className: "sp-flip-equations" });
    const bar = element("div", { className: "sp-flip-bar" }, this.play, this.slider);
    this.root.append(bar, this.caption, this.equations);
  }

  get #last() {
    return this.data.pages.length - 1;
  }

  /** A link's step holds for the first book. Any later one opens where it chooses. */
  #open() {
    const { id, step, opening, charts } = this.data;
    this.#pause();
    this.#step = Math.min((this.#id ? null : step) ?? opening, this.#last);
    this.#id = id;
    if (charts.length === this.#plots.length) return;
    this.#plots = charts.map(() => new Plot());
    const figures = this.#plots.map((plot, index) => {
      const save = this.saveButton("PNG", (name) => plot.save(`${name}-${index + 1}`));
      return element("div", { className: "sp-figure" }, plot.surface, save);
    });
    this.row.replaceChildren(...figures);
  }

  async draw() {
    if (this.data.id !== this.#id) this.#open();
    const { charts, widths, opening, pages } = this.data;
    const { caption, equations, changes } = pages[this.#step];
    this.row.style.gridTemplateColumns = widths.map((width) => `minmax(0, ${width}fr)`).join(" ");
    Object.assign(this.slider, { max: this.#last, value: this.#step });
    setText(this.caption, caption);
    // Python has escaped whatever came from the user.
    this.equations.innerHTML = equations;
    this.writeAddress({ step: this.#step === opening ? null : this.#step });
    const step = this.#step;
    await Promise.all(
      charts.map(({ data, layout }, i) => {
        const traces = data.map((trace, j) => ({ ...trace, ...changes[i][j] }));
        return this.#plots[i].draw({ data: traces, layout }, this);
      }),
    );
    this.root.dataset.step = step;
  }

  #go(step) {
    this.#step = step;
    return this.draw();
  }

  #pause() {
    this.#playing = null;
    setText(this.play, "Play");
  }

  async #toggle() {
    if (this.#playing) return this.#pause();
    const turn = (this.#playing = {});
    setText(this.play, "Pause");
    let step = [this.data.opening, this.#last].includes(this.#step) ? 0 : this.#step + 1;
    while (this.#playing === turn && !this.signal.aborted) {
      const wait = new Promise((done) => setTimeout(done, PLAY_MS / Math.max(this.#last, 20)));
      await Promise.all([this.#go(step), wait]);
      if (step++ === this.#last && this.#playing === turn) this.#pause();
    }
  }
}

export default component(() => new Flipbook());
