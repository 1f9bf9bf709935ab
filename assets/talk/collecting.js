// The talk that this browser is putting together. spade_core/ui/talk/format.py has its format.

import { pageLink, searchOf } from "../common/address.js";
import { button } from "../common/dom.js";
import { momentQuery } from "../player/address-bar.js";
import { offerActions } from "../share/share.js";
import TALK_FORMAT from "./format.json" with { type: "json" };

export const DRAFT = "spadepso-talk";
export const { version: TALK_VERSION, moments: MOST_MOMENTS } = TALK_FORMAT;

/** @returns {object | null} Throws if the browser's storage is shut, or holds something else. */
export function readDraft() {
  const talk = JSON.parse(localStorage.getItem(DRAFT));
  if (talk && (talk.version !== TALK_VERSION || !Array.isArray(talk.moments))) {
    throw new Error("it holds a talk that this release cannot read");
  }
  return talk;
}

/** @param {object} talk */
export const keepDraft = (talk) => localStorage.setItem(DRAFT, JSON.stringify(talk));

function collect(player, page) {
  try {
    const talk = readDraft() ?? { version: TALK_VERSION, title: "My talk", moments: [] };
    if (talk.moments.length >= MOST_MOMENTS) {
      return `A talk holds ${MOST_MOMENTS} moments. Remove one on the Talk page first.`;
    }
    talk.moments.push({ page, query: searchOf(momentQuery(player)).slice(1), caption: "" });
    keepDraft(talk);
    return `This is now moment ${talk.moments.length} of your talk. Give it a caption on the Talk page.`;
  } catch (error) {
    return `This browser's storage cannot keep the moment: ${error.message}.`;
  }
}

/**
 * @param {import("../player/player.js").Player} player
 * @param {string} page
 */
export function offerTalk(player, page) {
  offerActions(
    player,
    button("Add this moment to my talk", () => player.announce([collect(player, page)])),
    pageLink("Open my talk", "talk", {}),
  );
}
