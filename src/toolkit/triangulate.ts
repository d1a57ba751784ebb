import { UsageError } from '../common/errors.js';
import { FILL_RULES, type FillRule } from '../geometry/fill-rule.js';
import type { MeshBatch } from '../geometry/mesh.js';
import { polygonsOf } from '../geometry/mesh-polygons.js';
import { Flag, type PolygonBatch } from '../geometry/polygons.js';
import { Triangulator } from '../triangulate/triangulator.js';
import { readShape, type Shape } from './shape.js';

export interface TriangulateOptions {
  fillRule?: FillRule;
}

export interface Triangulation {
  /** x, y pairs: the rings, each closed. They are not the input's, since repair can add, drop and reorder points. */
  vertices: Float64Array;
  /** Three of `vertices` for each triangle, counter-clockwise. */
  triangles: Uint32Array;
  /** Each ring's vertex count. A shell is counter-clockwise, and its holes, clockwise, follow it. */
  rings: Uint32Array;
  /** Whether the rings crossed, overlapped or nested wrongly. */
  repaired: boolean;
}

/** Triangles that cover what any rings fill, once, and nothing else. */
export function triangulate(shape: Shape, { fillRule = 'evenodd' }: TriangulateOptions = {}): Triangulation {
  if (!FILL_RULES.includes(fillRule)) throw new UsageError(`fillRule is one of ${FILL_RULES.join(', ')}`);
  const { xy, indices, ringSizes, flags } = meshOf(shape, fillRule);
  return { vertices: xy, triangles: indices, rings: ringSizes, repaired: (flags[0] & Flag.Repaired) !== 0 };
}

export function meshOf(shape: Shape, fillRule: FillRule = 'evenodd'): MeshBatch {
  return new Triangulator(fillRule).triangulate(readShape(shape));
}

/** The valid polygons that fill what the shape does. */
export function outlineOf(shape: Shape): PolygonBatch {
  return polygonsOf(meshOf(shape));
}
