import { TriFeather } from '../../src/library/trifeather.js';

export const [RED, GREEN, BLUE, WHITE, BLACK] = ['#ff0000', '#00ff00', '#0000ff', '#ffffff', '#000000'];

export const square = (x, y, side) => [
  [x, y],
  [x + side, y],
  [x + side, y + side],
  [x, y + side],
  [x, y],
];

export const feature = (rings, properties = {}) => ({
  type: 'Feature',
  properties,
  geometry: rings && { type: 'Polygon', coordinates: rings },
});

export const convert = (features, options = {}) =>
  TriFeather.fromFeatureCollection({ type: 'FeatureCollection', features }, { projection: 'none', ...options });

/** Row 0 is south-west, row 1 has nothing to draw, row 2 is south-east with a hole, and row 3 is north-west. */
export const SQUARES = [
  feature([square(0, 0, 10)], { name: 'plain', people: 300, zone: 'south' }),
  feature(null, { name: 'nowhere', people: 0, zone: 'south' }),
  feature([square(20, 0, 10), square(24, 4, 2)], { name: 'holed', people: 100, zone: 'south' }),
  feature([square(0, 20, 10)], { name: 'north', people: null, zone: 'north' }),
];

/** A point in each row's square, in the hole, and in the empty corner. */
export const SPOTS = { plain: [5, 5], holed: [22, 2], north: [5, 25], hole: [25, 5], empty: [25, 25] };

/** A grid of unit squares, row by row from the south-west. */
export const grid = (side) =>
  Array.from({ length: side * side }, (_, row) => feature([square(row % side, Math.floor(row / side), 1)]));
