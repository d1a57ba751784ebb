import { accessSync, closeSync, constants, openSync, realpathSync, renameSync, rmSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { setImmediate as pause } from 'node:timers/promises';
import { UsageError } from '../common/errors.js';
import { randomSuffix, writeFully } from './descriptors.js';
import { attempt, codeOf, explained } from './system-error.js';
import type { Workspace } from './workspace.js';

/** A path, or a stream, which is left open. */
export type OutputFile = string | NodeJS.WritableStream;

interface WriteOptions {
  signal?: AbortSignal;
  afterPiece?(): void;
}

/** How many bytes are written between chances for a signal to be heard. */
const PAUSE_BYTES = 4 << 20;

/** Refuses an output that could not be written, or must not be. Call it before long work, and again after. */
export function checkOutput(output: OutputFile, workspace: Workspace): void {
  if (typeof output !== 'string') return;
  if (workspace.hasOpened(output)) throw new UsageError(`${output} is an input. Name another output with -o`);
  if (!isSpecial(output)) attempt(output, 'write it', () => accessSync(dirname(output), constants.W_OK));
}

/** Returns how many bytes were written. A file appears whole or not at all. */
export async function writeOutput(
  output: OutputFile,
  pieces: Iterable<Uint8Array>,
  options: WriteOptions,
): Promise<number> {
  if (typeof output !== 'string') return writeToStream(output, pieces, options);
  try {
    return await (isSpecial(output) ? writeToFile(output, 'w', pieces, options) : replaceFile(output, pieces, options));
  } catch (error) {
    throw explained(error, output, 'write it');
  }
}

/** A device or a named pipe must be written to, and never replaced. */
function isSpecial(path: string): boolean {
  return attempt(path, 'write it', () => statSync(path, { throwIfNoEntry: false }))?.isFile() === false;
}

async function replaceFile(path: string, pieces: Iterable<Uint8Array>, options: WriteOptions): Promise<number> {
  const target = statSync(path, { throwIfNoEntry: false }) ? realpathSync(path) : path;
  const temporary = join(dirname(target), `.trifeather-${randomSuffix()}.tmp`);
  try {
    const size = await writeToFile(temporary, 'wx', pieces, options);
    renameSync(temporary, target);
    return size;
  } catch (error) {
    rmSync(temporary, { force: true });
    throw error;
  }
}

async function writeToFile(
  path: string,
  flags: string,
  pieces: Iterable<Uint8Array>,
  options: WriteOptions,
): Promise<number> {
  const descriptor = openSync(path, flags);
  try {
    return await pump(pieces, (piece) => writeFully(descriptor, piece), options);
  } finally {
    closeSync(descriptor);
  }
}

async function writeToStream(
  stream: NodeJS.WritableStream,
  pieces: Iterable<Uint8Array>,
  options: WriteOptions,
): Promise<number> {
  // A failure comes to the callback as well. This listener stays if there is one, to take the event that follows.
  const ignore = (): void => {};
  stream.once('error', ignore);
  // The stream may keep what it is given, and a piece may be overwritten, so it gets a copy.
  const write = (piece: Uint8Array): Promise<void> =>
    new Promise((resolve, reject) => stream.write(Buffer.from(piece), (error) => (error ? reject(error) : resolve())));
  try {
    const size = await pump(pieces, write, options);
    stream.off('error', ignore);
    return size;
  } catch (error) {
    throw codeOf(error) === 'EPIPE' ? error : explained(error, 'the output', 'write it');
  }
}

async function pump(
  pieces: Iterable<Uint8Array>,
  write: (piece: Uint8Array) => void | Promise<void>,
  { signal, afterPiece }: WriteOptions,
): Promise<number> {
  let size = 0;
  let pauseAt = PAUSE_BYTES;
  for (const piece of pieces) {
    await write(piece);
    size += piece.length;
    afterPiece?.();
    if (size < pauseAt) continue;
    pauseAt = size + PAUSE_BYTES;
    await pause();
    signal?.throwIfAborted();
  }
  return size;
}
