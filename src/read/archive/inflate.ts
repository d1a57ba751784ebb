import { type ByteSource, readBytes } from '../../common/bytes.js';

/** Small, since a piece may unpack to a thousand times its size. */
const PIECE_BYTES = 1 << 15;

/**
 * Feeds the source to one of fflate's streams, and calls `after` with the bytes fed so far after each piece.
 * It stops at the first sign of damage, which the caller's checksum then shows.
 */
export function feed(
  source: ByteSource,
  stream: { push(bytes: Uint8Array, final: boolean): void },
  after?: (fed: number) => void,
): void {
  for (let offset = 0; offset < source.size; offset += PIECE_BYTES) {
    const piece = readBytes(source, offset, PIECE_BYTES);
    try {
      stream.push(piece, false);
    } catch (error) {
      // The library's own errors have a numeric code. A full disk's has a name.
      const isDamage = error instanceof RangeError || typeof (error as { code?: unknown }).code === 'number';
      if (isDamage) return;
      throw error;
    }
    after?.(offset + piece.length);
  }
}
