// A grid of small graphs on one canvas. The nodes of a single graph can be made draggable.

import { component } from "../streamlit/component.js";
import { element, savePicture } from "../common/dom.js";
import { label } from "../common/format.js";
import { Pen, placeUnder } from "../common/pen.js";
import { drawNetwork } from "./network.js";
import { Drawing } from "../charts/drawing.js";

const TEXT_PIXELS = 22;
// While a node is dragged, its links are asked for this often.
const REPORT_MS = 120;
const NUDGES = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };
const NUDGE = 0.05;

class Networks extends Drawing {
  // The places that the person has chosen, which run ahead of the server's.
  #moved = null;
  #held = null;
  #dragging = false;
  #timer = null;

  constructor() {
    const canvas = element("canvas", { role: "img" });
    super("sp-figure", canvas);
    this.canvas = canvas;
    this.root.append(this.saveButton("PNG", (name) => savePicture(canvas, name)));
    canvas.onpointerdown = (event) => this.#grab(event);
    canvas.onpointermove = (event) => this.#drag(event);
    canvas.onlostpointercapture = () => (this.#dragging = false);
    canvas.onkeydown = (event) => this.#key(event);
  }

  draw() {
    const { canvas, theme } = this;
    const { panels, columns, height, draggable, description } = this.data;
    canvas.style.height = `${height}px`;
    canvas.ariaLabel = description;
    canvas.classList.toggle("sp-draggable", draggable);
    if (draggable) canvas.tabIndex = 0;
    const pen = new Pen(canvas, theme, [canvas.clientWidth, height]);
    pen.paper();
    const cell = [pen.width / columns, height / Math.ceil(panels.length / columns)];
    panels.forEach((panel, index) => {
      const x = ((index % columns) + 0.5) * cell[0];
      const top = Math.floor(index / columns) * cell[1];
      const [above, below] = [panel.title, panel.caption].map((text) => (text ? TEXT_PIXELS : 0));
      const tall = cell[1] - above - below;
      const margin = panel.crowd ? 8 : panel.notes ? 36 : 24;
      // One scale for both axes, or the nearest would not look nearest.
      this.scale = Math.min(cell[0], tall) / 2 - margin;
      this.centre = [x, top + above + tall / 2];
      this.places = (this.#moved ?? panel.places).map(([across, up]) => [
        x + across * this.scale,
        this.centre[1] - up * this.scale,
      ]);
      const half = this.scale + margin - 3;
      if (!panel.crowd) pen.frame(theme.rule, x - half, this.centre[1] - half, 2 * half);
      drawNetwork(pen, panel, this.places);
      pen.text([x, top + 11], panel.title, { size: 15, align: "center", bold: true });
      const caption = { size: 13, align: "center", colour: theme.faint };
      pen.text([x, top + cell[1] - 13], panel.caption ?? "", caption);
    });
    if (this.#held !== null) pen.ring(this.places[this.#held], 19, theme.ink, 1.5);
  }

  #grab(event) {
    if (!this.data.draggable) return;
    this.#held = placeUnder(event, this.places, 22);
    this.#dragging = this.#held !== null;
    this.canvas.setPointerCapture(event.pointerId);
    this.draw();
  }

  #drag({ offsetX, offsetY }) {
    if (!this.#dragging) return;
    const [x, y] = this.centre;
    this.#move([(offsetX - x) / this.scale, (y - offsetY) / this.scale]);
  }

  /** A digit takes hold of that node, and the arrows move it. */
  #key(event) {
    const places = this.#moved ?? this.data.panels[0].places;
    const numbered = places.findIndex((_, i) => label(i) === event.key);
    if (numbered >= 0) {
      this.#held = numbered;
      this.draw();
    } else if (NUDGES[event.key] && this.#held !== null) {
      event.preventDefault();
      this.#move(places[this.#held].map((value, axis) => value + NUDGE * NUDGES[event.key][axis]));
    }
  }

  #move(place) {
    const inside = place.map((value) => Math.round(100 * Math.max(-1, Math.min(value, 1))) / 100);
    this.#moved = (this.#moved ?? this.data.panels[0].places).with(this.#held, inside);
    this.draw();
    this.#timer ??= setTimeout(() => {
      this.#timer = null;
      this.send(`${this.#moved}`);
    }, REPORT_MS);
  }
}

export default component(() => new Networks());
