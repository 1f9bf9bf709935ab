// The entries of the Share menu that a server makes.

import { offerDownloads } from "./share.js";
import { films } from "./film.js";

/** `recipe` is the entry, and its action, that gives what makes the same run. */
export function offerRunDownloads(player, [recipe, action]) {
  const fromServer = (kind) => () => {
    const { t, phase, selected, zoom, hidden, picture, turn } = player.state;
    player.act({
      kind,
      link: player.run.link,
      view: { t, phase, selected, zoom, hidden, picture, turn },
    });
  };
  offerDownloads(player, {
    "Offline player (HTML)": fromServer("html"),
    ...films(player),
    "Every iteration (CSV)": fromServer("iterations"),
    "Every particle (CSV)": fromServer("particles"),
    [recipe]: fromServer(action),
  });
}
