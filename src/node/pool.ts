import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import type { Pool } from '../pipeline/schedule.js';
import type { Job } from '../pipeline/source.js';
import type { Plan, Result } from '../pipeline/stages.js';
import { fromFailure, movableBuffers, type Reply } from './messages.js';

/** A thread pays for its start only with this much input to itself. */
const BYTES_PER_THREAD = 3 << 20;
/** With more, the main thread cannot keep up. */
const MOST_DEFAULT_THREADS = 8;
/** A worker is kept this far ahead, so that it never waits for the main thread. One huge job fills its queue. */
const QUEUE_BYTES = 3 << 20;
const QUEUE_JOBS = 4;

interface Waiting {
  size: number;
  resolve(result: Result): void;
  reject(error: unknown): void;
}

/** Null if one thread will do. The main thread is not counted: it only splits the input and spools results. */
export function startPool(plan: Plan, threads = Math.min(availableParallelism(), MOST_DEFAULT_THREADS)): Pool | null {
  const count = Math.min(threads, Math.floor(plan.size / BYTES_PER_THREAD));
  if (count < 2) return null;
  const hands = Array.from({ length: count }, () => new Hand(plan));
  const idlest = (): Hand => hands.reduce((best, hand) => (hand.load < best.load ? hand : best));
  return {
    hasRoom: () => idlest().load < 1,
    run: (job) => idlest().run(job),
    close() {
      for (const hand of hands) hand.close();
    },
  };
}

/** A worker and the jobs that it owes. */
class Hand {
  private readonly worker: Worker;
  private readonly queue: Waiting[] = [];
  private fatal: unknown;

  constructor(plan: Plan) {
    // Flags such as --input-type are for the main script, and would stop a worker from starting.
    this.worker = new Worker(new URL('./worker.js', import.meta.url), { workerData: plan, execArgv: [] });
    this.worker.on('message', (reply: Reply) => {
      const waiting = this.queue.shift();
      if ('result' in reply) waiting?.resolve(reply.result);
      else waiting?.reject(fromFailure(reply.failure));
    });
    this.worker.on('error', (error) => {
      this.fatal = error;
      for (const waiting of this.queue.splice(0)) waiting.reject(error);
    });
  }

  /** 1 when the queue is full. */
  get load(): number {
    return Math.max(
      this.queue.reduce((total, { size }) => total + size, 0) / QUEUE_BYTES,
      this.queue.length / QUEUE_JOBS,
    );
  }

  run(job: Job): Promise<Result> {
    return new Promise((resolve, reject) => {
      if (this.fatal) throw this.fatal;
      this.worker.postMessage(job, movableBuffers([job]));
      this.queue.push({ size: job.size, resolve, reject });
    });
  }

  close(): void {
    void this.worker.terminate();
  }
}
