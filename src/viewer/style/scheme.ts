import { UsageError } from '../../common/errors.js';
import { quote, quoteList } from '../../common/text.js';
import type { TriFeather } from '../../library/trifeather.js';
import { classify } from './classes.js';
import { type Color, ColorReader, toRgba } from './color.js';
import { Tally } from './tally.js';

/** Asks for colours by a property. Numbers and dates are cut into quantiles; anything else is a category. */
export interface ColumnColors {
  column: string;
  /** For numbers, one colour a class from low to high. For categories, commonest first, repeating if need be. */
  palette?: readonly Color[];
  /** For numbers: where each class after the first begins, in place of quantiles. */
  breaks?: readonly number[];
}

export interface LegendEntry {
  readonly label: string;
  /** As CSS. */
  readonly color: string;
}

/** Colours for a column, which several files can share. */
export interface ColorScheme {
  /** Ends with an entry for rows with no value, if there are any. */
  legend: LegendEntry[];
  /** Each row's index in `legend`, where a row with no value, or an unknown one, comes after all the others. */
  classesOf(file: TriFeather): Uint32Array;
}

/** One colour, a colour for each row, or colours by a column. */
export type ColorRule = Color | ((row: number) => Color) | ColumnColors | ColorScheme;

export const DEFAULT_COLOR = '#5b93c4';
export const NO_VALUE: LegendEntry = { label: 'No value', color: '#b9bdc4' };
/** Lightness falls evenly, so the order survives greyscale and colour blindness. */
const RAMP = ['#f5eeb0', '#c4e0a2', '#87caa3', '#4aabaa', '#2c85a8', '#2d5c9c', '#33357e'];
const CATEGORIES = [
  '#3d7ab8',
  '#f0923b',
  '#3fa37a',
  '#d9534f',
  '#8e6bbf',
  '#e6c23e',
  '#56b9cf',
  '#e58fbd',
  '#96704f',
  '#9bbf4a',
];

/** Chooses classes and colours from the values of all `files`. A file without the column has no value in any row. */
export function colorScheme(files: readonly TriFeather[], { column, palette, breaks }: ColumnColors): ColorScheme {
  const known = [...new Set(files.flatMap((file) => file.columns))];
  if (!known.includes(column)) {
    const cure = known.length ? `the columns are ${quoteList(known)}` : 'there are no property columns';
    throw new UsageError(`there is no column ${quote(column)} to colour by; ${cure}`);
  }
  if (palette?.length === 0) throw new UsageError('the palette is empty; give it at least one colour');
  if (breaks?.some((limit, index) => !(limit > (breaks[index - 1] ?? -Infinity)))) {
    throw new UsageError('the breaks are not in rising order');
  }

  const tally = new Tally(column);
  const keysOf = new WeakMap(files.map((file) => [file, tally.add(file)]));
  const { ordered, labels, classOf } = classify(tally, (palette ?? RAMP).length, breaks);
  const colors = ordered ? spread(palette ?? RAMP, labels.length) : (palette ?? CATEGORIES).map(toCss);
  const legend = labels.map((label, index) => ({ label, color: colors[index % colors.length] }));
  if (tally.counts[0] > 0) legend.push(NO_VALUE);

  const classOfKey: number[] = [];
  const classesOf = (file: TriFeather): Uint32Array => {
    const keys = keysOf.get(file) ?? tally.add(file);
    while (classOfKey.length < tally.values.length) {
      const found = classOf(tally.values[classOfKey.length]);
      classOfKey.push(found < 0 ? labels.length : found);
    }
    const classes = new Uint32Array(keys.length);
    for (let row = 0; row < keys.length; row++) classes[row] = classOfKey[keys[row]];
    return classes;
  };
  return { legend, classesOf };
}

/** Every row's colour, as four bytes, and the legend if the rule has one. */
export function applyColors(file: TriFeather, rule: ColorRule): { packed: Uint32Array; legend: LegendEntry[] } {
  const packed = new Uint32Array(file.rowCount);
  const reader = new ColorReader();
  if (typeof rule === 'function') {
    for (let row = 0; row < packed.length; row++) packed[row] = reader.pack(rule(row));
  } else if (typeof rule === 'object' && ('column' in rule || 'legend' in rule)) {
    const scheme = 'legend' in rule ? rule : colorScheme([file], rule);
    const colors = [...scheme.legend, NO_VALUE].map(({ color }) => reader.pack(color));
    const classes = scheme.classesOf(file);
    for (let row = 0; row < packed.length; row++) packed[row] = colors[classes[row]];
    return { packed, legend: scheme.legend };
  } else {
    packed.fill(reader.pack(rule));
  }
  return { packed, legend: [] };
}

/** `count` colours at even steps from the first of `stops` to the last. */
function spread(stops: readonly Color[], count: number): string[] {
  const channels = stops.map(toRgba);
  return Array.from({ length: count }, (_, index) => {
    const place = (count > 1 ? index / (count - 1) : 0.5) * (stops.length - 1);
    const [low, high] = [channels[Math.floor(place)], channels[Math.ceil(place)]];
    return toCss(low.map((value, channel) => value + (high[channel] - value) * (place % 1)));
  });
}

function toCss(color: Color): string {
  const digits = toRgba(color).map((value) => value.toString(16).padStart(2, '0'));
  return `#${digits.join('').replace(/ff$/, '')}`;
}
