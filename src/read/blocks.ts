import type { ByteSource } from '../common/bytes.js';

const BLOCK_BYTES = 1 << 18;

/** The source, a block at a time. Each block overwrites the one before. */
export function* blocksOf(source: ByteSource, blockBytes = BLOCK_BYTES): Generator<Uint8Array> {
  const memory = new Uint8Array(Math.min(blockBytes, source.size));
  for (let offset = 0; offset < source.size; offset += blockBytes) {
    const block = memory.subarray(0, Math.min(blockBytes, source.size - offset));
    source.readInto(block, offset);
    yield block;
  }
}

/** The bytes from `start` to `end`, as a source of their own. */
export function sliceOf(source: ByteSource, start: number, end = source.size): ByteSource {
  return {
    name: source.name,
    size: end - start,
    readInto: (target, offset) => source.readInto(target, start + offset),
  };
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

/** One character a byte, for matching signatures and other short runs of ASCII. */
export function byteText(bytes: Uint8Array): string {
  return String.fromCharCode(...bytes);
}
