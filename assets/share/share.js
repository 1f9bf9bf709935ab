// The entries of the Share menu.

import { button } from "../common/dom.js";

/**
 * Each entry is called with a name for its file, without the extension.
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

/** @param {Player} player */
export function offerLink(player) {
  const copy = async () => {
    try {
      await navigator.clipboard.writeText(location.href);
      player.announce(["The link to this moment is copied."]);
    } catch {
      player.announce([
        "The browser does not allow copying here. Copy the link from its address bar.",
      ]);
    }
  };
  offerActions(player, button("Copy link", copy));
}
