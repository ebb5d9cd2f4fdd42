// `tesseral mission`, which joins a mission's covariance with the filters and basins of GRACE processing.
import { basename } from 'node:path';
import { Field } from '../../core/field.js';
import type { Grid } from '../../core/grid.js';
import { regularGrid } from '../../core/grids/regular-grid.js';
import { checkOutputSize } from '../../core/limits.js';
import type { RunOptions } from '../../engine/options.js';
import { basinCoefficients } from '../../grace/index.js';
import { formatCsv } from '../../io/points/csv.js';
import { ERROR_QUANTITIES, type ErrorQuantity } from '../../mission/covariance/quantity-table.js';
import {
  analyzeMission,
  basinError,
  type Covariance,
  degreeErrors,
  errorGrid,
  filterCovariance,
  plotDegreeErrors,
  plotErrorMap,
  plotErrorTriangle,
  type RepeatOrbit,
  repeatOrbit,
} from '../../mission/index.js';
import { checkDestination, type PlannedFile, writeFilesAtomically } from '../../node/atomic-write.js';
import { fromFile, openOutlines } from '../basin/inputs.js';
import { figureFile, isFigure } from '../figures.js';
import type { GridOutput } from '../grid-formats.js';
import { print, report, showProgress } from '../terminal.js';
import { withEngine } from '../workers.js';
import { readMission } from './config.js';
import { type FilterFlags, missionFilter } from './filter.js';

export interface MissionFlags extends FilterFlags {
  readonly lmax?: number;
  readonly quantity: ErrorQuantity;
  readonly basin?: string;
  readonly json?: true;
  readonly sigmas?: string;
  readonly out?: string;
  readonly triangle?: string;
  readonly map?: readonly GridOutput[];
  readonly step: number;
  readonly tracks?: true;
  readonly maxOutputMib: number;
  readonly workers?: number;
}

/** The customary units of the other commands, where they are not SI. */
const UNITS: Readonly<Record<string, Unit>> = {
  'm/s^2': { name: 'mGal', factor: 1e5 },
  '1/s^2': { name: 'E', factor: 1e9 },
};

interface Unit {
  readonly name: string;
  readonly factor: number;
}

/** What all outputs are made from. */
interface Solution {
  readonly name: string;
  readonly filter?: string;
  readonly orbits: readonly RepeatOrbit[];
  readonly covariance: Covariance;
  readonly unit: Unit;
}

export async function runMission(path: string, flags: MissionFlags, signal: AbortSignal): Promise<void> {
  const { quantity, map = [], sigmas, out, triangle } = flags;
  const maxOutputBytes = flags.maxOutputMib * 2 ** 20;
  const grid = regularGrid({ step: flags.step, west: -180 });
  if (map.length > 0) checkOutputSize(grid.size, maxOutputBytes);
  for (const each of [sigmas, out, triangle, ...map.map((output) => output.path)]) if (each) checkDestination(each);
  const { name = basename(path), ...mission } = await fromFile(path, readMission, signal);
  const { lmax = mission.lmax } = flags;
  const flown = mission.observations.map(({ orbit }) => repeatOrbit(orbit));
  const orbits = [...new Map(flown.map((orbit) => [JSON.stringify(orbit), orbit])).values()];
  const filter = await missionFilter(flags, orbits[0].body, lmax, signal);
  const basins = flags.basin === undefined ? [] : await openOutlines(flags.basin, {}, signal);

  await withEngine(flags.workers, async (engine) => {
    const options = { engine, signal, maxOutputBytes };
    const showing = (label: string): RunOptions => ({ ...options, onProgress: (share) => showProgress(label, share) });
    let { covariance } = await analyzeMission({ ...mission, lmax }, showing('solving'));
    if (filter) covariance = await filterCovariance(covariance, filter, showing('filtering'));
    const { unit: si } = ERROR_QUANTITIES[quantity];
    const solution = { name, filter: filter?.name, orbits, covariance, unit: UNITS[si] ?? { name: si, factor: 1 } };

    const means: Summary['basins'] = [];
    for (const basin of basins) {
      const mask = await basinCoefficients(basin, { ...options, lmax: covariance.lmax });
      means.push({
        name: basin.name,
        error: solution.unit.factor * (await basinError(covariance, mask, { ...options, quantity })),
      });
    }
    const summary = await summarize(solution, flags, means);
    const files = [
      ...(await coefficientFiles(solution, flags)),
      ...(await mapFiles(solution, grid, flags, showing('map'))),
    ];
    await writeFilesAtomically(files, signal);
    await print([flags.json ? `${JSON.stringify(summary, undefined, 2)}\n` : degreeTable(summary)]);
    report(describe(summary));
    if (files.length > 0) report(`Wrote ${files.map((file) => file.path).join(', ')}`);
  });
}

/** What `--json` prints. Lists by degree start at degree 0. */
interface Summary extends Pick<Solution, 'name' | 'filter' | 'orbits'> {
  readonly lmax: number;
  readonly quantity: string;
  readonly unit: string;
  readonly globalError: number;
  readonly basins: { readonly name: string; readonly error: number }[];
  readonly amplitude: number[];
  readonly rms: number[];
  readonly cumulative: number[];
}

async function summarize(solution: Solution, { quantity }: MissionFlags, basins: Summary['basins']): Promise<Summary> {
  const { name, filter, orbits, covariance, unit } = solution;
  const errors = await degreeErrors(covariance, { quantity });
  const [amplitude, rms, cumulative] = [errors.amplitude, errors.rms, errors.cumulative].map((values) =>
    Array.from(values, (value) => value * unit.factor),
  );
  const { lmax } = covariance;
  const globalError = cumulative[lmax];
  return { name, lmax, quantity, unit: unit.name, filter, globalError, basins, orbits, amplitude, rms, cumulative };
}

function columnName(name: string, unit: string): string {
  return (unit ? `${name}_${unit.replaceAll('^', '')}` : name).replace(/\W/g, '_');
}

function degreeTable({ unit, amplitude, rms, cumulative }: Summary): string {
  const names = ['amplitude', 'rms', 'cumulative'].map((name) => columnName(name, unit));
  const rows = amplitude.map((value, degree) => [degree, value, rms[degree], cumulative[degree]]);
  return formatCsv([['degree', ...names], ...rows.slice(2)]);
}

function describe({ name, lmax, quantity, unit, filter, globalError, basins, orbits }: Summary): string {
  const withUnit = (value: number): string => `${value.toExponential(3)} ${unit}`.trimEnd();
  return [
    `${name}: errors of ${quantity} to degree ${lmax}${filter ? `, filtered with ${filter}` : ''}`,
    ...orbits.map(
      ({ revolutions, days, inclination, height }) =>
        `  orbit: ${revolutions}/${days} at ${inclination}°, ${(height / 1000).toFixed(1)} km high`,
    ),
    `  global RMS: ${withUnit(globalError)}`,
    ...basins.map((basin) => `  mean over ${basin.name}: ${withUnit(basin.error)}`),
  ].join('\n');
}

function subtitleOf({ name, filter, covariance }: Solution): string {
  return [name, `to degree ${covariance.lmax}`, filter].filter(Boolean).join(' · ');
}

async function coefficientFiles(solution: Solution, flags: MissionFlags): Promise<PlannedFile[]> {
  const { covariance } = solution;
  const { quantity, sigmas, out, triangle } = flags;
  const subtitle = subtitleOf(solution);
  const files: PlannedFile[] = [];
  if (sigmas) files.push({ path: sigmas, content: sigmaTable(covariance) });
  if (out) files.push(await figureFile(out, await plotDegreeErrors(covariance, { quantity, subtitle })));
  if (triangle) files.push(await figureFile(triangle, await plotErrorTriangle(covariance, { subtitle })));
  return files;
}

function* sigmaTable(covariance: Covariance): Generator<string> {
  const sigmas = covariance.sigmas();
  yield formatCsv([['degree', 'order', 'sigma_c', 'sigma_s']]);
  for (let degree = 2; degree <= sigmas.lmax; degree++) {
    const row = (order: number): number[] => [
      degree,
      order,
      sigmas.get(degree, order),
      order > 0 ? sigmas.get(degree, -order) : 0,
    ];
    yield formatCsv(Array.from({ length: degree + 1 }, (_, order) => row(order)));
  }
}

async function mapFiles(
  solution: Solution,
  grid: Grid,
  flags: MissionFlags,
  options: RunOptions,
): Promise<PlannedFile[]> {
  const { name, covariance, orbits, unit } = solution;
  const { quantity, map, tracks } = flags;
  if (!map) return [];
  const field = await errorGrid(covariance, grid, { ...options, quantity, lmin: 2 });
  if (field.metadata.warning) report(`warning: ${field.metadata.warning}`);
  const values = field.values.map((value) => value * unit.factor);
  const customary = new Field(grid, values, { ...field.metadata, model: name, unit: unit.name || undefined });
  const drawing = { subtitle: subtitleOf(solution), orbits: tracks && orbits };
  const files: PlannedFile[] = [];
  for (const { path, encode } of map) {
    if (isFigure(path)) files.push(await figureFile(path, await plotErrorMap(field, drawing)));
    else
      files.push({
        path,
        content: await encode([{ name: columnName(`sigma_${quantity}`, unit.name), field: customary }]),
      });
  }
  return files;
}
