import type { GeoProjection, GeoStreamWrapper } from 'd3-geo';
import { Flag, type PolygonBatch, PolygonBuilder } from '../geometry/polygons.js';
import { RingStream } from './d3/ring-stream.js';
import { StreamChart } from './d3/stream-chart.js';
import { GlobeProjector } from './globe/globe-projector.js';
import { keepFinite } from './globe/rings.js';
import type { Projector, RingRules } from './projector.js';

/** Projects with a caller's own d3 projection, as it is configured: its scale, translation and clipping, y down. */
export function d3Projector(projection: GeoStreamWrapper, rules: RingRules): Projector {
  const described = { crs: null, metresPerUnit: null, notices: [] };
  // geoIdentity and geoTransform work on a plane, and so have no resampling to set the precision of.
  if (!('precision' in projection)) return { ...described, project: (batch) => transformPlane(batch, projection) };
  const chart = new StreamChart(projection as GeoProjection, { yUp: false });
  const globe = new GlobeProjector(chart, { ...rules, declared: true });
  return { ...described, project: (batch, firstRow) => globe.project(batch, firstRow) };
}

function transformPlane(batch: PolygonBatch, transform: GeoStreamWrapper): PolygonBatch {
  const stream = new RingStream(transform, 1);
  const { rings } = stream;
  const out = new PolygonBuilder(batch.xy.length / 2);
  batch.flags.forEach((flags, feature) => {
    let lost = 0;
    for (let polygon = batch.featureStarts[feature]; polygon < batch.featureStarts[feature + 1]; polygon++) {
      rings.clear();
      stream.send(batch, polygon, 'as given');
      if (rings.ringCount === 0) lost = Flag.OutsideProjection;
      for (let ring = 0; ring < rings.ringCount; ring++) {
        const start = rings.ringStarts[ring];
        const end = keepFinite(rings.xy, start, rings.ringStarts[ring + 1]);
        out.addRing(rings.xy, start, end);
      }
      out.endPolygon();
    }
    out.endFeature(flags | lost);
  });
  return out.finish();
}
