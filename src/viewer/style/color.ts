import { UsageError } from '../../common/errors.js';
import { quote } from '../../common/text.js';

/** Any CSS colour, or red, green, blue and an optional alpha, each from 0 to 255. */
export type Color = string | readonly number[];

export type Rgba = [red: number, green: number, blue: number, alpha: number];

const HEX = /^#([\da-f]{6}|[\da-f]{8})$/i;
const RGB = /^rgba?\((\d+), (\d+), (\d+)(?:, ([\d.]+))?\)$/;

/** Turns colours into bytes, parsing each distinct text once. */
export class ColorReader {
  private readonly known = new Map<string, number>();
  private context: OffscreenCanvasRenderingContext2D | null = null;

  /** The four bytes as one element of a `Uint32Array`, red first. */
  pack(color: Color): number {
    if (typeof color !== 'string') {
      if (!(color?.length >= 3)) throw notAColor(String(color));
      return byte(color[0]) | (byte(color[1]) << 8) | (byte(color[2]) << 16) | (byte(color[3] ?? 255) << 24);
    }
    let packed = this.known.get(color);
    if (packed === undefined) {
      packed = this.pack(parsePlain(color) ?? this.askBrowser(color));
      this.known.set(color, packed);
    }
    return packed;
  }

  private askBrowser(text: string): readonly number[] {
    if (typeof OffscreenCanvas === 'undefined' || globalThis.CSS?.supports('color', text) === false) {
      throw notAColor(text);
    }
    this.context ??= new OffscreenCanvas(1, 1).getContext('2d', { willReadFrequently: true });
    if (!this.context) throw notAColor(text);
    this.context.clearRect(0, 0, 1, 1);
    this.context.fillStyle = text;
    this.context.fillRect(0, 0, 1, 1);
    return [...this.context.getImageData(0, 0, 1, 1).data];
  }
}

export function toRgba(color: Color): Rgba {
  const packed = new ColorReader().pack(color);
  return [packed & 255, (packed >>> 8) & 255, (packed >>> 16) & 255, packed >>> 24];
}

/** The two forms that d3's scales give, which also need no browser. */
function parsePlain(text: string): number[] | undefined {
  if (HEX.test(text)) return text.match(/\w\w/g)?.map((digits) => Number.parseInt(digits, 16));
  const [, red, green, blue, alpha = 1] = RGB.exec(text) ?? [];
  return red ? [+red, +green, +blue, 255 * +alpha] : undefined;
}

function byte(value: number): number {
  return Math.max(0, Math.min(255, Math.round(value)));
}

function notAColor(text: string): UsageError {
  return new UsageError(`${quote(text)} is not a colour; give one such as "#3d7ab8" or [61, 122, 184]`);
}
