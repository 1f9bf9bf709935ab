// The JavaScript files that are older than a check, by folder. Every other file must pass it.

const pathsOf = (folders) =>
  Object.entries(folders).flatMap(([folder, names]) =>
    names.match(/\S+/g).map((name) => `assets/${folder}/${name}.js`),
  );

export const UNLINTED = pathsOf({
  charts: `
    chart drawing flipbook plot plotly`,
  common: `
    address dom format glossary pen sizes theme`,
  explorer: `
    jumps live-explorer live-formula`,
  networks: `
    network networks`,
  offline: `
    standalone`,
  page: `
    address`,
  picture: `
    backdrop camera legend move stage swarm`,
  player: `
    address-bar markup packet playback reel run transport`,
  share: `
    film server-downloads`,
  "side-by-side": `
    live-pair pair rival`,
  streamlit: `
    component`,
  worksheet: `
    ballot sheet-tables worksheet`,
});

export const UNTYPED = pathsOf({
  charts: `
    chart drawing flipbook plot plotly`,
  common: `
    address dom format glossary lettering motion pen sizes theme ticks`,
  course: `
    course figures fog live-course painters words`,
  curves: `
    bars`,
  digging: `
    bumps dig`,
  explorer: `
    jumps live-explorer live-formula outcome`,
  networks: `
    network networks notes`,
  offline: `
    embedded standalone`,
  page: `
    address cookie`,
  picture: `
    backdrop camera gestures inset labels legend move parallel profile relief scales stage surface
    swarm view-bar`,
  player: `
    address-bar markup packet playback reel run transport`,
  presenting: `
    presentable presenter`,
  race: `
    live-race race standings`,
  share: `
    film poster server-downloads`,
  "side-by-side": `
    live-pair pair pair-player rival`,
  site: `
    grid shelf site-course site-explorer view-link`,
  streamlit: `
    asking component loader`,
  talk: `
    collecting live-talk moment-list offline-talk talk-editor talk-store talk-view`,
  worksheet: `
    ballot sheet-tables worksheet`,
});
