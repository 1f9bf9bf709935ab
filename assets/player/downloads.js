// The Download menu: the table as CSV, and each figure as an image.

import { element } from "./markup.js";
import { ballotRows } from "./vote-table.js";

function save(blob, filename) {
  const href = URL.createObjectURL(blob);
  element("a", { href, download: filename }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export function offerDownloads(player) {
  const named = (what) => `spadepso-${what}-${player.moment.frame.t}`;
  const picture = (what, selector) => () => {
    // The graph and the matrix are drawn only while their tab is open.
    if (what !== "swarm") player.set({ tab: "topology" });
    requestAnimationFrame(() =>
      player.find(selector).toBlob((blob) => save(blob, `${named(what)}.png`)),
    );
  };
  const downloads = {
    "Vote table (CSV)": () => {
      const rows = ballotRows(player.moment);
      const lines = [Object.keys(rows[0]), ...rows.map(Object.values)].map((cells) => `${cells}\n`);
      save(new Blob(lines, { type: "text/csv" }), `${named("vote")}.csv`);
    },
    "Swarm (PNG)": picture("swarm", ".sp-stage canvas"),
    "Graph (PNG)": picture("graph", ".sp-graph"),
    "Matrix (PNG)": picture("matrix", ".sp-matrix"),
    "Diversity (PNG)": () => player.curves.download(0, "spadepso-diversity"),
    "Best error (PNG)": () => player.curves.download(1, "spadepso-error"),
  };
  const menu = player.find(".sp-download");
  menu.append(...Object.keys(downloads).map((name) => new Option(name)));
  menu.onchange = () => {
    downloads[menu.value]?.();
    menu.value = "";
  };
}
