import { type MessagePort, parentPort, workerData } from 'node:worker_threads';
import { Stages } from '../pipeline/stages.js';
import { pack } from './crates.js';
import { type Reply, type Request, toFailure } from './messages.js';
import type { Role } from './threads.js';

async function answer(stages: Stages, { job, crate }: Request): Promise<Reply> {
  try {
    await stages.prepare(job);
    return { result: pack(stages.run(job), crate) };
  } catch (error) {
    return { failure: toFailure(error) };
  }
}

function serve(port: MessagePort, stages: Stages): void {
  let previous = Promise.resolve();
  port.on('message', (request: Request) => {
    previous = previous.then(async () => port.postMessage(await answer(stages, request)));
  });
  port.postMessage('ready' satisfies Reply);
}

async function start(port: MessagePort, role: Role): Promise<void> {
  if (role !== 'dots') return serve(port, await Stages.load(role));
  const { DotRing } = await import('./dot-ring.js');
  port.once('message', (shared) => new DotRing(shared).help());
}

if (parentPort) void start(parentPort, workerData);
