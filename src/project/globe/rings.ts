import { writeBounds } from '../../geometry/measures.js';
import type { Bounds } from '../../geometry/mesh.js';
import type { PolygonBuilder, Polygons } from '../../geometry/polygons.js';
import type { Overlay } from '../../overlay/overlay.js';

/** A box as a counter-clockwise ring. */
export function boxRing([west, south, east, north]: Bounds): Float64Array {
  return Float64Array.of(west, south, east, south, east, north, west, north);
}

export function writePolygonBounds(polygons: Polygons, polygon: number, bounds: Float64Array): void {
  const { xy, ringStarts, polygonStarts } = polygons;
  writeBounds(xy, ringStarts[polygonStarts[polygon]], ringStarts[polygonStarts[polygon + 1]], bounds);
}

/** Adds a ring to the overlay's first operand, moved east by `shift`. */
export function addShiftedRing(overlay: Overlay, { xy, ringStarts }: Polygons, ring: number, shift: number): void {
  const copy = xy.slice(2 * ringStarts[ring], 2 * ringStarts[ring + 1]);
  for (let i = 0; i < copy.length; i += 2) copy[i] += shift;
  overlay.addRing(copy, 0, copy.length / 2);
}

/** Forgets the polygons from `polygon` on, and any rings that follow them. */
export function dropPolygonsFrom(builder: PolygonBuilder, polygon: number): void {
  builder.polygonCount = polygon;
  builder.ringCount = builder.polygonStarts[polygon];
  builder.vertexCount = builder.ringStarts[builder.ringCount];
}

export const inBoth = (first: number, second: number): boolean => first !== 0 && second !== 0;

export function allFinite(xy: Float64Array, start: number, end: number): boolean {
  let sum = 0;
  for (let i = 2 * start; i < 2 * end; i += 2) sum += xy[i] + xy[i + 1];
  return Number.isFinite(sum);
}

/** Moves the finite vertices to the front of the range, and returns their end. */
export function keepFinite(xy: Float64Array, start: number, end: number): number {
  let kept = start;
  for (let i = start; i < end; i++) {
    if (!Number.isFinite(xy[2 * i] + xy[2 * i + 1])) continue;
    xy[2 * kept] = xy[2 * i];
    xy[2 * kept++ + 1] = xy[2 * i + 1];
  }
  return kept;
}
