import { bytesOf } from '../common/bytes.js';
import type { TriFeather } from '../library/trifeather.js';
import { type Batch, drawnBatches } from './batch-geometry.js';
import { type Color, type Rgba, toRgba } from './style/color.js';
import { applyColors, type ColorRule, DEFAULT_COLOR, type LegendEntry } from './style/scheme.js';

/** How a layer looks. Functions are called once for each row when the style is set, never while drawing. */
export interface LayerStyle {
  visible: boolean;
  color: ColorRule;
  /** From 0 to 1. */
  opacity: number;
  /** Rows that fail are neither drawn nor picked. */
  filter: ((row: number) => boolean) | null;
  /** Scales each feature about its centroid, or each dot's size. */
  scale: number | ((row: number) => number);
  /** The colour of a hairline round each feature. */
  outline: Color | null;
  /** The colour of a hairline round each triangle. */
  wireframe: Color | null;
  /** The diameter, in CSS pixels. */
  dotSize: number;
  /** The share of dots to draw, from 0 to 1. They are an even sample, and the same one in every frame. */
  dotShare: number;
}

/** A file on a map. */
export interface MapLayer {
  readonly file: TriFeather;
  readonly style: Readonly<LayerStyle>;
  /** Empty unless the colours come from a column. */
  readonly legend: readonly LegendEntry[];
  /** Changes the given parts of the style and keeps the others. No geometry is sent to the GPU again. */
  setStyle(changes: Partial<LayerStyle>): void;
}

const DEFAULT_STYLE: Readonly<LayerStyle> = {
  visible: true,
  color: DEFAULT_COLOR,
  opacity: 1,
  filter: null,
  scale: 1,
  outline: null,
  wireframe: null,
  dotSize: 2,
  dotShare: 1,
};

/** A style worked out for every row. Its arrays are replaced, never changed, which tells a painter what to send. */
export class StyledLayer implements MapLayer {
  style = DEFAULT_STYLE;
  legend: readonly LegendEntry[] = [];
  readonly batches: Batch[];
  /** Four bytes a row. */
  colors: Uint8Array = new Uint8Array(0);
  /** 0 hides a row. Null if every row is shown at its own size. */
  scales: Float32Array | null = null;
  outline: Rgba | null = null;
  wireframe: Rgba | null = null;

  constructor(
    readonly file: TriFeather,
    style: Partial<LayerStyle>,
    private readonly onChange: () => void,
  ) {
    this.batches = drawnBatches(file);
    this.setStyle({ ...style, color: style.color ?? DEFAULT_COLOR });
  }

  setStyle(changes: Partial<LayerStyle>): void {
    const given: Partial<LayerStyle> = Object.fromEntries(Object.entries(changes).filter(([, v]) => v !== undefined));
    const style = { ...this.style, ...given };
    // Whatever can throw comes first, so that a bad style leaves the old one whole.
    const colored = 'color' in given ? applyColors(this.file, style.color) : null;
    const scales = 'scale' in given || 'filter' in given ? scalesOf(style, this.file.rowCount) : this.scales;
    [this.outline, this.wireframe] = [style.outline, style.wireframe].map((color) => (color ? toRgba(color) : null));
    if (colored) [this.colors, this.legend] = [bytesOf(colored.packed), colored.legend];
    this.scales = scales;
    this.style = style;
    this.onChange();
  }
}

function scalesOf({ scale, filter }: LayerStyle, rows: number): Float32Array | null {
  if (scale === 1 && !filter) return null;
  const scales = new Float32Array(rows);
  for (let row = 0; row < rows; row++) {
    if (filter && !filter(row)) continue;
    const factor = typeof scale === 'function' ? scale(row) : scale;
    if (factor > 0 && factor < Infinity) scales[row] = factor;
  }
  return scales;
}
