// Connects a player to a Streamlit component. Nothing else in this folder knows about Streamlit.

import { unpack } from "./packet.js";
import { Player } from "./player.js";

const players = new Map();

export function update({ key, data, parentElement, setStateValue }, plotlyUrl) {
  if (!players.has(key)) players.set(key, new Player(plotlyUrl));
  const player = players.get(key);
  if (player.root.parentNode !== parentElement) parentElement.append(player.root);
  player.send = (request) => setStateValue("request", request);
  player.receive(unpack(data));
}

export function unmount({ key }) {
  players.get(key)?.close();
  players.delete(key);
}
