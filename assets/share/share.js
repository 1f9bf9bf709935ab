// The entries of the Share menu.

import { button } from "../common/dom.js";

/**
 * Adds downloads to the menu. Each is called with a name for its file, without the extension.
 * @param {Player} player
 * @param {Record<string, (name: string) => void>} downloads
 */
export function offerDownloads(player, downloads) {
  for (const [entry, download] of Object.entries(downloads)) {
    const what = entry.split(" (")[0].toLowerCase().replaceAll(" ", "-");
    const onclick = () => download(`spadepso-${what}-${player.state.t}`);
    player.find(".sp-downloads").append(button(entry, onclick));
  }
}

/**
 * Things to do with the moment on show.
 * @param {Player} player
 * @param {Node[]} entries
 */
export function offerActions(player, ...entries) {
  player.find(".sp-actions").append(...entries);
}

/**
 * Copies a link, and gives the sentence that says whether that worked.
 * @param {string} link
 * @param {string} success
 */
export async function copyLink(link, success) {
  try {
    await navigator.clipboard.writeText(link);
    return success;
  } catch {
    return "The browser does not allow copying here. Copy the link from its address bar.";
  }
}
