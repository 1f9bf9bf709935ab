// A plotly figure of spade_core/figures/charts.py. It is updated in place, so it does not flicker.

import { component } from "../common/component.js";
import { element } from "../common/dom.js";
import { FONT } from "../common/pen.js";
import { loadPlotly } from "../common/plotly.js";
import { recoloured } from "../common/theme.js";
import { View } from "./view.js";

class Chart extends View {
  constructor() {
    const surface = element("div", { role: "img" });
    super("sp-figure", surface);
    this.plot = surface.appendChild(element("div"));
    this.surface = surface;
    this.root.append(this.saveButton("PNG", (filename) => this.#save(filename)));
    // In the capture phase, because plotly keeps some clicks to itself.
    surface.addEventListener("pointerdown", (event) => this.#pick(event), true);
  }

  async draw() {
    const { surface, plot } = this;
    const { height, title } = this.data.figure.layout;
    surface.style.height = `${height}px`;
    surface.ariaLabel = title.text;
    surface.classList.toggle("sp-pickable", this.data.pickable);
    const plotly = await loadPlotly().catch(() => {
      plot.textContent = "The chart could not be loaded. Check that the server is running.";
    });
    if (!plotly || this.signal.aborted || !surface.clientWidth) return;
    const { data, layout } = recoloured(this.data.figure, this.theme);
    layout.width = surface.clientWidth;
    layout.font.family = FONT;
    const inputs = JSON.stringify([data, layout]);
    if (inputs === this.drawn) return;
    this.drawn = inputs;
    await plotly.react(plot, data, layout, { displayModeBar: false });
  }

  /** Report where a click fell, in the units of the (linear) axes. */
  #pick({ clientX, clientY }) {
    const area = this.plot.querySelector(".nsewdrag")?.getBoundingClientRect();
    if (!this.data.pickable || !area) return;
    const shares = [(clientX - area.left) / area.width, (area.bottom - clientY) / area.height];
    if (shares.some((share) => share < 0 || share > 1)) return;
    const { xaxis, yaxis } = this.data.figure.layout;
    this.act([xaxis, yaxis].map(({ range: [low, high] }, i) => low + shares[i] * (high - low)));
  }

  async #save(filename) {
    const { width, height } = this.plot.layout;
    (await loadPlotly()).downloadImage(this.plot, { filename, width, height, scale: 2 });
  }
}

export default component(() => new Chart());
