// Features with outlines, from GeoJSON or a shapefile.
import type { Feature, GeoJSON, Geometry } from 'geojson';
import { TesseralError } from '../../core/errors.js';
import { ByteReader, startsWith } from '../byte-reader.js';
import { locate, NamedSource, type Source, type SourceOptions, withContent } from '../source.js';
import { readWhole } from '../whole-file.js';
import { unzipMembers } from './archive.js';
import { parseJson } from './json.js';
import { readShapefile, SHAPEFILE_SIGNATURE, type Shapefile } from './shapefile.js';

/** The files that go with a .shp. */
export type ShapefileCompanions = Partial<Record<'dbf' | 'prj' | 'cpg', Source>>;

type AnyFeature = Feature<Geometry | null>;

const MAX_BYTES = 2 ** 28;

/** EPSG gives these codes to projections. */
const PROJECTED = /EPSG\D*(?:\d[\d.]*:)?([23]\d{3}|[1-9]\d{4,5})$/i;

/** The features of a file, and its name if it has one. */
export async function readFeatures(
  given: Source,
  options: SourceOptions & ShapefileCompanions,
): Promise<{ readonly features: AnyFeature[]; readonly fileName?: string }> {
  const { signal, member } = options;
  // The members of a zipped shapefile belong together, so such an archive is opened here.
  const { bytes: stored, name, explain } = await locate(given, signal);
  const reader = new ByteReader(stored, signal);
  let source: NamedSource;
  try {
    const whole = await readWhole(reader, MAX_BYTES);
    const zipped = startsWith(whole, [0x50, 0x4b]) ? await zippedShapefile(whole, member) : undefined;
    if (zipped) return { features: readShapefile(zipped), fileName: name };
    source = new NamedSource(whole, name, whole.length, explain);
  } catch (error) {
    throw explain(error);
  } finally {
    reader.close();
  }
  return withContent(source, options, async (content, fileName) => {
    const bytes = await readWhole(content, MAX_BYTES);
    if (!startsWith(bytes, SHAPEFILE_SIGNATURE)) {
      return { features: featuresOf(parseJson(bytes, 'GeoJSON or the .shp of a shapefile') as GeoJSON), fileName };
    }
    const [dbf, prj, cpg] = await Promise.all(
      [options.dbf, options.prj, options.cpg].map(
        (companion) => companion && withContent(companion, { signal }, (part) => readWhole(part, MAX_BYTES)),
      ),
    );
    return {
      features: readShapefile({ shp: bytes, dbf: dbf || undefined, prj: prj || undefined, cpg: cpg || undefined }),
      fileName,
    };
  });
}

async function zippedShapefile(archive: Uint8Array, member?: string): Promise<Shapefile | undefined> {
  const members = await unzipMembers(archive, /\.(shp|dbf|prj|cpg)$/i, MAX_BYTES);
  const names = Object.keys(members);
  const shapes = names.filter((name) => /\.shp$/i.test(name) && (!member || `/${name}`.endsWith(`/${member}`)));
  if (shapes.length === 0) return undefined;
  if (shapes.length > 1) {
    const cause = `The zip archive holds several shapefiles. To choose, set member to one of ${shapes.slice(0, 8).join(', ')}.`;
    throw new TesseralError('invalid-argument', cause);
  }
  const [dbf, prj, cpg] = ['dbf', 'prj', 'cpg'].map((extension) => {
    const wanted = shapes[0].toLowerCase().replace(/shp$/, extension);
    return members[names.find((name) => name.toLowerCase() === wanted) ?? ''];
  });
  return { shp: members[shapes[0]], dbf, prj, cpg };
}

/** The features of any GeoJSON object. A bare geometry is one feature. */
export function featuresOf(json: GeoJSON): AnyFeature[] {
  const system = (json as { crs?: { properties?: { name?: unknown } } })?.crs?.properties?.name;
  if (typeof system === 'string' && PROJECTED.test(system)) {
    throw new TesseralError(
      'incompatible',
      `The GeoJSON is in projected coordinates (${system.slice(0, 80)}). Convert it to longitude and latitude, for ` +
        'example with ogr2ogr -t_srs EPSG:4326.',
    );
  }
  if (json?.type === 'FeatureCollection' && Array.isArray(json.features)) return json.features;
  if (json?.type === 'Feature') return [json];
  if (/^((Multi)?(Polygon|LineString|Point)|GeometryCollection)$/.test(json?.type)) {
    return [{ type: 'Feature', geometry: json as Geometry, properties: {} }];
  }
  throw new TesseralError(
    'unsupported-format',
    'The JSON is not GeoJSON: it has no FeatureCollection, Feature or geometry.',
  );
}
