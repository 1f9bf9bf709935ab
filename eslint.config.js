import js from "@eslint/js";
import globals from "globals";

// The files that are older than this check, by folder. Every other file is linted.
const UNLINTED = {
  common: `
    address component dom format glossary pen plotly sizes theme`,
  lessons: `
    address ballot chart flipbook network networks plot sheet-tables view worksheet`,
  player: `
    address-bar backdrop camera curves downloads explorer feed film inspector jumps legend
    live-explorer live-formula live-pair markup move narration packet pair playback player reel
    rival run server-downloads stage standalone swarm topology transport vote-table`,
};
const ignores = Object.entries(UNLINTED).flatMap(([folder, names]) =>
  names.match(/\S+/g).map((name) => `assets/${folder}/${name}.js`),
);

export default [
  { ignores: [".venv/", "build/", ...ignores] },
  js.configs.recommended,
  { rules: { eqeqeq: "error", "no-var": "error", "prefer-const": "error" } },
  { files: ["assets/**"], languageOptions: { globals: globals.browser } },
  { files: ["tests/**"], languageOptions: { globals: globals.node } },
];
