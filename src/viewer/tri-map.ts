import { UsageError } from '../common/errors.js';
import type { Bounds } from '../geometry/mesh.js';
import type { TriFeather } from '../library/trifeather.js';
import { boundsOfAll } from './batch-geometry.js';
import { Camera, type Frame, type View } from './camera.js';
import { matchScreen, openContext, watchSize } from './canvas.js';
import { type Pixel, watchGestures } from './gestures.js';
import { Painter } from './gl/painter.js';
import { type LayerStyle, type MapLayer, StyledLayer } from './layer.js';
import { type Color, type Rgba, toRgba } from './style/color.js';

/** A feature or dot on a map. */
export interface Picked {
  layer: MapLayer;
  row: number;
}

/** Pixels here, and in all of `TriMap`, are CSS pixels from the top left of the canvas. */
export interface TriMapOptions {
  /** Transparent by default. */
  background?: Color;
  /** True by default. False gives jagged edges, and much faster frames where there is no graphics card. */
  antialias?: boolean;
  /** Called at most once a frame while the pointer moves, and with null when it leaves or starts a drag. */
  onHover?: (picked: Picked | null, at: Pixel) => void;
  /** Called for a click, a tap, or Enter, which picks at the middle. */
  onClick?: (picked: Picked | null, at: Pixel) => void;
  /** Called after a frame that shows a new view. */
  onView?: (view: View) => void;
}

/** A WebGL2 map of trifeather files. It keeps them all in sight until the view is moved. */
export class TriMap {
  private readonly gl: WebGL2RenderingContext;
  private readonly camera = new Camera();
  private readonly background: Rgba;
  private readonly lifetime = new AbortController();
  private painter: Painter;
  private stack: StyledLayer[] = [];
  private highlighted: Picked | null = null;
  /** What is kept in sight as layers and sizes change: these bounds, or everything. Null once the view is moved. */
  private fitted: { bounds?: Bounds } | null = {};
  private shownView: View | null = null;
  /** What the next animation frame has to do. */
  private due: { draw: boolean; hover: Pixel | null; request: number } = { draw: false, hover: null, request: 0 };

  constructor(
    readonly canvas: HTMLCanvasElement,
    private readonly options: TriMapOptions = {},
  ) {
    this.background = toRgba(options.background ?? [0, 0, 0, 0]);
    this.gl = openContext(canvas, options.antialias ?? true);
    this.painter = new Painter(this.gl);
    this.listen(this.lifetime.signal);
    this.resize();
  }

  /** From the bottom up. */
  get layers(): readonly MapLayer[] {
    return this.stack;
  }

  get view(): View {
    return { ...this.camera.view };
  }

  /** Puts `file` on top, or at `index` from the bottom. All layers are drawn in the same coordinates. */
  add(file: TriFeather, style: Partial<LayerStyle> = {}, index = this.stack.length): MapLayer {
    const layer = new StyledLayer(file, style, () => this.redraw());
    this.restack([...this.stack.slice(0, index), layer, ...this.stack.slice(index)]);
    return layer;
  }

  remove(layer: MapLayer): void {
    if (layer instanceof StyledLayer) this.painter.release(layer);
    this.restack(this.stack.filter((other) => other !== layer));
  }

  setView(changes: Partial<View>): void {
    const { x, y, unitsPerPixel } = { ...this.camera.view, ...changes };
    if (![x, y, unitsPerPixel].every(Number.isFinite) || unitsPerPixel <= 0) {
      throw new UsageError('a view needs a finite x and y, and a unitsPerPixel above 0');
    }
    this.camera.view = { x, y, unitsPerPixel };
    this.moved();
  }

  /** Magnifies about the middle, within the limits that the wheel has. */
  zoomBy(factor: number): void {
    if (factor > 0) this.camera.zoom(factor);
    this.moved();
  }

  /** Shows `bounds`, or every visible layer. */
  fit(bounds?: Bounds): void {
    const target = bounds ?? boundsOfAll(this.stack.filter(({ style }) => style.visible).map(({ file }) => file));
    if (target) this.camera.fit(target);
    this.fitted = { bounds };
    this.redraw();
  }

  toPixel(x: number, y: number): Pixel {
    return this.camera.toPixel(x, y);
  }

  fromPixel(left: number, top: number): [x: number, y: number] {
    return this.camera.toMap(left, top);
  }

  /** What is drawn on top at a pixel, after filters, scaling and thinning. A dot may be a few pixels away. */
  pick(left: number, top: number): Picked | null {
    if (!this.usable()) return null;
    const { gl, camera } = this;
    const [x, y] = [(left * gl.drawingBufferWidth) / camera.width, (top * gl.drawingBufferHeight) / camera.height];
    for (const layer of [...this.stack].reverse()) {
      const row = this.painter.pick(layer, this.frame(), x, y);
      if (row !== null) return { layer, row };
    }
    return null;
  }

  /** Draws a line round one feature or dot, above all layers. */
  highlight(picked: Picked | null): void {
    if (picked?.layer !== this.highlighted?.layer || picked?.row !== this.highlighted?.row) this.redraw();
    this.highlighted = picked;
  }

  /** Draws now. Changes are otherwise drawn by the next animation frame. */
  draw(): void {
    this.due.draw = false;
    if (!this.usable()) return;
    const { gl, painter, highlighted } = this;
    const frame = this.frame();
    const [red, green, blue, alpha] = this.background.map((value) => value / 255);
    gl.viewport(0, 0, gl.drawingBufferWidth, gl.drawingBufferHeight);
    gl.clearColor(red * alpha, green * alpha, blue * alpha, alpha);
    gl.clear(gl.COLOR_BUFFER_BIT);
    for (const layer of this.stack) painter.draw(layer, frame);
    const marked = this.stack.find((layer) => layer === highlighted?.layer);
    if (marked && highlighted) painter.highlight(marked, highlighted.row, frame);

    if (this.shownView === this.camera.view) return;
    this.shownView = this.camera.view;
    this.options.onView?.(this.view);
  }

  /** The picture as a PNG, at the screen's density. */
  toBlob(): Promise<Blob> {
    this.draw();
    return new Promise((resolve, reject) => {
      const failure = new Error('the map has no picture: it was destroyed, or has lost its graphics context');
      if (this.usable()) this.canvas.toBlob((blob) => (blob ? resolve(blob) : reject(failure)));
      else reject(failure);
    });
  }

  /** Frees the GPU's memory and stops listening. The canvas stays, and can take a new map. */
  destroy(): void {
    this.lifetime.abort();
    cancelAnimationFrame(this.due.request);
    this.painter.destroy();
    this.stack = [];
  }

  private listen(signal: AbortSignal): void {
    const { canvas, options } = this;
    const restore = (): void => {
      this.painter = new Painter(this.gl);
      this.redraw();
    };
    // Browsers give a context back only to pages that cancel this event.
    canvas.addEventListener('webglcontextlost', (event) => event.preventDefault(), { signal });
    canvas.addEventListener('webglcontextrestored', restore, { signal });
    watchSize(canvas, () => this.resize() && this.draw(), signal);

    const hovered = (at: Pixel | null): void => {
      this.due.hover = at;
      if (!at) options.onHover?.(null, [0, 0]);
      else if (options.onHover) this.requestFrame();
    };
    const clicked = (at: Pixel): void => options.onClick?.(this.pick(...at), at);
    watchGestures(canvas, this.camera, { moved: () => this.moved(), fit: () => this.fit(), hovered, clicked }, signal);
  }

  /** Returns whether anything changed. */
  private resize(): boolean {
    const { camera, canvas } = this;
    const sizes = (): string => [camera.width, camera.height, canvas.width, canvas.height].join();
    const before = sizes();
    [camera.width, camera.height] = matchScreen(canvas);
    if (sizes() === before) return false;
    if (this.fitted) this.fit(this.fitted.bounds);
    return true;
  }

  private restack(stack: StyledLayer[]): void {
    this.stack = stack;
    this.camera.world = boundsOfAll(stack.map(({ file }) => file));
    if (this.fitted) this.fit(this.fitted.bounds);
    this.redraw();
  }

  private moved(): void {
    this.fitted = null;
    this.redraw();
  }

  private redraw(): void {
    this.due.draw = true;
    this.requestFrame();
  }

  private requestFrame(): void {
    if (this.lifetime.signal.aborted) return;
    this.due.request ||= requestAnimationFrame(() => {
      const { hover } = this.due;
      this.due = { draw: this.due.draw, hover: null, request: 0 };
      if (hover) this.options.onHover?.(this.pick(...hover), hover);
      if (this.due.draw) this.draw();
    });
  }

  private frame(): Frame {
    return this.camera.frame(this.gl.drawingBufferWidth / this.camera.width);
  }

  private usable(): boolean {
    return !this.lifetime.signal.aborted && !this.gl.isContextLost();
  }
}
