import type { Bounds } from '../../geometry/mesh.js';
import { centroidOf, isMesh, northSign } from '../batch-geometry.js';
import type { Frame } from '../camera.js';
import type { StyledLayer } from '../layer.js';
import { placeBounds, type Sight } from './culling.js';
import { GpuBatch } from './gpu-batch.js';
import { splitPoint } from './shaders.js';

/** What a layer keeps on the GPU. */
export class GpuLayer {
  readonly batches: GpuBatch[];
  /** Four floats a row. Zeros serve until a feature is scaled. */
  private centroids: Float32Array | null = null;
  private centroidsKnown = false;

  constructor(
    private readonly gl: WebGL2RenderingContext,
    private readonly layer: StyledLayer,
  ) {
    this.batches = layer.batches.map((batch) => new GpuBatch(gl, batch));
  }

  /** `frame` for the coordinates as they are stored, with `window` widened for dots that reach into it. */
  sight({ origin, matrix, pixelRatio }: Frame, window: Bounds): Sight {
    const { gl, layer } = this;
    const north = northSign(layer.file);
    const reach = (layer.style.dotSize * pixelRatio + 2) / Math.min(gl.drawingBufferWidth, gl.drawingBufferHeight);
    return {
      origin: [origin[0], origin[1] * north],
      matrix: matrix.map((value, index) => (index >= 3 && index < 6 ? value * north : value)),
      pixelRatio,
      window: [window[0] - reach, window[1] - reach, window[2] + reach, window[3] + reach],
    };
  }

  /** The batches that may be seen. They are measured only once a part of the layer is out of sight. */
  batchesIn(sight: Sight): GpuBatch[] {
    const { file, style } = this.layer;
    if (style.scale !== 1 || !file.bounds) return this.batches;
    const place = placeBounds(file.bounds, sight);
    if (place === 'outside') return [];
    if (place === 'inside' || this.batches.length === 1) return this.batches;
    return this.batches.filter(({ bounds }) => placeBounds(bounds, sight) !== 'outside');
  }

  bindTextures(gpu: GpuBatch): void {
    const { colors, scales } = this.layer;
    gpu.colors.bind(colors);
    if (scales) gpu.scales.bind(scales);
    if (scales && isMesh(gpu.batch)) gpu.centroids.bind(this.currentCentroids());
  }

  destroy(): void {
    for (const batch of this.batches) batch.destroy();
  }

  private currentCentroids(): Float32Array {
    const { file, style } = this.layer;
    const needed = style.scale !== 1 && !this.centroidsKnown;
    if (this.centroids && !needed) return this.centroids;
    this.centroids = new Float32Array(4 * file.rowCount);
    this.centroidsKnown = needed;
    for (const batch of needed ? file.batches : []) {
      for (let row = 0; row < batch.rowCount; row++) {
        this.centroids.set(splitPoint(...centroidOf(batch, row)), 4 * (batch.firstRow + row));
      }
    }
    return this.centroids;
  }
}
