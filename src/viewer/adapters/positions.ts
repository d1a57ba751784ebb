import { axesOf, type Batch, vertexCount } from '../batch-geometry.js';

/** Writes a batch's points, less `origin`, to the first two of every `size` slots of `target`, with y times `north`. */
export function copyPositions<T extends Float32Array | Float64Array>(
  batch: Batch,
  target: T,
  { size, origin, north }: { size: number; origin: readonly number[]; north: number },
): T {
  const { x, y, step } = axesOf(batch);
  const [originX, originY] = origin;
  for (let vertex = 0, count = vertexCount(batch); vertex < count; vertex++) {
    target[vertex * size] = x[vertex * step] - originX;
    target[vertex * size + 1] = y[vertex * step] * north - originY;
  }
  return target;
}
