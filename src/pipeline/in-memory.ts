import type { GeoJSON } from 'geojson';
import { concatBytes, MemorySpool } from '../common/bytes.js';
import type { Notify } from '../common/errors.js';
import type { Writer } from '../format/part.js';
import type { Projector } from '../project/load.js';
import { readObjects } from '../read/objects.js';
import { checkOptions, type Options } from './options.js';
import { placed } from './passes.js';
import type { DecodedJob, Origin } from './source.js';
import { Stages } from './stages.js';

export interface LibraryOptions extends Omit<Options, 'encoding' | 'layer' | 'on'> {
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
    main: objectOrigin(NAME, geojson),
    clip: clip && objectOrigin('clip', clip),
    erase: erase && objectOrigin('erase', erase),
  };
  const { summary, written } = await convertInputs(inputs, options, {
    makeSpool: (name) => new MemorySpool(name),
    notify,
  });
  for (const remark of summary.remarks) notify(`${NAME}: ${remark}`);
  return concatBytes(written.pieces);
}

/** The same stages with nothing to load, for callers that cannot wait. */
export function convertObjectsWith(geojson: object, projector: Projector, writer: Writer): Uint8Array {
  try {
    writer.add(new Stages(projector, 'evenodd').run(jobOf(geojson)));
    return concatBytes(writer.finish().pieces);
  } catch (error) {
    throw placed(error, NAME);
  }
}

function objectOrigin(name: string, geojson: object): Origin {
  return {
    name,
    async open() {
      const job = jobOf(geojson);
      return { crs: job.crs, size: job.size, jobs: () => [job], locate: () => '' };
    },
  };
}

function jobOf(geojson: object): DecodedJob & { crs: string | null } {
  const features = readObjects(geojson);
  return { format: 'decoded', firstRow: 0, size: 1, features, isProjected: false, crs: features.crs };
}
