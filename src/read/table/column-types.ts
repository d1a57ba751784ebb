import type { Notify } from '../../common/errors.js';
import { counted, quote, quoteList } from '../../common/text.js';
import { type DecimalMark, ODD_NEGATIVE, plainNumber, type Spelling, spellingOf } from './numbers.js';

interface Example {
  cell: string;
  line: number;
}

/** How the cells of one column of a table are spelt. */
export class Spellings {
  readonly counts: Record<Spelling, number> = { plain: 0, '.': 0, ',': 0, ambiguous: 0, code: 0, missing: 0, words: 0 };
  readonly examples: Partial<Record<Spelling, Example>> = {};
  /** The length of the longest cell that is bare digits. */
  longestPlain = 0;
  /** The first number like `(1)`, which could also be the mark of a footnote. */
  oddNegative?: Example;

  /** A `--counts` field gives what numbers it has, so that a few remarks in it do not cost the rest. */
  constructor(
    readonly name: string,
    readonly isCount: boolean,
  ) {}

  /** Words in a row of labels or notes say nothing about the column. */
  add(cell: string, line: number, isNote: boolean): void {
    const spelling = spellingOf(cell);
    if (isNote && spelling === 'words') return;
    if (this.counts[spelling]++ === 0) this.examples[spelling] = { cell, line };
    if (spelling !== 'words' && ODD_NEGATIVE.test(cell)) this.oddNegative ??= { cell, line };
    if (spelling === 'plain' && /^\d+$/.test(cell)) this.longestPlain = Math.max(this.longestPlain, cell.length);
  }

  get numbers(): number {
    const { counts } = this;
    return counts.plain + counts['.'] + counts[','] + counts.ambiguous;
  }

  get isNumeric(): boolean {
    const { counts } = this;
    if (counts['.'] > 0 && counts[','] > 0) return false;
    return this.numbers > 0 && (this.isCount || counts.words + counts.code === 0);
  }

  /** The mark that its own cells prove. */
  get mark(): DecimalMark | undefined {
    return this.counts['.'] > 0 ? '.' : this.counts[','] > 0 ? ',' : undefined;
  }
}

/** The decimal mark of each column that is numbers, and null for each that is text. */
export function chooseMarks(columns: Spellings[], delimiter: string, notify: Notify): (DecimalMark | null)[] {
  const numeric = columns.filter(({ isNumeric }) => isNumeric);
  const proven = [...new Set(numeric.flatMap(({ mark }) => mark ?? []))];
  const guesses = new Map<string, { example: string; names: string[] }>();
  const marks = columns.map((column) => {
    if (!column.isNumeric) return null;
    const cell = column.examples.ambiguous?.cell;
    if (column.mark || !cell) return column.mark ?? '.';
    const { mark, reason } =
      proven.length === 1
        ? { mark: proven[0], reason: 'to agree with its other numbers' }
        : guessMark(column, cell, delimiter);
    const key = `${cell.includes(mark)} ${reason}`;
    const example = `read ${quote(cell)} as ${plainNumber(cell, mark)} ${reason}`;
    guesses.set(key, {
      example: guesses.get(key)?.example ?? example,
      names: [...(guesses.get(key)?.names ?? []), column.name],
    });
    return mark;
  });
  for (const { example, names } of guesses.values())
    notify(`${example}, and likewise the rest of ${quoteList(names, 5)}`);
  reportMissing(numeric, notify);
  reportNegatives(numeric, notify);
  reportText(columns, notify);
  return marks;
}

/** For a column that has only the likes of `cell` to go by, in a file that does not settle the matter. */
function guessMark(column: Spellings, cell: string, delimiter: string): { mark: DecimalMark; reason: string } {
  // Spreadsheets separate cells with commas only where the decimal mark is a point.
  if (delimiter === ',') return { mark: '.', reason: 'because commas separate its cells' };
  const asThousands = cell.includes(',') ? '.' : ',';
  if (column.isCount && column.longestPlain <= 3) return { mark: asThousands, reason: 'because it is a count' };
  if (column.longestPlain === 3) return { mark: asThousands, reason: 'because it stands among whole hundreds' };
  if (delimiter === ';') return { mark: ',', reason: 'because semicolons separate its cells' };
  return { mark: '.', reason: 'as a guess' };
}

function reportMissing(numeric: Spellings[], notify: Notify): void {
  const holed = numeric.filter(({ counts }) => counts.missing > 0);
  const example = holed[0]?.examples.missing;
  if (!example) return;
  const cells = holed.reduce((sum, { counts }) => sum + counts.missing, 0);
  const names = holed.map(({ name }) => name);
  notify(`read ${counted(cells, 'cell')} of ${quoteList(names, 5)} as null, such as ${describe(example)}`);
}

function reportNegatives(numeric: Spellings[], notify: Notify): void {
  const odd = numeric.filter(({ oddNegative }) => oddNegative);
  const example = odd[0]?.oddNegative;
  const names = odd.map(({ name }) => name);
  if (example) notify(`read cells of ${quoteList(names, 5)} such as ${describe(example)} as negative numbers`);
}

/** Tells of columns that are mostly numbers, which the user will have expected to be numbers. */
function reportText(columns: Spellings[], notify: Notify): void {
  const spoilt = columns.filter(
    ({ isNumeric, numbers, counts }) => !isNumeric && counts.code === 0 && numbers > counts.words,
  );
  if (spoilt.length === 0) return;
  const { words, '.': point, ',': comma } = spoilt[0].examples;
  const causes = (words ? [words] : [point, comma]).flatMap((example) => (example ? describe(example) : []));
  const names = spoilt.map(({ name }) => name);
  notify(`kept ${quoteList(names, 5)} as text, because of cells such as ${causes.join(' beside ')}`);
}

function describe({ cell, line }: Example): string {
  return `${quote(cell)} on line ${line}`;
}
