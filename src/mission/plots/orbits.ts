// Figures of orbits. The plotting code is loaded when the first is drawn.

import { checkInteger, checkOptionNames, invalidArgument, pickOptions } from '../../core/checks.js';
import { checkOutputSize } from '../../core/limits.js';
import { bodyOf, EARTH } from '../../geodesy/bodies.js';
import type { BaseMapOptions, ChartOptions, TrackOverlay } from '../../plot/index.js';
import { BASE_MAP_OPTIONS, CHART_OPTIONS } from '../../plot/option-names.js';
import { groundTrack } from '../orbit/ground-track.js';
import { type RepeatOrbitParameters, repeatOrbit } from '../orbit/repeat-orbit.js';

const SAMPLES_PER_REVOLUTION = 120;

/** More revolutions than this hide the map, and more labels than this hide each other. */
const [DRAWN_REVOLUTIONS, MAX_LABELS] = [48, 80];

/** How much of a ground track a map shows. */
export interface TrackOptions {
  /** How many revolutions of each track to draw. Default: the repeat, up to 48 in all. */
  readonly revolutions?: number;
}

/** The ground tracks of circular repeat orbits on a map, as an SVG document. */
export async function plotGroundTracks(
  orbits: readonly RepeatOrbitParameters[],
  options: BaseMapOptions & TrackOptions = {},
): Promise<string> {
  checkOptionNames('plotGroundTracks', options, ['revolutions', ...BASE_MAP_OPTIONS]);
  checkSome(orbits);
  const tracks = tracksOf(orbits, options);
  const coastlines = bodyOf(repeatOrbit(orbits[0]).body) === EARTH;
  const { plotOverlays } = await import('../../plot/index.js');
  return plotOverlays(tracks, { title: 'Ground tracks', coastlines, ...pickOptions(options, BASE_MAP_OPTIONS) });
}

/** The repeat-orbit chart: the results of `findRepeatOrbits` by days and height, as an SVG document. */
export async function plotRepeatOrbits(
  orbits: readonly RepeatOrbitParameters[],
  options: ChartOptions = {},
): Promise<string> {
  checkOptionNames('plotRepeatOrbits', options, CHART_OPTIONS);
  checkSome(orbits);
  const all = orbits.map(repeatOrbit);
  const inclinations = [...new Set(all.map(({ inclination }) => inclination))];
  const series = inclinations.map((inclination) => {
    const own = all.filter((orbit) => orbit.inclination === inclination);
    return {
      label: `Inclination ${inclination}°`,
      style: 'dots' as const,
      x: own.map(({ days }) => days),
      y: own.map(({ height }) => height / 1000),
      texts: all.length > MAX_LABELS ? undefined : own.map(({ revolutions, days }) => `${revolutions}/${days}`),
    };
  });
  const { plotChart } = await import('../../plot/index.js');
  // Room for the labels to the right of the last dots.
  const range = [0, 1.08 * all.reduce((most, { days }) => Math.max(most, days), 0)] as const;
  const axes = { x: { label: 'Repeat', unit: 'nodal days', range }, y: { label: 'Height', unit: 'km' } };
  return plotChart(series, { title: 'Repeat orbits', ...axes, ...options });
}

/** @internal */
export function tracksOf(orbits: readonly RepeatOrbitParameters[], options: TrackOptions): TrackOverlay[] {
  if (!Array.isArray(orbits)) throw invalidArgument('orbits', 'a list', orbits);
  const { revolutions: most = Math.ceil(DRAWN_REVOLUTIONS / Math.max(1, orbits.length)) } = options;
  checkInteger('revolutions', most, 1);
  return orbits.map(repeatOrbit).map((orbit) => {
    const { revolutions, days, inclination, nodalPeriod } = orbit;
    const drawn = Math.min(most, revolutions);
    checkOutputSize(3 * drawn * SAMPLES_PER_REVOLUTION);
    const times = new Float64Array(drawn * SAMPLES_PER_REVOLUTION + 1).map(
      (_, step) => (step * nodalPeriod) / SAMPLES_PER_REVOLUTION,
    );
    const { lat, lon } = groundTrack(orbit, { times });
    const part = drawn < revolutions ? `, first ${drawn} revolutions` : '';
    return { lat, lon, width: 0.6, label: `${revolutions}/${days} at ${inclination}°${part}` };
  });
}

function checkSome(orbits: readonly RepeatOrbitParameters[]): void {
  if (!Array.isArray(orbits) || orbits.length === 0) throw invalidArgument('orbits', 'a list of one or more', orbits);
}
