import type { Bounds } from '../../geometry/mesh.js';
import type { TriFeather } from '../../library/trifeather.js';
import { axesOf, drawnBatches, northSign, vertexCount } from '../batch-geometry.js';

const SAMPLE_SIZE = 20_000;
/** Outliers are at most this share of the vertices, beyond a gap of over half the map's width. */
const OUTLYING_SHARE = 0.05;

/**
 * The bounds of the main part of a map that has a few far outliers to the east or west, else undefined.
 * In Web Mercator, Guam and the last Aleutians would otherwise make the United States a speck in one corner.
 */
export function mainPart(files: readonly TriFeather[]): Bounds | undefined {
  const points = samplePoints(files).sort((a, b) => a[0] - b[0]);
  const xs = points.map(([x]) => x);
  const cut = xs.findIndex((x, index) => x - xs[index - 1] > (xs[xs.length - 1] - xs[0]) / 2);
  if (cut < 0 || Math.min(cut, xs.length - cut) > OUTLYING_SHARE * xs.length) return undefined;
  const kept = cut > xs.length / 2 ? points.slice(0, cut) : points.slice(cut);
  const ys = kept.map(([, y]) => y).sort((a, b) => a - b);
  return [kept[0][0], ys[0], kept[kept.length - 1][0], ys[ys.length - 1]];
}

function samplePoints(files: readonly TriFeather[]): [number, number][] {
  const batches = files.flatMap((file) => drawnBatches(file).map((batch) => ({ batch, north: northSign(file) })));
  const stride = Math.ceil(batches.reduce((sum, { batch }) => sum + vertexCount(batch), 0) / SAMPLE_SIZE);
  const points: [number, number][] = [];
  for (const { batch, north } of batches) {
    const { x, y, step } = axesOf(batch);
    for (let i = 0; i < x.length; i += step * stride) points.push([x[i], y[i] * north]);
  }
  return points;
}
