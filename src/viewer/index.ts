export type { View } from './camera.js';
export type { LayerStyle, MapLayer } from './layer.js';
export type { Color } from './style/color.js';
export { type ColorRule, type ColorScheme, type ColumnColors, colorScheme, type LegendEntry } from './style/scheme.js';
export { type Picked, TriMap, type TriMapOptions } from './tri-map.js';
