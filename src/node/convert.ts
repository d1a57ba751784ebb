import { existsSync } from 'node:fs';
import { collectBytes } from '../common/bytes.js';
import { type Notify, UsageError } from '../common/errors.js';
import { type ExportChoices, exportFormatOf } from '../export/formats.js';
import type { Written } from '../format/write/writer.js';
import type { Dataset } from '../pipeline/input/dataset.js';
import { mergedName } from '../pipeline/input/input-rows.js';
import { placed } from '../pipeline/input/passes.js';
import type { Summary } from '../pipeline/rows/tally.js';
import { checkUnusedOptions, settleOptions } from './convert-options.js';
import { checkOutput, type OutputFile, writeOutput } from './files/output.js';
import { chooseOutput, namedFile } from './files/output-name.js';
import { convertIn, type HostOptions } from './host.js';
import { type InputFile, isStandardInput, Workspace } from './workspace.js';

export interface ConvertOptions extends HostOptions, ExportChoices {
  /** A file, a folder or a stream. By default, a file beside the input. An ending such as .geojson exports. */
  output?: OutputFile;
  /** Replace an output of the default name. Without this, the conversion is skipped. */
  force?: boolean;
}

export interface ConvertResult extends Summary {
  /** The output's path, or null for a stream. */
  output: string | null;
  /** The output existed, so nothing was read or written. */
  skipped: boolean;
  /** What the output holds. Absent if it was skipped. */
  kind?: 'mesh' | 'dots';
  /** The output's rows: features, or dots. */
  rows: number;
  /** The output's size in bytes. */
  size: number;
}

const NOTHING_DONE = { features: 0, triangles: 0, repaired: 0, undrawn: 0, rows: 0, size: 0 };

/** Converts one file, or merges a list of them, as the command line does. It prints nothing. */
export async function convert(
  input: InputFile | readonly InputFile[],
  given: ConvertOptions = {},
): Promise<ConvertResult> {
  const options = await settleOptions(given);
  const { signal, onProgress, onNotice, force } = options;
  const inputs: readonly InputFile[] = Array.isArray(input) ? input : [input];
  if (inputs.length === 0) throw new UsageError('the list of inputs is empty');
  const workspace = new Workspace();
  try {
    const { output, isDefault } = chooseOutput(inputs, options);
    const path = typeof output === 'string' ? output : null;
    const datasets: Dataset[] = [];
    for (const [index, file] of inputs.entries()) {
      const unnamed = inputs.length > 1 ? `input ${index + 1}` : 'the input';
      datasets.push(await workspace.dataset(file, isStandardInput(file) ? 'standard input' : unnamed, options.threads));
    }
    const name = mergedName(datasets.map((dataset) => dataset.name));
    checkOutput(output, workspace);
    if (path !== null && isDefault && !force && existsSync(path)) {
      await checkUnusedOptions(options);
      onNotice?.(`${name}: skipped, because ${path} exists. Add --force to replace it`);
      return { ...NOTHING_DONE, remarks: [], output: path, skipped: true };
    }
    const { summary, written, kind } = await convertIn(workspace, datasets, options);
    checkOutput(output, workspace);
    onProgress?.('writing', 0);
    try {
      const pieces = await inOutputFormat(written, options, (notice) => onNotice?.(`${name}: ${notice}`));
      const afterPiece = (): void => onProgress?.('writing', written.progress());
      const size = await writeOutput(output, pieces, { signal, afterPiece });
      return { ...summary, output: path, skipped: false, kind, rows: written.rows, size };
    } catch (error) {
      throw placed(error, name);
    }
  } finally {
    workspace.close();
  }
}

async function inOutputFormat(
  { pieces }: Written,
  options: ConvertOptions,
  notify: Notify,
): Promise<Iterable<Uint8Array>> {
  const format = exportFormatOf(namedFile(options.output) ?? '');
  if (!format) return pieces;
  const { exportFile } = await import('../export/export.js');
  const { openFile } = await import('../format/read/open.js');
  return exportFile(openFile(collectBytes(pieces)), { format, choices: options, notify });
}
