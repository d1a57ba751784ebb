import type { Camera } from './camera.js';

/** CSS pixels from the top left of the canvas. */
export type Pixel = [left: number, top: number];

export interface GestureListener {
  /** The camera has been changed. */
  moved(): void;
  fit(): void;
  /** Null when the pointer leaves, or starts to drag. */
  hovered(at: Pixel | null): void;
  clicked(at: Pixel): void;
}

/** A press that strays less than this many pixels is a click. */
const CLICK_SLACK = 4;
/** Pixels for each unit of a wheel event's `deltaMode`: pixels, lines, pages. */
const WHEEL_UNITS = [1, 33, 400];
const WHEEL_PIXELS_TO_DOUBLE = 300;
const KEY_STEP = 80;

/** Lets mouse, touch and keyboard move `camera`, until `signal` aborts. */
export function watchGestures(
  canvas: HTMLCanvasElement,
  camera: Camera,
  listener: GestureListener,
  signal: AbortSignal,
): void {
  canvas.style.touchAction = 'none';
  if (!canvas.hasAttribute('tabindex')) canvas.tabIndex = 0;
  watchPointers(canvas, camera, listener, signal);

  const zoomAt = (event: MouseEvent, factor: number): void => {
    event.preventDefault();
    camera.zoom(factor, ...pixelOf(event));
    listener.moved();
  };
  canvas.addEventListener('wheel', (event) => zoomAt(event, wheelFactor(event)), { signal, passive: false });
  canvas.addEventListener('dblclick', (event) => zoomAt(event, event.shiftKey ? 0.5 : 2), { signal });
  canvas.addEventListener('keydown', (event) => pressKey(event, camera, listener), { signal });
}

function watchPointers(canvas: HTMLElement, camera: Camera, listener: GestureListener, signal: AbortSignal): void {
  const pressed = new Map<number, Pixel>();
  let dragging = false;

  const press = (event: PointerEvent): void => {
    if (event.button !== 0) return;
    canvas.setPointerCapture(event.pointerId);
    pressed.set(event.pointerId, pixelOf(event));
    dragging = pressed.size > 1;
  };
  const move = (event: PointerEvent): void => {
    const [from, to] = [pressed.get(event.pointerId), pixelOf(event)];
    dragging ||= from !== undefined && distance(from, to) >= CLICK_SLACK;
    if (!from) {
      listener.hovered(to);
    } else if (dragging) {
      const before = grip([...pressed.values()]);
      const after = grip([...pressed.set(event.pointerId, to).values()]);
      camera.pan(after.middle[0] - before.middle[0], after.middle[1] - before.middle[1]);
      if (before.spread > 0 && after.spread > 0) camera.zoom(after.spread / before.spread, ...after.middle);
      listener.hovered(null);
      listener.moved();
    }
  };
  const release = (event: PointerEvent): void => {
    if (pressed.delete(event.pointerId) && !dragging) listener.clicked(pixelOf(event));
  };

  canvas.addEventListener('pointerdown', press, { signal });
  canvas.addEventListener('pointermove', move, { signal });
  canvas.addEventListener('pointerup', release, { signal });
  canvas.addEventListener('pointercancel', (event) => pressed.delete(event.pointerId), { signal });
  // A finger leaves as soon as it has tapped, which must not undo what the tap showed.
  const leave = (event: PointerEvent): void => {
    if (event.pointerType !== 'touch') listener.hovered(null);
  };
  canvas.addEventListener('pointerleave', leave, { signal });
}

function pressKey(event: KeyboardEvent, camera: Camera, listener: GestureListener): void {
  const { key } = event;
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  const step = event.shiftKey ? KEY_STEP / 10 : KEY_STEP;
  const right = step * (Number(key === 'ArrowLeft') - Number(key === 'ArrowRight'));
  const down = step * (Number(key === 'ArrowUp') - Number(key === 'ArrowDown'));
  const doublings = Number(key === '+' || key === '=') - Number(key === '-');
  if (right || down || doublings) {
    camera.pan(right, down);
    camera.zoom(2 ** doublings);
    listener.moved();
  } else if (key === '0') listener.fit();
  else if (key === 'Enter') listener.clicked([camera.width / 2, camera.height / 2]);
  else return;
  event.preventDefault();
}

function wheelFactor({ deltaY, deltaMode, ctrlKey }: WheelEvent): number {
  // A pinch on a trackpad arrives as small wheel steps with Ctrl held.
  const pixels = deltaY * WHEEL_UNITS[deltaMode] * (ctrlKey ? 4 : 1);
  return 2 ** -Math.max(-1, Math.min(1, pixels / WHEEL_PIXELS_TO_DOUBLE));
}

/** Where the first two fingers hold the map, and how far apart they are. */
function grip([first, second = first]: Pixel[]): { middle: Pixel; spread: number } {
  return { middle: [(first[0] + second[0]) / 2, (first[1] + second[1]) / 2], spread: distance(first, second) };
}

function distance(a: Pixel, b: Pixel): number {
  return Math.hypot(a[0] - b[0], a[1] - b[1]);
}

function pixelOf({ offsetX, offsetY }: MouseEvent): Pixel {
  return [offsetX, offsetY];
}
