// The Explorer in a file of its own. spade_core/views/player/standalone.py puts the run in the page.

import { embedded } from "./embedded.js";
import { Explorer } from "../explorer/explorer.js";
import { unpack } from "../player/packet.js";
import { presentable } from "../presenting/presentable.js";

const explorer = new Explorer();
presentable(explorer, { linked: false });
explorer.send = async ({ serial, scene, windows }) => {
  const found = await Promise.all(windows.map((index) => embedded(`window-${index}`)));
  explorer.absorb({ serial, scene, windows: found.map(unpack) });
};
document.body.prepend(explorer.root);
explorer.receive(await embedded("opening"));
