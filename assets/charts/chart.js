// One chart, which may report clicks.

import { component } from "../streamlit/component.js";
import { Plot } from "./plot.js";
import { Drawing } from "./drawing.js";

class Chart extends Drawing {
  constructor() {
    const plot = new Plot();
    super("sp-figure", plot.surface);
    this.plot = plot;
    this.root.append(this.saveButton("PNG", (filename) => plot.save(filename)));
    // In the capture phase, because plotly keeps some clicks to itself.
    plot.surface.addEventListener("pointerdown", (event) => this.#pick(event), true);
  }

  draw() {
    this.plot.surface.classList.toggle("sp-pickable", this.data.pickable);
    this.plot.draw(this.data.figure, this);
  }

  /** Report where a click fell, in the units of the (linear) axes. */
  #pick({ clientX, clientY }) {
    const area = this.plot.canvas.querySelector(".nsewdrag")?.getBoundingClientRect();
    if (!this.data.pickable || !area) return;
    const shares = [(clientX - area.left) / area.width, (area.bottom - clientY) / area.height];
    if (shares.some((share) => share < 0 || share > 1)) return;
    const { xaxis, yaxis } = this.data.figure.layout;
    this.act([xaxis, yaxis].map(({ range: [low, high] }, i) => low + shares[i] * (high - low)));
  }
}

export default component(() => new Chart());
