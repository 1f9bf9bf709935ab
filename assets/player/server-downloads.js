// The entries of the Download menu that a server makes.

import { offerDownloads } from "./downloads.js";
import { films } from "./film.js";

/** `recipe` is the entry, and its action, that gives what makes the same run. */
export function offerRunDownloads(player, [recipe, action]) {
  const fromServer = (kind) => () => {
    const { t, phase, selected, zoom, hidden, picture, turn } = player.state;
    player.act({ kind, view: { t, phase, selected, zoom, hidden, picture, turn } });
  };
  offerDownloads(player, "The run", {
    "Offline player (HTML)": fromServer("html"),
    ...films(player),
    "Every iteration (CSV)": fromServer("iterations"),
    "Every particle (CSV)": fromServer("particles"),
    [recipe]: fromServer(action),
  });
}
