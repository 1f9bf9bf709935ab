// A plotly figure of spade_core/charts. It is updated in place, so it does not flicker.

import { element } from "../common/dom.js";
import { FONT } from "../common/pen.js";
import { loadPlotly } from "./plotly.js";
import { recoloured } from "../common/theme.js";

export class Plot {
  canvas = element("div");
  surface = element("div", { role: "img", ariaBusy: "true" }, this.canvas);
  #drawn = null;

  /** `view` has the theme, and the signal that says when it is closed. */
  async draw(figure, view) {
    const { surface, canvas } = this;
    surface.style.height = `${figure.layout.height}px`;
    surface.ariaLabel = figure.layout.title.text;
    const plotly = await loadPlotly().catch(() => {
      surface.ariaBusy = "false";
      canvas.textContent = "The chart could not be loaded. Check that the server is running.";
    });
    if (!plotly || view.signal.aborted || !surface.clientWidth) return;
    const { data, layout } = recoloured(figure, view.theme);
    layout.width = surface.clientWidth;
    layout.font.family = FONT;
    const inputs = JSON.stringify([data, layout]);
    if (inputs === this.#drawn) return;
    this.#drawn = inputs;
    await plotly.react(canvas, data, layout, { displayModeBar: false });
    surface.ariaBusy = "false";
  }

  async save(filename) {
    const { width, height } = this.canvas.layout;
    (await loadPlotly()).downloadImage(this.canvas, { filename, width, height, scale: 2 });
  }
}
