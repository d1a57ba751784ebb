import { readBytes } from '../common/bytes.js';
import { isArrow } from '../format/arrow/signature.js';
import type { Part } from '../format/part.js';
import type { Chunk, FeatureBatch, Input, Layer, ReadOptions } from '../read/layer.js';
import { openLayer } from '../read/open.js';

/** Features that need no decoding. */
export interface DecodedJob {
  format: 'decoded';
  firstRow: number;
  /** The bytes of input that they stand for. */
  size: number;
  features: FeatureBatch;
  isProjected: boolean;
}

/** A run of features for any thread to work on. */
export type Job = Chunk | DecodedJob;

/** An input of any kind, opened for one pass. */
export interface Source extends Omit<Layer, 'chunks'> {
  jobs(): Iterable<Job>;
  /** The triangles that a trifeather file already holds. */
  stored?(options: { rings: boolean }): Iterable<Part>;
}

/** An input that can be opened again. */
export interface Origin {
  name: string;
  open(options: ReadOptions): Promise<Source>;
}

export function fileOrigin(input: Input): Origin {
  return {
    name: input.source.name,
    async open(options) {
      if (isArrow(readBytes(input.source, 0, 8))) {
        return (await import('./stored-source.js')).openStored(input.source, options.notify);
      }
      const layer = await openLayer(input, options);
      const { crs, crsFile, size } = layer;
      return { crs, crsFile, size, jobs: () => layer.chunks(), locate: (offset) => layer.locate(offset) };
    },
  };
}
