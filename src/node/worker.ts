import { type MessagePort, parentPort, workerData } from 'node:worker_threads';
import type { Job } from '../pipeline/source.js';
import { type Plan, Stages } from '../pipeline/stages.js';
import { movableBuffers, type Reply, toFailure } from './messages.js';

async function answer(port: MessagePort, stages: Stages, job: Job): Promise<void> {
  try {
    await stages.prepare(job);
    const result = stages.run(job);
    const { ids, columns } = result.properties;
    port.postMessage({ result } satisfies Reply, movableBuffers([result.mesh, ids, ...columns.values()]));
  } catch (error) {
    port.postMessage({ failure: toFailure(error) } satisfies Reply);
  }
}

async function serve(port: MessagePort, plan: Plan): Promise<void> {
  const stages = await Stages.load(plan);
  let previous = Promise.resolve();
  port.on('message', (job: Job) => {
    previous = previous.then(() => answer(port, stages, job));
  });
}

if (parentPort) await serve(parentPort, workerData);
