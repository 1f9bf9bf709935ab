// Reads what spade_core/views/player/offline.py has put into the page.

import { unzipped } from "../player/packet.js";

/**
 * @param {string} id
 * @returns {Promise<Uint8Array>}
 */
export const embedded = (id) => unzipped(document.getElementById(id).textContent);
