export const container = document.getElementById('map');

export function addCanvas() {
  return container.appendChild(document.createElement('canvas'));
}

/** Names the state in `row`, which is null where there is none. */
export function showState(file, row) {
  const state = row === null ? null : file.properties(row);
  const people = state?.counts ? `: ${(state.counts * 1000).toLocaleString('en')} people` : '';
  document.querySelector('output').textContent = state ? state.name + people : 'Point at a state';
}

/** A MapLibre map made from a local file, so that it needs no network. Any style's URL serves as well. */
export const basemapOptions = {
  container,
  center: [-98, 38.5],
  zoom: 3,
  attributionControl: { customAttribution: 'Natural Earth' },
  style: {
    version: 8,
    sources: { countries: { type: 'geojson', data: new URL('countries.json', location.href).href } },
    layers: [
      { id: 'sea', type: 'background', paint: { 'background-color': '#d5e3ec' } },
      { id: 'land', type: 'fill', source: 'countries', paint: { 'fill-color': '#f3f1ec' } },
      { id: 'borders', type: 'line', source: 'countries', paint: { 'line-color': '#b4b8bd', 'line-width': 0.6 } },
    ],
  },
};
