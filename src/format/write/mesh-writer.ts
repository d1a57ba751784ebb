import { type Data, Field } from 'apache-arrow';
import type { MakeSpool } from '../../common/bytes.js';
import type { Notify } from '../../common/errors.js';
import { ValueSpool } from '../../common/value-spool.js';
import type { MeshBatch } from '../../geometry/mesh.js';
import { Float32Mender } from '../../triangulate/float32/mender.js';
import { FORMAT_VERSION, GEOMETRY_COLUMNS, type MeshLayout, type MeshMetadata } from '../metadata.js';
import { PropertyColumns } from './columns.js';
import { ipcPieces } from './ipc.js';
import { MeshColumns } from './mesh-columns.js';
import { type CoordinateFormat, collapsedNotice, Extent, type Precision } from './precision.js';
import { SpooledMeasures } from './spooled-measures.js';
import { SpooledMesh } from './spooled-mesh.js';
import type { MeshChunk, Writer, Written } from './writer.js';

interface MeshWriterOptions {
  layout?: MeshLayout;
  precision?: Precision;
  stream?: boolean;
  dictionaryThreshold?: number;
  crs: string | null;
  /** The step of the grid that the meshes lie on. */
  resolution?: number | null;
  makeSpool: MakeSpool;
  notify: Notify;
}

/** The meshes so far, in the file's precision. */
interface Stored {
  mesh: SpooledMesh;
  measures: SpooledMeasures;
}

/** Writes one row of triangles and properties for each feature. */
export class MeshWriter implements Writer {
  private readonly layout: MeshLayout;
  private readonly properties: PropertyColumns;
  private readonly extent: Extent;
  private readonly mender = new Float32Mender();
  /** Meshes wait here until the precision is known, since Float32 changes some of them. */
  private readonly waiting: ValueSpool<MeshBatch>;
  private stored?: Stored;

  constructor(private readonly options: MeshWriterOptions) {
    this.layout = options.layout ?? 'indexed';
    this.extent = new Extent(options.resolution);
    this.waiting = new ValueSpool(options.makeSpool('waiting meshes'), { overwrites: true });
    this.properties = new PropertyColumns(options.makeSpool);
  }

  add({ mesh, properties }: MeshChunk): void {
    const { precision = 'auto' } = this.options;
    this.properties.add(properties);
    for (let feature = 0; feature < properties.rows; feature++) this.extent.include(mesh.bounds, feature);
    if (precision === 64) this.stored ??= this.settle(Float64Array);
    else if (this.extent.isSureOfFloat32(precision)) this.stored ??= this.settle(Float32Array);
    if (this.isFloat32) this.extent.requireFloat32();
    if (this.stored) this.store(mesh, this.stored);
    else this.waiting.add(mesh);
  }

  finish(): Written {
    const { layout, properties } = this;
    const { stream = false, precision = 'auto', dictionaryThreshold, crs, notify } = this.options;
    const { rows } = properties;
    const format = this.extent.chooseFormat(this.isFloat32 ? 32 : precision, notify);
    const { mesh, measures } = this.stored ?? this.settle(format.ArrayType);
    if (this.mender.collapsed > 0) notify(collapsedNotice(this.mender.collapsed, '--precision 64'));
    const geometry = new MeshColumns(mesh);
    const geometryOf = (start: number, end: number): Record<string, Data> => ({
      ...geometry.range(start, end),
      ...measures.range(start, end),
    });
    const columns = properties.finish({ reserved: GEOMETRY_COLUMNS, dictionaryThreshold, notify });
    const fields = [
      ...Object.entries(geometryOf(0, 0)).map(([name, { type }]) => new Field(name, type, true)),
      ...columns.map(({ field }) => field),
    ];
    const metadata: MeshMetadata = { version: FORMAT_VERSION, kind: 'mesh', layout, crs, bbox: format.bbox };

    let start = 0;
    function* batches(): Generator<Data[]> {
      // A file with no rows gets one empty batch, which more readers accept than none.
      do {
        const end = mesh.batchEnd(start, properties.batchEnd(start));
        yield [...Object.values(geometryOf(start, end)), ...columns.map(({ data }) => data(start, end))];
        start = end;
      } while (start < rows);
    }
    return {
      rows,
      triangles: mesh.indices.slotCount / 3,
      pieces: geometry.fillIn(ipcPieces(batches(), { fields, metadata, stream })),
      progress: () => (rows ? start / rows : 1),
    };
  }

  private get isFloat32(): boolean {
    return this.stored?.mesh.ArrayType === Float32Array;
  }

  private settle(ArrayType: CoordinateFormat['ArrayType']): Stored {
    const spool = this.options.makeSpool('mesh');
    const stored = {
      mesh: new SpooledMesh(spool, this.layout, ArrayType),
      measures: new SpooledMeasures(spool, ArrayType),
    };
    for (const mesh of this.waiting) this.store(mesh, stored);
    this.waiting.free();
    return stored;
  }

  private store(given: MeshBatch, { mesh, measures }: Stored): void {
    const mended = mesh.ArrayType === Float32Array ? this.mender.mend(given) : given;
    mesh.add(mended);
    measures.add(mended);
  }
}
