// Runs the pipeline with Node's files and threads.
import { setImmediate as pause } from 'node:timers/promises';
import { type Notify, UsageError } from '../common/errors.js';
import type { DotPool } from '../dots/dots-writer.js';
import { type Converted, convertInputs, type Host, type Inputs } from '../pipeline/convert.js';
import type { Dataset } from '../pipeline/input/dataset.js';
import { checkOptions, type Options } from '../pipeline/options.js';
import { Workers } from './threads/pool.js';
import { defaultThreads, workerStarter } from './threads/start.js';
import type { InputFile, Workspace } from './workspace.js';

export interface HostOptions extends Options {
  threads?: number;
  join?: InputFile;
  clip?: InputFile;
  erase?: InputFile;
  /** Stops the conversion, and leaves no output. */
  signal?: AbortSignal;
  /** Told of each automatic choice, and of data that was changed or left out. */
  onNotice?: Notify;
  /** Told the share of each step that is done. */
  onProgress?(step: 'reading' | 'writing', share: number): void;
}

export function checkConvertOptions(options: HostOptions): void {
  checkOptions(options, options.join !== undefined);
  const { threads = 1 } = options;
  if (!Number.isInteger(threads) || threads < 1) throw new UsageError(`--threads must be 1 or more, not ${threads}`);
}

/** The output's pieces last as long as the workspace. */
export async function convertIn(
  workspace: Workspace,
  datasets: Dataset[],
  options: HostOptions & Pick<Inputs, 'needed'>,
): Promise<Converted> {
  const { clip, erase, join, on = '', counts, threads, needed } = options;
  const encoding = options.joinEncoding ?? options.encoding;
  options.signal?.throwIfAborted();
  const table = join === undefined ? join : (await workspace.open(join, 'join')).source;
  const inputs: Inputs = {
    datasets,
    needed,
    clip: clip === undefined ? clip : await workspace.dataset(clip, 'clip', threads),
    erase: erase === undefined ? erase : await workspace.dataset(erase, 'erase', threads),
    join:
      table &&
      (async (pass) => (await import('../read/table/join.js')).loadJoin(table, { on, counts, encoding, ...pass })),
  };
  const workers = new Workers(threads);
  const dotPool = counts && (await startDotPool(workspace, threads));
  try {
    return await convertInputs(inputs, options, { ...nodeHost(workspace, options, workers), dotPool });
  } finally {
    // The workers wind down while the output is written.
    workers.close();
    // If an input has changed, that is also the true cause of any fault that was found in it.
    workspace.checkUnchanged();
  }
}

export function nodeHost(
  workspace: Workspace,
  { threads, signal, onProgress, onNotice = () => {} }: HostOptions,
  workers = new Workers(threads),
): Host {
  workspace.onClose(() => workers.close());
  return {
    makeSpool: workspace.makeSpool,
    notify: onNotice,
    startPool: (request, size) => workers.startPool(request, size),
    async onProgress(share) {
      onProgress?.('reading', share);
      await pause();
      signal?.throwIfAborted();
    },
  };
}

async function startDotPool(workspace: Workspace, threads = defaultThreads()): Promise<DotPool> {
  const dotPool = new (await import('./threads/dot-pool.js')).DotWorkers(threads, await workerStarter());
  workspace.onClose(() => dotPool.close());
  return dotPool;
}
