/** What comes before a number's fraction. The other of the two may separate its thousands. */
export type DecimalMark = '.' | ',';

/** The decimal marks under which a cell is a number. */
export type Spelling =
  /** `1234`, `1 234`: the same number under both. */
  | 'plain'
  | DecimalMark
  /** `1,234`, `1.234`: a different number under each. */
  | 'ambiguous'
  /** `01001`: digits whose leading zero would be lost. */
  | 'code'
  /** `N/A`: stands for a number that is missing. */
  | 'missing'
  | 'words';

const DIGITS = /^-?(?:0|[1-9]\d*)$/;
const CODE = /^[+-]?0\d+$/;
const MISSING =
  /^(?:n\/?a|n\.a\.|nan|null|none|n|\(x\)|\(na\)|[-–—:…]|\.{1,3}|\*+|#(?:n\/a|null!|div\/0!|value!|num!))$/i;
const SPACERS = /[ \u00a0\u2009\u202f'’]/g;
const NUMBER = { '.': numberPattern('\\.', ','), ',': numberPattern(',', '\\.') };

function numberPattern(decimal: string, separator: string): RegExp {
  const thousands = (mark: string): string => `[1-9]\\d{0,2}(?:${mark}\\d{3})+`;
  const lakhs = `[1-9]\\d?(?:${separator}\\d{2})+${separator}\\d{3}`;
  const whole = `(?:0|[1-9]\\d*|${thousands(separator)}|${thousands(SPACERS.source)}|${lakhs})`;
  // An exponent needs a fraction or a sign, because "12E3" is more often a code than a number.
  return new RegExp(`^[-+]?(?:${whole}?${decimal}\\d+(?:e[-+]?\\d+)?|${whole}(?:e[-+]\\d+)?)$`, 'i');
}

/** Accountants write -12 as `(12)`, and some databases as `12-`. */
export const ODD_NEGATIVE = /^\((\d[^()]*)\)$|^(\d[^-]*)-$/;
/** East Asian keyboards give forms of ASCII that are this far above it. */
const FULL_WIDTH = /[\uff0b-\uff19]/g;
const FULL_WIDTH_SHIFT = 0xfee0;
const ODD_SIGNS = /^[(−]|-$|[\uff0b-\uff19]/;

function withPlainSigns(cell: string): string {
  if (!ODD_SIGNS.test(cell)) return cell;
  return cell
    .replace(FULL_WIDTH, (wide) => String.fromCharCode(wide.charCodeAt(0) - FULL_WIDTH_SHIFT))
    .replace(ODD_NEGATIVE, '-$1$2')
    .replace('−', '-');
}

export function spellingOf(written: string): Spelling {
  if (DIGITS.test(written)) return 'plain';
  const cell = withPlainSigns(written);
  const [point, comma] = [NUMBER['.'].test(cell), NUMBER[','].test(cell)];
  if (point && comma) return /[.,]/.test(cell) ? 'ambiguous' : 'plain';
  if (point || comma) return point ? '.' : ',';
  if (CODE.test(written)) return 'code';
  return MISSING.test(cell) ? 'missing' : 'words';
}

/** The number as JavaScript spells it, or null if the cell is none under `mark`. */
export function plainNumber(written: string, mark: DecimalMark): string | null {
  if (DIGITS.test(written)) return written;
  const cell = withPlainSigns(written);
  if (!NUMBER[mark].test(cell)) return null;
  return cell
    .replace(SPACERS, '')
    .replaceAll(mark === '.' ? ',' : '.', '')
    .replace(',', '.')
    .replace(/^\+/, '');
}
