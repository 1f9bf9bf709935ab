// The JavaScript files that are older than a check, by folder. Every other file must pass it.

const pathsOf = (folders) =>
  Object.entries(folders).flatMap(([folder, names]) =>
    names.match(/\S+/g).map((name) => `assets/${folder}/${name}.js`),
  );

export const UNLINTED = pathsOf({
  charts: `
    chart flipbook plot view`,
  common: `
    address component dom format glossary pen plotly sizes theme`,
  explorer: `
    jumps live-explorer live-formula standalone`,
  lessons: `
    ballot network networks sheet-tables worksheet`,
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
});

export const UNTYPED = pathsOf({
  charts: `
    chart flipbook plot view`,
  common: `
    address asking component dom format glossary lettering loader motion pen plotly sizes theme
    ticks`,
  course: `
    course figures fog live-course painters words`,
  curves: `
    bars`,
  digging: `
    bumps dig`,
  explorer: `
    jumps live-explorer live-formula outcome standalone view-bar`,
  lessons: `
    ballot network networks notes sheet-tables worksheet`,
  page: `
    address cookie`,
  picture: `
    backdrop camera gestures inset labels legend move parallel profile relief scales stage surface
    swarm`,
  player: `
    address-bar embedded markup packet playback reel run transport`,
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
  talk: `
    collecting live-talk moment-list offline-talk talk-editor talk-store talk-view`,
});
