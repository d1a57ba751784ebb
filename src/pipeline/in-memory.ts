import type { GeoJSON } from 'geojson';
import { collectBytes, MemorySpool } from '../common/bytes.js';
import type { Notify } from '../common/errors.js';
import type { Writer, Written } from '../format/write/writer.js';
import type { Projector } from '../project/load.js';
import { readObjects } from '../read/objects.js';
import type { Dataset, DecodedChunk } from './input/dataset.js';
import { placed } from './input/passes.js';
import { Projecting } from './jobs/projecting.js';
import { Stages } from './jobs/stages.js';
import { checkOptions, type Options } from './options.js';

export interface LibraryOptions extends Omit<Options, 'encoding' | 'joinEncoding' | 'layer' | 'on'> {
  clip?: GeoJSON;
  erase?: GeoJSON;
  /** Told of each automatic choice, and of features that were repaired or left undrawn. */
  onNotice?: Notify;
}

const NAME = 'GeoJSON';

/** The pipeline, from parsed GeoJSON to a file's bytes. */
export async function convertObjects(geojson: object, options: LibraryOptions): Promise<Uint8Array> {
  checkOptions(options, false);
  const { convertInputs } = await import('./convert.js');
  const { clip, erase, onNotice: notify = () => {} } = options;
  const inputs = {
    datasets: [objectDataset(NAME, geojson)],
    clip: clip && objectDataset('clip', clip),
    erase: erase && objectDataset('erase', erase),
  };
  const { summary, written } = await convertInputs(inputs, options, {
    makeSpool: (name) => new MemorySpool(name),
    notify,
  });
  for (const remark of summary.remarks) notify(`${NAME}: ${remark}`);
  return collectBytes(written.pieces);
}

/** The same stages with nothing to load, for callers that cannot wait. */
export function convertObjectsWith(geojson: object, projector: Projector, writer: Writer<Written>): Uint8Array {
  try {
    writer.add(new Stages(new Projecting(projector, 'evenodd'), 'evenodd').run(chunkOf(geojson)));
    return collectBytes(writer.finish().pieces);
  } catch (error) {
    throw placed(error, NAME);
  }
}

function objectDataset(name: string, geojson: object): Dataset {
  return {
    name,
    async open() {
      const chunk = chunkOf(geojson);
      return { crs: chunk.crs, size: chunk.size, chunks: () => [chunk], locate: () => '' };
    },
  };
}

function chunkOf(geojson: object): DecodedChunk & { crs: string | null } {
  const features = readObjects(geojson);
  return { format: 'decoded', firstRow: 0, size: 1, features, isProjected: false, crs: features.crs };
}
