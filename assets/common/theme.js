// Colours. The hues follow Okabe and Ito's colour-blind-safe set, and every mark has its own shape.

import PALETTE from "./palette.json" with { type: "json" };

// Streamlit sends no event when its theme changes.
const THEME_CHECK_MS = 400;

/** Keep `view.theme`, and the CSS variables of `view.root`, suited to the page's text colour. */
export function followTheme(view, onChange = () => {}) {
  const check = () => {
    const red = getComputedStyle(view.root).color.match(/\d+/)?.[0];
    const theme = red > 128 ? PALETTE.dark : PALETTE.light;
    if (theme === view.theme) return;
    view.theme = theme;
    for (const [name, value] of Object.entries(theme)) {
      view.root.style.setProperty(`--${name}`, value);
    }
    onChange();
  };
  const timer = setInterval(check, THEME_CHECK_MS);
  view.signal.addEventListener("abort", () => clearInterval(timer));
  check();
}

/** A plotly figure that was written in the light theme's colours, in another theme's. */
export function recoloured(figure, theme) {
  const names = new Map(Object.entries(PALETTE.light).map(([name, colour]) => [colour, name]));
  const text = JSON.stringify(figure).replace(
    /(?<=")#[0-9a-f]{6}/g,
    (hex) => theme[names.get(hex)] ?? hex,
  );
  return JSON.parse(text);
}
