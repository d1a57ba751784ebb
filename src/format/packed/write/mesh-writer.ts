import type { Notify } from '../../../common/errors.js';
import { atLeast } from '../../../geometry/arrays.js';
import { GEOMETRY_COLUMNS, PACKED_COLUMNS, PACKED_VERSION, type PackedMetadata } from '../../metadata.js';
import { PropertyColumns } from '../../write/columns.js';
import { Extent } from '../../write/precision.js';
import { SpooledMesh } from '../../write/spooled-mesh.js';
import type { MeshChunk, Writer, Written } from '../../write/writer.js';
import type { PackableMesh } from '../encode/mesh.js';
import { type PackedFileOptions, writePacked } from './file.js';
import { flatColumn } from './flat-column.js';
import type { PackJob } from './packer.js';

/** The `size` that each vertex and each cell adds to a job. */
const WORK_PER_VERTEX = 60;
const WORK_PER_CELL = 15;

interface PackedMeshOptions extends PackedFileOptions {
  dictionaryThreshold?: number;
  crs: string | null;
  notify: Notify;
}

/** Writes meshes that lie on a grid. The batches are those of the indexed layout, and each is one block. */
export class PackedMeshWriter implements Writer {
  private readonly mesh: SpooledMesh;
  private readonly properties: PropertyColumns;
  private readonly extent = new Extent();

  constructor(private readonly options: PackedMeshOptions) {
    this.mesh = new SpooledMesh(options.makeSpool('mesh'), 'indexed', Float64Array);
    this.properties = new PropertyColumns(options.makeSpool);
  }

  add({ mesh, properties }: MeshChunk): void {
    this.properties.add(properties);
    for (let feature = 0; feature < properties.rows; feature++) this.extent.include(mesh.bounds, feature);
    this.mesh.add(mesh);
  }

  finish(): Promise<Written> {
    const { mesh, properties } = this;
    const { resolution, dictionaryThreshold, crs, notify } = this.options;
    const { rows } = properties;
    const { bbox } = this.extent.chooseFormat(64, notify);
    const columns = properties.finish({
      reserved: [...GEOMETRY_COLUMNS, ...PACKED_COLUMNS],
      dictionaryThreshold,
      notify,
    });
    const workOf = (slots: number, count: number): number =>
      (WORK_PER_VERTEX * slots) / 2 + WORK_PER_CELL * count * (columns.length + 1);

    function* jobs(): Generator<PackJob> {
      const reader = new BatchReader(mesh);
      let start = 0;
      do {
        const end = mesh.batchEnd(start, properties.batchEnd(start));
        const batch = reader.read(start, end);
        const flat = columns.map(({ data }) => flatColumn(data(start, end)));
        yield { size: workOf(batch.xy.length, end - start), mesh: batch, columns: flat };
        start = end;
      } while (start < rows);
    }
    const metadata: PackedMetadata = { version: PACKED_VERSION, kind: 'mesh', layout: 'packed', crs, bbox, resolution };
    const fields = columns.map(({ field }) => field);
    const samples = columns.map(({ data }) => data(0, 0));
    const size = workOf(mesh.xy.slotCount, rows);
    return writePacked({ metadata, rows, fields, samples, jobs: jobs(), size }, this.options);
  }
}

/** Reads one batch after another into the same memory. */
class BatchReader {
  private xy: Float64Array = new Float64Array(0);
  private indices: Uint32Array = new Uint32Array(0);

  constructor(private readonly mesh: SpooledMesh) {}

  read(start: number, end: number): PackableMesh {
    const { mesh } = this;
    const vertexStarts = mesh.xy.starts(start, end);
    const indexStarts = mesh.indices.starts(start, end);
    const { items: ringSizes, starts: ringSizeStarts } = mesh.ringSizes.read(start, end);
    this.xy = atLeast(this.xy, 2 * vertexStarts[end - start]);
    this.indices = atLeast(this.indices, indexStarts[end - start]);
    const xy = this.xy.subarray(0, 2 * vertexStarts[end - start]);
    mesh.xy.items.readInto(xy, mesh.xy.firstSlot(start));
    const indices = joined(mesh.indexSlices(start, indexStarts, vertexStarts), this.indices);
    return { xy, vertexStarts, indices, indexStarts, ringSizes, ringSizeStarts };
  }
}

function joined(slices: Iterable<Uint32Array>, target: Uint32Array): Uint32Array {
  let filled = 0;
  for (const slice of slices) {
    target.set(slice, filled);
    filled += slice.length;
  }
  return target.subarray(0, filled);
}
