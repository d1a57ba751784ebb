// The task that any thread can do for a packed file: it packs one batch's geometry, and compresses its columns.

import { bytesOf } from '../../../common/bytes.js';
import type { Job, RunJobs, Task } from '../../../common/task.js';
import { Scratch } from '../../../geometry/scratch.js';
import { packBits, validityOf } from '../../write/arrow-data.js';
import { ROW_CYCLE } from '../container.js';
import { packDots } from '../encode/dots.js';
import { type PackableMesh, packMesh } from '../encode/mesh.js';
import { type FlatColumn, reordered } from './flat-column.js';

export interface PackSetup {
  resolution: number;
  /** Zstandard's. */
  level: number;
}

/** With neither a mesh nor dots, it is a dictionary's values. */
export interface PackJob extends Job {
  mesh?: PackableMesh;
  dots?: { x: Float64Array; y: Float64Array };
  columns: FlatColumn[];
}

export interface PackedBatch {
  rowCount: number;
  nullCounts: number[];
  /** For each column in turn, as Arrow stores them compressed. */
  buffers: Uint8Array[];
  /** The length of the buffers before compression, and of the block among them. */
  contentLength: number;
  blockLength: number;
}

export type RunPack = RunJobs<PackSetup, PackJob, PackedBatch>;

type Compress = (bytes: Uint8Array, level: number) => Uint8Array;

/** The module has one memory, which a second `init` would replace. */
let loading: Promise<Compress> | undefined;

export class Packer implements Task<PackJob, PackedBatch> {
  private readonly scratch = new Scratch();

  private constructor(
    private readonly setup: PackSetup,
    private readonly compress: Compress,
  ) {}

  static async load(setup: PackSetup): Promise<Packer> {
    loading ??= import('@bokuweb/zstd-wasm').then(({ init, compress }) => init().then(() => compress));
    return new Packer(setup, await loading);
  }

  run({ mesh, dots, columns }: PackJob): PackedBatch {
    const { resolution } = this.setup;
    if (mesh)
      return this.batchOf(columns, {
        bytes: packMesh(mesh, resolution, this.scratch),
        rowCount: mesh.vertexStarts.length - 1,
      });
    if (!dots) return this.batchOf(columns);
    const { bytes, order } = packDots(dots, resolution);
    return this.batchOf(
      columns.map((column) => reordered(column, order)),
      { bytes, rowCount: order.length },
    );
  }

  private batchOf(others: FlatColumn[], block?: { bytes: Uint8Array; rowCount: number }): PackedBatch {
    const columns = block ? [...blockColumns(block.bytes, block.rowCount), ...others] : others;
    const validities = columns.map(({ isValid }) => validityOf(isValid));
    const contents = columns.flatMap(({ offsets, values, isBool }, i) => [
      validities[i].nullBitmap ?? new Uint8Array(0),
      ...(offsets ? [bytesOf(offsets)] : []),
      isBool ? packBits(values) : values,
    ]);
    return {
      rowCount: columns[0].isValid.length,
      nullCounts: validities.map(({ nullCount }) => nullCount),
      // The block and the columns that place it gain nothing from a slow search.
      buffers: contents.map((content, i) => this.stored(content, block && i < BLOCK_BUFFERS ? 1 : this.setup.level)),
      contentLength: contents.reduce((total, { length }) => total + length, 0),
      blockLength: block?.bytes.length ?? 0,
    };
  }

  /** Arrow would let a buffer stay plain where that is shorter, but not every reader takes those. */
  private stored(content: Uint8Array, level: number): Uint8Array {
    if (content.length === 0) return content;
    const frame = this.compress(content, level);
    const stored = new Uint8Array(8 + frame.length);
    new DataView(stored.buffer).setUint32(0, content.length, true);
    stored.set(frame, 8);
    return stored;
  }
}

/** Those of `blockColumns`. */
const BLOCK_BUFFERS = 5;

/** `packed_geometry` and `packed_row`. */
function blockColumns(block: Uint8Array, rowCount: number): FlatColumn[] {
  const isValid = new Uint8Array(rowCount).fill(1);
  const offsets = new Int32Array(rowCount + 1).fill(block.length, 1);
  const places = new Uint8Array(rowCount);
  for (let row = 0; row < rowCount; row++) places[row] = row % ROW_CYCLE;
  return [
    { isValid, offsets, values: block.subarray(0, offsets[rowCount]), width: 0, isBool: false },
    { isValid, offsets: null, values: places, width: 1, isBool: false },
  ];
}
