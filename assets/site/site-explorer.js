// The Explorer on the static site. Its sliders choose among recorded runs.

import { offerLink } from "../player/address-bar.js";
import { embedded } from "../offline/embedded.js";
import { Explorer } from "../explorer/explorer.js";
import { unpack } from "../player/packet.js";
import { presentable } from "../presenting/presentable.js";
import { Rail } from "../settings/rail.js";
import { restore, runName, unrecorded } from "./grid.js";
import { fromShelf } from "./shelf.js";
import { viewIn } from "./view-link.js";

const { grid, form, iteration } = unpack(await embedded("opening"));
const asked = Object.fromEntries(new URLSearchParams(location.search));
const missing = unrecorded(grid, asked);
const settings = Object.fromEntries(
  Object.entries(grid.opening).map(([name, x]) => [name, `${x}`]),
);
for (const name in grid.choices) {
  if (name in asked && !missing.includes(name)) settings[name] = asked[name];
}
const openingView = viewIn(asked, location.search ? 0 : iteration);
if (missing.length) {
  openingView.notices = [
    `No run was recorded with this link's ${missing.join(" and ")}, so another is shown. The full app can make any run.`,
  ];
}

const grounds = new Map();

/** A whole run, on the ground that all the runs of its landscape share. */
async function recorded(link) {
  const ground = `ground-${link.problem}`;
  const [packet, shared] = await Promise.all([
    fromShelf(runName(link)).then(unpack),
    grounds.get(ground) ?? fromShelf(ground).then(unpack),
  ]);
  grounds.set(ground, shared);
  if (packet.base) restore(packet, unpack(await fromShelf(packet.base)));
  packet.overview.tile = shared.whole;
  for (const window of packet.windows) window.tiles = shared.closer;
  return { ...packet, link, openingView: undefined };
}

const explorer = new Explorer();
explorer.controls.push(new Rail(explorer));
offerLink(explorer);
presentable(explorer, { controls: ["landscapes", "k0", "vk", "n_exp", "tools"] });
explorer.send = async ({ serial, link }) => {
  const answer = await recorded(link).catch(({ message }) => ({ link, fault: message }));
  explorer.absorb({ ...answer, serial });
};
document.querySelector("main").append(explorer.root);
explorer.absorb({ link: settings, form, openingView });
