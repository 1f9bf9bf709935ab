// The race as a Streamlit component.

import { component } from "../common/component.js";
import { AddressBar } from "./address-bar.js";
import { offerTalk } from "./collecting.js";
import { presentable } from "./presentable.js";
import { RacePlayer } from "./race.js";
import { makeRoom } from "./room.js";

export default component(() => {
  const player = new RacePlayer();
  player.panels.push(new AddressBar(player));
  const controls = ["pages", "landscapes", "settings", "tools"];
  offerTalk(player, presentable(player, { controls }), "race");
  makeRoom();
  return player;
});
