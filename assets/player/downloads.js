// The Download menu.

import { element } from "../common/dom.js";

/** Add a group of entries. Each is called with a name for its file, without the extension. */
export function offerDownloads(player, group, downloads) {
  const menu = player.find(".sp-download");
  const options = Object.keys(downloads).map((entry) => new Option(entry));
  menu.append(element("optgroup", { label: group }, ...options));
  menu.addEventListener("change", () => {
    const entry = menu.value;
    if (!downloads[entry]) return;
    menu.value = "";
    const what = entry.split(" (")[0].toLowerCase().replaceAll(" ", "-");
    downloads[entry](`spadepso-${what}-${player.state.t}`);
  });
}
