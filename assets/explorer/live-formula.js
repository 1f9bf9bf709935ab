// The Explorer on a user's formula, as a Streamlit component.

import { component } from "../streamlit/component.js";
import { AddressBar } from "../player/address-bar.js";
import { Explorer } from "./explorer.js";
import { presentable } from "../presenting/presentable.js";
import { offerRunDownloads } from "../share/server-downloads.js";
import { offerLink } from "../share/share.js";

function axesQuery({ axes, dimension }) {
  const [across = null, up = null] = dimension > 2 && axes ? axes.map((axis) => axis + 1) : [];
  return { across, up, axes: axes ? null : "pca" };
}

export default component(() => {
  const player = new Explorer();
  player.panels.push(new AddressBar(player, axesQuery));
  offerLink(player);
  presentable(player, { controls: ["pages", "tools"] });
  offerRunDownloads(player, ["Command line", "command"]);
  return player;
});
