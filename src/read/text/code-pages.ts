import { atLeast } from '../../geometry/arrays.js';
import { UTF8, WESTERN } from './encoding-names.js';
import { utf8Bytes } from './utf8.js';

/** Turns text of one encoding into UTF-8. */
export interface Transcoder {
  /** With `more`, the last character may go on in the next call. The result lasts until that call. */
  convert(bytes: Uint8Array, more?: boolean): Uint8Array;
  /** Whether some bytes meant nothing in the encoding, and became U+FFFD. */
  lossy: boolean;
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
