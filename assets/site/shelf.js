// The site's data. It comes as scripts, since a page that is opened from a folder may not fetch.

import { element } from "../common/dom.js";
import { unzipped } from "../player/packet.js";

const arrived = new Map();
// Each file that spade_core/teaching/course/site.py writes is one call of this.
window.spadepsoShelve = (name, text) => arrived.set(name, text);

const shelved = new Map();

function loadScript(name) {
  return new Promise((resolve, reject) => {
    const src = `data/${name}.js`;
    const settle = () => {
      script.remove();
      if (arrived.has(name)) return resolve(arrived.get(name));
      shelved.delete(name);
      reject(
        new Error(`The file ${src} could not be loaded. Check the connection, and try again.`),
      );
    };
    const script = element("script", { src, onload: settle, onerror: settle });
    document.head.append(script);
  });
}

/**
 * @param {string} name
 * @returns {Promise<Uint8Array>}
 */
export async function fromShelf(name) {
  if (!shelved.has(name)) shelved.set(name, loadScript(name));
  return unzipped(await shelved.get(name));
}
