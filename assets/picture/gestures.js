// Turns a mouse's or fingers' events on a canvas into taps, drags and zooms.

const DRAG_PIXELS = 5;

/**
 * @param {HTMLCanvasElement} canvas
 * @param {object} on
 * @param {(event: PointerEvent | null) => void} on.hover
 * @param {(event: PointerEvent) => void} on.tap
 * @param {(shift: number[]) => void} on.drag
 * @param {(factor: number, about: number[]) => boolean} on.zoom Says whether it could.
 */
export function listenForGestures(canvas, { hover, tap, drag, zoom }) {
  const down = new Map();
  let moved = false;
  const placeOf = (event) => [event.offsetX, event.offsetY];
  const apart = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);
  const listeners = {
    wheel(event) {
      const notches = Math.max(-1, Math.min(event.deltaY / (event.deltaMode ? 15 : 400), 1));
      if (zoom(Math.exp(notches), placeOf(event))) event.preventDefault();
    },
    pointerdown(event) {
      moved = down.size > 0;
      down.set(event.pointerId, placeOf(event));
      canvas.setPointerCapture(event.pointerId);
    },
    pointermove(event) {
      const [before, now] = [down.get(event.pointerId), placeOf(event)];
      if (!before) return hover(event);
      if (!moved && apart(before, now) < DRAG_PIXELS) return;
      moved = true;
      down.set(event.pointerId, now);
      const other = [...down.values()].find((place) => place !== now);
      if (!other) return drag([now[0] - before[0], now[1] - before[1]]);
      const middle = now.map((value, axis) => (value + other[axis]) / 2);
      zoom((apart(before, other) || 1) / (apart(now, other) || 1), middle);
    },
    pointerup(event) {
      if (down.delete(event.pointerId) && !moved) tap(event);
    },
    pointercancel: (event) => down.delete(event.pointerId),
    pointerleave: () => hover(null),
  };
  for (const [type, listener] of Object.entries(listeners)) {
    canvas.addEventListener(type, listener, { passive: false });
  }
}
