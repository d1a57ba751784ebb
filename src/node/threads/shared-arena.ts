import { bytesOf } from '../../common/bytes.js';
import { alignedSize, classOf, mapArrays } from '../../common/plain-data.js';
import { copyBytes } from '../copy-bytes.js';

export const ARENA_BYTES = 4 << 20;

/**
 * The free end of some shared memory. Arrays cross between threads in these, and are never transferred: a new buffer
 * for each job costs page faults, and once V8 has seen one buffer detached, it checks every array access for that.
 */
export interface SharedArena {
  buffer: SharedArrayBuffer;
  used: number;
}

export function newArena(bytes: number): SharedArena {
  return { buffer: new SharedArrayBuffer(bytes), used: 0 };
}

/** The room that the typed arrays of plain data take in an arena. */
export function bytesIn(value: unknown): number {
  let bytes = 0;
  mapArrays(value, (array) => {
    bytes += alignedSize(array);
    return array;
  });
  return bytes;
}

/** Plain data that will not change, in shared memory. What is there already is not copied. */
export function shareConstant<T>(value: T): T {
  return mapArrays(value, (array) => (array.buffer instanceof SharedArrayBuffer ? array : share(array, newArena(0))));
}

/** A copy of plain data, with its typed arrays in the arena. One that does not fit gets memory of its own. */
export function share<T>(value: T, arena: SharedArena): T {
  return mapArrays(value, (array) => {
    const home = arena.used + array.byteLength <= arena.buffer.byteLength ? arena : newArena(array.byteLength);
    const copy = new (classOf(array))(home.buffer, home.used, array.length);
    copyBytes(bytesOf(array), home.buffer, home.used);
    home.used += alignedSize(array);
    return copy;
  });
}
