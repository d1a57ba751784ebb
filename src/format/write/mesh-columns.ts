import type { Data } from 'apache-arrow';
import { atLeast } from '../../geometry/arrays.js';
import type { Coordinates } from '../read/buffers.js';
import { floatData, listData, tupleData, uint32Data } from './arrow-data.js';
import { SLICE_LENGTH, type SpooledMesh } from './spooled-mesh.js';
import { StreamedBuffer } from './streamed-buffer.js';

/** A spooled mesh as the vertex, triangle and ring columns of a file, for one range of rows after another. */
export class MeshColumns {
  private readonly vertices: StreamedBuffer<Coordinates>;
  private readonly indices = new StreamedBuffer<Uint32Array>(new Uint32Array(0));
  /** For the flat layout, which needs a whole batch's vertices at hand. */
  private flatXy: Coordinates;

  constructor(private readonly mesh: SpooledMesh) {
    this.vertices = new StreamedBuffer(new mesh.ArrayType(0));
    this.flatXy = new mesh.ArrayType(0);
  }

  /** The columns by name, in the file's order. Their vertices and indices are blank until `fillIn`. */
  range(start: number, end: number): Record<string, Data> {
    const { mesh } = this;
    const rows = end - start;
    const vertexStarts = mesh.xy.starts(start, end);
    const indexStarts = mesh.indices.starts(start, end);
    const xy = mesh.vertexSlices(start, vertexStarts[rows]);
    const indices = mesh.indexSlices(start, indexStarts, vertexStarts);
    if (mesh.layout === 'flat') {
      return { vertices: this.points(this.corners(xy, vertexStarts[rows], indices), indexStarts) };
    }
    const rings = mesh.ringSizes.read(start, end);
    return {
      vertices: this.points(xy, vertexStarts),
      triangles: listData(uint32Data(this.indices.standIn(indexStarts[rows], indices)), indexStarts),
      first_vertex: uint32Data(vertexStarts.subarray(0, rows)),
      rings: listData(uint32Data(rings.items), rings.starts),
    };
  }

  /** Takes the pieces of the file that was made from these columns. */
  fillIn(pieces: Iterable<Uint8Array>): Iterable<Uint8Array> {
    return this.vertices.fillIn(this.indices.fillIn(pieces));
  }

  private points(slices: Iterable<Coordinates>, starts: Uint32Array): Data {
    return listData(tupleData(floatData(this.vertices.standIn(2 * starts[starts.length - 1], slices)), 2), starts);
  }

  private *corners(
    vertices: Iterable<Coordinates>,
    count: number,
    indices: Iterable<Uint32Array>,
  ): Generator<Coordinates> {
    this.flatXy = atLeast(this.flatXy, 2 * count);
    let filled = 0;
    for (const slice of vertices) {
      this.flatXy.set(slice, filled);
      filled += slice.length;
    }
    const corners = new this.mesh.ArrayType(2 * SLICE_LENGTH);
    for (const slice of indices) yield gather(this.flatXy, slice, corners);
  }
}

function gather(xy: Coordinates, indices: Uint32Array, corners: Coordinates): Coordinates {
  for (let i = 0; i < indices.length; i++) {
    corners[2 * i] = xy[2 * indices[i]];
    corners[2 * i + 1] = xy[2 * indices[i] + 1];
  }
  return corners.subarray(0, 2 * indices.length);
}
