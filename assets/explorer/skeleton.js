// The Explorer's markup.

import {
  BAR,
  chart,
  icon,
  NOTICE,
  OUTCOME,
  SHARE,
  SPEEDS,
  stage,
  step,
  transport,
  viewMenu,
} from "../player/markup.js";
import { PHASES } from "../player/run.js";
import { HELP } from "./help.js";

/**
 * @param {string} part
 * @param {string} name
 */
const enlarge = (part, name) =>
  `<button class="sp-enlarge" data-enlarge="${part}" aria-label="Enlarge ${name}" title="Fill the window">${icon("M9 2h5v5h-1.6V4.7L9.6 7.5 8.5 6.4l2.8-2.8H9zM7 14H2V9h1.6v2.3l2.8-2.8 1.1 1.1-2.8 2.8H7z")}</button>`;

export const EXPLORER = `
<div class="sp-layout">
<section class="sp-picture">
  <div class="sp-toolbar">
    <h1 class="sp-goal"></h1>
    ${viewMenu(
      [[0, "by phase"], ...SPEEDS],
      `<p>Jump to</p>
      <button data-jump="overrule">A vote where surprise overrules <small></small></button>
      <button data-jump="tie">A vote where surprise breaks a tie <small></small></button>
      <button data-jump="differs">A leader that is not the best <small></small></button>`,
    )}
    ${SHARE}${enlarge("swarm", "the swarm")}
  </div>
  ${stage(true)}
  <div class="sp-key">${BAR}<div class="sp-brief-key"></div></div>
  ${transport({ more: "" })}${OUTCOME}${NOTICE}
</section>

<section class="sp-story">
  <nav class="sp-steps" aria-label="Phases">
    ${step("Previous phase", "Shift ←", icon("M11 3 4 8l7 5z"))}
    ${PHASES.map((name) => `<button data-phase>${name}</button>`).join("")}
    ${step("Next phase", "Shift →", icon("M5 3l7 5-7 5z"))}
  </nav>
  <p class="sp-sentence"></p>
  <p class="sp-remark" aria-live="polite" hidden></p>
  <div class="sp-code"><code></code><button class="sp-link sp-further" data-enlarge="code" title="All of SpadePSO, in plain Python">All code</button></div>
  <div class="sp-work">
    <figure class="sp-topology">
      <canvas class="sp-graph" role="img" aria-label="The links as a graph"></canvas>
      <figcaption>Who sees whom. Dashed: to an expert. <span class="sp-measures"></span>${enlarge("graph", "the graph")}</figcaption>
    </figure>
    <div class="sp-panel"></div>
  </div>
  <div class="sp-curves">
    <div class="sp-tabs">
      <button data-curve="diversity" title="How spread out a group is: its mean distance to its own centre">Diversity</button>
      <button data-curve="error" title="The best height above the lowest point, with the other seeds">Error</button>
      <small>Click a curve to ask why.</small>
      ${enlarge("curves", "the curves")}
    </div>
    ${chart("diversity", "Diversity")}
    ${chart("error", "Best error", '<p class="sp-others" hidden>Band: 8 in 10 seeds. Dots: seeds that failed. <button class="sp-link sp-failed-seed">Open a failed seed</button></p>')}
  </div>
  <div class="sp-card" role="region" aria-label="The working" hidden></div>
  <div class="sp-whole-table" tabindex="0" role="group" aria-label="Every particle"></div>
  <figure class="sp-links"><canvas class="sp-matrix" role="img" aria-label="The adjacency matrix"></canvas><figcaption>Row sees column. Purple: an expert.</figcaption></figure>
  <div class="sp-listing" tabindex="0" role="group" aria-label="All of SpadePSO"><button>Download plain_spadepso.py</button><code></code></div>
  <div class="sp-help">${HELP}</div>
  <button class="sp-shrink" data-enlarge="" title="Esc">Close</button>
</section>
</div>`;
