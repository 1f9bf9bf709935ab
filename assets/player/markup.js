// The players' skeletons. Only this fixed text is ever parsed as HTML.

import { meaningOf } from "../common/glossary.js";
import { PHASES } from "./run.js";

const icon = (path) => `<svg viewBox="0 0 16 16" aria-hidden="true"><path d="${path}"/></svg>`;
const step = (name, keys, content) =>
  `<button class="sp-${name.toLowerCase().replace(" ", "-")}" aria-label="${name}" title="${name} (${keys})">${content}</button>`;

const STAGE = `
<div class="sp-stage">
  <canvas role="img" aria-label="The swarm"></canvas>
  <span class="sp-loading">Loading frames…</span>
</div>`;

const ZOOM = `
<div class="sp-zoom" role="group" aria-label="View">
  <button data-zoom="core" title="Stay with the densest part of the swarm">Follow core</button>
  <button data-zoom="swarm" title="Keep every particle in view">Follow all</button>
  <button data-zoom="box" title="Stand still. You can also scroll to zoom and drag to pan.">Whole box</button>
</div>`;

const DOWNLOAD = `<select class="sp-download" aria-label="Download"><option value="">Download</option></select>`;

const transport = (phases) => `
<div class="sp-transport">
  ${step("Previous iteration", "←", "−1")}
  ${phases ? step("Previous phase", "Shift ←", `${icon("M11 3 4 8l7 5z")}phase`) : ""}
  <button class="sp-play" title="Space">Play</button>
  ${phases ? step("Next phase", "Shift →", `phase${icon("M5 3l7 5-7 5z")}`) : ""}
  ${step("Next iteration", "→", "+1")}
  <input class="sp-scrubber" type="range" aria-label="Iteration" min="0" step="1" value="0">
  <span class="sp-clock"></span>
  <select class="sp-speed" aria-label="Speed" title="Iterations a second">
    ${phases ? '<option value="0">by phase</option>' : ""}
    ${[1, 3, 10, 30, 60, 300].map((speed) => `<option value="${speed}" ${speed === 10 ? "selected" : ""}>${speed} / s</option>`).join("")}
  </select>
  ${phases ? "" : DOWNLOAD}
</div>`;

const NOTICE = `<div class="sp-notice" role="alert" hidden><p></p><button aria-label="Dismiss">×</button></div>`;

const curve = (title) => `
<figure>
  <figcaption><b>${title}</b></figcaption>
  <div class="sp-chart"><div class="sp-plot"></div><div class="sp-track"><i></i></div></div>
</figure>`;
const CURVES = `<div class="sp-curves">${curve("Diversity")}${curve("Best error")}</div>`;

export const EXPLORER = `
<header class="sp-heading"><h1></h1><span></span><div class="sp-actions"></div></header>

<section class="sp-picture">
  ${STAGE}${ZOOM}
  <div class="sp-legend"><p class="sp-caption"></p></div>
</section>

<section class="sp-story">
  <nav class="sp-phases" aria-label="Phases">
    ${PHASES.map((name) => `<button>${name}</button>`).join("")}
  </nav>
  <p class="sp-sentence"></p>
  <div class="sp-votes">
    <table aria-label="The vote">
      <thead><tr>
        <th>particle</th>
        <th title="Its place by pbest value; 1 is gbest">rank</th>
        <th title="The best particle that it sees">chose</th>
        <th title="How many particles chose it">votes</th>
        ${["at", "kp", "et", "θ"].map((name) => `<th title="${meaningOf(name)}">${name}</th>`).join("")}
        <th></th>
      </tr></thead>
      <tbody></tbody>
    </table>
  </div>
  <div class="sp-equation"><p></p><p></p></div>
  <div class="sp-tabs" role="tablist">
    <button role="tab" data-tab="topology">Topology</button>
    <button role="tab" data-tab="particle">One particle</button>
  </div>
  <div class="sp-topology" role="tabpanel">
    <figure><canvas class="sp-graph" role="img" aria-label="The links as a graph"></canvas><figcaption></figcaption></figure>
    <figure><canvas class="sp-matrix" role="img" aria-label="The adjacency matrix"></canvas><figcaption>Row sees column</figcaption></figure>
    <dl>
      <div title="How often two particles linked to a third are linked to each other"><dt>clustering</dt><dd></dd></div>
      <div title="Mean number of links between two connected particles, in either direction"><dt>mean path</dt><dd></dd></div>
      <div title="Groups with no link between them"><dt>components</dt><dd></dd></div>
    </dl>
  </div>
  <div class="sp-particle" role="tabpanel" hidden>
    <div class="sp-facts">
      <select aria-label="Particle"></select>
      <p></p>
      <table aria-label="Its last move">
        <thead><tr><th>last move</th><td></td><td></td></tr></thead>
        <tbody></tbody>
      </table>
    </div>
    <canvas role="img" aria-label="Its last move as arrows"></canvas>
  </div>
</section>

${transport(true)}

<div class="sp-jumps">
  <span>Jump to where</span>
  <button data-jump="differs">sbest is not gbest <small></small></button>
  <button data-jump="tie">surprise breaks a tie <small></small></button>
  <button data-jump="overrule">surprise overrules <small></small></button>
  ${DOWNLOAD}
</div>
${NOTICE}${CURVES}`;

const SIDE = `<figure class="sp-picture"><figcaption></figcaption>${STAGE}<p class="sp-caption"></p></figure>`;

export const PAIR = `
${SIDE}${SIDE}
<aside>
  <p class="sp-parting"></p>
  <div class="sp-actions"><button class="sp-jump">Jump to where they part</button></div>
  ${CURVES}
</aside>
<div class="sp-key"><div class="sp-legend"></div>${ZOOM}</div>
${transport(false)}${NOTICE}`;
