/** Bytes that can be read in any order, and again: a file, an array, or a spool. */
export interface ByteSource {
  /** What messages call it. */
  readonly name: string;
  readonly size: number;
  /** Set if the bytes are those of a whole file on the disk. */
  readonly path?: string;
  /** Fills `target` from `offset`. The caller keeps `offset + target.length` within `size`. */
  readInto(target: Uint8Array, offset: number): void;
}

/** Append-only scratch space. Under Node it moves to a temporary file past a memory budget. */
export interface Spool extends ByteSource {
  /** Copies `bytes` to the end, so the caller may reuse them. */
  append(bytes: Uint8Array): void;
  /** Gives its memory and disk back early. It must not be used afterwards. */
  free(): void;
}

/** Makes a spool. Whoever provides the function frees its spools when the conversion ends. */
export type MakeSpool = (name: string) => Spool;

/** A fresh copy of up to `length` bytes, fewer at the end of the source. */
export function readBytes(source: ByteSource, offset: number, length: number): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(Math.max(0, Math.min(length, source.size - offset)));
  source.readInto(bytes, offset);
  return bytes;
}

export function memorySource(name: string, bytes: Uint8Array): ByteSource {
  return {
    name,
    size: bytes.length,
    readInto: (target, offset) => target.set(bytes.subarray(offset, offset + target.length)),
  };
}

/** The bytes under a typed array, without a copy. */
export function bytesOf(view: ArrayBufferView): Uint8Array {
  return new Uint8Array(view.buffer, view.byteOffset, view.byteLength);
}

export function concatBytes(parts: readonly Uint8Array[]): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(parts.reduce((sum, { length }) => sum + length, 0));
  let offset = 0;
  for (const part of parts) {
    bytes.set(part, offset);
    offset += part.length;
  }
  return bytes;
}

/** As `concatBytes`, for pieces that come one at a time, each of which may overwrite the one before. */
export function collectBytes(pieces: Iterable<Uint8Array>): Uint8Array<ArrayBuffer> {
  const spool = new MemorySpool('');
  for (const piece of pieces) spool.append(piece);
  return readBytes(spool, 0, spool.size);
}

const PAGE = 1 << 20;

export class MemorySpool implements Spool {
  size = 0;
  private readonly pages: Uint8Array[] = [];

  constructor(readonly name: string) {}

  append(bytes: Uint8Array): void {
    for (let done = 0; done < bytes.length; ) {
      const used = this.size % PAGE;
      if (used === 0) this.pages.push(new Uint8Array(PAGE));
      const piece = bytes.subarray(done, done + PAGE - used);
      this.pages[this.pages.length - 1].set(piece, used);
      done += piece.length;
      this.size += piece.length;
    }
  }

  readInto(target: Uint8Array, offset: number): void {
    for (let done = 0; done < target.length; ) {
      const start = (offset + done) % PAGE;
      const piece = this.pages[Math.floor((offset + done) / PAGE)].subarray(start, start + target.length - done);
      target.set(piece, done);
      done += piece.length;
    }
  }

  free(): void {
    this.pages.length = this.size = 0;
  }
}
