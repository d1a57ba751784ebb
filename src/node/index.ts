export * from '../library/index.js';
export { type ConvertOptions, type ConvertResult, convert } from './convert.js';
