// The worksheet's two tables: what the voters did, and what they expected.

import { element } from "../common/dom.js";
import { label } from "../common/format.js";
import { meaningOf } from "../common/glossary.js";

export const SYMBOLS = { alpha: "α", theta: "θ" };

const heading = (text, more) => element("th", more, text);

function cell(...parts) {
  const id = parts.map((part, index) => (index ? label(part) : part)).join("-");
  const node = element("button");
  Object.assign(node.dataset, { cell: id, step: parts[0] });
  return element("td", {}, node);
}

/** Empty tables for n particles. Each cell is a button that names its step and its id. */
export function sheetTables(n) {
  const particles = [...Array(n).keys()];
  const line = (first, cells, more) => element("tr", more, first, ...cells);
  const numbers = () => particles.map((j) => heading(label(j)));
  const rows = (cellsOf) => particles.map((i) => line(heading(label(i)), cellsOf(i)));
  const total = (step) => {
    const symbol = SYMBOLS[step] ?? step;
    const name = heading(element("abbr", { title: meaningOf(symbol) }, symbol));
    return line(
      name,
      particles.map((j) => cell(step, j)),
    );
  };
  const table = (caption, header, body, totals) =>
    element(
      "table",
      {},
      element("caption", {}, caption),
      element("thead", {}, line(heading(""), header)),
      element("tbody", {}, ...body),
      element("tfoot", {}, ...totals.map(total)),
    );
  return [
    table(
      "Row sees column (editable)",
      [...numbers(), heading("choice")],
      rows((i) => [...particles.map((j) => cell("matrix", i, j)), cell("choice", i)]),
      ["at", "kp"],
    ),
    table(
      "α: row's forecast for column",
      numbers(),
      rows((i) => particles.map((j) => cell("alpha", i, j))),
      ["et", "theta"],
    ),
  ];
}
