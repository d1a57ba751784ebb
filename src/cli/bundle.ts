// What the bundle gives to the two small scripts that load it: the command, and its workers.

export { main } from './main.js';

export async function work(): Promise<void> {
  await import('../node/worker.js');
}
