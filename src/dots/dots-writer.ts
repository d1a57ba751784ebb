import { type Data, Field } from 'apache-arrow';
import type { MakeSpool } from '../common/bytes.js';
import { InputError, type Notify } from '../common/errors.js';
import { listFields } from '../common/missing-field.js';
import { counted, quote } from '../common/text.js';
import { floatData } from '../format/arrow-data.js';
import { ipcPieces } from '../format/ipc.js';
import { type DotsMetadata, FORMAT_VERSION, MAX_BATCH_ROWS } from '../format/metadata.js';
import type { Part, Writer, Written } from '../format/part.js';
import { Extent, type Precision } from '../format/precision.js';
import { Allotment } from './allotment.js';
import { CountReader } from './counts.js';
import { Dealer } from './dealer.js';
import { GroundBuilder } from './ground.js';
import { ID_NAMES, KeptColumns } from './kept.js';
import { categoryLookup } from './lookup.js';
import { Random } from './random.js';
import { Sampler } from './sampler.js';
import { COORDINATE_COLUMNS, type DotOptions, type DotSettings, settle } from './settings.js';

interface DotsWriterOptions extends DotOptions {
  precision?: Precision;
  stream?: boolean;
  crs: string | null;
  makeSpool: MakeSpool;
  notify: Notify;
}

/** Writes random points inside the features, in a random order. Only one batch of them exists at a time. */
export class DotsWriter implements Writer {
  private readonly settings: DotSettings;
  private readonly counts: CountReader;
  private readonly allotment: Allotment;
  private readonly ground: GroundBuilder;
  private readonly kept: KeptColumns;
  private readonly extent = new Extent();
  private readonly properties = new Set<string>();
  private hasIds = false;
  private features = 0;

  constructor(private readonly options: DotsWriterOptions) {
    this.settings = settle(options, options.notify);
    const { counts, perDot, keep } = this.settings;
    const spool = options.makeSpool('dots');
    this.counts = new CountReader(counts);
    this.allotment = new Allotment(counts, perDot, spool);
    this.ground = new GroundBuilder(spool);
    this.kept = new KeptColumns(keep, options.makeSpool);
  }

  add({ mesh, properties }: Part): void {
    const { allotment, extent, features: firstRow } = this;
    const amounts = this.counts.read(properties, firstRow);
    const categories = this.settings.counts.length;
    this.ground.add(mesh, (feature, hasArea) => {
      if (!hasArea) allotment.strand(firstRow + feature, amounts, feature * categories);
      const getsDots = hasArea && allotment.allot(firstRow + feature, amounts, feature * categories);
      if (getsDots) extent.include(mesh.bounds, feature);
      return getsDots;
    });
    this.kept.add(properties);
    for (const name of properties.columns.keys()) this.properties.add(name);
    this.hasIds ||= properties.ids !== null;
    this.features += properties.rows;
  }

  finish(): Written {
    const { precision = 'auto', stream = false, crs, notify } = this.options;
    const { categories, perDot, seed } = this.settings;
    this.checkFields();
    this.counts.report(notify);
    const groups = this.allotment.finish(notify);
    const format = this.extent.chooseFormat(precision, notify);
    const kept = this.kept.finish([...COORDINATE_COLUMNS, ...categories.keys()], notify);
    const named = [...categories].map(([name, values], i) => categoryLookup(name, values, this.kept.dictionaryIds + i));
    const random = new Random(seed);
    const dealer = new Dealer(groups.ends, random);
    const sampler = new Sampler(this.ground.finish(), random, format);
    const fields = [
      ...COORDINATE_COLUMNS.map((name) => new Field(name, floatData(sampler.x).type, true)),
      ...[...named, ...kept].map(({ field }) => field),
    ];
    const metadata: DotsMetadata = { version: FORMAT_VERSION, kind: 'dots', crs, bbox: format.bbox, perDot, seed };

    let batch = 0;
    function* batches(): Generator<Data[]> {
      const [dealt, order, featureOf, categoryOf] = Array.from({ length: 4 }, () => new Int32Array(MAX_BATCH_ROWS));
      for (; batch < dealer.batchCount; batch++) {
        const rows = dealer.deal(batch, dealt);
        // Dots are made in the features' order, for the cache's sake, and each goes straight to its shuffled row.
        const slots = random.permute(order.subarray(0, rows));
        scatter(groups.categories, dealt, slots, categoryOf);
        if (kept.length > 0) scatter(groups.features, dealt, slots, featureOf);
        sampler.sample(replace(groups.features, dealt, rows), slots);
        yield [
          floatData(sampler.x.subarray(0, rows)),
          floatData(sampler.y.subarray(0, rows)),
          ...named.map(({ take }) => take(categoryOf.subarray(0, rows))),
          ...kept.map(({ take }) => take(featureOf.subarray(0, rows))),
        ];
      }
      if (sampler.strays === 0) return;
      const cure = sampler.x instanceof Float32Array ? '. Use --precision 64' : '';
      notify(
        `${counted(sampler.strays, 'dot')} may lie a rounding step outside features that are too thin for them${cure}`,
      );
    }
    const pieces = ipcPieces(batches(), { fields, metadata, stream });
    return { rows: dealer.total, pieces, progress: () => batch / dealer.batchCount };
  }

  /** A field may first appear in the last feature, so none is known to be missing until the end. */
  private checkFields(): void {
    if (this.features === 0) return;
    const check = (flag: string, wanted: string[], known: Set<string>): void => {
      const missing = wanted.find((name) => !known.has(name));
      if (missing === undefined) return;
      const hint = missing.includes(',') ? ' (separate fields with spaces)' : '';
      throw new InputError(`no feature has the ${flag} field ${quote(missing)}${hint}. ${listFields(missing, known)}`);
    };
    const idNames = this.hasIds ? ID_NAMES : [];
    const idName = idNames.find((name) => !this.properties.has(name));
    check('--counts', this.settings.counts, this.properties);
    const unknown = this.settings.keep.filter((name) => !idNames.includes(name));
    check('--keep', unknown, new Set([...(idName ? [idName] : []), ...this.properties]));
  }
}

/** Writes the value of each dot's group at the dot's slot. */
function scatter(values: Uint32Array, groups: Int32Array, slots: Int32Array, target: Int32Array): void {
  for (let i = 0; i < slots.length; i++) target[slots[i]] = values[groups[i]];
}

/** Replaces each dot's group with that group's value. */
function replace(values: Uint32Array, groups: Int32Array, count: number): Int32Array {
  for (let i = 0; i < count; i++) groups[i] = values[groups[i]];
  return groups;
}
