import { type ByteSource, readBytes } from '../../common/bytes.js';
import { InputError } from '../../common/errors.js';
import { MAX_FEATURE_BYTES, megabytes } from '../limits.js';
import { BACKSLASH, CLOSE_BRACE, END, isSpace, OPEN_BRACE, QUOTE } from '../text/ascii.js';
import { Cursor } from './cursor.js';

/** What `objectEnd` gives for an object that the source or the size limit cuts off. */
export const UNCLOSED = -1;

/** Looks at a source of any size through a small window. */
export class Scanner {
  private readonly memory: Uint8Array;
  private readonly words: Int32Array;
  /** Its bytes are the part of `memory` that is filled, and its offset is theirs. */
  private window = new Cursor(new Uint8Array(0));

  constructor(
    private readonly source: ByteSource,
    private readonly windowBytes: number,
  ) {
    this.words = new Int32Array((Math.min(windowBytes, source.size) >> 2) + 1);
    this.memory = new Uint8Array(this.words.buffer);
  }

  byteAt(offset: number): number {
    if (offset >= this.source.size) return END;
    const at = this.show(offset);
    return this.memory[at];
  }

  skipSpace(start: number): number {
    let offset = start;
    while (isSpace(this.byteAt(offset))) offset++;
    return offset;
  }

  /** Where the object that opens at `start` ends. It follows strings and braces alone, and checks nothing. */
  objectEnd(start: number): number {
    const { memory, words } = this;
    const limit = Math.min(this.source.size, start + MAX_FEATURE_BYTES);
    let depth = 0;
    let inString = false;
    for (let offset = start; offset < limit; ) {
      let at = this.show(offset);
      const end = this.window.bytes.length;
      while (at < end) {
        if (inString) {
          const byte = memory[at++];
          if (byte === QUOTE) inString = false;
          else if (byte === BACKSLASH) at++;
          continue;
        }
        const byte = memory[at++];
        if (byte === QUOTE) inString = true;
        else if (byte === OPEN_BRACE) depth++;
        else if (byte === CLOSE_BRACE) {
          if (--depth === 0) return this.window.offset + at;
        } else if ((at & 3) === 0) at = skipPlainWords(words, at >> 2, end >> 2) << 2;
      }
      offset = this.window.offset + at;
    }
    return UNCLOSED;
  }

  /**
   * Calls `read` with a cursor at `offset`. If it runs off the end of the bytes in view, it is called again with
   * four times as many, so it must have no other effect, and must end by taking a bracket, brace or quote.
   */
  parse<T>(offset: number, row: number | undefined, read: (cursor: Cursor) => T): T {
    const at = this.show(offset);
    let cursor = this.window;
    cursor.at = at;
    cursor.depth = 0;
    for (;;) {
      const end = cursor.offset + cursor.bytes.length;
      try {
        cursor.row = row;
        return read(cursor);
      } catch (error) {
        const ranOff = error instanceof InputError && (error.place.offset ?? 0) >= end && end < this.source.size;
        if (!ranOff) throw error;
      }
      if (end - offset >= MAX_FEATURE_BYTES) throw tooLarge(offset, row);
      const length = Math.min(Math.max(4 * (end - offset), this.windowBytes), MAX_FEATURE_BYTES);
      cursor = new Cursor(readBytes(this.source, offset, length), offset);
    }
  }

  /** Brings `offset` into the window, and gives its place there. */
  private show(offset: number): number {
    const at = offset - this.window.offset;
    if (at >= 0 && at < this.window.bytes.length) return at | 0;
    const bytes = this.memory.subarray(0, Math.min(this.windowBytes, this.source.size - offset));
    this.source.readInto(bytes, offset);
    this.window = new Cursor(bytes, offset);
    return 0;
  }
}

export function tooLarge(offset: number, row: number | undefined): InputError {
  const limit = megabytes(MAX_FEATURE_BYTES);
  return new InputError(`this object is larger than the limit of ${limit}. Split it into features`, { offset, row });
}

/** The first word from `start` on that may hold a quote or a brace. Coordinates hold neither. */
function skipPlainWords(words: Int32Array, start: number, end: number): number {
  let index = start;
  for (; index < end; index++) {
    const word = words[index];
    // Both set the top bit of a byte: the first if it is a quote, the second if it is from 0x60 to 0x7f.
    const quotes = ((word ^ 0x22222222) - 0x01010101) | 0;
    const braces = (word << 1) & (word << 2);
    if (((quotes | braces) & 0x80808080) !== 0) break;
  }
  return index;
}
