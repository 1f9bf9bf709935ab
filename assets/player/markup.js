// The players' skeletons. Only this fixed text is ever parsed as HTML.

import { HELP } from "../explorer/help.js";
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
    <span class="sp-loading">Loading…</span>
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

const SPEEDS = [1, 3, 10, 30, 60, 300].map((speed) => [speed, `${speed} / s`]);

export const speedList = (speeds = SPEEDS, unit = "iteration") => `
<select class="sp-speed" aria-label="Speed" title="How many ${unit}s a second">
  ${speeds.map(([speed, name]) => `<option value="${speed}" ${speed === 10 ? "selected" : ""}>${name}</option>`).join("")}
</select>`;

const viewMenu = (speeds, more = "") => `
<div class="sp-menu sp-view"><button>View</button><div>
  <section>
    <div class="sp-switch" role="group" aria-label="Picture">
      <button data-picture="map">Map</button>
      <button data-picture="surface">3-D</button>
      <button data-picture="coordinates" title="Parallel coordinates: which have settled, and where">Coordinates</button>
      <button data-picture="projection" title="The swarm on its two principal components">Projection</button>
    </div>
    <div class="sp-switch sp-zoom" role="group" aria-label="Zoom">
      <button data-zoom="box" title="Stand still. You can also scroll to zoom and drag to pan.">Whole box</button>
      <button data-zoom="core" title="Stay with the densest part of the swarm">Follow core</button>
      <button data-zoom="swarm" title="Keep every particle in view">Follow all</button>
    </div>
    <label>Speed ${speedList(speeds)}</label>
    ${more}
  </section>
  <section><div class="sp-layers" role="group" aria-label="Layers"></div><div class="sp-legend"></div></section>
</div></div>`;

export const SHARE = `
<div class="sp-menu sp-share-menu"><button>Share</button><div>
  <section><div class="sp-actions"></div><div class="sp-present"></div></section>
  <section class="sp-downloads" role="group" aria-label="Download"><p>Download</p></section>
</div></div>`;

export const transport = ({ unit = "iteration", clock = "Iteration", more = speedList() } = {}) => `
<div class="sp-transport">
  ${step(`Previous ${unit}`, "←", icon("M3 3h2v10H3zM13 3 6 8l7 5z"))}
  <button class="sp-play" title="Space">Play</button>
  ${step(`Next ${unit}`, "→", icon("M11 3h2v10h-2zM3 3l7 5-7 5z"))}
  <span class="sp-timeline">
    <input class="sp-scrubber" type="range" aria-label="${clock}" min="0" step="1" value="0">
    <span class="sp-marks"></span>
  </span>
  <span class="sp-clock"></span>
  ${more}
</div>`;

export const OUTCOME = `<div class="sp-outcome"><p role="status"></p><button class="sp-link"></button></div>`;

export const NOTICE = `<div class="sp-notice" role="alert" hidden><p></p><button aria-label="Dismiss">×</button></div>`;

const enlarge = (part, name) =>
  `<button class="sp-enlarge" data-enlarge="${part}" aria-label="Enlarge ${name}" title="Fill the window">${icon("M9 2h5v5h-1.6V4.7L9.6 7.5 8.5 6.4l2.8-2.8H9zM7 14H2V9h1.6v2.3l2.8-2.8 1.1 1.1-2.8 2.8H7z")}</button>`;

const chart = (kind, title, more = "") => `
<figure data-chart="${kind}">
  <figcaption><b>${title}</b></figcaption>
  <div class="sp-chart"><canvas role="img" aria-label="${title}"></canvas><div class="sp-track"><i></i></div></div>
  ${more}
</figure>`;

const KEY = `<div class="sp-key">${BAR}<div class="sp-brief-key"></div></div>`;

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
  ${stage(true)}${KEY}${transport({ more: "" })}${OUTCOME}${NOTICE}
</section>

<section class="sp-story">
  <nav class="sp-steps" aria-label="Phases">
    ${step("Previous phase", "Shift ←", icon("M11 3 4 8l7 5z"))}
    ${PHASES.map((name) => `<button data-phase>${name}</button>`).join("")}
    ${step("Next phase", "Shift →", icon("M5 3l7 5-7 5z"))}
  </nav>
  <p class="sp-sentence"></p>
  <p class="sp-told" aria-live="polite" hidden></p>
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

const side = (first) =>
  `<figure class="sp-picture"><figcaption></figcaption>${stage(first)}${BAR}</figure>`;

export const PAIR = `
<div class="sp-pair-layout">
${side(true)}${side(false)}
<div class="sp-controls">
  ${transport({ more: viewMenu(SPEEDS) + SHARE })}
  <div class="sp-brief-key"></div>
</div>
<section class="sp-comparison">
  <p class="sp-parting"></p>
  <div class="sp-row"><button class="sp-jump">Jump to where they part</button></div>
  <div class="sp-curves">${chart("diversity", "Diversity")}${chart("error", "Best error")}</div>
</section>
${NOTICE}
</div>`;
