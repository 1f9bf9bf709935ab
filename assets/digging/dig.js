// Handles on the picture that edit a dug landscape. Its name among the settings is all its state.

import { button, element, setText } from "../common/dom.js";
import { number } from "../common/format.js";
import { sizeOf } from "../common/sizes.js";
import { allowed, bumpsIn, freePlace, nameOf, nudged } from "./bumps.js";
import { isDug } from "../settings/rules.js";

const [NEW_RADIUS, NEW_HEIGHT] = [1.2, 5];
const [RADIUS, HEIGHT] = [2, 3];
const DIG_KEYS =
  "Arrows move it, + and − resize it, Page Up and Down raise and lower it, and Delete removes it.";

export class Dig {
  #chosen = 0;
  // The landscape before each edit.
  #undoable = [];
  // How many edits the pointer has made since it went down, which count as one. Null while it is up.
  #edits = null;
  #handles = [];

  /** @param {import("../player/player.js").Player} player */
  constructor(player) {
    this.player = player;
    const hint = element("p", {}, "Drag a small circle to move it, and a square to resize it.");
    this.layer = element("div", { className: "sp-dig" }, hint);
    this.adders = [
      button("Add a pit", () => this.#add(-NEW_HEIGHT), { title: "Or double-click on the ground" }),
      button("Add a hill", () => this.#add(NEW_HEIGHT)),
    ];
    this.sliders = [this.#slider("Radius", RADIUS), this.#slider("Height", HEIGHT)];
    this.remove = button("Remove", () => this.#remove());
    this.undo = button("Undo", () => this.#undo());
    this.toggle = button("", () => player.set({ digging: !player.state.digging }));
    this.tools = [
      ...this.adders,
      ...this.sliders.map((slider) => slider.parentNode),
      this.remove,
      this.undo,
    ];
    const about = { className: "sp-dig-bar", role: "group", ariaLabel: "Dig", hidden: true };
    this.bar = element("div", about, ...this.tools, this.toggle);
    player.find(".sp-story").prepend(this.bar);
    player.find(".sp-stage").append(this.layer);
    player.find(".sp-stage canvas").addEventListener("dblclick", (event) => {
      if (!this.layer.hidden) this.#add(-NEW_HEIGHT, this.#under(event));
    });
    const { signal } = player;
    addEventListener("pointerdown", () => (this.#edits = 0), { signal, capture: true });
    addEventListener("pointerup", () => (this.#edits = null), { signal });
  }

  get #bumps() {
    return bumpsIn(this.player.settings.problem, this.player.form.dug.prefix);
  }

  draw() {
    const { form, settings, state, run } = this.player;
    const dug = Boolean(run) && isDug(form, settings.problem) && isDug(form, run.link.problem);
    this.bar.hidden = !dug;
    this.layer.hidden = !dug || !state.digging || this.player.picture !== "map";
    if (!dug) return;
    this.undo.disabled = !this.#undoable.length;
    setText(this.toggle, state.digging ? "Done" : "Dig");
    for (const tool of this.tools) tool.hidden = !state.digging;
    const bump = this.#bumps[this.#chosen];
    for (const adder of this.adders) adder.disabled = this.#bumps.length >= form.dug.most;
    for (const tool of [...this.sliders, this.remove]) tool.disabled = !bump;
    [RADIUS, HEIGHT].forEach((part, i) => {
      const [min, max] = form.dug.limits[part];
      Object.assign(this.sliders[i], { min, max, step: 0.1, value: bump?.[part] ?? 0 });
      setText(this.sliders[i].previousSibling, bump ? number(bump[part], 2) : "");
    });
    this.#drawHandles();
  }

  #drawHandles() {
    const { camera, canvas } = this.player.stages[0];
    const [size] = sizeOf(canvas);
    while (this.#handles.length > this.#bumps.length) this.#handles.pop().remove();
    while (this.#handles.length < this.#bumps.length) this.#handles.push(this.#handle());
    if (this.layer.hidden || !camera.view) return;
    this.#bumps.forEach(([x, y, radius, height], i) => {
      const [ring, [left, top]] = [this.#handles[i], camera.toScreen([x, y], size)];
      const width = `${(size * radius) / camera.view[2]}px`;
      Object.assign(ring.style, { left: `${left}px`, top: `${top}px`, width });
      ring.classList.toggle("sp-chosen", i === this.#chosen);
      // The grip stands on the side towards the middle, where it stays in the picture.
      ring.classList.toggle("sp-grip-left", x > 0);
      const kind = height < 0 ? "Pit" : "Hill";
      ring.firstChild.ariaLabel = `${kind} ${i + 1}: at ${x}, ${y}, radius ${radius}, height ${height}`;
    });
  }

  #handle() {
    const i = this.#handles.length;
    const centre = element("button", { title: `Drag it. ${DIG_KEYS}` });
    const grip = element("i", { title: "Drag to resize" });
    this.#draggable(centre, i, (bump, place) => [...place, ...bump.slice(2)]);
    this.#draggable(grip, i, ([x, y, , height], [px, py]) => [
      x,
      y,
      Math.hypot(px - x, py - y),
      height,
    ]);
    centre.onfocus = () => this.#choose(i);
    // The player would take these keys for its own, and would take the focus away after a click.
    centre.onclick = (event) => event.stopPropagation();
    centre.onkeydown = (event) => {
      const moved = nudged(this.#bumps[i], event);
      if (event.ctrlKey || event.metaKey) return;
      if (moved) this.#change(moved);
      else if (["Delete", "Backspace"].includes(event.key)) this.#remove();
      else return;
      event.preventDefault();
      event.stopPropagation();
    };
    return this.layer.appendChild(element("div", {}, centre, grip));
  }

  #draggable(node, i, changed) {
    node.onpointerdown = (event) => {
      node.setPointerCapture(event.pointerId);
      this.#choose(i);
    };
    node.onpointermove = (event) => {
      if (!node.hasPointerCapture(event.pointerId)) return;
      this.#change(changed(this.#bumps[i], this.#under(event)));
    };
  }

  #slider(name, part) {
    const oninput = ({ target }) =>
      this.#change(this.#bumps[this.#chosen].with(part, target.valueAsNumber));
    const slider = element("input", { type: "range", ariaLabel: name, oninput });
    element("label", {}, name, element("b"), slider);
    return slider;
  }

  /** The point of the landscape under a pointer. */
  #under({ clientX, clientY }) {
    const { camera, canvas } = this.player.stages[0];
    const { left, top, width } = canvas.getBoundingClientRect();
    return camera.fromScreen([clientX - left, clientY - top], width);
  }

  #choose(i) {
    this.#chosen = i;
    this.player.redraw();
  }

  #add(height, place = freePlace(this.#bumps)) {
    const { most } = this.player.form.dug;
    if (this.#bumps.length >= most) {
      return this.player.announce([`A landscape has at most ${most} pits and hills.`]);
    }
    this.#chosen = this.#bumps.length;
    this.#edit([...this.#bumps, [...place, NEW_RADIUS, height]]);
    // After the player has taken the focus from the button that was clicked.
    setTimeout(() => this.#handles[this.#chosen]?.firstChild.focus());
  }

  #change(bump) {
    this.#edit(this.#bumps.with(this.#chosen, bump));
  }

  #remove() {
    const left = this.#bumps.toSpliced(this.#chosen, 1);
    this.#chosen = Math.max(this.#chosen - 1, 0);
    this.#edit(left);
    (this.#handles[this.#chosen]?.firstChild ?? this.adders[0]).focus();
  }

  #edit(bumps) {
    const { form, settings } = this.player;
    const within = bumps.map((bump) => allowed(bump, form.dug.limits));
    const problem = nameOf(within, form.dug.prefix);
    if (problem === settings.problem) return;
    if (!this.#edits) this.#undoable.push(settings.problem);
    if (this.#edits !== null) this.#edits++;
    this.player.change({ problem });
    this.draw();
  }

  #undo() {
    this.player.change({ problem: this.#undoable.pop() });
    this.#chosen = Math.max(Math.min(this.#chosen, this.#bumps.length - 1), 0);
  }
}
