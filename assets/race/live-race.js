// The race as a Streamlit component.

import { component } from "../streamlit/component.js";
import { Rail } from "../settings/rail.js";
import { offerLink } from "../player/address-bar.js";
import { offerTalk } from "../talk/collecting.js";
import { presentable } from "../presenting/presentable.js";
import { RacePlayer } from "./race.js";

export default component(() => {
  const player = new RacePlayer();
  const controls = ["pages", "landscapes", "settings", "tools"];
  player.controls.push(new Rail(player, "Race"));
  offerLink(player);
  offerTalk(player, "race");
  presentable(player, { controls });
  return player;
});
