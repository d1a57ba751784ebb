export { InputError, UsageError } from '../common/errors.js';
export type { DotBuffers, MeshBuffers } from '../format/buffers.js';
export type { PropertyValue } from '../format/values.js';
export type { Bounds } from '../geometry/mesh.js';
export type { LibraryOptions } from '../pipeline/in-memory.js';
export type { LoadOptions } from './download.js';
export { type RandomPointsOptions, randomPoints } from './random-points.js';
export { TriFeather } from './trifeather.js';
