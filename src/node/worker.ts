import { type MessagePort, parentPort, workerData } from 'node:worker_threads';
import { type Plan, Stages } from '../pipeline/stages.js';
import { pack } from './crates.js';
import { type Reply, type Request, toFailure } from './messages.js';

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

const port = parentPort;
if (port) void Stages.load(workerData as Plan).then((stages) => serve(port, stages));
