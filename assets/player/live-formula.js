// The Explorer on a user's formula, as a Streamlit component.

import { component } from "../common/component.js";
import { AddressBar } from "./address-bar.js";
import { Explorer } from "./explorer.js";
import { presentable } from "./presentable.js";
import { makeRoom } from "./room.js";
import { offerRunDownloads } from "./server-downloads.js";

export default component(() => {
  const player = new Explorer();
  player.panels.push(new AddressBar(player));
  presentable(player);
  offerRunDownloads(player, ["Command line", "command"]);
  makeRoom();
  return player;
});
