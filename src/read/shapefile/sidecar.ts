import type { ByteSource } from '../../common/bytes.js';
import { sliceOf } from '../blocks.js';
import { readText } from '../encoding.js';

/** The longest real .prj has a few thousand bytes. */
const MOST_BYTES = 1 << 20;

/** The text of a .prj or .cpg. Only names in them are ever more than ASCII, so a guess needs no notice. */
export async function readSidecar(source: ByteSource): Promise<string> {
  const text = await readText(sliceOf(source, 0, Math.min(source.size, MOST_BYTES)), { notify: () => {} });
  return text.replaceAll('\0', '').replaceAll('\x1a', '').trim();
}
