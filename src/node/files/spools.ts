import { closeSync, openSync, unlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { MemorySpool, type Spool } from '../../common/bytes.js';
import { copyBytes } from '../copy-bytes.js';
import { randomSuffix, readFully, writeFully } from './descriptors.js';
import { attempt } from './system-error.js';

/** What all of a conversion's spools may hold in memory together. */
const MEMORY_BUDGET = 8 << 20;
const BLOCK_BYTES = 1 << 18;
export const TEMPORARY_ACTION = 'use this folder (TMPDIR) for temporary files';

/** Makes a conversion's spools, and frees them. */
export class Spools {
  private readonly files = new Set<FileSpool>();

  constructor(
    private budget = MEMORY_BUDGET,
    private readonly blockBytes = BLOCK_BYTES,
  ) {}

  /** The spool's first bytes stay in memory. From the moment that the budget is spent, the rest go to a file. */
  make(name: string): Spool {
    const head = new MemorySpool(name);
    const tail = new FileSpool(name, this.blockBytes);
    const spool = {
      name,
      size: 0,
      append: (bytes: Uint8Array): void => {
        if (tail.size === 0 && bytes.length <= this.budget) {
          this.budget -= bytes.length;
          head.append(bytes);
        } else {
          this.files.add(tail);
          tail.append(bytes);
        }
        spool.size += bytes.length;
      },
      readInto: (target: Uint8Array, offset: number): void => {
        const inHead = Math.max(0, Math.min(target.length, head.size - offset));
        if (inHead > 0) head.readInto(inHead === target.length ? target : target.subarray(0, inHead), offset);
        if (inHead < target.length) tail.readInto(target.subarray(inHead), offset + inHead - head.size);
      },
      free: (): void => {
        this.budget += head.size;
        head.free();
        tail.free();
        this.files.delete(tail);
      },
    };
    return spool;
  }

  close(): void {
    for (const file of this.files) file.free();
    this.files.clear();
  }
}

/** A temporary file, written in whole blocks, which the system caches in half the time of odd pieces. */
class FileSpool implements Spool {
  size = 0;
  private readonly folder = tmpdir();
  private descriptor?: number;
  /** Holds the bytes after the last whole block. */
  private block?: Uint8Array;

  constructor(
    readonly name: string,
    private readonly blockBytes: number,
  ) {}

  append(bytes: Uint8Array): void {
    const { blockBytes } = this;
    this.block ??= new Uint8Array(blockBytes);
    for (let done = 0; done < bytes.length; ) {
      const used = this.size % blockBytes;
      const piece = bytes.subarray(done, done + blockBytes - used);
      if (piece.length === blockBytes) {
        this.write(piece);
      } else {
        copyBytes(piece, this.block.buffer, used);
        if (used + piece.length === blockBytes) this.write(this.block);
      }
      done += piece.length;
      this.size += piece.length;
    }
  }

  readInto(target: Uint8Array, offset: number): void {
    const { descriptor, block } = this;
    const written = this.size - (this.size % this.blockBytes);
    const inFile = Math.max(0, Math.min(target.length, written - offset));
    if (descriptor !== undefined && inFile > 0) {
      attempt(this.folder, TEMPORARY_ACTION, () => readFully(descriptor, target.subarray(0, inFile), offset));
    }
    if (block && inFile < target.length) {
      target.set(block.subarray(offset + inFile - written, offset + target.length - written), inFile);
    }
  }

  free(): void {
    if (this.descriptor !== undefined) closeSync(this.descriptor);
    this.descriptor = this.block = undefined;
    this.size = 0;
  }

  private write(block: Uint8Array): void {
    this.descriptor ??= openTemporaryFile();
    const { descriptor } = this;
    attempt(this.folder, TEMPORARY_ACTION, () => writeFully(descriptor, block));
  }
}

/** The file loses its name at once, so the system frees it however the process ends. The caller closes it. */
export function openTemporaryFile(): number {
  const path = join(tmpdir(), `trifeather-${randomSuffix()}`);
  return attempt(tmpdir(), TEMPORARY_ACTION, () => {
    const descriptor = openSync(path, 'wx+', 0o600);
    unlinkSync(path);
    return descriptor;
  });
}
