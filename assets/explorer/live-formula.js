// The Explorer on a user's formula, as a Streamlit component.

import { component } from "../streamlit/component.js";
import { offerLink } from "../player/address-bar.js";
import { Explorer } from "./explorer.js";
import { presentable } from "../presenting/presentable.js";
import { offerRunDownloads } from "../share/server-downloads.js";

export default component(() => {
  const player = new Explorer();
  offerLink(player);
  presentable(player, { controls: ["pages", "tools"] });
  offerRunDownloads(player, ["Command line", "command"]);
  return player;
});
