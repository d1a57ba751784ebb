import { type ByteSource, readBytes } from '../../common/bytes.js';

/** Small, since a piece may unpack to a thousand times its size. */
const PIECE_BYTES = 1 << 15;
/** Sound data gives something for every 64 kB. A stream that has ended too soon only hoards what it is fed. */
const MOST_IDLE_BYTES = 1 << 20;

/**
 * Feeds the source to one of fflate's streams, which writes to `output`, and calls `after` with the bytes fed so
 * far. It stops at the first sign of damage, which the caller's checksum then shows.
 */
export function feed(
  source: ByteSource,
  stream: { push(bytes: Uint8Array, final: boolean): void },
  output: ByteSource,
  after?: (fed: number) => void,
): void {
  for (let offset = 0, idle = 0; offset < source.size && idle < MOST_IDLE_BYTES; offset += PIECE_BYTES) {
    const piece = readBytes(source, offset, PIECE_BYTES);
    const before = output.size;
    try {
      stream.push(piece, false);
    } catch (error) {
      // The library's own errors have a numeric code. A full disk's has a name.
      const isDamage = error instanceof RangeError || typeof (error as { code?: unknown }).code === 'number';
      if (isDamage) return;
      throw error;
    }
    idle = output.size > before ? 0 : idle + piece.length;
    after?.(offset + piece.length);
  }
}
