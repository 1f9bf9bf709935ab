// The Explorer in a file of its own. spade_core/player/standalone.py puts the run in the page.

import { embedded, scriptUrl } from "./embedded.js";
import { Explorer } from "./explorer.js";
import { unpack } from "./packet.js";
import { presentable } from "./presentable.js";

const PLOTLY_URL = scriptUrl(() => embedded("plotly"));

const explorer = new Explorer();
presentable(explorer, { linked: false });
explorer.send = async ({ scene, windows }) => {
  const found = await Promise.all(windows.map((index) => embedded(`window-${index}`)));
  explorer.absorb({ scene, windows: found.map(unpack) });
};
document.body.prepend(explorer.root);
explorer.receive(await embedded("opening"));
