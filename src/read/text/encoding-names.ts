export const UTF8 = 'utf-8';
export const WESTERN = 'windows-1252';

/** Windows' numbers and GIS programs' words for encodings that have other names. */
const ALIASES = new Map(
  Object.entries({
    [UTF8]: 'utf8 utf8bom utf8sig 65001',
    'utf-16le': 'utf16le utf16 ucs2 unicode 1200',
    'utf-16be': 'utf16be 1201',
    // Text that claims to be Latin-1 or ASCII is nearly always this superset of them.
    [WESTERN]: 'latin1 l1 ascii usascii 20127 88591 28591',
    shift_jis: 'sjis shiftjis 932',
    'euc-jp': '20932 51932',
    'euc-kr': '51949',
    gb18030: '54936',
    'koi8-r': '20866',
    'koi8-u': '21866',
    macintosh: 'macroman 10000',
    maccyrillic: '10007',
    maccenteuro: '10029',
    macgreek: '10006',
  }).flatMap(([name, aliases]) => aliases.split(' ').map((alias) => [alias, name] as const)),
);

/** One name for the many spellings of an encoding: "1251", "ANSI 1251" and "CP1251" are all "windows-1251". */
export function encodingName(label: string): string {
  const key = label
    .toLowerCase()
    .replace(/[^a-z\d]/g, '')
    .replace(/^(?:ansi|oem|windows|win|ms|dos|ibm|iso|cp|codepage)+(?=\d+$)/, '');
  const alias = ALIASES.get(key);
  if (alias) return alias;
  if (/^8859\d+$/.test(key)) return `iso-8859-${key.slice(4)}`;
  if (/^28(?:59\d|60\d)$/.test(key)) return `iso-8859-${Number(key) - 28590}`;
  if (/^(?:125\d|874)$/.test(key)) return `windows-${key}`;
  return /^\d+$/.test(key) ? `cp${key}` : label.trim().toLowerCase();
}
