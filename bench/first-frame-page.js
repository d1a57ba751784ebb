// The browser's side of first-frame.js. Each contender makes an empty map, then is timed from bytes in memory
// until the GPU has finished a frame with one colour for each feature.
import { Deck, MapView } from '@deck.gl/core';
import { GeoJsonLayer, SolidPolygonLayer } from '@deck.gl/layers';
import { TriFeather } from 'trifeather';
import { deckProps } from 'trifeather/adapters';
import { TriMap } from 'trifeather/map';

const RADIUS = 6378137;
const colorOf = (row) => [row % 251, 90, 160];
const canvas = document.querySelector('canvas');

function readPixels(width, height) {
  const gl = canvas.getContext('webgl2');
  const pixels = new Uint8Array(4 * width * height);
  gl.bindFramebuffer(gl.FRAMEBUFFER, null);
  gl.readPixels(0, 0, width, height, gl.RGBA, gl.UNSIGNED_BYTE, pixels);
  return pixels;
}

function triMap({ longitude, latitude, zoom }, antialias) {
  const map = new TriMap(canvas, { antialias });
  const [x, y] = [longitude, latitude].map((degrees) => (degrees * Math.PI) / 180);
  map.setView({
    x: RADIUS * x,
    y: RADIUS * Math.asinh(Math.tan(y)),
    unitsPerPixel: (2 * Math.PI * RADIUS) / 512 / 2 ** zoom,
  });
  map.draw();
  return (bytes) => {
    map.add(new TriFeather(bytes), { color: colorOf });
    map.draw();
  };
}

const deckWith = (layersOf) => async (initialViewState, antialias) => {
  let deck;
  await new Promise((onLoad) => {
    deck = new Deck({ canvas, views: new MapView(), initialViewState, onLoad, deviceProps: { webgl: { antialias } } });
  });
  // deck.gl sizes its canvas a frame or two after it loads.
  while (canvas.width !== canvas.clientWidth || deck.width !== canvas.width) await new Promise(requestAnimationFrame);
  deck.redraw('empty');
  return (bytes) => {
    deck.setProps({ layers: layersOf(bytes) });
    // Waiting for deck.gl's next animation frame would add up to 16 ms that are not its work.
    deck.layerManager.updateLayers();
    deck.redraw('first frame');
  };
};

const CONTENDERS = {
  triMap,
  adapter: deckWith((bytes) =>
    deckProps(new TriFeather(bytes), { basemap: true, color: colorOf }).map((props) => new SolidPolygonLayer(props)),
  ),
  geoJsonLayer: deckWith((bytes) => {
    const data = JSON.parse(new TextDecoder().decode(bytes));
    return [new GeoJsonLayer({ data, stroked: false, getFillColor: (_, { index }) => colorOf(index) })];
  }),
};

window.measure = async ({ contender, url, view, antialias }) => {
  const bytes = new Uint8Array(await (await fetch(url)).arrayBuffer());
  const show = await CONTENDERS[contender](view, antialias);
  if (canvas.getContext('webgl2').getContextAttributes().antialias !== antialias)
    throw new Error(`${contender} ignored antialias`);
  readPixels(1, 1);
  const start = performance.now();
  show(bytes);
  const submitted = performance.now() - start;
  readPixels(1, 1);
  const finished = performance.now() - start;
  const alphas = readPixels(canvas.width, canvas.height).filter((_, index) => index % 4 === 3);
  return { submitted, finished, painted: alphas.reduce((sum, alpha) => sum + alpha / 255, 0) };
};
