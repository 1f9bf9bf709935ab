// Reads what spade_core/player/offline.py has put into the page.

import { unzipped } from "./packet.js";

/**
 * @param {string} id
 * @returns {Promise<Uint8Array>}
 */
export const embedded = (id) => unzipped(document.getElementById(id).textContent);

/**
 * @param {() => Promise<Uint8Array>} read Called once, when the script is first needed.
 * @returns {() => Promise<string>}
 */
export function scriptUrl(read) {
  let url;
  return async () =>
    (url ??= URL.createObjectURL(new Blob([await read()], { type: "text/javascript" })));
}
