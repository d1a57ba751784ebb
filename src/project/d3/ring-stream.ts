import type { GeoStream, GeoStreamWrapper } from 'd3-geo';
import type { Polygons } from '../../geometry/polygons.js';
import { PolygonBuilder } from '../../geometry/polygons.js';

/** Sends polygons through a d3 projection's stream, and collects the rings that come out. */
export class RingStream {
  /** Each polygon that is sent adds at most one here, whose rings may be shells or holes, in any order. */
  readonly rings = new PolygonBuilder();
  private readonly sink: GeoStream;

  /** `ySign` multiplies every y that comes out. */
  constructor(
    private readonly projection: GeoStreamWrapper,
    ySign: number,
  ) {
    const { rings } = this;
    const ignore = (): void => {};
    this.sink = {
      point: (x, y) => rings.addVertex(x, ySign * y),
      lineStart: ignore,
      lineEnd: () => rings.endRing(),
      polygonStart: ignore,
      polygonEnd: ignore,
    };
  }

  /** d3 wants shells clockwise, so counter-clockwise ones go backward. */
  send({ xy, ringStarts, polygonStarts }: Polygons, polygon: number, order: 'backward' | 'as given'): void {
    const stream = this.projection.stream(this.sink);
    stream.polygonStart();
    for (let ring = polygonStarts[polygon]; ring < polygonStarts[polygon + 1]; ring++) {
      stream.lineStart();
      const [start, end] = [ringStarts[ring], ringStarts[ring + 1]];
      for (let i = start; i < end; i++) {
        const vertex = order === 'backward' ? start + end - 1 - i : i;
        stream.point(xy[2 * vertex], xy[2 * vertex + 1]);
      }
      stream.lineEnd();
    }
    stream.polygonEnd();
    this.rings.endPolygon();
  }

  /** The image of one point, or null if it is clipped away. */
  sendPoint(x: number, y: number): [number, number] | null {
    const { rings } = this;
    const count = rings.vertexCount;
    this.projection.stream(this.sink).point(x, y);
    const shown = rings.vertexCount > count;
    rings.vertexCount = count;
    return shown ? [rings.xy[2 * count], rings.xy[2 * count + 1]] : null;
  }
}
