import { readSync, writeSync } from 'node:fs';

/** One system call moves less than 2 GB. */
const MOST_AT_ONCE = 1 << 30;

/** Returns false if the file ends before `target` is full. */
export function readFully(descriptor: number, target: Uint8Array, offset: number): boolean {
  for (let done = 0; done < target.length; ) {
    const count = readSync(descriptor, target, done, Math.min(target.length - done, MOST_AT_ONCE), offset + done);
    if (count === 0) return false;
    done += count;
  }
  return true;
}

export function writeFully(descriptor: number, bytes: Uint8Array): void {
  for (let done = 0; done < bytes.length; ) {
    done += writeSync(descriptor, bytes, done, Math.min(bytes.length - done, MOST_AT_ONCE));
  }
}

/** For names of temporary files, which are opened exclusively, so this need not be hard to guess. */
export function randomSuffix(): string {
  return Math.random().toString(36).slice(2, 10);
}
