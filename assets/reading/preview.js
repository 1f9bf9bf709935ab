// A user's table with the cells that were used marked, and a list of roles on each row and column.

import { component } from "../streamlit/component.js";
import { element } from "../common/dom.js";
import { Drawing } from "../charts/drawing.js";

/**
 * @typedef {{role: string, roles: Record<string, string>, name: string, place: number}} Line
 * @typedef {Line & {cells: string[], skipped: number}} Row
 */

class Preview extends Drawing {
  #shown = "";

  draw() {
    // Streamlit sends the same again at each of its runs, which must not close an open list.
    if (this.#shown === (this.#shown = JSON.stringify(this.data))) return;
    /** @type {{columns: Line[], rows: Row[]}} */
    const { columns, rows } = this.data;
    const heads = columns.map((column) => element("th", {}, this.#list("column", column)));
    const focused = this.root.querySelector(":focus")?.ariaLabel;
    this.root.replaceChildren(
      element(
        "table",
        { ariaLabel: "Your table, as it was read" },
        element("thead", {}, element("tr", {}, element("td"), ...heads)),
        element("tbody", {}, ...rows.flatMap((row) => this.#row(row, columns))),
      ),
    );
    [...this.root.querySelectorAll("select")].find((list) => list.ariaLabel === focused)?.focus();
  }

  /**
   * @param {Row} row
   * @param {Line[]} columns
   */
  #row(row, columns) {
    const cells = row.cells.map((text, j) => {
      const className = columns[j].role === "ignore" ? "ignore" : row.role;
      return element("td", { className: `sp-${className}`, title: text }, text);
    });
    const number = element("th", {}, `${row.place} `, this.#list("row", row));
    const gap = element("td", { colSpan: columns.length + 1 }, `⋮ ${row.skipped} more`);
    return [
      ...(row.skipped ? [element("tr", { className: "sp-gap" }, gap)] : []),
      element("tr", {}, number, ...cells),
    ];
  }

  /**
   * @param {string} side
   * @param {Line} line
   */
  #list(side, { role, roles, name, place }) {
    const options = Object.entries(roles).map(([value, title]) =>
      element("option", { value, selected: value === role }, title),
    );
    const list = element("select", { ariaLabel: `Role of ${name}` }, ...options);
    list.classList.toggle("sp-ignore", role === "ignore");
    list.onchange = () => {
      this.#shown = "";
      this.act({ side, place, role: list.value });
    };
    return list;
  }
}

export default component(() => new Preview("sp-preview"));
