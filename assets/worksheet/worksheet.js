// A vote worked by hand. This edits the ballot; spade_core/teaching/lessons/worksheet.py works it out.

import { addressPart } from "../common/address.js";
import { component } from "../streamlit/component.js";
import { button, element, savePicture, saveTable, setFlag } from "../common/dom.js";
import { ballotText, label } from "../common/format.js";
import { setGlossed } from "../common/glossary.js";
import { Pen } from "../common/pen.js";
import { withLinkToggled, withOneFewer, withOneMore, withSwap } from "./ballot.js";
import { drawNetwork } from "../networks/network.js";
import { sheetTables, SYMBOLS } from "./sheet-tables.js";
import { Drawing } from "../charts/drawing.js";
import { PAGE_COLUMN } from "../streamlit/markup.js";

const DECIMALS = { matrix: 0, choice: 0, at: 2, kp: 2, alpha: 3, et: 3, theta: 2 };
const GRAPH_MARGIN = 34;

const part = (className, ...children) => element("div", { className }, ...children);

class Worksheet extends Drawing {
  // The ballot as edited, which runs ahead of the one that the server has worked out.
  #ballot = null;
  #step = null;
  #chosen = null;
  #hovered = null;
  #size = 0;
  #writeAddress = addressPart(this.signal);

  constructor() {
    const canvas = element("canvas", { role: "img", ariaLabel: "Who sees whom" });
    super("sp-worksheet", canvas);
    Object.assign(this, {
      canvas,
      tools: part("sp-tools"),
      strip: element("nav", { className: "sp-phases", ariaLabel: "Steps" }),
      caption: element("p", { className: "sp-step" }),
      order: part("sp-order"),
      tables: part("sp-tables"),
      working: element("p", { className: "sp-working" }),
      verdict: element("p", { className: "sp-verdict", role: "status" }),
    });
    const sheet = part("sp-sheet", part("sp-voters", canvas, this.order), this.tables);
    const result = part("sp-result", this.working, this.verdict);
    this.root.append(this.tools, this.strip, this.caption, sheet, result);
    const under = ({ target }) => target.dataset.cell ?? null;
    this.tables.onpointerover = (event) => this.#hover(under(event));
    this.tables.onpointerleave = () => this.#hover(null);
    this.tables.onclick = (event) => under(event) && this.#choose(under(event));
  }

  receive(data) {
    const opening = !this.data;
    if (opening) {
      this.steps = Object.keys(data.steps);
      [this.#ballot, this.#step, this.#chosen] = [data.sheet, data.step, data.cell];
      this.#addControls(data);
    }
    super.receive(data);
    if (opening && data.scroll) this.#keepInView();
  }

  /** At the top of the window, while what stands above it is still loading, until the reader acts. */
  #keepInView() {
    const following = new ResizeObserver(() => this.root.scrollIntoView());
    following.observe(this.root.closest(PAGE_COLUMN));
    for (const type of ["wheel", "pointerdown", "keydown"]) {
      addEventListener(type, () => following.disconnect(), { signal: this.signal });
    }
    this.signal.addEventListener("abort", () => following.disconnect());
  }

  draw() {
    const { sheet, steps } = this.data;
    const held = sheet.winner !== null;
    const reached = (step) =>
      this.steps.indexOf(step) <= Math.max(this.steps.indexOf(this.#step), 1);
    const shown = (id) => sheet.cells[id] && reached(id.split("-")[0]);
    const id = [this.#hovered, this.#chosen, this.#usualCell()].find(shown);
    const winner = reached("theta") ? sheet.winner : null;

    this.#drawControls();
    this.#drawTables(shown, id, winner);
    this.#drawGraph(sheet.cells[id], winner);
    setGlossed(this.caption, steps[this.#step]);
    setGlossed(this.working, sheet.cells[id]?.says ?? "Point at a cell to see how it comes about.");
    setGlossed(this.verdict, reached("theta") || !held ? sheet.verdict : "");
    this.verdict.classList.toggle("sp-warning", !held);
    const ballot = ballotText(this.#ballot);
    setFlag(this.root, "aria-busy", ballot !== ballotText(sheet));
    this.#writeAddress({ ballot, step: this.#step, cell: this.#chosen, scroll: null });
  }

  /** Until a cell is chosen, each step explains the winner's, or those of its first voter. */
  #usualCell() {
    const { winner, cells } = this.data.sheet;
    if (winner === null) return null;
    const voter = label(cells[`at-${label(winner)}`].votes[0][0]);
    const place = { choice: [voter], alpha: [voter, label(winner)] }[this.#step];
    return [this.#step, ...(place ?? [label(winner)])].join("-");
  }

  #addControls({ presets, sizes }) {
    const editing = (change) => () => this.#edit(change(this.#ballot));
    this.presets = Object.entries(presets).map(([name, ballot]) =>
      Object.assign(
        button(
          name,
          editing(() => ballot),
        ),
        { ballot },
      ),
    );
    this.fewer = button("−", editing(withOneFewer), { ariaLabel: "Remove a particle" });
    this.more = button("+", editing(withOneMore), { ariaLabel: "Add a particle" });
    this.count = element("span", { title: `From ${sizes.join(" to ")}` });
    this.tools.append(
      ...this.presets,
      part("sp-counter", this.fewer, this.count, this.more),
      this.saveButton("CSV", (name) => {
        const cells = Object.entries(this.data.sheet.cells);
        saveTable([["cell", "value"], ...cells.map(([id, { value }]) => [id, value])], name);
      }),
      this.saveButton("PNG", (name) => savePicture(this.canvas, name)),
    );
    this.strip.append(
      ...this.steps.map((step, index) =>
        button(`${index + 1}. ${SYMBOLS[step] ?? step}`, () => {
          [this.#step, this.#chosen] = [step, null];
          this.draw();
        }),
      ),
    );
  }

  #drawControls() {
    const { order } = this.#ballot;
    const [fewest, most] = this.data.sizes;
    this.fewer.disabled = order.length <= fewest;
    this.more.disabled = order.length >= most;
    this.count.textContent = `${order.length} particles`;
    for (const preset of this.presets) {
      setFlag(preset, "aria-pressed", ballotText(preset.ballot) === ballotText(this.#ballot));
    }
    this.steps.forEach((step, i) =>
      setFlag(this.strip.children[i], "aria-current", step === this.#step),
    );
    if (this.order.querySelectorAll("b").length !== order.length) {
      const swap = (place) =>
        button("⇄", () => this.#edit(withSwap(this.#ballot, place)), {
          ariaLabel: `Swap the fitness of places ${place + 1} and ${place + 2}`,
        });
      const chips = order.flatMap((_, place) => [element("b"), swap(place)]).slice(0, -1);
      this.order.replaceChildren(element("p", {}, "From best to worst"), ...chips);
    }
    this.order
      .querySelectorAll("b")
      .forEach((chip, place) => (chip.textContent = label(order[place])));
  }

  #drawTables(shown, explained, winner) {
    const { cells, order } = this.data.sheet;
    if (this.#size !== order.length) this.tables.replaceChildren(...sheetTables(order.length));
    this.#size = order.length;
    this.root.classList.toggle("sp-large", order.length > 7);
    for (const node of this.tables.querySelectorAll("button")) {
      const { cell: id, step } = node.dataset;
      const cell = shown(id) && cells[id];
      node.textContent = cell ? cell.value.toFixed(DECIMALS[step]) : "";
      node.ariaLabel = `${id.replaceAll("-", " ")}: ${node.textContent}`;
      node.disabled = !cell;
      const classes = {
        "sp-linked": step === "matrix" && cell.value,
        "sp-own": cell?.own,
        "sp-explained": id === explained,
        "sp-used": cells[explained]?.uses.includes(id),
        "sp-won": winner !== null && id === `theta-${label(winner)}`,
      };
      node.className = Object.keys(classes)
        .filter((name) => classes[name])
        .join(" ");
    }
  }

  #drawGraph(cell, winner) {
    const { sees, places } = this.data.sheet;
    const pen = new Pen(this.canvas, this.theme);
    pen.paper();
    const scale = Math.min(pen.width, pen.height) / 2 - GRAPH_MARGIN;
    const solid = sees.flatMap((seen, i) => seen.map((j) => [i, j]));
    drawNetwork(
      pen,
      { solid, lit: cell?.lit, votes: cell?.votes, winner, loops: true },
      places.map(([x, y]) => [pen.width / 2 + x * scale, pen.height / 2 - y * scale]),
    );
    this.canvas.dataset.lit = (cell?.lit ?? []).map((link) => link.map(label).join(">"));
  }

  #hover(id) {
    this.#hovered = id;
    this.draw();
  }

  #choose(id) {
    const [step, i, j] = id.split("-");
    if (step !== "matrix") this.#chosen = id;
    else if (Math.max(i, j) <= this.#ballot.order.length) {
      this.#edit(withLinkToggled(this.#ballot, i - 1, j - 1));
    }
    this.draw();
  }

  #edit(ballot) {
    [this.#ballot, this.#chosen] = [ballot, null];
    this.send(ballotText(ballot));
    this.draw();
  }
}

export default component(() => new Worksheet());
