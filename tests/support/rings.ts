import { orient2d } from 'robust-predicates';
import { expect } from 'vitest';
import { PolygonBuilder } from '../../src/geometry/polygons.js';

export const box = (x0, y0, x1, y1) => [
  [x0, y0],
  [x1, y0],
  [x1, y1],
  [x0, y1],
];
export const sum = (values) => values.reduce((a, b) => a + b, 0);
export const cross = (a, b, c) => -orient2d(a[0], a[1], b[0], b[1], c[0], c[1]);
export const edgesOf = (ring) => ring.map((point, i) => [point, ring[(i + 1) % ring.length]]);
export const ringArea = (ring) => sum(edgesOf(ring).map(([a, b]) => cross(ring[0], a, b))) / 2;

/** A small seeded generator of numbers from 0 to 1. */
export function seeded(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  return () => {
    state = (Math.imul(state, 1664525) + 1013904223) | 0;
    return (Math.imul(state ^ (state >>> 16), 0x45d9f3b) >>> 0) / 2 ** 32;
  };
}

/** A batch from features, each a list of polygons. */
export function batchOf(...features) {
  const builder = new PolygonBuilder();
  for (const polygons of features) {
    for (const rings of polygons) {
      for (const ring of rings) {
        for (const [x, y] of ring) builder.addVertex(x, y);
        builder.endRing();
      }
      builder.endPolygon();
    }
    builder.endFeature();
  }
  return builder.finish();
}

const range = (start, end) => Array.from({ length: end - start }, (_, i) => start + i);

export function polygonsOf({ xy, ringStarts, polygonStarts, featureStarts }, feature = 0) {
  const ring = (r) => range(ringStarts[r], ringStarts[r + 1]).map((v) => [xy[2 * v], xy[2 * v + 1]]);
  return range(featureStarts[feature], featureStarts[feature + 1]).map((p) =>
    range(polygonStarts[p], polygonStarts[p + 1]).map(ring),
  );
}

/** A mesh feature's triangles, and its rings without their closing points. */
export function featureOf(mesh, feature = 0) {
  const point = (v) => [mesh.xy[2 * v], mesh.xy[2 * v + 1]];
  let start = mesh.vertexStarts[feature];
  const rings = range(mesh.ringSizeStarts[feature], mesh.ringSizeStarts[feature + 1]).map((r) => {
    const ring = range(start, start + mesh.ringSizes[r]).map(point);
    start += mesh.ringSizes[r];
    expect(ring.pop()).toEqual(ring[0]);
    return ring;
  });
  const triangles = range(mesh.indexStarts[feature] / 3, mesh.indexStarts[feature + 1] / 3).map((t) =>
    [0, 1, 2].map((k) => point(mesh.indices[3 * t + k])),
  );
  return { rings, triangles };
}

/** The oracle: the winding number of a point, by counting the edges that a ray from it meets. */
export function winding(rings, point) {
  let total = 0;
  for (const ring of rings) {
    for (let i = 0; i < ring.length; i++) {
      const [a, b] = [ring[i], ring[(i + 1) % ring.length]];
      if (a[1] <= point[1] && b[1] > point[1] && cross(a, b, point) > 0) total++;
      if (a[1] > point[1] && b[1] <= point[1] && cross(a, b, point) < 0) total--;
    }
  }
  return total;
}

export function distanceToRings(rings, [x, y]) {
  let least = Infinity;
  for (const [[ax, ay], [bx, by]] of rings.flatMap(edgesOf)) {
    const t = Math.max(
      0,
      Math.min(1, ((x - ax) * (bx - ax) + (y - ay) * (by - ay)) / ((bx - ax) ** 2 + (by - ay) ** 2) || 0),
    );
    least = Math.min(least, Math.hypot(x - ax - t * (bx - ax), y - ay - t * (by - ay)));
  }
  return least;
}

/** Points between the rings' vertices, leaving out those so near an edge that rounding a crossing could matter. */
export function samplePoints(rings, count, random = seeded(1)) {
  const points = rings.flat();
  const size = points.reduce((most, [x, y]) => Math.max(most, Math.abs(x), Math.abs(y)), 0);
  const pick = () => points[Math.floor(random() * points.length)];
  return Array.from({ length: points.length && count }, () => {
    const [a, b, c, u, v] = [pick(), pick(), pick(), random() ** 2, random() ** 4];
    return [0, 1].map((k) => a[k] + u * (b[k] - a[k]) + v * (c[k] - a[k]));
  }).filter((point) => distanceToRings(rings, point) > size * 1e-13);
}

/** Triangles that all turn counter-clockwise, and whose unshared edges are the rings', tile the rings exactly. */
export function expectTiling({ rings, triangles }) {
  expect(triangles.filter(([a, b, c]) => !(cross(a, b, c) > 0))).toEqual([]);
  const open = new Map();
  const tally = (a, b, amount) => {
    const [key, sign] = String(a) < String(b) ? [`${a} ${b}`, 1] : [`${b} ${a}`, -1];
    open.set(key, (open.get(key) ?? 0) + sign * amount);
  };
  for (const [a, b] of triangles.flatMap(edgesOf)) tally(a, b, 1);
  for (const [a, b] of rings.flatMap(edgesOf)) tally(a, b, -1);
  expect([...open].filter(([, count]) => count !== 0)).toEqual([]);
}

export function expectCover(triangles, points, isInside) {
  const cover = (point) => triangles.filter((corners) => winding([corners], point) !== 0).length;
  expect(points.filter((point) => cover(point) !== Number(isInside(point)))).toEqual([]);
}
