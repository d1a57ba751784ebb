import type { Worker } from 'node:worker_threads';
import type { Job } from '../../common/task.js';
import type { Held, Pool } from '../../pipeline/jobs/schedule.js';
import type { TaskRequest } from '../../pipeline/jobs/tasks.js';
import { fromFailure, type JobRequest, type Reply, type Request } from './messages.js';
import { ARENA_BYTES, bytesIn, newArena, type SharedArena, share, shareConstant } from './shared-arena.js';
import { defaultThreads, workerStarter } from './start.js';

/** Each thread compiles the hot code anew, which pays only with this much input to itself. */
const BYTES_PER_THREAD = 16 << 20;
/** The same, for threads that were asked for. */
const BYTES_PER_ASKED_THREAD = 2 << 20;

/** A job and its result seldom take more than this many times the job's bytes. */
const ROOM_FOR_RESULT = 3;

interface Waiting {
  size: number;
  resolve(result: unknown): void;
  reject(error: unknown): void;
}

/** Starts workers as they are needed, and keeps them from one task to the next, with the code that they have compiled. */
export class Workers {
  private readonly idle: PoolWorker[] = [];
  private readonly spareArenas: SharedArena[] = [];
  private isClosed = false;

  /** The main thread counts as one of `threads`. */
  constructor(private readonly threads?: number) {}

  /** Null if the main thread will do. */
  async startPool(request: TaskRequest, size: number): Promise<Pool<unknown> | null> {
    const { threads, idle } = this;
    const count = threads
      ? Math.min(threads, Math.floor(size / BYTES_PER_ASKED_THREAD))
      : Math.min(defaultThreads(), Math.floor(size / BYTES_PER_THREAD));
    if (count < 2) return null;
    const startWorker = await workerStarter();
    const task = shareConstant(request);
    const workers = Array.from({ length: count - 1 }, () => idle.pop() ?? new PoolWorker(startWorker('tasks')));
    for (const worker of workers) worker.load(task);
    return new WorkerPool(workers, this.spareArenas, (worker) => this.takeBack(worker));
  }

  close(): void {
    this.isClosed = true;
    for (const worker of this.idle.splice(0)) worker.close();
  }

  private takeBack(worker: PoolWorker): void {
    if (worker.isFree && !this.isClosed) {
      worker.load(null);
      this.idle.push(worker);
    } else {
      worker.close();
    }
  }
}

class WorkerPool implements Pool<unknown> {
  constructor(
    private readonly workers: PoolWorker[],
    private readonly spareArenas: SharedArena[],
    private readonly giveBack: (worker: PoolWorker) => void,
  ) {}

  get threads(): number {
    return this.workers.length;
  }

  backlog(): number {
    return this.idlest().backlog;
  }

  async run(job: Job): Promise<Held<unknown>> {
    const arena = this.takeArena(bytesIn(job), ROOM_FOR_RESULT);
    return this.held(await this.idlest().run({ job: share(job, arena), arena }), arena);
  }

  hold(result: unknown): Held<unknown> {
    const arena = this.takeArena(bytesIn(result));
    return this.held(share(result, arena), arena);
  }

  listen(): Promise<void> {
    return new Promise((resolve) => setImmediate(resolve));
  }

  close(): void {
    this.workers.forEach(this.giveBack);
  }

  private idlest(): PoolWorker {
    return this.workers.reduce((best, worker) => (worker.backlog < best.backlog ? worker : best));
  }

  /** The smallest that is spare, so that a large one is kept for the next large job. Room that is not touched costs nothing. */
  private takeArena(bytes: number, room = 1): SharedArena {
    const { spareArenas } = this;
    spareArenas.sort((one, other) => other.buffer.byteLength - one.buffer.byteLength);
    const index = spareArenas.findLastIndex(({ buffer }) => buffer.byteLength >= room * bytes);
    return index >= 0
      ? spareArenas.splice(index, 1)[0]
      : newArena(Math.max(ARENA_BYTES, Math.ceil(1.25 * room * bytes)));
  }

  private held(result: unknown, { buffer }: SharedArena): Held<unknown> {
    return { result, release: () => this.spareArenas.push({ buffer, used: 0 }) };
  }
}

/** A worker and the jobs that it owes. */
class PoolWorker {
  private readonly queue: Waiting[] = [];
  private hasStarted = false;
  private isDead = false;

  constructor(private readonly worker: Worker) {
    worker.on('message', (reply: Reply) => {
      this.hasStarted = true;
      if (reply === 'loaded') return;
      const waiting = this.queue.shift();
      if ('result' in reply) waiting?.resolve(reply.result);
      else waiting?.reject(fromFailure(reply.failure));
    });
    worker.on('error', (error) => {
      this.isDead = true;
      for (const waiting of this.queue.splice(0)) waiting.reject(error);
    });
  }

  get isFree(): boolean {
    return !this.isDead && this.queue.length === 0;
  }

  /** Infinite until the worker has loaded its first task, and after it has died, so that the others take the jobs. */
  get backlog(): number {
    return this.hasStarted && !this.isDead ? this.queue.reduce((total, { size }) => total + size, 0) : Infinity;
  }

  /** Null lets go of the last task's memory. */
  load(task: TaskRequest | null): void {
    this.worker.postMessage({ task } satisfies Request);
  }

  run(request: JobRequest): Promise<unknown> {
    return new Promise((resolve, reject) => {
      this.worker.postMessage(request);
      this.queue.push({ size: request.job.size, resolve, reject });
    });
  }

  close(): void {
    void this.worker.terminate();
  }
}
