// Handles on the picture that edit a dug landscape. The server makes the ground and the run.

import { button, element, setFlag, setText } from "../common/dom.js";
import { number } from "../common/format.js";
import { sizeOf } from "../common/sizes.js";
import { allowed, freePlace, nudged } from "./bumps.js";

// The landscape is sent once the hand has rested this long, and again if no run of it comes.
const [HAND_RESTS_MS, RESEND_MS] = [120, 2500];
const [NEW_RADIUS, NEW_HEIGHT] = [1.2, 5];
const [RADIUS, HEIGHT] = [2, 3];
const DIG_KEYS =
  "Arrows move it, + and − resize it, Page Up and Down raise and lower it, and Delete removes it.";

export class Dig {
  // As edited, which runs ahead of the run on show.
  #bumps = null;
  #chosen = 0;
  #sent = new Set();
  #timer = null;
  #run = null;
  #handles = [];

  /** @param {import("./player.js").Player} player */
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
    this.toggle = button("", () => player.set({ digging: !player.state.digging }));
    this.tools = [...this.adders, ...this.sliders.map((slider) => slider.parentNode), this.remove];
    const about = { className: "sp-dig-bar", role: "group", ariaLabel: "Dig", hidden: true };
    this.bar = element("div", about, ...this.tools, this.toggle);
    player.find(".sp-framed").before(this.bar);
    player.find(".sp-stage").append(this.layer);
    player.find(".sp-stage canvas").addEventListener("dblclick", (event) => {
      if (!this.layer.hidden) this.#add(-NEW_HEIGHT, this.#under(event));
    });
    player.signal.addEventListener("abort", () => clearTimeout(this.#timer));
  }

  draw() {
    const { run, state, picture, root } = this.player;
    if (run !== this.#run) this.#meet(run);
    setFlag(root, "data-dug", Boolean(run.dug));
    this.bar.hidden = !run.dug;
    this.layer.hidden = !run.dug || !state.digging || picture !== "map";
    if (!run.dug) return;
    setText(this.toggle, state.digging ? "Done" : "Dig");
    for (const tool of this.tools) tool.hidden = !state.digging;
    const bump = this.#bumps[this.#chosen];
    for (const adder of this.adders) adder.disabled = this.#bumps.length >= run.dug.most;
    for (const tool of [...this.sliders, this.remove]) tool.disabled = !bump;
    [RADIUS, HEIGHT].forEach((part, i) => {
      const [min, max] = run.dug.limits[part];
      Object.assign(this.sliders[i], { min, max, step: 0.1, value: bump?.[part] ?? 0 });
      setText(this.sliders[i].previousSibling, bump ? number(bump[part], 2) : "");
    });
    this.#drawHandles();
  }

  #meet(run) {
    const opening = !this.#run;
    const before = this.#run?.dug;
    this.#run = run;
    if (!run.dug) return clearTimeout(this.#timer);
    if (!before || !this.#sent.has(`${run.dug.bumps}`)) {
      this.#bumps = run.dug.bumps;
      this.#sent = new Set([`${this.#bumps}`]);
    }
    if (!before && !opening) this.player.set({ zoom: "box", picture: "map", digging: true });
  }

  #drawHandles() {
    const { camera, canvas } = this.player.stages[0];
    const [size] = sizeOf(canvas);
    while (this.#handles.length > this.#bumps.length) this.#handles.pop().remove();
    while (this.#handles.length < this.#bumps.length) this.#handles.push(this.#handle());
    if (this.layer.hidden) return;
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
    const [[x, y, half], { left, top, width }] = [camera.view, canvas.getBoundingClientRect()];
    return [
      x + half * ((2 * (clientX - left)) / width - 1),
      y - half * ((2 * (clientY - top)) / width - 1),
    ];
  }

  #choose(i) {
    this.#chosen = i;
    this.player.redraw();
  }

  #add(height, place = freePlace(this.#bumps)) {
    const { most } = this.#run.dug;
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
    this.#bumps = bumps.map((bump) => allowed(bump, this.#run.dug.limits));
    this.draw();
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#send(), HAND_RESTS_MS);
  }

  #send() {
    const bumps = this.#bumps;
    const ask = () => {
      if (`${bumps}` !== `${this.#run.dug.bumps}`) this.player.act({ kind: "dig", bumps });
    };
    ask();
    this.#sent.add(`${bumps}`);
    // A long run may still be being recorded, and asking again would start it afresh.
    const check = () => {
      const busy = document.querySelector("[data-test-script-state=running]");
      if (busy) this.#timer = setTimeout(check, RESEND_MS);
      else ask();
    };
    this.#timer = setTimeout(check, RESEND_MS);
  }
}
