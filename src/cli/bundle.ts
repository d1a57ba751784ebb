// What the bundle gives to the two small scripts that load it: the command, and its workers.

export async function main(args: string[]): Promise<number> {
  return (await import('./main.js')).main(args);
}

export async function work(): Promise<void> {
  await import('../node/worker.js');
}
