// The players' skeletons. Only this fixed text is ever parsed as HTML.

import { meaningOf } from "../common/glossary.js";
import { PHASES } from "./run.js";

const icon = (path) => `<svg viewBox="0 0 16 16" aria-hidden="true"><path d="${path}"/></svg>`;
const step = (name, keys, content) =>
  `<button class="sp-${name.toLowerCase().replace(" step", " iteration").replace(" ", "-")}" aria-label="${name}" title="${name} (${keys})">${content}</button>`;

const picker = (name) =>
  `<label class="sp-axis-picker" hidden><select aria-label="${name}"></select></label>`;

export const stage = (controls) => `
<div class="sp-framed">
  <canvas class="sp-axes" aria-hidden="true"></canvas>
  <div class="sp-stage">
    <canvas role="img" aria-label="The swarm"></canvas>
    <span class="sp-loading">Loading frames…</span>
    <p class="sp-caption"></p>
    ${
      controls
        ? `${picker("Across")}${picker("Up")}
    <label class="sp-turn" hidden>Drag to turn <input type="range" aria-label="Turn" min="-180" max="180" step="5"></label>`
        : ""
    }
  </div>
</div>`;
export const BAR = `<canvas class="sp-bar" role="img" aria-label="Colour bar"></canvas>`;

const VIEW_BAR = `
<div class="sp-switch" role="group" aria-label="Picture">
  <button data-picture="map">Map</button>
  <button data-picture="surface">3-D</button>
  <button data-picture="coordinates" title="Parallel coordinates: which have settled, and where">Coordinates</button>
  <button data-picture="projection" title="The swarm on its two principal components">Projection</button>
</div>
<div class="sp-switch sp-zoom" role="group" aria-label="View">
  <button data-zoom="box" title="Stand still. You can also scroll to zoom and drag to pan.">Whole box</button>
  <button data-zoom="core" title="Stay with the densest part of the swarm">Follow core</button>
  <button data-zoom="swarm" title="Keep every particle in view">Follow all</button>
</div>`;
const LAYER_MENU = `<div class="sp-menu"><button>Layers</button><div class="sp-layers" role="group" aria-label="Layers"></div></div>`;

export const DOWNLOAD = `<select class="sp-download" aria-label="Download"><option value="">Download</option></select>`;

const SPEEDS = [1, 3, 10, 30, 60, 300].map((speed) => [speed, `${speed} / s`]);

export const transport = ({
  phases,
  unit = "iteration",
  clock = "Iteration",
  speeds = SPEEDS,
  more = "",
} = {}) => `
<div class="sp-transport">
  ${step(`Previous ${unit}`, "←", icon("M3 3h2v10H3zM13 3 6 8l7 5z"))}
  ${phases ? step("Previous phase", "Shift ←", `${icon("M11 3 4 8l7 5z")}phase`) : ""}
  <button class="sp-play" title="Space">Play</button>
  ${phases ? step("Next phase", "Shift →", `phase${icon("M5 3l7 5-7 5z")}`) : ""}
  ${step(`Next ${unit}`, "→", icon("M11 3h2v10h-2zM3 3l7 5-7 5z"))}
  <span class="sp-timeline">
    <input class="sp-scrubber" type="range" aria-label="${clock}" min="0" step="1" value="0">
    <span class="sp-marks"></span>
  </span>
  <span class="sp-clock"></span>
  <select class="sp-speed" aria-label="Speed" title="How many ${unit}s a second">
    ${phases ? '<option value="0">by phase</option>' : ""}
    ${speeds.map(([speed, name]) => `<option value="${speed}" ${speed === 10 ? "selected" : ""}>${name}</option>`).join("")}
  </select>
  ${more}
</div>`;

export const OUTCOME = `<div class="sp-outcome"><small>How this<br>run ends</small><p role="status"></p><button></button></div>`;

export const NOTICE = `<div class="sp-notice" role="alert" hidden><p></p><button aria-label="Dismiss">×</button></div>`;

const curve = (title, more = "") => `
<figure>
  <figcaption><b>${title}</b></figcaption>
  <div class="sp-chart"><div class="sp-plot" aria-busy="true"></div><div class="sp-track"><i></i></div>${more}</div>
</figure>`;
const CURVES = `
<div class="sp-curves">
  ${curve("Diversity")}${curve("Best error", '<div class="sp-failed"></div>')}
  <div class="sp-others" hidden><p title="The band behind each curve holds the middle 80% of the seeds"><b></b><span></span></p><button title="Or click a dot beside the curve">Open a failed seed</button></div>
</div>`;

const column = (name, title, className = "") =>
  `<th class="${className}" title="${title}">${name}</th>`;

export const EXPLORER = `
<div class="sp-layout">
<header class="sp-heading"><p class="sp-goal"></p><div class="sp-actions"></div></header>

<section class="sp-picture">
  <div class="sp-toolbar"><h1></h1>${VIEW_BAR}</div>
  ${stage(true)}
  <div class="sp-key">${BAR}<div class="sp-legend"></div></div>
  ${transport({ phases: true })}
  ${OUTCOME}
  ${NOTICE}
</section>

<section class="sp-story">
  <div class="sp-toolbar">
    <span class="sp-spent"></span>
    ${LAYER_MENU}
    <div class="sp-menu"><button>Jump to</button><div>
      <button data-jump="overrule">A vote where surprise overrules <small></small></button>
      <button data-jump="tie">A vote where surprise breaks a tie <small></small></button>
      <button data-jump="differs">A leader that is not the best <small></small></button>
    </div></div>
    ${DOWNLOAD}
  </div>
  <nav class="sp-phases" aria-label="Phases">
    ${PHASES.map((name) => `<button>${name}</button>`).join("")}
  </nav>
  <div class="sp-sentence"><p></p><p></p></div>
  <div class="sp-votes" role="group" aria-label="The vote's table" tabindex="0">
    <table aria-label="The vote">
      <thead><tr>
        <th>particle</th>
        ${column("rank", "Its place by its best spot; 1 is the best", "sp-full")}
        ${column("chose", "The best particle that it sees")}
        ${column("votes", "How many particles chose it, perhaps counting itself")}
        ${["at", "kp", "et"].map((name) => column(name, meaningOf(name), "sp-full")).join("")}
        ${column("expected", "The votes that the voters, between them, expected it to get", "sp-brief sp-expected")}
        <td class="sp-brief sp-bars-key" title="The bar is its votes, and the outline is the votes expected"><span>votes</span><span>expected</span></td>
        ${column('<span class="sp-brief">surprise</span><span class="sp-full">θ</span>', meaningOf("θ"))}
        <td></td>
      </tr></thead>
      <tbody></tbody>
    </table>
  </div>
  <div class="sp-equation"><p></p><p></p></div>
  <div class="sp-tabs">
    <div role="tablist">
      <button role="tab" data-tab="topology">Who sees whom</button>
      <button role="tab" data-tab="links">Matrix</button>
      <button role="tab" data-tab="particle">One particle</button>
    </div>
    <label title="The vote table in the paper's terms"><input type="checkbox">All columns</label>
  </div>
  <div class="sp-topology" role="tabpanel" aria-label="Who sees whom">
    <figure><canvas class="sp-graph" role="img" aria-label="The links as a graph"></canvas><figcaption><i>solid: neighbour · dashed: expert</i><span></span></figcaption></figure>
  </div>
  <div class="sp-links" role="tabpanel" aria-label="Matrix" hidden>
    <figure><canvas class="sp-matrix" role="img" aria-label="The adjacency matrix"></canvas><figcaption>Row sees column</figcaption></figure>
    <dl>
      <div title="How often two particles linked to a third are linked to each other"><dt>clustering</dt><dd></dd></div>
      <div title="Mean number of links between two connected particles, in either direction"><dt>mean path</dt><dd></dd></div>
      <div title="Groups with no link between them"><dt>components</dt><dd></dd></div>
    </dl>
  </div>
  <div class="sp-particle" role="tabpanel" aria-label="One particle" hidden>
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
  ${CURVES}
</section>
</div>`;

const side = (first) =>
  `<figure class="sp-picture"><figcaption></figcaption>${stage(first)}${BAR}</figure>`;

export const PAIR = `
${side(true)}${side(false)}
<aside>
  <p class="sp-parting"></p>
  <div class="sp-actions"><button class="sp-jump">Jump to where they part</button></div>
  ${CURVES}
</aside>
<div class="sp-key"><div class="sp-legend"></div><div class="sp-toolbar">${VIEW_BAR}${LAYER_MENU}</div></div>
${transport({ more: DOWNLOAD })}${NOTICE}`;
