import { TEXTURE_WIDTH } from './shaders.js';

/** The vertex shader's samplers, in the order of their texture units. */
export const ROW_TEXTURES = ['colors', 'scales', 'centroids'] as const;

type Name = (typeof ROW_TEXTURES)[number];

/** One value for each row of a batch, for the vertex shader to look up. */
export class RowTexture {
  private readonly handle: WebGLTexture;
  /** The array whose values the GPU holds now. */
  private source: Uint8Array | Float32Array | null = null;

  constructor(
    private readonly gl: WebGL2RenderingContext,
    private readonly name: Name,
    private readonly rows: { firstRow: number; rowCount: number },
  ) {
    this.handle = gl.createTexture();
  }

  /** Makes the shader see this batch's part of `values`, which cover a whole layer. Sends them only if they are new. */
  bind(values: Uint8Array | Float32Array): void {
    const { gl } = this;
    gl.activeTexture(gl.TEXTURE0 + ROW_TEXTURES.indexOf(this.name));
    gl.bindTexture(gl.TEXTURE_2D, this.handle);
    if (values !== this.source) this.upload(values);
    this.source = values;
  }

  destroy(): void {
    this.gl.deleteTexture(this.handle);
  }

  private upload(values: Uint8Array | Float32Array): void {
    const { gl } = this;
    const { firstRow, rowCount } = this.rows;
    const [storage, format, type, channels] = {
      colors: [gl.RGBA8, gl.RGBA, gl.UNSIGNED_BYTE, 4],
      scales: [gl.R32F, gl.RED, gl.FLOAT, 1],
      centroids: [gl.RGBA32F, gl.RGBA, gl.FLOAT, 4],
    }[this.name];
    const width = Math.min(rowCount, TEXTURE_WIDTH);
    const [fullLines, rest] = [Math.floor(rowCount / width), rowCount % width];
    if (!this.source) {
      gl.texStorage2D(gl.TEXTURE_2D, 1, storage, width, Math.ceil(rowCount / width));
      gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.NEAREST);
      gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MAG_FILTER, gl.NEAREST);
    }
    // A host such as MapLibre shares the context, and may have left these on.
    gl.pixelStorei(gl.UNPACK_PREMULTIPLY_ALPHA_WEBGL, false);
    gl.pixelStorei(gl.UNPACK_FLIP_Y_WEBGL, false);
    gl.texSubImage2D(gl.TEXTURE_2D, 0, 0, 0, width, fullLines, format, type, values, firstRow * channels);
    if (rest === 0) return;
    const restStart = (firstRow + rowCount - rest) * channels;
    gl.texSubImage2D(gl.TEXTURE_2D, 0, 0, fullLines, rest, 1, format, type, values, restStart);
  }
}
