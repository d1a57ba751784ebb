import type { LayerStyle } from '../layer.js';
import { allColumns } from './columns.js';
import { labelled, slider } from './controls.js';
import { StylePanel } from './style-panel.js';

export class DotPanel extends StylePanel {
  private readonly size = slider('Size', 0.3, 6, () => this.restyle());
  private readonly share = slider('Share', 0.01, 1, () => this.restyle());

  constructor() {
    super('Dots');
    this.node.append(labelled(this.size), labelled(this.share));
  }

  protected suggest(): string | null {
    return allColumns(this.files)[0] ?? null;
  }

  /** Starts with dots small enough that all of them together about cover a map. */
  protected prepare(): void {
    const count = this.files.reduce((sum, file) => sum + file.rowCount, 0);
    this.size.valueAsNumber = Math.max(0.8, Math.min(4, 500 / Math.sqrt(count)));
  }

  protected styleOf(): Partial<LayerStyle> {
    return { dotSize: this.size.valueAsNumber, dotShare: this.share.valueAsNumber };
  }
}
