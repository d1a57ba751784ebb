// Every kind of work that is shared among threads, under the name by which a worker is told to load it.
import type { Job, RunJobs, Task } from '../../common/task.js';
import type { ArcSetup } from '../../edit/simplifying/arc-simplifier.js';
import type { PackSetup } from '../../format/packed/write/packer.js';
import { TILE_TASKS } from '../../tiles/tasks.js';
import type { OutliningPlan } from './outlining.js';
import { Projecting } from './projecting.js';
import { type Pool, runHere, Scheduler } from './schedule.js';
import { Stages } from './stages.js';

const TASKS = {
  project: Projecting.load,
  triangulate: Stages.load,
  outline: async (plan: OutliningPlan) => (await import('./outlining.js')).Outlining.load(plan),
  survey: async (plan: OutliningPlan) => (await import('./outlining.js')).loadSurveying(plan),
  simplify: async (setup: ArcSetup) =>
    new (await import('../../edit/simplifying/arc-simplifier.js')).ArcSimplifier(setup),
  pack: async (setup: PackSetup) => (await import('../../format/packed/write/packer.js')).Packer.load(setup),
  ...TILE_TASKS,
};

type TaskName = keyof typeof TASKS;

type RunnerOf<Name extends TaskName> = (typeof TASKS)[Name] extends (
  setup: infer Setup,
) => Promise<Task<infer Given, infer Result>>
  ? RunJobs<Setup, Given, Result>
  : never;

/** A function for each task, which does its jobs. */
export type Runners = { [Name in TaskName]: RunnerOf<Name> };

export interface TaskRequest {
  name: TaskName;
  setup: unknown;
}

/** What running tasks needs from the place where the pipeline runs. */
export interface TaskHost {
  /** Null if jobs of this total size are not worth the threads. */
  startPool?(request: TaskRequest, size: number): Promise<Pool<unknown> | null>;
  /** Told the share of a task's jobs that is done. It may throw, to stop the work. */
  onProgress?(share: number): void | Promise<void>;
}

export function loadTask({ name, setup }: TaskRequest): Promise<Task<Job, unknown>> {
  return TASKS[name](setup as never);
}

/** A host that is told of this work's progress as the stretch from `start` to `end` of a larger one. */
export function hostForStretch(host: TaskHost, start: number, end: number): TaskHost {
  return { startPool: host.startPool, onProgress: (share) => host.onProgress?.(start + share * (end - start)) };
}

/** How many tasks will run is not always known, so each takes `portion` of the progress that is left. */
export function makeRunners(host: TaskHost, portion = 1): Runners {
  let left = 1;
  const nextHost = (): TaskHost => {
    const start = 1 - left;
    left *= 1 - portion;
    return hostForStretch(host, start, 1 - left);
  };
  const runnerOf =
    (name: TaskName): RunJobs<unknown, Job, unknown> =>
    (setup, jobs, size) =>
      runJobs({ name, setup }, { jobs, size }, nextHost());
  return Object.fromEntries(Object.keys(TASKS).map((name) => [name, runnerOf(name as TaskName)])) as unknown as Runners;
}

async function* runJobs(
  request: TaskRequest,
  { jobs, size }: { jobs: Iterable<Job>; size: number },
  host: TaskHost,
): AsyncGenerator<unknown> {
  const pool = await host.startPool?.(request, size);
  try {
    const task = await loadTask(request);
    let done = 0;
    for await (const finished of pool ? new Scheduler(jobs, task, pool, size).results() : runHere(jobs, task)) {
      yield finished.result;
      done += finished.size;
      await host.onProgress?.(Math.min(1, done / size));
    }
  } finally {
    pool?.close();
  }
}
