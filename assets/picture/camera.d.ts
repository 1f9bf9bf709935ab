// The types of camera.js, as far as the checked files use it.

export class Camera {
  view: Square | null;
  toScreen(place: Point, size: number): Point;
  fromScreen(pixel: Point, size: number): Point;
}
