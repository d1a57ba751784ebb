import type { Scratch } from '../../../geometry/scratch.js';
import { damaged } from '../../read/damage.js';
import { BlockKind } from '../block.js';
import { Context } from '../mesh-model.js';
import { writeAxis } from './axis.js';
import { toSteps, writeBlock } from './block.js';
import { numberDistinct } from './distinct.js';
import { NumberWriter } from './number-writer.js';
import { TriangleEncoder, type TriangleLayout } from './triangles.js';
import { VertexEncoder } from './vertices.js';

/** Enough for the numbers of most blocks. */
const ROOM_PER_VERTEX = 5;
const ROOM_PER_ROW = 12;

/** The arrays of a `MeshBatch` that a block keeps. Each `…Starts` begins with 0. */
export interface PackableMesh extends TriangleLayout {
  xy: Float64Array;
}

/**
 * One block, with the coordinates rounded to the grid. It unpacks to the same vertices and rings. The triangles come
 * in another order, and where a feature has several vertices at one point, may use another of them.
 */
export function packMesh(mesh: PackableMesh, resolution: number, scratch: Scratch): Uint8Array {
  return scratch.during(() => pack(mesh, resolution, scratch));
}

function pack(mesh: PackableMesh, resolution: number, scratch: Scratch): Uint8Array {
  const rowCount = mesh.vertexStarts.length - 1;
  const vertexCount = mesh.vertexStarts[rowCount];
  const given = mesh.xy.subarray(0, 2 * vertexCount);
  const [x, y] = [0, 1].map((axis) => toSteps(given, resolution, scratch.take(vertexCount), axis));
  const distinct = numberDistinct(x.steps, y.steps, scratch);
  const points = distinct.numbers;
  checkRings(mesh, points);

  const numbers = new NumberWriter(
    Context.Count,
    scratch.take(ROOM_PER_VERTEX * vertexCount + ROOM_PER_ROW * rowCount),
  );
  const [xy, previous] = [scratch.take(2 * vertexCount), scratch.take(vertexCount)];
  for (const [slot, axis] of [x, y].entries()) {
    scratch.during(() => interleave(writeAxis(axis, distinct, numbers, scratch), xy, slot));
  }
  scratch.during(() => {
    const vertices = new VertexEncoder(xy, distinct, previous, numbers, scratch);
    for (let row = 0; row < rowCount; row++) vertices.addRow(mesh, row);
  });
  // The triangles go by the true steps, not by places in a list.
  for (const [slot, { steps }] of [x, y].entries()) interleave(steps, xy, slot);
  const triangles = new TriangleEncoder(
    mesh,
    { xy, points, pointCount: distinct.firsts.length, previous },
    numbers,
    scratch,
  );
  for (let row = 0; row < rowCount; row++) triangles.addRow(row);

  const counts = {
    rowCount,
    ringCount: mesh.ringSizeStarts[rowCount],
    vertexCount,
    triangleCount: mesh.indexStarts[rowCount] / 3,
  };
  const box = { left: x.least, bottom: y.least, width: x.span, height: y.span };
  return writeBlock({ kind: BlockKind.Mesh, resolution, ...counts, ...box }, numbers.finish());
}

/** A block does not store a ring's last vertex. Only a file that another tool has changed can have an open ring. */
function checkRings({ vertexStarts, ringSizes, ringSizeStarts }: PackableMesh, points: Int32Array): void {
  for (let row = 0; row + 1 < vertexStarts.length; row++) {
    for (let ring = ringSizeStarts[row], first = vertexStarts[row]; ring < ringSizeStarts[row + 1]; ring++) {
      if (ringSizes[ring] < 2 || points[first] !== points[first + ringSizes[ring] - 1])
        throw damaged('a ring is not closed');
      first += ringSizes[ring];
    }
  }
}

function interleave(values: Int32Array, xy: Int32Array, slot: number): void {
  for (let i = 0; i < values.length; i++) xy[2 * i + slot] = values[i];
}
