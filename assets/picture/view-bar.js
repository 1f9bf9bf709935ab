// The controls of how the run is seen: the kind of picture, its axes, its zoom and its layers.

import { element, setFlag, setText } from "../common/dom.js";
import { label } from "../common/format.js";
import LINK_TERMS from "../player/link-terms.json" with { type: "json" };

export class ViewBar {
  #run = null;
  // The coordinates to go back to from the projection.
  #axes = [0, 1];

  /** @param {import("../player/player.js").Player} player */
  constructor(player) {
    this.player = player;
    const { state, find, findAll } = player;
    for (const button of findAll("[data-zoom]")) {
      button.onclick = () => player.set({ zoom: button.dataset.zoom });
    }
    for (const button of findAll("[data-picture]")) {
      button.onclick = () => this.#show(button.dataset.picture);
    }
    this.pickers = findAll(".sp-axis-picker select");
    for (const picker of this.pickers) picker.onchange = () => this.#pickAxes(picker);
    find(".sp-turn input").oninput = ({ target }) => {
      player.set({ turn: [target.valueAsNumber, state.turn[1]] });
    };
    this.switches = Object.entries(LINK_TERMS.layers).map(([name, words]) => {
      const box = element("input", { type: "checkbox", name });
      box.onchange = () => {
        player.set({
          hidden: this.switches.filter((each) => !each.checked).map(({ name }) => name),
        });
      };
      find(".sp-layers").append(element("label", {}, box, words));
      return box;
    });
  }

  /** @param {{run: object}} moment */
  draw({ run }) {
    const { state, picture, root, find, findAll } = this.player;
    if (run !== this.#run) this.#offer(run);
    const shown = picture === "map" && !run.axes ? "projection" : picture;
    setFlag(root, "data-picture-shown", shown);
    for (const button of findAll("[data-picture]")) {
      setFlag(button, "aria-pressed", button.dataset.picture === shown);
    }
    for (const button of findAll("[data-zoom]")) {
      setFlag(button, "aria-pressed", button.dataset.zoom === state.zoom);
    }
    for (const box of this.switches) box.checked = !state.hidden.includes(box.name);
    for (const picker of findAll(".sp-axis-picker")) picker.hidden = !this.player.choosesAxes;
    find(".sp-turn").hidden = picture !== "surface";
    find(".sp-turn input").value = state.turn[0];
  }

  #offer(run) {
    const { find } = this.player;
    this.#run = run;
    const many = run.dimension > 2;
    if (run.axes && many) this.#axes = run.axes;
    // With no server, the run has only the axes that it was saved with.
    const live = many && !run.held;
    const offered = {
      map: run.axes || live,
      surface: (run.landscaped && run.dimension > 1) || (live && !run.axes),
      coordinates: run.coordinates,
      projection: !run.axes || live,
    };
    for (const [name, shown] of Object.entries(offered)) {
      find(`[data-picture=${name}]`).hidden = !shown;
    }
    setText(find("[data-picture=map]"), many ? "Slice" : run.dimension === 1 ? "Curve" : "Map");
    this.pickers.forEach((picker, axis) => {
      const chosen = (j) => j === this.#axes[axis];
      picker.replaceChildren(
        ...run.coordinateNames.map((name, j) => new Option(name, j, false, chosen(j))),
      );
    });
  }

  #show(picture) {
    const { player } = this;
    const projected = picture === "projection";
    if (picture !== "coordinates" && projected === Boolean(player.run.axes)) {
      player.change({ axes: projected ? "pca" : `${this.#axes.map(label)}` });
    }
    player.set({ picture: projected ? "map" : picture });
  }

  /** Choosing the other axis's coordinate swaps the two. */
  #pickAxes(changed) {
    let axes = this.pickers.map(({ value }) => Number(value));
    if (axes[0] === axes[1]) axes = this.#axes.toReversed();
    changed.value = axes[this.pickers.indexOf(changed)];
    this.player.change({ axes: `${axes.map(label)}` });
  }
}
