import type { MakeSpool } from '../common/bytes.js';
import type { Notify } from '../common/errors.js';
import { requireFields } from '../common/missing-field.js';
import { counted } from '../common/text.js';
import { DOT_COLUMNS } from '../format/metadata.js';
import { type DotColumns, type DotRows, plainDots } from '../format/write/dots-file.js';
import { type CoordinateFormat, Extent, type Precision } from '../format/write/precision.js';
import type { MeshChunk, Writer, Written } from '../format/write/writer.js';
import { type Allocate, plainMemory } from '../geometry/arrays.js';
import type { MeshBatch } from '../geometry/mesh.js';
import { Allotment } from './allotment.js';
import { type DotBatch, type DotPlan, makeBatches, stratifierOf, Total } from './batch-maker.js';
import { CountReader } from './count-reader.js';
import { ID_NAMES, KeptColumns } from './kept-columns.js';
import { categoryLookup } from './lookup.js';
import { PresetsBuilder } from './presets.js';
import { type DotOptions, type DotSettings, settle } from './settings.js';
import { TriangleTableBuilder } from './triangle-table.js';

/** Other threads, which make the same batches sooner. */
export interface DotPool {
  /** Told how many dots there are so far, so that it can get ready. */
  expect(dots: number): void;
  /** Memory that its threads can read without a copy. */
  allocate: Allocate;
  /** Each may overwrite the one before. It can be asked only once. */
  batches(plan: DotPlan): Iterable<DotBatch>;
}

interface DotsWriterOptions extends DotOptions {
  dotPool?: DotPool;
  precision?: Precision;
  /** Dots are moved to this grid. */
  resolution?: number | null;
  stream?: boolean;
  crs: string | null;
  makeSpool: MakeSpool;
  notify: Notify;
}

/** Writes random points inside the features, in a random order. Only a few batches exist at a time. */
export class DotsWriter implements Writer {
  private readonly settings: DotSettings;
  private readonly counts: CountReader;
  private readonly allotment: Allotment;
  private readonly triangleTable: TriangleTableBuilder;
  private readonly presets: PresetsBuilder;
  private readonly kept: KeptColumns;
  private readonly extent = new Extent();
  private readonly properties = new Set<string>();
  private knowsPrecision = false;
  private hasIds = false;
  private features = 0;

  constructor(private readonly options: DotsWriterOptions) {
    this.settings = settle(options, options.notify);
    const { counts, perDot, keep, seed } = this.settings;
    const spool = options.makeSpool('dots');
    this.counts = new CountReader(counts);
    this.allotment = new Allotment(counts, perDot, spool);
    this.triangleTable = new TriangleTableBuilder(spool);
    const rounding = { isFloat32: options.precision !== 64, resolution: options.resolution ?? null };
    this.presets = new PresetsBuilder(spool, rounding, seed);
    this.kept = new KeptColumns(keep, options.makeSpool);
  }

  add({ mesh, properties }: MeshChunk): void {
    const { allotment, extent, triangleTable, features: firstRow } = this;
    const amounts = this.counts.read(properties, firstRow);
    const categories = this.settings.counts.length;
    triangleTable.begin(mesh);
    for (let feature = 0; feature < properties.rows; feature++) {
      const firstDot = allotment.total;
      if (!triangleTable.measure(mesh, feature)) allotment.leaveOut(firstRow + feature, amounts, feature * categories);
      else if (allotment.allot(firstRow + feature, amounts, feature * categories)) {
        extent.include(mesh.bounds, feature);
        this.addFeature(mesh, feature, firstDot);
      }
    }
    triangleTable.end();
    this.presets.flush();
    this.options.dotPool?.expect(allotment.total);
    this.kept.add(properties);
    for (const name of properties.columns.keys()) this.properties.add(name);
    this.hasIds ||= properties.ids !== null;
    this.features += properties.rows;
  }

  /** The plain file. */
  finish(): Written {
    return plainDots(this.finishRows(), this.options);
  }

  /** In place of `finish`: the dots, for a writer of any layout. They are made anew each time that they are read. */
  finishRows(): DotRows {
    const { precision = 'auto', resolution = null, crs, dotPool, notify } = this.options;
    const { categories, perDot, seed } = this.settings;
    this.checkFields();
    this.counts.report(notify);
    const allocate = dotPool?.allocate ?? plainMemory;
    const groups = this.allotment.finish(notify, allocate);
    const plain = this.extent.chooseFormat(precision, resolution === null ? notify : () => {});
    const { ArrayType, bbox } = resolution === null ? plain : this.formatOnGrid(resolution);
    const kept = this.kept.finish([...DOT_COLUMNS, ...categories.keys()], notify);
    const named = [...categories].map(([name, values], i) => categoryLookup(name, values, this.kept.dictionaryIds + i));
    const plan: DotPlan = {
      triangleTable: this.triangleTable.finish(allocate),
      presets: this.presets.finish(() => stratifierOf({ groups, seed }), allocate),
      groups,
      seed,
      rounding: { isFloat32: plain.ArrayType === Float32Array, resolution },
      storesFloat32: ArrayType === Float32Array,
      keepsFeatures: kept.length > 0,
    };

    const presetsOutside = this.presets.outside;
    let readings = 0;
    let hasWarned = false;
    function* batches(): Generator<DotColumns> {
      let outside = presetsOutside;
      const made = dotPool && readings++ === 0 ? dotPool.batches(plan) : makeBatches(plan);
      for (const { x, y, categories, features, totals } of made) {
        const rows = totals[Total.Rows];
        outside += totals[Total.Outside];
        const columns = [
          ...named.map(({ take }) => take(categories.subarray(0, rows))),
          ...kept.map(({ take }) => take(features.subarray(0, rows))),
        ];
        yield { x: x.subarray(0, rows), y: y.subarray(0, rows), columns };
      }
      if (outside === 0 || hasWarned) return;
      hasWarned = true;
      const cure = plan.rounding.isFloat32 ? '. Use --precision 64' : '';
      notify(`${counted(outside, 'dot')} may lie a rounding step outside features that are too thin for them${cure}`);
    }
    const fields = [...named, ...kept].map(({ field }) => field);
    const rows = groups.ends.at(-1) ?? 0;
    return { rows, crs, bbox, perDot, seed, ArrayType, fields, batches: { [Symbol.iterator]: batches } };
  }

  /** Dots can be preset only once the file's precision is known. */
  private addFeature(mesh: MeshBatch, feature: number, firstDot: number): void {
    const { triangleTable, presets, allotment } = this;
    const { precision = 'auto' } = this.options;
    const triangles = (mesh.indexStarts[feature + 1] - mesh.indexStarts[feature]) / 3;
    this.knowsPrecision ||= precision === 64 || this.extent.isSureOfFloat32(precision);
    if (this.knowsPrecision && presets.suits(allotment.total - firstDot, triangles)) {
      presets.add(firstDot, allotment.total, triangleTable.lend(mesh, feature));
    } else {
      triangleTable.keep(mesh, feature);
    }
  }

  /** Float64, which holds any grid, unless Float32 was asked for. */
  private formatOnGrid(resolution: number): CoordinateFormat {
    const { precision, notify } = this.options;
    const { bbox } = this.extent.chooseFormat(64, notify);
    const onGrid = new Extent();
    if (bbox)
      onGrid.include(
        Float64Array.from(bbox, (edge) => Math.round(edge / resolution) * resolution),
        0,
      );
    return onGrid.chooseFormat(precision === 32 ? 32 : 64, notify);
  }

  /** A field may first appear in the last feature, so none is known to be missing until the end. */
  private checkFields(): void {
    if (this.features === 0) return;
    const idNames = this.hasIds ? ID_NAMES : [];
    const idName = idNames.find((name) => !this.properties.has(name));
    requireFields('--counts', this.settings.counts, this.properties);
    const unknown = this.settings.keep.filter((name) => !idNames.includes(name));
    requireFields('--keep', unknown, new Set([...(idName ? [idName] : []), ...this.properties]));
  }
}
