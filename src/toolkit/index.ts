export { InputError, UsageError } from '../common/errors.js';
export type { FillRule } from '../geometry/fill-rule.js';
export { difference, intersection, slice, union, xor } from './combine.js';
export { convexHull, convexParts } from './convex.js';
export { area, bounds, centroid, isConvex, isSimple, orientation, perimeter } from './measure.js';
export { closestEdge, contains, type EdgeHit, raycast } from './query.js';
export type { FlatPolygon, Point, Polygon, Position, Ring, Shape } from './shape.js';
export { clean, simplify } from './thin.js';
export { type TriangulateOptions, type Triangulation, triangulate } from './triangulate.js';
