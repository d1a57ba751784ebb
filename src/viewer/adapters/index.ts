export { type DeckOptions, type DeckProps, deckProps, deckRow } from './deck.js';
export { type MapLibreLayer, mapLibreLayer } from './maplibre.js';
export { type ThreeOptions, threeGeometry } from './three.js';
