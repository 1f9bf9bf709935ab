// The JavaScript files that are older than a check, by folder. Every other file must pass it.

const pathsOf = (folders) =>
  Object.entries(folders).flatMap(([folder, names]) =>
    names.match(/\S+/g).map((name) => `assets/${folder}/${name}.js`),
  );

export const UNLINTED = pathsOf({
  common: `
    address component dom format glossary pen plotly sizes theme`,
  lessons: `
    address ballot chart flipbook network networks plot sheet-tables view worksheet`,
  player: `
    address-bar backdrop camera film jumps legend live-explorer live-formula live-pair markup move
    packet pair playback reel rival run server-downloads stage standalone swarm transport`,
});

export const UNTYPED = pathsOf({
  common: `
    address asking component dom format glossary lettering loader motion pen plotly sizes theme
    ticks`,
  course: `
    course figures fog live-course painters words`,
  lessons: `
    address ballot chart cookie flipbook network networks notes plot sheet-tables view worksheet`,
  player: `
    address-bar backdrop bars camera collecting embedded film gestures inset jumps labels legend
    live-explorer live-formula live-pair live-race markup move outcome packet pair-player pair
    parallel playback poster presentable presenter profile race reel relief rival run scales
    server-downloads stage standalone standings surface swarm transport view-bar`,
  settings: `
    bumps dig`,
  site: `
    grid shelf site-course site-explorer view-link`,
  talk: `
    live-talk moment-list offline-talk talk-editor talk-store talk-view`,
});
