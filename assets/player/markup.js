// The parts of the players' skeletons. Only this fixed text is ever parsed as HTML.

export const icon = (path) =>
  `<svg viewBox="0 0 16 16" aria-hidden="true"><path d="${path}"/></svg>`;
export const step = (name, keys, content) =>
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

export const SPEEDS = [1, 3, 10, 30, 60, 300].map((speed) => [speed, `${speed} / s`]);

export const speedList = (speeds = SPEEDS, unit = "iteration") => `
<select class="sp-speed" aria-label="Speed" title="How many ${unit}s a second">
  ${speeds.map(([speed, name]) => `<option value="${speed}" ${speed === 10 ? "selected" : ""}>${name}</option>`).join("")}
</select>`;

export const viewMenu = (speeds, more = "") => `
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

export const chart = (kind, title, more = "") => `
<figure data-chart="${kind}">
  <figcaption><b>${title}</b></figcaption>
  <div class="sp-chart"><canvas role="img" aria-label="${title}"></canvas><div class="sp-track"><i></i></div></div>
  ${more}
</figure>`;
