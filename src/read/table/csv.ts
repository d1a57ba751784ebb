import { CsvError, parse } from 'csv-parse/sync';
import { InputError } from '../../common/errors.js';
import { listFields } from '../../common/missing-field.js';
import { quote } from '../../common/text.js';

const DELIMITERS = [',', ';', '\t', '|'];
/** Excel's way to name the delimiter, on a line of its own. */
const DELIMITER_LINE = /^"?sep=(.)"?[,;\t]*\n/i;
/** The header is looked for in this many rows, and this many characters. */
const HEAD_ROWS = 100;
const HEAD_LENGTH = 1 << 20;
/** Excel's way to keep leading zeros. */
const TEXT_FORMULA = /^="([^"]*)"$/;

export interface Header {
  delimiter: string;
  /** The line on which it ends, counted from 1. */
  line: number;
  names: string[];
  keyColumn: number;
}

/** Calls `visit` with each row's trimmed cells and the line on which it ends. Lines must end in `\n` alone. */
export function eachRow(
  text: string,
  { delimiter, most }: { delimiter: string; most?: number },
  visit: (cells: string[], line: number) => void,
): void {
  let lastLine = 0;
  try {
    parse(text, {
      delimiter,
      record_delimiter: '\n',
      relax_column_count: true,
      relax_quotes: true,
      trim: true,
      to: most,
      on_record: (cells: string[], { lines }) => {
        lastLine = lines;
        visit(cells.map(cleanCell), lines);
        return null;
      },
    });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const fault = error.code === 'CSV_QUOTE_NOT_CLOSED' ? 'is never closed' : 'has text after its closing quote';
    throw new InputError(
      `a quoted cell in the row at line ${lastLine + 1} ${fault}. A quote inside a quoted cell is written twice`,
    );
  }
}

function cleanCell(cell: string): string {
  return (cell.startsWith('=') ? cell.replace(TEXT_FORMULA, '$1') : cell).trim();
}

/** The header is the widest of the first rows that has a cell called `key`, under whichever delimiter gives one. */
export function findHeader(text: string, key: string): Header {
  const head = text.slice(0, HEAD_LENGTH);
  const declared = DELIMITER_LINE.exec(head)?.[1];
  const rows: Header[] = [];
  let fault: unknown;
  for (const delimiter of declared ? [declared] : DELIMITERS) {
    try {
      eachRow(head, { delimiter, most: HEAD_ROWS }, (names, line) => {
        if (!(declared && line === 1)) rows.push({ delimiter, line, names, keyColumn: indexOfKey(names, key) });
      });
    } catch (error) {
      // Quotes need not pair up under a wrong delimiter, or where the head was cut. The full read reports real faults.
      fault ??= error;
    }
  }
  const header = widest(rows.filter(({ keyColumn }) => keyColumn >= 0));
  if (header) return header;
  const likeliest = widest(rows.filter(({ names }) => !names.some((name) => /^[\d.,]+$/.test(name)))) ?? widest(rows);
  if (!likeliest) throw fault ?? new InputError('the table is empty');
  const names = likeliest.names.filter(Boolean);
  throw new InputError(
    `the table has no column ${quote(key)}; name one with --on KEY=COLUMN. ${listFields(key, names)}`,
  );
}

function indexOfKey(names: string[], key: string): number {
  if (names.includes(key)) return names.indexOf(key);
  const fold = (name: string): string => name.normalize().toLowerCase();
  return names.map(fold).indexOf(fold(key));
}

/** The first of those that reach farthest to the right, empty cells apart. */
function widest(rows: Header[]): Header | undefined {
  const sizes = rows.map(({ names }) => names.findLastIndex(Boolean) + 1);
  return rows[sizes.indexOf(Math.max(1, ...sizes))];
}
