// The player's skeleton, and ways to fill it. Only this fixed text is ever parsed as HTML.

import { PHASES } from "./run.js";

const icon = (path) => `<svg viewBox="0 0 16 16" aria-hidden="true"><path d="${path}"/></svg>`;
const step = (name, keys, content) =>
  `<button class="sp-${name.toLowerCase().replace(" ", "-")}" aria-label="${name}" title="${name} (${keys})">${content}</button>`;

const SKELETON = `
<header class="sp-heading"><h1></h1><span></span></header>

<section class="sp-picture">
  <div class="sp-stage">
    <canvas role="img" aria-label="The swarm. The vote table lists the same particles."></canvas>
    <span class="sp-loading">Loading frames…</span>
  </div>
  <div class="sp-zoom" role="group" aria-label="View">
    <button data-zoom="core" title="Stay with the densest part of the swarm">Follow core</button>
    <button data-zoom="swarm" title="Keep every particle in view">Follow all</button>
    <button data-zoom="box" title="Stand still. You can also scroll to zoom and drag to pan.">Whole box</button>
  </div>
  <div class="sp-legend"></div>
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
        <th title="Actual turnout: its share of the votes">at</th>
        <th title="Knowledge prevalence: the share of the swarm that sees it">kp</th>
        <th title="Expected turnout: the share of the votes that the swarm expects it to get">et</th>
        <th title="Surprise: actual over expected turnout">θ</th>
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

<div class="sp-transport">
  ${step("Previous iteration", "←", "−1")}
  ${step("Previous phase", "Shift ←", `${icon("M11 3 4 8l7 5z")}phase`)}
  <button class="sp-play" title="Space">Play</button>
  ${step("Next phase", "Shift →", `phase${icon("M5 3l7 5-7 5z")}`)}
  ${step("Next iteration", "→", "+1")}
  <input class="sp-scrubber" type="range" aria-label="Iteration" min="0" step="1" value="0">
  <span class="sp-clock"></span>
  <select class="sp-speed" aria-label="Speed" title="Iterations a second">
    <option value="0">by phase</option>
    ${[1, 3, 10, 30, 60, 300].map((speed) => `<option value="${speed}" ${speed === 10 ? "selected" : ""}>${speed} / s</option>`).join("")}
  </select>
</div>

<div class="sp-jumps">
  <span>Jump to where</span>
  <button data-jump="differs">sbest is not gbest <small></small></button>
  <button data-jump="tie">surprise breaks a tie <small></small></button>
  <button data-jump="overrule">surprise overrules <small></small></button>
  <select class="sp-download" aria-label="Download"><option value="">Download</option></select>
</div>

<div class="sp-notice" role="alert" hidden><p></p><button aria-label="Dismiss">×</button></div>

<div class="sp-curves">
  ${["Diversity", "Best error"]
    .map(
      (title) => `
    <figure>
      <figcaption><b>${title}</b></figcaption>
      <div class="sp-chart"><div class="sp-plot"></div><div class="sp-track"><i></i></div></div>
    </figure>`,
    )
    .join("")}
</div>`;

export function build() {
  const root = element("div", { className: "sp-player" });
  root.innerHTML = SKELETON;
  return root;
}

export function element(tag, properties = {}, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

// These touch the page as little as they can, which spares the browser restyling it each frame.

export function setText(node, text) {
  if (!node.firstChild) node.append(`${text}`);
  else if (node.firstChild.data !== `${text}`) node.firstChild.data = text;
}

export function setFlag(node, attribute, on) {
  if (node.getAttribute(attribute) !== `${on}`) node.setAttribute(attribute, on);
}
