import { InputError, StartOver } from '../../common/errors.js';
import { formatNumber, quote } from '../../common/text.js';
import { MAX_NESTING, MAX_STRING_BYTES, megabytes } from '../limits.js';
import {
  BACKSLASH,
  CLOSE_BRACE,
  CLOSE_BRACKET,
  COLON,
  COMMA,
  END,
  isSpace,
  OPEN_BRACE,
  OPEN_BRACKET,
  QUOTE,
  SPACE,
} from '../text/ascii.js';
import { WESTERN } from '../text/encoding-names.js';
import { CUT_OFF, INVALID, sequenceLength, utf8Bytes, utf8Text } from '../text/utf8.js';

/** A string, and its bytes as JSON, by which it is recognised without decoding. */
export interface Word {
  text: string;
  quoted: Uint8Array;
}

export function vocabulary(...texts: string[]): Word[] {
  return texts.map((text) => ({ text, quoted: utf8Bytes(`"${text}"`) }));
}

const LETTER_U = 0x75;
const SHORT_ESCAPES = utf8Bytes('"\\/bfnrt');
const HEX_DIGITS = utf8Bytes('0123456789abcdefABCDEF');
const LONE_SURROGATE = /\p{Surrogate}/gu;

/**
 * A place in UTF-8 JSON, which checks the syntax of all that it moves over. An object is read as
 * `for (let more = cursor.openObject(); more; more = cursor.nextMember()) { key, then value }`, and an array alike.
 */
export class Cursor {
  at = 0;
  depth = 0;
  /** The feature that errors name. */
  row: number | undefined = undefined;
  /** Whether the latest string had a backslash. */
  escaped = false;
  /** The latest number. A typed array keeps it off the heap. */
  readonly number = new Float64Array(1);
  readonly notices = new Set<string>();

  /** `offset` is where `bytes` lie in the input. */
  constructor(
    readonly bytes: Uint8Array,
    readonly offset = 0,
  ) {}

  /** Moves past white space, and gives the next byte without taking it. */
  peek(): number {
    const byte = this.at < this.bytes.length ? this.bytes[this.at] : END;
    return byte > SPACE ? byte : this.peekPastSpace();
  }

  private peekPastSpace(): number {
    const bytes = this.bytes;
    let at = this.at;
    while (at < bytes.length && isSpace(bytes[at])) at++;
    this.at = at;
    return at < bytes.length ? bytes[at] : END;
  }

  /** Takes `expected` if exactly those bytes come next. */
  take(expected: Uint8Array): boolean {
    const { bytes, at } = this;
    if (at + expected.length > bytes.length) return false;
    for (let i = 0; i < expected.length; i++) if (bytes[at + i] !== expected[i]) return false;
    this.at += expected.length;
    return true;
  }

  /** These four tell whether a member or item follows. If none does, they have taken the closing mark. */
  openObject(): boolean {
    return this.open(OPEN_BRACE, CLOSE_BRACE, 'an object');
  }

  nextMember(): boolean {
    return this.next(CLOSE_BRACE, '"," or "}"');
  }

  openArray(): boolean {
    return this.open(OPEN_BRACKET, CLOSE_BRACKET, 'an array');
  }

  nextItem(): boolean {
    return this.next(CLOSE_BRACKET, '"," or "]"');
  }

  /** Reads a member's name and its colon. */
  readKey(likely: Word[] = []): string {
    this.expectKey();
    const key = this.readString(likely);
    this.takeColon();
    return key;
  }

  expectKey(): void {
    if (this.peek() !== QUOTE) throw this.unexpected('a name in double quotes');
  }

  takeColon(): void {
    if (this.peek() !== COLON) throw this.unexpected('":"');
    this.at++;
  }

  /** Reads the string whose quote comes next. One of `likely` costs no decoding. */
  readString(likely: Word[] = []): string {
    for (let i = 0; i < likely.length; i++) if (this.take(likely[i].quoted)) return likely[i].text;
    const start = this.at;
    this.skipString();
    return this.stringFrom(start);
  }

  /** The value of the string that was just skipped, and began at `start`. */
  stringFrom(start: number): string {
    if (!this.escaped) return this.text(start + 1, this.at - 1);
    const value: string = JSON.parse(this.text(start, this.at));
    const repaired = value.replace(LONE_SURROGATE, '\ufffd');
    if (repaired !== value)
      this.notices.add('some text escapes half of a character, such as \\ud83d, which became "\ufffd"');
    return repaired;
  }

  /** Moves past the string whose quote comes next. */
  skipString(): void {
    const bytes = this.bytes;
    let at = this.at + 1;
    this.escaped = false;
    while (at < bytes.length) {
      const byte = bytes[at];
      if (byte === QUOTE) {
        this.at = at + 1;
        return;
      }
      if (byte === BACKSLASH) at = this.skipEscape(at + 1);
      else if (byte >= 0x80) at = this.skipCharacter(at);
      else if (byte >= SPACE) at++;
      else
        throw this.error('a string holds a raw line break or control character. Its closing quote may be missing', at);
    }
    throw this.unexpected('a closing quote', bytes.length);
  }

  text(start: number, end: number): string {
    if (end - start <= MAX_STRING_BYTES) return utf8Text(this.bytes, start, end);
    throw this.error(`a value is larger than the limit of ${megabytes(MAX_STRING_BYTES)}`, start);
  }

  error(message: string, at = this.at): InputError {
    return new InputError(message, { row: this.row, offset: this.offset + at });
  }

  unexpected(expected: string, at = this.at): InputError {
    if (at >= this.bytes.length) {
      return this.error(`the file ends where ${expected} should be. It may be cut off: get a whole copy`, at);
    }
    const closes = this.bytes[at] === CLOSE_BRACE || this.bytes[at] === CLOSE_BRACKET;
    if (closes && this.bytes.subarray(0, at).findLast((byte) => !isSpace(byte)) === COMMA) {
      return this.error(`expected ${expected} after the comma. Remove the comma, or add what is missing`, at);
    }
    const [found] = /^(?:\w+|.)/su.exec(utf8Text(this.bytes, at, at + 24)) ?? [''];
    const isVisible = /^[!-~]/.test(found);
    const code = `U+${found.codePointAt(0)?.toString(16).toUpperCase().padStart(4, '0')}`;
    const name = found === '"' ? 'a double quote' : isVisible ? quote(found) : `the character ${code}`;
    return this.error(`expected ${expected}, but found ${name}`, at);
  }

  private open(opener: number, closer: number, what: string): boolean {
    if (this.peek() !== opener) throw this.unexpected(what);
    if (this.depth >= MAX_NESTING) {
      throw this.error(`arrays and objects nest deeper than the limit of ${formatNumber(MAX_NESTING)}`);
    }
    this.at++;
    const isEmpty = this.peek() === closer;
    if (isEmpty) this.at++;
    else this.depth++;
    return !isEmpty;
  }

  private next(closer: number, expected: string): boolean {
    const byte = this.peek();
    if (byte === closer) this.depth--;
    else if (byte !== COMMA) throw this.unexpected(expected);
    this.at++;
    return byte === COMMA;
  }

  private skipEscape(letter: number): number {
    this.escaped = true;
    if (SHORT_ESCAPES.includes(this.bytes[letter])) return letter + 1;
    if (this.bytes[letter] !== LETTER_U)
      throw this.unexpected('an escape such as \\n or \\\\ after a backslash', letter);
    for (let at = letter + 1; at <= letter + 4; at++) {
      if (!HEX_DIGITS.includes(this.bytes[at])) throw this.unexpected('four hexadecimal digits after \\u', at);
    }
    return letter + 5;
  }

  private skipCharacter(at: number): number {
    const length = sequenceLength(this.bytes, at, this.bytes.length);
    if (length === INVALID) throw new StartOver({ encoding: WESTERN });
    return length === CUT_OFF ? this.bytes.length : at + length;
  }
}
