import { bytesOf } from '../common/bytes.js';

const CRATE_BYTES = 4 << 20;
const ALIGNMENT = 8;

type TypedArray = Uint8Array | Uint32Array | Float64Array;
type TypedArrayClass = new (buffer: ArrayBufferLike, offset: number, length: number) => TypedArray;

/**
 * The free end of some shared memory. Arrays cross between threads in these, and are never transferred: a new buffer
 * for each job costs page faults, and once V8 has seen one buffer detached, it checks every array access for that.
 */
export interface Crate {
  buffer: SharedArrayBuffer;
  used: number;
}

export function newCrate(bytes = CRATE_BYTES): Crate {
  return { buffer: new SharedArrayBuffer(bytes), used: 0 };
}

/** A copy of plain data, with its typed arrays in the crate. One that does not fit gets memory of its own. */
export function pack<T>(value: T, crate: Crate): T {
  if (typeof value !== 'object' || value === null) return value;
  if (ArrayBuffer.isView(value)) return packArray(value as unknown as TypedArray, crate) as T;
  if (Array.isArray(value)) return value.map((item) => pack(item, crate)) as T;
  if (value instanceof Map) return new Map(Array.from(value, ([key, item]) => [key, pack(item, crate)])) as T;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, pack(item, crate)])) as T;
}

function packArray(array: TypedArray, crate: Crate): TypedArray {
  const home = crate.used + array.byteLength <= crate.buffer.byteLength ? crate : newCrate(array.byteLength);
  const copy = new (array.constructor as TypedArrayClass)(home.buffer, home.used, array.length);
  // `set` copies to shared memory a word at a time. This is one memcpy.
  if (array.length > 0) Buffer.from(home.buffer, home.used, array.byteLength).fill(bytesOf(array));
  home.used += Math.ceil(array.byteLength / ALIGNMENT) * ALIGNMENT;
  return copy;
}
