// What travels between Python and the players, and what the players keep of it.

/** An array from a packet. It is flat, row by row. */
type Numbers = Float64Array & { shape: number[] };
type Point = number[];
/** A square of the plane: its centre's x and y, and its half-width. */
type Square = number[];
/** Every setting of a run, as the parameters of its link. */
type Settings = Record<string, string>;
/** Null removes a setting. */
type Changes = Record<string, string | number | null>;
type Theme = Record<string, string>;
type Player = import("./player/player.js").Player;
type Pen = import("./common/pen.js").Pen;

/** What a player asks of spade_core/ui/shared/run/live_player.py. */
interface PlayerRequest {
  serial: number;
  link: Settings;
  /** The id of the run that it holds for those settings. */
  scene?: string;
  t: number;
  zoom: State["zoom"];
  playing: boolean;
  order: State["order"];
  windows: number[];
  /** Whether the one iteration t will do. */
  sketch: boolean;
  closeUp: Square | null;
  /** Runs that a slider may ask for next. */
  ahead: { link: Settings; scene?: string }[];
}

/** Some of one run. The first part has its overview. */
interface Part {
  link?: Settings;
  scene?: string;
  overview?: Overview;
  windows?: {
    index: number;
    first: number;
    only: number | null;
    frames: Record<string, Numbers>;
  }[];
  closeUp?: { view: Square; t: number };
}

/** An answer, or a clip that needs no server. */
interface Packet extends Part {
  serial?: number;
  openingView?: Partial<State> & { notices?: string[] };
  form?: Form;
  study?: Study;
  /** It is there, if only empty, when the host would make runs in advance. */
  ahead?: Part[];
  /** In place of a run: how much of it is made, or why it cannot be. */
  progress?: number;
  fault?: string;
  crowded?: boolean;
}

/** `Scene.overview`, with the fields that `Pair.overview` has in its place. */
interface Overview {
  title: string;
  measure: "error" | "value";
  maximises?: boolean;
  dimension: number;
  options: {
    swarm_size: number;
    explorers: number;
    max_evals: number;
    k0: number;
    vk: number;
    n_exp: number;
    vmax: number;
    guide: string;
    boundary: string;
  };
  horizon: number;
  length: number;
  windowSize: number;
  held?: number[];
  plane: string;
  axes: number[] | null;
  units: number[];
  coordinateNames: string[];
  coordinates?: object;
  landscaped: boolean;
  sliced: boolean;
  whole: Square;
  optima: Numbers;
  tolerance: number | null;
  solvedAt: number | null;
  curves: Record<"iterations" | "evaluations" | "diversity" | "error", Numbers>;
  outcome: {
    name: string;
    detail: string;
    decided: number;
    cause: string;
    moment: number | null;
    particle: number | null;
  };
  working: Record<"low" | "high" | "limit" | "chances" | "borrowing", Numbers> & {
    axes: number[];
    /** How many distances around the cut at k are listed. */
    listed: number;
    /** w, c, c1 and c2, at the start and at the end. */
    schedules: number[][];
  };
  sides?: Played[];
  spent?: Numbers;
  parting?: number | null;
  sharedUntil?: number;
  branchVote?: { order: Numbers; leader: number };
}

/** A `Run`, a `Pair` or a race's `Track`. */
interface Played extends Overview {
  id: string;
  link: Settings;
  study: Study | null;
  n: number;
  particles: number[];
  exploiters: number[];
  last: number;
  group?: number;
  windows: Map<number, object>;
  closeUp: Part["closeUp"] | null;
  absorb(part: Part, t: number): void;
  shed(t: number): void;
  has(t: number): boolean;
  windowIndex(t: number): number;
  missingWindows(t: number, most: number): number[];
  reachable(wanted: number, from: number): number;
  moment(t: number): Moment | null;
  isExplorer(i: number): boolean;
  pairs(links: Numbers): number[][];
  undirected(links: Numbers): number[][];
  sees(frame: Frame, i: number, j: number): boolean;
  votersFor(frame: Frame, j: number): number[];
}

type Verdict = "outright" | "tie broken" | "dead heat" | "overruled";

/** One iteration, from `Scene._flatten` and `PhaseNumbers`. */
type Frame = Record<
  "t" | "k" | "nfev" | "clock" | "winner" | "rival" | "leader" | "runnerUp",
  number
> &
  Record<
    | ("positions" | "pbests" | "exemplars" | "pulls" | "next" | "otherwise")
    | ("errors" | "pbestErrors" | "evaluated" | "improved" | "redrawn" | "order" | "diversity")
    | ("neighbourLinks" | "expertLinks" | "expertDraws" | "nearest" | "gaps" | "graph")
    | ("choices" | "votes" | "actual" | "prevalence" | "expected" | "theta")
    | ("own" | "confidence" | "doubt")
    | ("x" | "v" | "terms" | "factors" | "coefficients" | "bestSpots" | "aims")
    | ("mixed" | "borrowed" | "lender" | "lenders" | "coins"),
    Numbers
  > & { coreView: Square; swarmView: Square; best?: number; verdict: Verdict };

interface Moment {
  run: Played;
  frame: Frame;
  previous: Frame | null;
  tiles: import("./picture/relief.js").Tile[];
  sides?: Moment[];
}

/** Each measure has three rows: the estimate, and its interval's ends. */
interface Effect extends Record<"share" | "evaluations" | "error", Numbers> {
  values: number[];
  seeds: number;
  measure: "share" | "evaluations" | "error";
  words: string;
}

/** The runs of one setting with other seeds. A band has two rows, its lower and its upper edge. */
interface OtherSeeds extends Record<
  "iterations" | "error" | "explorers" | "exploiters" | "failedErrors",
  Numbers
> {
  seeds: number;
  failed: number[];
}

interface Study {
  id: string;
  running: boolean;
  whole?: boolean;
  done?: number;
  goal?: number;
  seconds?: number | null;
  failed?: boolean;
  effects?: Record<string, Effect>;
  others?: OtherSeeds | null;
}

/** `Option` in spade_core/ui/shared/run/settings.py. */
interface Setting {
  label: string;
  span?: number[];
  /** By the swarm's size. */
  spans?: Record<string, number[]>;
  step?: number;
  choices?: Record<string, string>;
  help?: string;
  in_branch?: string;
  swept?: boolean;
}

/** What can be set, from spade_core/ui/shared/run/form.py. A page leaves out what it lacks. */
interface Form {
  problems: Record<string, { title: string; dimensions: number[] }>;
  pictures: Record<string, string>;
  options: Record<string, Setting>;
  dug?: { title: string; example: string; prefix: string; limits: number[][]; most: number };
  usual?: Changes;
  presets?: Record<string, Changes>;
  /** The first is no rival, but SpadePSO with a change. */
  rivals?: Record<string, string>;
  racers?: Record<string, string>;
  mostRacers?: number;
  largestBallot?: number;
}

/** How the person is looking at a run. */
interface State {
  t: number;
  phase: number;
  playing: boolean;
  filming: boolean;
  selected: number | null;
  hovered: number | null;
  hidden: string[];
  zoom: "core" | "swarm" | "box" | Square;
  picture: "map" | "surface" | "coordinates";
  turn: number[];
  digging: boolean;
  curve: "diversity" | "error";
  /** The part that fills the window. */
  large: string | null;
  /** Whether the runner-up's future is drawn. */
  ghosts: boolean;
  /** What the person has said about the runs over other seeds. */
  order: "run" | "stop" | null;
  /** These two hold at one `place` only. A guess is a point, or a particle. */
  guess: { place: string; answer: Point | number | null } | null;
  remark: { place: string; words: string } | null;
  presenting?: boolean;
  panels?: string[];
  without?: string[];
}

interface Panel {
  draw(moment: Moment): void;
}

/** examples/plain_spadepso.py, which spade_core/views/player/bundle.py declares. */
declare const PLAIN_PYTHON: string;
/** spade_core/ui/shared/scripts.py declares these. */
declare const STYLES: string, STYLES_URL: string, VIEW_URL: string;

interface Window {
  /** By page: the link that the top bar opens it with. */
  spadepsoLinks?: Record<string, Changes>;
}
