import { UsageError } from '../../common/errors.js';
import type { TriFeather } from '../../library/trifeather.js';
import type { Frame } from '../camera.js';
import { Painter } from '../gl/painter.js';
import { type LayerStyle, type MapLayer, StyledLayer } from '../layer.js';
import { requireWebMercator, WORLD_WIDTH } from './mercator.js';

/** The parts of a MapLibre map that are used. */
interface Host {
  getCanvas(): HTMLCanvasElement;
  getCenter(): { lng: number; lat: number };
  getBounds(): { getWest(): number; getEast(): number };
  getRenderWorldCopies(): boolean;
  triggerRepaint(): void;
}

/** What MapLibre 5 and later pass to `render`. */
interface RenderInput {
  defaultProjectionData: { mainMatrix: ArrayLike<number>; projectionTransition: number };
}

/** A custom layer for `map.addLayer`, which is styled as a `TriMap` layer is. */
export interface MapLibreLayer extends MapLayer {
  readonly id: string;
  readonly type: 'custom';
  readonly renderingMode: '2d';
  /** The row drawn at a mouse event's `point`. */
  pick(point: { x: number; y: number }): number | null;
  onAdd(map: Host, gl: WebGLRenderingContext | WebGL2RenderingContext): void;
  onRemove(): void;
  render(gl: unknown, input: RenderInput): void;
}

/** Draws a Web Mercator file, mesh or dots, on MapLibre's flat map. */
export function mapLibreLayer(file: TriFeather, options: Partial<LayerStyle> & { id?: string } = {}): MapLibreLayer {
  requireWebMercator(file);
  const { id = 'trifeather', ...style } = options;
  let attached: { map: Host; gl: WebGL2RenderingContext; painter: Painter } | null = null;
  let frames: Frame[] = [];
  const layer = new StyledLayer(file, style, () => attached?.map.triggerRepaint());
  const restore = (): void => {
    if (attached) attached.painter = new Painter(attached.gl);
  };

  return {
    id,
    type: 'custom',
    renderingMode: '2d',
    file,
    get style() {
      return layer.style;
    },
    get legend() {
      return layer.legend;
    },
    setStyle: (changes) => layer.setStyle(changes),
    pick({ x, y }) {
      for (const frame of frames) {
        const row = attached?.painter.pick(layer, frame, x * frame.pixelRatio, y * frame.pixelRatio) ?? null;
        if (row !== null) return row;
      }
      return null;
    },
    onAdd(map, gl) {
      if (!('createVertexArray' in gl)) throw new UsageError('this layer needs WebGL2, which the map is not using');
      attached = { map, gl, painter: new Painter(gl) };
      map.getCanvas().addEventListener('webglcontextrestored', restore);
    },
    onRemove() {
      attached?.map.getCanvas().removeEventListener('webglcontextrestored', restore);
      attached?.painter.destroy();
      attached = null;
    },
    render(_, { defaultProjectionData: { mainMatrix, projectionTransition } }) {
      if (!attached) return;
      const { map, gl, painter } = attached;
      const pixelRatio = gl.drawingBufferWidth / map.getCanvas().clientWidth;
      // While the map is a globe, its matrix is for points on a sphere, and would scatter ours.
      frames = projectionTransition > 0 ? [] : framesOf(map, mainMatrix, pixelRatio);
      for (const frame of frames) painter.draw(layer, frame);
    },
  };
}

/** One frame for each copy of the world in sight. `matrix` takes Mercator from 0 to 1, y down, to clip space. */
function framesOf(map: Host, matrix: ArrayLike<number>, pixelRatio: number): Frame[] {
  const { lng, lat } = map.getCenter();
  const east = lng / 360;
  const north = Math.asinh(Math.tan((lat * Math.PI) / 180)) / (2 * Math.PI);
  const [alongX, alongY, constant] = [0, 4, 12].map((at) => [matrix[at], matrix[at + 1], matrix[at + 3]]);
  const fromCenter = [
    ...alongX.map((value) => value / WORLD_WIDTH),
    ...alongY.map((value) => -value / WORLD_WIDTH),
    ...constant.map((value, axis) => value + alongX[axis] * (0.5 + east) + alongY[axis] * (0.5 - north)),
  ];

  const bounds = map.getBounds();
  const sides = map.getRenderWorldCopies() ? [bounds.getWest(), bounds.getEast()] : [0, 0];
  const [first, last] = sides.map((longitude) => Math.round(longitude / 360));
  return Array.from({ length: last - first + 1 }, (_, index) => ({
    origin: [(east - first - index) * WORLD_WIDTH, north * WORLD_WIDTH],
    matrix: fromCenter,
    pixelRatio,
  }));
}
