// The types of pen.js, for the files that are checked.

export const FONT: string;
export const EXPERT_DASH: number[];
type Stroke = { width?: number; alpha?: number; dash?: number[]; head?: number; gap?: number };
type Look = { hollow?: boolean; alpha?: number; colour?: string };
type Lettering = { colour?: string; size?: number; align?: string; bold?: boolean; halo?: boolean };

export class Pen {
  constructor(canvas: HTMLCanvasElement, theme: object, size?: number[], ratio?: number);
  static offscreen(theme: object, size: number[], ratio?: number): Pen;
  canvas: HTMLCanvasElement;
  context: CanvasRenderingContext2D;
  theme: Theme;
  width: number;
  height: number;
  ratio: number;
  paper(colour?: string): void;
  fill(colour: string, left: number, top: number, width: number, height: number): void;
  frame(colour: string, left: number, top: number, side: number, lineWidth?: number): void;
  paste(other: Pen, left: number, top: number): void;
  lines(segments: Point[][], colour: string, style?: Stroke): void;
  casedLines(segments: Point[][], colour: string, style?: Stroke): void;
  particle(at: Point, explorer: boolean, radius: number, look?: Look): void;
  sbest(at: Point, radius?: number, colour?: string): void;
  gbest(at: Point, radius?: number): void;
  optimum(at: Point, arm?: number): void;
  exemplar(at: Point, half?: number): void;
  ring(at: Point, radius: number, colour: string, width?: number): void;
  text(at: Point, words: string, options?: Lettering): void;
  shows(at: Point, margin?: number): boolean;
}

export function placeUnder(event: MouseEvent, places: Point[], reach?: number): number | null;
