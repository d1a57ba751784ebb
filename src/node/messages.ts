import { InputError, type Learned, type Place, StartOver, UsageError } from '../common/errors.js';
import type { Result } from '../pipeline/stages.js';

/** A copy between threads keeps neither an error's class nor its fields, so ours travel taken apart. */
type Failure =
  | { kind: 'input'; message: string; place: Place }
  | { kind: 'usage'; message: string }
  | { kind: 'start over'; learned: Learned }
  | { kind: 'other'; error: unknown };

/** A worker answers each job with one of these, in order. */
export type Reply = { result: Result } | { failure: Failure };

export function toFailure(error: unknown): Failure {
  if (error instanceof InputError) return { kind: 'input', message: error.message, place: error.place };
  if (error instanceof UsageError) return { kind: 'usage', message: error.message };
  return error instanceof StartOver ? { kind: 'start over', learned: error.learned } : { kind: 'other', error };
}

export function fromFailure(failure: Failure): unknown {
  if (failure.kind === 'input') return new InputError(failure.message, failure.place);
  if (failure.kind === 'usage') return new UsageError(failure.message);
  return failure.kind === 'start over' ? new StartOver(failure.learned) : failure.error;
}

/** Smaller buffers are quicker to copy than to move. */
const MOVE_FROM = 4096;

/** The large buffers under the objects' own typed arrays, to be moved to the other thread. */
export function movableBuffers(objects: (object | null)[]): ArrayBuffer[] {
  const views = objects.flatMap((object) => Object.values(object ?? {})).filter(ArrayBuffer.isView);
  return [...new Set(views.map(({ buffer }) => buffer as ArrayBuffer))].filter(
    ({ byteLength }) => byteLength >= MOVE_FROM,
  );
}
