import type { Feature, GeoJSON, Geometry, Position } from 'geojson';
import { checkOptionNames, invalidArgument } from '../../core/checks.js';
import { TesseralError } from '../../core/errors.js';
import { featuresOf, readFeatures, type ShapefileCompanions } from '../../io/grace/outlines.js';
import { SOURCE_OPTIONS, type Source, type SourceOptions } from '../../io/source.js';
import { Basin } from './basin.js';
import { basinError } from './rings.js';

type Properties = Readonly<Record<string, unknown>>;

/** Which features become basins, and what they are called. */
export interface BasinSelection {
  /** The attribute that names a basin. Default: `name` in any case, else the first with that word in it, else the id. */
  readonly nameProperty?: string;
  /** Keeps only some. The others need not be valid. */
  readonly where?: (name: string, properties: Properties) => boolean;
}

/** The options of `readBasins`. `dbf`, `prj` and `cpg` are the files that go with a .shp. */
export interface ReadBasinOptions extends BasinSelection, SourceOptions, ShapefileCompanions {}

/** A basin for each feature of GeoJSON, a .shp, or the bytes of a zipped shapefile. */
export async function readBasins(source: Source, options: ReadBasinOptions = {}): Promise<Basin[]> {
  checkOptionNames('readBasins', options, ['nameProperty', 'where', 'dbf', 'prj', 'cpg', ...SOURCE_OPTIONS]);
  const { features, fileName } = await readFeatures(source, options);
  return toBasins(features, options, fileName?.replace(/(\.\w+)?(\.gz)?$/, '') || 'basin');
}

/** A basin for each feature of a GeoJSON object. */
export function basinsFromGeoJson(json: GeoJSON, options: BasinSelection = {}): Basin[] {
  checkOptionNames('basinsFromGeoJson', options, ['nameProperty', 'where']);
  return toBasins(featuresOf(json), options, 'basin');
}

/** One basin that covers all, which may touch but not overlap. Its name is `merged` unless told. */
export function mergeBasins(basins: readonly Basin[], options: { readonly name?: string } = {}): Basin {
  checkOptionNames('mergeBasins', options, ['name']);
  const { name = 'merged' } = options;
  if (!Array.isArray(basins) || !basins.every((basin) => basin instanceof Basin)) {
    throw invalidArgument('basins', 'a list of Basin objects', basins);
  }
  const coordinates = basins.flatMap(({ geometry }) => polygonsOf(geometry));
  return new Basin({ name, geometry: { type: 'MultiPolygon', coordinates } });
}

function toBasins(features: readonly Feature<Geometry | null>[], options: BasinSelection, stem: string): Basin[] {
  const { nameProperty, where = () => true } = options;
  if (typeof where !== 'function') throw invalidArgument('where', 'a function', where);
  if (features.length === 0) throw new TesseralError('invalid-file', 'There is no feature, and so no basin.');
  const keys = [...new Set(features.flatMap((feature) => Object.keys(feature?.properties ?? {})))];
  if (nameProperty !== undefined && !keys.includes(nameProperty)) {
    throw invalidArgument('nameProperty', `one of the attributes (${keys.slice(0, 30).join(', ')})`, nameProperty);
  }
  const key = nameProperty ?? keys.find((name) => /^name$/i.test(name)) ?? keys.find((name) => /name/i.test(name));
  return features.flatMap((feature, index) => {
    const properties: Properties = feature?.properties ?? {};
    const label = String((key && properties[key]) ?? feature?.id ?? '')
      .replaceAll('\0', '')
      .trim();
    const name = label || (features.length > 1 ? `${stem} ${index + 1}` : stem);
    if (!where(name, properties)) return [];
    const coordinates = polygonsOf(feature?.geometry);
    if (coordinates.length === 0) {
      throw basinError(
        name,
        `has no polygon: its geometry is ${String(feature?.geometry?.type ?? 'missing').slice(0, 40)}`,
      );
    }
    return new Basin({ name, properties, geometry: { type: 'MultiPolygon', coordinates } });
  });
}

function polygonsOf(geometry: Geometry | null | undefined): Position[][][] {
  if (geometry?.type === 'Polygon') return [geometry.coordinates];
  if (geometry?.type === 'MultiPolygon') return [geometry.coordinates].flat();
  return geometry?.type === 'GeometryCollection' ? [geometry.geometries].flat().flatMap(polygonsOf) : [];
}
