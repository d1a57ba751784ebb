import { codeName } from './codes.js';
import { type Definition, parseProjString, plainName } from './definition.js';
import { parseWkt } from './wkt.js';

const WEB_MERCATOR = '+proj=merc +r=6378137 +nadgrids=@null';

/** Codes that need no table, and the US National Atlas's, which is in neither. */
const COMMON = new Map([
  [3857, WEB_MERCATOR],
  [4326, '+proj=longlat +datum=WGS84'],
  [4979, '+proj=longlat +datum=WGS84'],
  [4269, '+proj=longlat +datum=NAD83'],
  [9311, '+proj=laea +r_a +lat_0=45 +lon_0=-100 +datum=NAD27'],
]);

/** PROJ strings that say what their datum is... */
const HAS_DATUM = /towgs84|datum=|ellps=(GRS80|WGS84)/;
/** ...and those that cannot say all that their code means: grads, Krovak's axes, or which grid a skew one is. */
const INCOMPLETE = /\+pm=|proj=(krovak|omerc)/;

/**
 * A small table of PROJ strings answers for most EPSG codes. Esri's is newer and has Esri's own codes too, but takes
 * ten times as long to load.
 */
export async function definitionOfCode(code: number): Promise<Definition | null> {
  const short = COMMON.get(code) ?? (await projStringOfCode(code));
  if (short && (COMMON.has(code) || (HAS_DATUM.test(short) && !INCOMPLETE.test(short)))) return parseProjString(short);
  const { default: esri } = await import('@esri/proj-codes');
  const wkt = esri.lookup(code)?.wkt;
  // Esri gave 4812 to a system of its own before the EPSG did to another.
  const isSameKind = !short || short.includes('+proj=longlat') === wkt?.startsWith('GEOGCS');
  return wkt && isSameKind ? parseWkt(wkt) : short ? parseProjString(short) : null;
}

export async function projStringOfCode(code: number): Promise<string | undefined> {
  const { default: table } = await import('proj4-list');
  return table[codeName(code)]?.[1];
}

/** The codes of the geographic CRSs that have one of these names, or whose datum has, the best match first. */
export async function geographicCodesNamed(names: string[]): Promise<number[]> {
  const { default: table } = await import('@esri/proj-codes/pe_list_geogcs.json', { with: { type: 'json' } });
  const bare = (name: string): string => plainName(name.replace(/^(D|GCS)_/i, '').replace(/\+$/, 'plus'));
  const entries = table.GeographicCoordinateSystems.map(({ latestWkid, name, description, wkt }) => ({
    code: latestWkid,
    names: [/DATUM\["([^"]*)/.exec(wkt)?.[1] ?? name, name, description].map(bare),
  }));
  // A datum's name is the better witness: editors change a datum and leave the name of the CRS as it was.
  return names.flatMap((name) => entries.filter((entry) => entry.names.includes(bare(name))).map(({ code }) => code));
}
