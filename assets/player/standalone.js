// The Explorer in a file of its own. spade_core/player/standalone.py puts the run in the page.

import { Explorer } from "./explorer.js";
import { unpack } from "./packet.js";

async function embedded(id) {
  const text = atob(document.getElementById(id).textContent);
  const zipped = new Uint8Array(text.length).map((_, at) => text.charCodeAt(at));
  const stream = new Blob([zipped]).stream().pipeThrough(new DecompressionStream("gzip"));
  return new Uint8Array(await new Response(stream).arrayBuffer());
}

const PLOTLY_URL = embedded("plotly").then((bytes) =>
  URL.createObjectURL(new Blob([bytes], { type: "text/javascript" })),
);

const explorer = new Explorer();
explorer.send = async ({ scene, windows }) => {
  const found = await Promise.all(windows.map((index) => embedded(`window-${index}`)));
  explorer.absorb({ scene, windows: found.map(unpack) });
};
document.body.prepend(explorer.root);
explorer.receive(await embedded("opening"));
