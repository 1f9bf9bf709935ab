// Loads plotly.js once for the whole tab. The host defines PLOTLY_URL.

import { element } from "../common/dom.js";

/** Streamlit's own charts overwrite window.Plotly, so keep the one that this script brings. */
export function loadPlotly() {
  const src = PLOTLY_URL;
  return (window.spadepsoPlotly ??= new Promise((resolve, reject) => {
    const onerror = (error) => {
      window.spadepsoPlotly = null;
      reject(error);
    };
    document.head.append(element("script", { src, onerror, onload: () => resolve(window.Plotly) }));
  }));
}
