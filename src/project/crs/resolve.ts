import { codeName, parseCode } from './codes.js';
import { type Crs, CrsError } from './crs.js';
import { resolveDatum } from './datum.js';
import { type Definition, parseAngle, parseProjString } from './definition.js';
import { geographicCrs, isWebMercator, webMercatorCrs } from './plain-crs.js';
import { definitionOfCode } from './tables.js';
import { parseWkt } from './wkt.js';

export interface NamedCrs extends Crs {
  /** For a file's metadata: a normal code, a d3 name, or the text as it was given. */
  name: string;
}

/** Takes a code, PROJ string, WKT or d3 name, and loads only the libraries and tables that it needs. */
export async function resolveCrs(given: string): Promise<NamedCrs> {
  const text = given.trim();
  const code = parseCode(text);
  if (code !== null) {
    const definition = await definitionOfCode(code);
    if (!definition) throw new CrsError('there is no such code in the EPSG and Esri tables');
    return { ...(await define(definition)), name: codeName(code) };
  }
  if (/^\w+\s*[[(]\s*("|\w+\s*[[(])/.test(text)) return { ...(await define(parseWkt(text))), name: text };
  if (/^\+?\w+\s*=/.test(text)) return { ...(await define(parseProjString(text))), name: text };
  if (/^\w{1,60}$/.test(text)) return (await import('../d3/named-crs.js')).d3Crs(text);
  throw new CrsError('it is not an EPSG or ESRI code, a PROJ string, WKT or the name of a d3 projection');
}

async function define(definition: Definition): Promise<Crs> {
  const { parameters } = definition;
  const datum = await resolveDatum(definition);
  if (isWebMercator(parameters)) return webMercatorCrs(datum);
  const meridian = parseAngle(parameters.get('pm') ?? '0');
  if (parameters.get('proj') === 'longlat' && !Number.isNaN(meridian))
    return geographicCrs(parameters, meridian, datum);
  return (await import('./proj4-crs.js')).proj4Crs(parameters, datum);
}
