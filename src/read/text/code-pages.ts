import { atLeast } from '../../geometry/arrays.js';
import { utf8Bytes } from './utf8.js';

export const UTF8 = 'utf-8';
export const WESTERN = 'windows-1252';

/** Turns text of one encoding into UTF-8. */
export interface Transcoder {
  /** With `more`, the last character may go on in the next call. The result lasts until that call. */
  convert(bytes: Uint8Array, more?: boolean): Uint8Array;
  /** Whether some bytes meant nothing in the encoding, and became U+FFFD. */
  lossy: boolean;
}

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

/** Takes what `encodingName` gave. Null if there is no such encoding. */
export async function loadTranscoder(name: string): Promise<Transcoder | null> {
  if (name === WESTERN) return new TableTranscoder(westernCharacters());
  if (name === UTF8 || name === 'utf-16le' || name === 'utf-16be') {
    const decoder = new TextDecoder(name, { ignoreBOM: true });
    return stringTranscoder((bytes, more) => decoder.decode(bytes, { stream: more }));
  }
  const { default: iconv } = await import('iconv-lite');
  // The library also lists ways to print binary data as text, which are not character sets.
  if (/^(?:base64|hex)$/.test(name) || !iconv.encodingExists(name)) return null;
  const decoder = iconv.getDecoder(name, { stripBOM: false });
  const decode = (bytes: Uint8Array, more: boolean): string =>
    decoder.write(bytes as Parameters<typeof decoder.write>[0]) + (more ? '' : (decoder.end() ?? ''));
  const characters = decode(everyByte(), false);
  const isSingleByte = characters.length === 256 && !name.startsWith('utf');
  return isSingleByte ? new TableTranscoder(characters) : stringTranscoder(decode);
}

function everyByte(): Uint8Array {
  return Uint8Array.from({ length: 256 }, (_, byte) => byte);
}

/** The commonest legacy code page is Latin-1 but for 32 bytes, which is not worth loading a library for. */
function westernCharacters(): string {
  const latin1 = String.fromCharCode(...everyByte());
  return `${latin1.slice(0, 0x80)}€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ${latin1.slice(0xa0)}`;
}

function stringTranscoder(decode: (bytes: Uint8Array, more: boolean) => string): Transcoder {
  return {
    lossy: false,
    convert(bytes, more = false) {
      const text = decode(bytes, more);
      this.lossy ||= text.includes('\ufffd');
      return utf8Bytes(text);
    },
  };
}

/** For code pages of one byte a character. */
class TableTranscoder implements Transcoder {
  lossy = false;
  private readonly codes: Uint16Array;
  private output: Uint8Array = new Uint8Array(0);

  constructor(characters: string) {
    this.codes = Uint16Array.from(characters, (character) => character.charCodeAt(0));
  }

  convert(bytes: Uint8Array): Uint8Array {
    this.output = atLeast(this.output, 3 * bytes.length);
    const { codes, output } = this;
    let to = 0;
    for (let from = 0; from < bytes.length; from++) {
      const code = codes[bytes[from]];
      if (code < 0x80) {
        output[to++] = code;
        continue;
      }
      if (code < 0x800) {
        output[to++] = 0xc0 | (code >> 6);
      } else {
        output[to++] = 0xe0 | (code >> 12);
        output[to++] = 0x80 | ((code >> 6) & 0x3f);
        if (code === 0xfffd) this.lossy = true;
      }
      output[to++] = 0x80 | (code & 0x3f);
    }
    return output.subarray(0, to);
  }
}
