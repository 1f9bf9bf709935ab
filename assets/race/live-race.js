// The race as a Streamlit component.

import { component } from "../streamlit/component.js";
import { Rail } from "../settings/rail.js";
import { AddressBar } from "../player/address-bar.js";
import { offerTalk } from "../talk/collecting.js";
import { presentable } from "../presenting/presentable.js";
import { RacePlayer } from "./race.js";
import { offerLink } from "../share/share.js";

export default component(() => {
  const player = new RacePlayer();
  player.panels.push(new AddressBar(player));
  const controls = ["pages", "landscapes", "settings", "tools"];
  player.controls.push(new Rail(player, "Race"));
  offerLink(player);
  offerTalk(player, "race");
  presentable(player, { controls });
  return player;
});
