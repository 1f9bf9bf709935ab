// Explains symbols on hover. The glossary's keys are patterns; ui/shared/lessons/prose.py reads it too.

import { element } from "./dom.js";
import GLOSSARY from "./glossary.json" with { type: "json" };

const MEANINGS = Object.values(GLOSSARY);
const ANY = `(?:(${Object.keys(GLOSSARY).join(")|(")}))`;
const TERMS = new RegExp(`(?<![\\w'])(?<![A-Z]-)${ANY}(?![\\w₁₂])`, "g");

const meaningIn = (match) => MEANINGS[match.slice(1).findIndex(Boolean)];

export const meaningOf = (term) => meaningIn([...term.matchAll(TERMS)][0]);

export function setGlossed(node, text) {
  if (node.textContent === text) return;
  const pieces = [];
  let done = 0;
  for (const match of text.matchAll(TERMS)) {
    const term = element("abbr", { title: meaningIn(match) }, match[0]);
    pieces.push(text.slice(done, match.index), term);
    done = match.index + match[0].length;
  }
  node.replaceChildren(...pieces, text.slice(done));
}
