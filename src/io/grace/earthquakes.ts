import { checkOptionNames } from '../../core/checks.js';
import type { DateLike } from '../../core/dates.js';
import { TesseralError } from '../../core/errors.js';
import type { Region } from '../../core/grids/regular-grid.js';
import { SOURCE_OPTIONS, type Source, type SourceOptions, withContent } from '../source.js';
import { readWhole } from '../whole-file.js';
import { parseJson } from './json.js';

/** An earthquake that changed the gravity field. */
export interface Earthquake {
  readonly name?: string;
  readonly date: DateLike;
  /** The time constant of the relaxation after it, in years. */
  readonly relaxation: number;
  /** Where it shows. */
  readonly region: Region;
}

const MAX_BYTES = 2 ** 22;

/** Reads JSON: a list of `Earthquake`, or SaGEA's form, with `teq`, `tau`, `lat_range` and `lon_range` under each name. */
export async function readEarthquakes(source: Source, options: SourceOptions = {}): Promise<Earthquake[]> {
  checkOptionNames('readEarthquakes', options, SOURCE_OPTIONS);
  return withContent(source, options, async (content) => {
    const json = parseJson(await readWhole(content, MAX_BYTES), 'a list of earthquakes in JSON');
    if (Array.isArray(json)) return json as Earthquake[];
    return Object.entries(json ?? {}).flatMap(([name, entry]) => {
      const [dates, relaxations, latitudes, longitudes] = ['teq', 'tau', 'lat_range', 'lon_range'].map((key) => {
        const list = [entry?.[key]].flat();
        const count = key.endsWith('range') ? 2 : [entry?.teq].flat().length;
        if (list.length === count && list.every(Number.isFinite)) return list as number[];
        throw new TesseralError(
          'invalid-file',
          `${key} of ${JSON.stringify(name)} must be a list of ${count} numbers.`,
        );
      });
      const region = { south: latitudes[0], north: latitudes[1], west: longitudes[0], east: longitudes[1] };
      return dates.map((date, index) => ({ name, date, relaxation: relaxations[index], region }));
    });
  });
}
