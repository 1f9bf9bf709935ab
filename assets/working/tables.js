// The pieces that the phases' panels are made of.

import { button, element } from "../common/dom.js";
import { label } from "../common/format.js";

/** @typedef {Node | string} Cell */

/**
 * The first cell of each row is its heading.
 * @param {string} name
 * @param {Cell[]} header
 * @param {HTMLTableRowElement[]} rows
 */
export const tableOf = (name, header, rows) =>
  element(
    "table",
    { ariaLabel: name },
    element(
      "thead",
      {},
      element("tr", {}, ...header.map((cell) => element(cell ? "th" : "td", {}, cell))),
    ),
    element("tbody", {}, ...rows),
  );

/**
 * @param {Cell[]} cells
 * @param {string} [className]
 */
export const rowOf = ([heading, ...cells], className = "") =>
  element(
    "tr",
    { className },
    element("th", { scope: "row" }, heading),
    ...cells.map((cell) => element("td", {}, cell)),
  );

/**
 * A row that points out its particle in the pictures.
 * @param {Player} player
 * @param {number} i
 * @param {Cell[]} cells
 * @param {string} [className]
 */
export function particleRow(player, i, cells, className = "") {
  const row = rowOf([label(i), ...cells], className);
  row.classList.add(player.run.isExplorer(i) ? "sp-explorer" : "sp-exploiter");
  row.classList.toggle("sp-chosen", i === player.state.selected);
  row.onpointerenter = () => player.hover(i);
  row.onpointerleave = () => player.hover(null);
  row.onclick = ({ target }) => target instanceof HTMLButtonElement || player.select(i);
  return row;
}

/**
 * Chooses whose working is shown.
 * @param {Player} player
 */
export function particlePicker(player) {
  const { run, subject } = player;
  const name = (/** @type {number} */ i) =>
    `Particle ${label(i)}, ${run.isExplorer(i) ? "explorer" : "exploiter"}`;
  const options = run.particles.map((i) => new Option(name(i), `${i}`, false, i === subject));
  const picker = element("select", { ariaLabel: "Particle" }, ...options);
  picker.onchange = () => player.set({ selected: Number(picker.value) });
  return picker;
}

/**
 * Opens the table of every particle.
 * @param {Player} player
 * @param {string} words
 */
export const everyRow = (player, words) =>
  button(words, () => player.set({ large: "vote" }), {
    className: "sp-link sp-further",
    title: "Every row, the paper's columns and the matrix",
  });

/** @param {Cell[]} children */
export const toolRow = (...children) => element("div", { className: "sp-row" }, ...children);
