/** As `target.set(bytes, at)`, which copies shared memory a word at a time. This is one memcpy. */
export function copyBytes(bytes: Uint8Array, target: ArrayBufferLike, at: number): void {
  if (bytes.length > 0) Buffer.from(target, at, bytes.length).fill(bytes);
}
