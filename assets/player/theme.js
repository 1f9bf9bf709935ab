// Colours. The hues follow Okabe and Ito's colour-blind-safe set, and every mark has its own shape.

const LIGHT = {
  name: "light",
  paper: "#ffffff",
  ink: "#22262e",
  faint: "#646b78",
  rule: "#d9dde4",
  explorer: "#e08a00",
  exploiter: "#0072b2",
  sbest: "#c42a84",
  gbest: "#008a63",
  neighbour: "#3d4656",
  expert: "#7a4fd0",
  low: [255, 254, 248],
  high: [183, 192, 204],
};

const DARK = {
  name: "dark",
  paper: "#0e1117",
  ink: "#eef0f4",
  faint: "#a0a8b6",
  rule: "#333a47",
  explorer: "#f5ac2c",
  exploiter: "#56b4e9",
  sbest: "#ff70bd",
  gbest: "#2fd6a3",
  neighbour: "#d3d9e4",
  expert: "#b99cff",
  low: [14, 17, 24],
  high: [70, 79, 96],
};

/** The theme that suits the page's text colour. Its colours also become CSS variables. */
export function readTheme(root) {
  const red = getComputedStyle(root).color.match(/\d+/)?.[0];
  const theme = red > 128 ? DARK : LIGHT;
  if (root.dataset.theme !== theme.name) {
    root.dataset.theme = theme.name;
    for (const [name, value] of Object.entries(theme)) root.style.setProperty(`--${name}`, value);
  }
  return theme;
}
