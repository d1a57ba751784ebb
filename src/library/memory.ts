import { type MakeSpool, MemorySpool } from '../common/bytes.js';
import { UsageError } from '../common/errors.js';

export const makeSpool: MakeSpool = (name) => new MemorySpool(name);

/** Whatever holds bytes, as a Uint8Array over the same memory. */
export function asBytes(source: ArrayBufferView | ArrayBufferLike): Uint8Array {
  if (source instanceof Uint8Array) return source;
  if (ArrayBuffer.isView(source)) return new Uint8Array(source.buffer, source.byteOffset, source.byteLength);
  if (typeof source?.byteLength === 'number') return new Uint8Array(source);
  throw new UsageError(
    'new TriFeather() takes the bytes of a file. For a URL or a Response, use await TriFeather.load(); ' +
      'for GeoJSON, await TriFeather.fromFeatureCollection().',
  );
}
