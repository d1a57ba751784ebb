import type { Bounds } from '../../geometry/mesh.js';
import type { Frame } from '../camera.js';
import type { StyledLayer } from '../layer.js';
import type { Rgba } from '../style/color.js';
import type { Sight } from './culling.js';
import type { GpuBatch } from './gpu-batch.js';
import { GpuLayer } from './gpu-layer.js';
import { PickTarget } from './pick-target.js';
import { Program } from './program.js';
import { ROW_TEXTURES } from './row-texture.js';
import { splitPoint, type Variant } from './shaders.js';

/** What one round of draw calls does differently from the layer's plain fill. */
interface Pass {
  /** One colour in place of each row's own. */
  ink?: Rgba;
  opacity?: number;
  picking?: boolean;
  /** A shift, in device pixels. */
  nudge?: [number, number];
  /** CSS pixels to add to a dot's size. */
  swell?: number;
}

const SCREEN: Bounds = [-1, -1, 1, 1];
/** The shader takes a negative alpha to mean each row's own colour. */
const NO_INK: Rgba = [0, 0, 0, -1];
/** A dark line in a light casing shows on any fill. Widths are in CSS pixels. */
const HIGHLIGHT: { ink: Rgba; width: number }[] = [
  { ink: [255, 255, 255, 255], width: 3.5 },
  { ink: [22, 26, 34, 255], width: 1.6 },
];

/** Draws layers into a context that it may share, and owns all that it puts there. Lost with the context. */
export class Painter {
  private readonly programs = new Map<string, Program>();
  private readonly layers = new Map<StyledLayer, GpuLayer>();
  private target: PickTarget | null = null;

  constructor(private readonly gl: WebGL2RenderingContext) {}

  draw(layer: StyledLayer, frame: Frame): void {
    if (!layer.style.visible) return;
    const gpu = this.gpuLayer(layer);
    const sight = gpu.sight(frame, SCREEN);
    const batches = gpu.batchesIn(sight);
    this.blend();
    this.run(layer, batches, sight, {}, (batch) => batch.fill());
    for (const kind of ['wireframe', 'outline'] as const) {
      const ink = layer[kind];
      if (ink && layer.file.kind === 'mesh') this.run(layer, batches, sight, { ink }, (batch) => batch.trace(kind));
    }
  }

  highlight(layer: StyledLayer, row: number, frame: Frame): void {
    if (!layer.style.visible) return;
    const gpu = this.gpuLayer(layer);
    const sight = gpu.sight(frame, SCREEN);
    const batches = gpu.batches.filter(({ batch }) => row >= batch.firstRow && row < batch.firstRow + batch.rowCount);
    const passes: Pass[] =
      layer.file.kind === 'dots'
        ? [...HIGHLIGHT.map(({ ink, width }) => ({ ink, swell: 3 + 2 * width })), { swell: 3 }]
        : HIGHLIGHT.flatMap(({ ink, width }) => penTip(width * frame.pixelRatio).map((nudge) => ({ ink, nudge })));
    this.blend();
    for (const pass of passes) {
      this.run(layer, batches, sight, { ...pass, opacity: 1 }, (gpuBatch) => {
        const start = row - gpuBatch.batch.firstRow;
        gpuBatch.trace('outline', start, start + 1);
      });
    }
  }

  /** The row drawn at a device pixel, counted from the top left, or for dots the nearest that is close to it. */
  pick(layer: StyledLayer, frame: Frame, left: number, top: number): number | null {
    const { gl } = this;
    const onScreen = left >= 0 && top >= 0 && left < gl.drawingBufferWidth && top < gl.drawingBufferHeight;
    if (!layer.style.visible || !onScreen) return null;
    this.target ??= new PickTarget(gl);
    const gpu = this.gpuLayer(layer);
    const sight = gpu.sight(frame, this.target.begin(Math.floor(left), gl.drawingBufferHeight - 1 - Math.floor(top)));
    const batches = gpu.batchesIn(sight);
    this.target.clear();
    this.run(layer, batches, sight, { picking: true }, (batch) => batch.fill());
    const row = batches.length > 0 ? this.target.read(layer.file.kind === 'dots') : null;
    this.target.end();
    return row;
  }

  /** Frees what the layer has on the GPU. */
  release(layer: StyledLayer): void {
    this.layers.get(layer)?.destroy();
    this.layers.delete(layer);
  }

  destroy(): void {
    for (const layer of this.layers.keys()) this.release(layer);
    for (const program of this.programs.values()) this.gl.deleteProgram(program.handle);
    this.target?.destroy();
  }

  private run(
    layer: StyledLayer,
    batches: GpuBatch[],
    sight: Sight,
    pass: Pass,
    draw: (batch: GpuBatch) => void,
  ): void {
    if (batches.length === 0) return;
    const { gl } = this;
    const { style } = layer;
    const { ink = NO_INK, opacity = style.opacity, picking = false, nudge = [0, 0], swell = 0 } = pass;
    const program = this.use({ double: batches[0].double, dots: layer.file.kind === 'dots', scaled: !!layer.scales });
    for (const feature of [gl.DEPTH_TEST, gl.STENCIL_TEST, gl.CULL_FACE]) gl.disable(feature);
    gl.uniform4fv(program.uniform('origin'), splitPoint(...sight.origin));
    gl.uniformMatrix3fv(program.uniform('matrix'), false, sight.matrix);
    gl.uniform2f(
      program.uniform('nudge'),
      (2 * nudge[0]) / gl.drawingBufferWidth,
      (2 * nudge[1]) / gl.drawingBufferHeight,
    );
    gl.uniform4f(program.uniform('ink'), ink[0] / 255, ink[1] / 255, ink[2] / 255, ink[3] / 255);
    gl.uniform1f(program.uniform('opacity'), Math.max(0, Math.min(1, opacity)));
    gl.uniform1i(program.uniform('picking'), Number(picking));
    gl.uniform1f(program.uniform('dotSize'), (style.dotSize + swell) * sight.pixelRatio);
    gl.uniform1f(program.uniform('dotShare'), style.dotShare);
    for (const batch of batches) {
      this.gpuLayer(layer).bindTextures(batch);
      gl.uniform1ui(program.uniform('firstRow'), batch.batch.firstRow);
      draw(batch);
    }
    gl.bindVertexArray(null);
  }

  private blend(): void {
    const { gl } = this;
    gl.enable(gl.BLEND);
    gl.blendFunc(gl.ONE, gl.ONE_MINUS_SRC_ALPHA);
  }

  private use(variant: Variant): Program {
    const { gl } = this;
    const key = JSON.stringify(variant);
    const program = this.programs.get(key) ?? new Program(gl, variant);
    gl.useProgram(program.handle);
    if (!this.programs.has(key)) {
      for (const [unit, name] of ROW_TEXTURES.entries()) gl.uniform1i(program.uniform(name), unit);
      gl.uniform1f(program.uniform('one'), 1);
      this.programs.set(key, program);
    }
    return program;
  }

  private gpuLayer(layer: StyledLayer): GpuLayer {
    const gpu = this.layers.get(layer) ?? new GpuLayer(this.gl, layer);
    this.layers.set(layer, gpu);
    return gpu;
  }
}

/** WebGL's lines are one pixel wide. Drawn once with each of these shifts, they make a line `width` pixels wide. */
function penTip(width: number): [number, number][] {
  const radius = (width - 1) / 2;
  const count = Math.max(4, Math.ceil(2 * Math.PI * radius));
  const angles = Array.from({ length: count }, (_, index) => (2 * Math.PI * index) / count);
  return angles.map((angle) => [radius * Math.cos(angle), radius * Math.sin(angle)]);
}
