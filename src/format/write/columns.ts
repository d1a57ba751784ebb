import { type Data, Field } from 'apache-arrow';
import type { MakeSpool, Spool } from '../../common/bytes.js';
import { MAX_COLUMNS } from '../../common/cells.js';
import { InputError, type Notify } from '../../common/errors.js';
import { displacedName, freeName } from '../../common/names.js';
import type { Cells, PropertyBatch } from '../../common/properties.js';
import { formatNumber, quote, quoteList } from '../../common/text.js';
import { ID_MARK, MAX_BATCH_ROWS, METADATA_KEY, PROPERTY_MARK } from '../metadata.js';
import { TextDictionary, textData, validityOf } from './arrow-data.js';
import { cellData } from './cell-data.js';
import { TextCoder } from './dictionary.js';
import { SpooledCells } from './spooled-cells.js';

const DEFAULT_DICTIONARY_THRESHOLD = 0.75;

/** These bound a batch's memory where a table is very wide or its text very long, and keep offsets within 32 bits. */
const MAX_BATCH_CELLS = 1 << 23;
const MAX_BATCH_TEXT = 1 << 26;
/** So many empty cells get a notice, if they are nine in ten. */
const MANY_NULLS = 10_000_000;

interface ColumnOptions {
  /** Names that the file uses for other columns. */
  reserved: readonly string[];
  /** Above 1, all text becomes dictionaries. */
  dictionaryThreshold?: number;
  notify: Notify;
}

export interface Column {
  /** The property's own name, which the field's may not be. Null for the features' ids. */
  property: string | null;
  field: Field;
  /** Fresh data for a range of rows. */
  data(start: number, end: number): Data;
}

/** Keeps ids and properties in a spool until the last row has been seen and their types can be chosen. */
export class PropertyColumns {
  rows = 0;
  private readonly spool: Spool;
  private readonly ids: SpooledCells;
  private readonly coders = new Map<SpooledCells, TextCoder>();
  private readonly properties = new Map<string, SpooledCells>();

  constructor(makeSpool: MakeSpool) {
    this.spool = makeSpool('properties');
    this.ids = new SpooledCells(this.spool);
  }

  add({ rows, ids, columns }: PropertyBatch): void {
    if (ids) this.addCells(this.ids, ids, rows);
    for (const [name, cells] of columns) this.addCells(this.columnNamed(name), cells, rows);
    this.rows += rows;
  }

  /** The ids, if any feature has one, then the properties. Their dictionaries' ids count from 0, and stay below their number. */
  finish({ reserved, dictionaryThreshold = DEFAULT_DICTIONARY_THRESHOLD, notify }: ColumnOptions): Column[] {
    const taken = new Set([...reserved, ...this.properties.keys()]);
    const columns: Column[] = [];
    const madeText = new Map<string, string[]>();
    const addColumn = (name: string, property: string | null, cells: SpooledCells): void => {
      const { reason } = cells.survey.choose();
      if (reason) madeText.set(reason, [...(madeText.get(reason) ?? []), name]);
      const data = this.encoder(cells, dictionaryThreshold, columns.length);
      const mark = property === null ? ID_MARK : PROPERTY_MARK + property;
      const metadata = new Map(name === property ? [] : [[METADATA_KEY, mark]]);
      columns.push({ property, field: new Field(name, data(0, 0).type, true, metadata), data });
      taken.add(name);
    };

    if (this.ids.survey.filled > 0) addColumn(taken.has('id') ? freeName('feature_id', taken) : 'id', null, this.ids);
    for (const [property, cells] of this.properties) {
      const name = reserved.includes(property) ? displacedName(property, taken) : property;
      if (name !== property)
        notify(`stored the property ${quote(property)} as ${quote(name)}, because its name is taken`);
      addColumn(name, property, cells);
    }
    for (const [reason, names] of madeText) notify(`stored ${quoteList(names)} as text, because ${reason}`);
    this.reportNulls(notify);
    return columns;
  }

  /** The end of the largest batch that these columns allow from row `start`. */
  batchEnd(start: number): number {
    const most = Math.min(MAX_BATCH_ROWS, Math.floor(MAX_BATCH_CELLS / (this.properties.size + 1)));
    let end = Math.min(this.rows, start + most);
    for (const { text } of [this.ids, ...this.properties.values()]) end = text.endWithin(start, end, MAX_BATCH_TEXT);
    return end;
  }

  private reportNulls(notify: Notify): void {
    const { properties, rows } = this;
    const filled = [...properties.values()].reduce((total, { survey }) => total + survey.filled, 0);
    const nulls = rows * properties.size - filled;
    if (nulls < Math.max(MANY_NULLS, 9 * filled)) return;
    notify(
      `the ${formatNumber(properties.size)} columns are nearly empty, and their ${formatNumber(nulls)} nulls take room. ` +
        'Keep the columns that you need with --select',
    );
  }

  private addCells(column: SpooledCells, cells: Cells, rows: number): void {
    column.add(cells, this.rows, rows);
    this.coderOf(column).add({ ...cells, kinds: cells.kinds.subarray(0, rows) }, this.rows);
  }

  private coderOf(column: SpooledCells): TextCoder {
    const coder = this.coders.get(column) ?? new TextCoder(column, this.spool);
    this.coders.set(column, coder);
    return coder;
  }

  private columnNamed(name: string): SpooledCells {
    let column = this.properties.get(name);
    if (!column) {
      if (this.properties.size === MAX_COLUMNS) {
        throw new InputError(
          `the features have over ${formatNumber(MAX_COLUMNS)} different properties, which is the limit. ` +
            'Drop some, or nest them in one property',
        );
      }
      column = new SpooledCells(this.spool);
      this.properties.set(name, column);
    }
    return column;
  }

  private encoder(cells: SpooledCells, threshold: number, dictionaryId: number): Column['data'] {
    const { type } = cells.survey.choose();
    if (type !== 'text') return (start, end) => cellData(cells.read(start, end), type);
    const coder = this.coderOf(cells);
    if (!coder.finish(this.rows, threshold)) {
      return (start, end) => {
        const { kinds, text, textStarts } = cells.readAsText(start, end);
        return textData(text, textStarts, validityOf(kinds));
      };
    }
    const { codes } = coder;
    const dictionary = new TextDictionary(coder.table, dictionaryId);
    return (start, end) => {
      const narrow = new dictionary.CodeArray(end - start);
      narrow.set(codes.borrow(start, end));
      return dictionary.data(narrow, validityOf(cells.kinds.borrow(start, end)));
    };
  }
}
