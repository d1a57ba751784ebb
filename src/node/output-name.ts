import { mkdirSync, statSync } from 'node:fs';
import { basename, dirname, join, sep } from 'node:path';
import { UsageError } from '../common/errors.js';
import type { OutputFile } from './output.js';
import { attempt } from './system-error.js';
import type { InputFile } from './workspace.js';

/** Only these are taken off, since the `.2020` of `tracts.2020` is part of its name. */
const ENDINGS =
  /(\.(json|geojson[ls]?|geojsonseq|ndjson|jsonl|topojson|txt|shp|shx|dbf|prj|cpg|trifeather|feather|arrows?))?(\.(gz|zip))?$/i;

/** A path that ends in a slash means a folder even before it exists. */
export function isFolder(output: OutputFile | undefined): boolean {
  if (typeof output !== 'string') return false;
  if (output.endsWith('/') || output.endsWith(sep)) return true;
  return attempt(output, 'write it', () => statSync(output, { throwIfNoEntry: false }))?.isDirectory() ?? false;
}

/** Where an input's output goes when no file is named: beside it, or in `folder`. */
export function defaultOutput(input: string, isDots: boolean, folder = dirname(input)): string {
  return join(folder, `${basename(input).replace(ENDINGS, '')}${isDots ? '.feather' : '.trifeather'}`);
}

/** Makes the output's folder, if that was what `output` named. */
export function chooseOutput(
  input: InputFile,
  { output, counts }: { output?: OutputFile; counts?: readonly string[] },
): { output: OutputFile; isDefault: boolean } {
  if (output === '') throw new UsageError('the output has an empty name. Give -o a file or a folder');
  if (output !== undefined && !isFolder(output)) return { output, isDefault: false };
  if (typeof input !== 'string') throw new UsageError('an input with no name needs a file or a stream as its output');
  const folder = typeof output === 'string' ? output : undefined;
  if (folder) attempt(folder, 'make the folder', () => mkdirSync(folder, { recursive: true }));
  return { output: defaultOutput(input, counts !== undefined, folder), isDefault: true };
}
