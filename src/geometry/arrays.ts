type NumberArray = Float64Array | Float32Array | Uint32Array | Int32Array | Int16Array | Uint16Array | Uint8Array;

const SHARED_FROM = 1 << 20;

/** `array` if it has `length` slots, else a longer copy. Growth is geometric, so appending is linear. */
export function grown<T extends NumberArray>(array: T, length: number): T {
  if (array.length >= length) return array;
  const longer = allocateLike(array, Math.max(length, array.length * 2));
  longer.set(array);
  return longer;
}

/**
 * `array` if it has `length` slots, else a longer one. For scratch space, whose contents need not survive.
 * The spare half costs nothing until it is touched, and saves touching new memory for the next larger use.
 */
export function atLeast<T extends NumberArray>(array: T, length: number): T {
  return array.length >= length ? array : allocateLike(array, length + Math.floor(length / 2) + 16);
}

export type Allocate = (bytes: number) => ArrayBufferLike;

export const plainMemory: Allocate = (bytes) => new ArrayBuffer(bytes);

/**
 * Memory for a whole map's data, which threads can then read without a copy. V8 is slow to free shared memory, so a
 * small request gets the plain kind.
 */
export function shareableMemory(bytes: number): ArrayBufferLike {
  return bytes >= SHARED_FROM && globalThis.SharedArrayBuffer ? new SharedArrayBuffer(bytes) : new ArrayBuffer(bytes);
}

/** Adds `shift` to each of `values`, and puts the sums at the start of `target`, which may be the same array. */
export function copyShifted(values: Uint32Array, shift: number, target: Uint32Array): void {
  for (let i = 0; i < values.length; i++) target[i] = values[i] + shift;
}

function allocateLike<T extends NumberArray>(array: T, length: number): T {
  return new (array.constructor as new (length: number) => T)(length);
}
