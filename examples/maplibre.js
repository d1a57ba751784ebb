import { Map as MapLibre } from 'maplibre-gl';
import { TriFeather } from 'trifeather';
import { mapLibreLayer } from 'trifeather/adapters';
import { basemapOptions, showState } from './shared.js';

const file = await TriFeather.load('mercator.trifeather');
const states = mapLibreLayer(file, { color: { column: 'counts' }, outline: 'white' });

const map = new MapLibre(basemapOptions);
map.on('load', () => map.addLayer(states));
map.on('mousemove', ({ point }) => showState(file, states.pick(point)));
