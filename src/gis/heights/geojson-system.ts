// The member `crs` of the 2008 format, which can say what the heights are counted from.
import { show } from '../../core/checks.js';
import { TesseralError } from '../../core/errors.js';

/** The surface that heights are counted from: the ellipsoid, or the geoid. */
export type HeightKind = 'ellipsoidal' | 'orthometric';

interface System {
  readonly properties?: { readonly name?: unknown; readonly code?: unknown };
}

/** The systems that are in degrees: WGS84, ETRS89 and NAD83, in two or three dimensions. */
const GEOGRAPHIC = /(?:CRS:?(84h?)|EPSG\D+(?:[\d.]+[:/])?(4326|4979|9707|9518|4258|4937|4269))$/i;

/** Those with heights, and what they become. Which geoid a model has is not known, so no compound system results. */
const WITH_HEIGHTS = new Map<string, { readonly kind: HeightKind; readonly converted: string }>([
  ['84h', { kind: 'ellipsoidal', converted: '84' }],
  ['4979', { kind: 'ellipsoidal', converted: '4326' }],
  ['4937', { kind: 'ellipsoidal', converted: '4258' }],
  ['9707', { kind: 'orthometric', converted: '4979' }],
  ['9518', { kind: 'orthometric', converted: '4979' }],
]);

/** The `crs` that holds once the heights are of the kind `to`. Refuses a projected one, and one that has them already. */
export function convertSystem(crs: System, path: string, to: HeightKind): System {
  const { name, code } = crs.properties ?? {};
  const system = String(name ?? `EPSG:${code}`);
  const fault = (advice: string): TesseralError =>
    new TesseralError('invalid-argument', `In the GeoJSON, ${path} names ${show(system)}. ${advice}.`);
  const match = GEOGRAPHIC.exec(system);
  if (!match) throw fault('Reproject it to longitude and latitude');
  const identifier = (match[1] ?? match[2]).toLowerCase();
  const heights = WITH_HEIGHTS.get(identifier);
  if (!heights) return crs;
  if (heights.kind === to) throw fault(`Its heights are ${to} already. If they are not, remove the crs`);
  const { converted } = heights;
  const change =
    typeof name === 'string'
      ? { name: name.slice(0, -identifier.length) + converted }
      : { code: typeof code === 'number' ? Number(converted) : converted };
  return { ...crs, properties: { ...crs.properties, ...change } };
}
