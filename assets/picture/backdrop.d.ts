// The types of backdrop.js, as far as the checked files use it.

type Tile = import("./relief.js").Tile;

export function tileFor(tiles: Tile[], view: Square, t?: number): Tile | undefined;
export function drawLandscape(pen: Pen, tile: Tile, view: Square): void;
