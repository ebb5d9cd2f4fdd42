// What `tesseral info` tells of each kind of file.
import { STANDARD_CONVENTION } from '../core/conventions.js';
import { decimalYear, formatDate } from '../core/dates.js';
import { Field } from '../core/field.js';
import type { FieldSeries } from '../core/field-series.js';
import type { MagneticModel } from '../core/models/magnetic-model.js';
import type { CoefficientSet, Content } from '../io/index.js';
import { coefficientSetOf } from './coefficients.js';

/** Values for JSON, in SI units. Null stands for what the file does not state. */
export type Facts = Readonly<Record<string, unknown>>;

/** The facts that have another label in text than in JSON, or a unit. */
const SHOWN: Readonly<Record<string, readonly [string, string?] | undefined>> = {
  gm: ['GM', 'm^3/s^2'],
  radius: ['radius', 'm'],
  c00: ['C00', '(4pi-normalised)'],
  c20: ['C20', '(4pi-normalised)'],
  g10: ['g10', 'nT'],
  angularVelocity: ['rotation', 'rad/s'],
  condonShortley: ['CS phase'],
  notes: ['note'],
  variables: ['variable'],
};
const LABEL_WIDTH = 14;

export function factsOf(content: Content, date?: string): Facts {
  const { kind, format } = content;
  switch (content.kind) {
    case 'gravity-model':
    case 'coefficients':
      return { kind, format, ...coefficientFacts(coefficientSetOf(content, date), content.sigmaKind) };
    case 'magnetic-model':
      return { kind, format, ...magneticFacts(content.model, date) };
    case 'love-numbers': {
      const { name, lmax, frame, h, k, l } = content.loveNumbers;
      return { kind, format, name, lmax, frame, h2: h?.[2] ?? null, k2: k[2] ?? null, l2: l?.[2] ?? null };
    }
    case 'low-degrees': {
      const { records, ...constants } = content.table;
      const [start, end] = [records[0].span.start, records[records.length - 1].span.end].map(formatDate);
      const names = records.flatMap(({ terms }) =>
        terms.map(({ degree, order }) => `${order < 0 ? 'S' : 'C'}${degree}${Math.abs(order)}`),
      );
      return { kind, format, ...constants, terms: [...new Set(names)], times: records.length, span: { start, end } };
    }
    case 'matrix': {
      const { matrixType, degrees, otherParameters, gm = null, radius = null, coefficients } = content.matrix;
      const lmax = degrees.reduce((highest, degree) => Math.max(highest, degree), 0);
      const c20 = coefficients && coefficients.lmax >= 2 ? coefficients.get(2, 0) : null;
      return { kind, format, matrixType, lmax, gm, radius, c20, parameters: degrees.length + otherParameters };
    }
    case 'grid':
      return {
        kind,
        format,
        variables: Object.entries(content.variables).map(([name, part]) => gridFacts(name, part)),
      };
    case 'points': {
      const { names, kind: positions, batches } = content.table;
      return {
        kind,
        format,
        points: batches.reduce((sum, { rows }) => sum + rows.length, 0),
        positions,
        columns: names,
      };
    }
    case 'array':
      return { kind, format, shape: content.shape, ...rangeOf([content.values]) };
  }
}

function coefficientFacts(set: CoefficientSet, sigmaKind?: string): Facts {
  const { coefficients, span, timeTerms = [] } = set;
  const { lmax, normalization, condonShortley } = coefficients;
  const lowest = coefficients.copy({ lmax: 2 }).convert(STANDARD_CONVENTION);
  return {
    name: set.name ?? null,
    lmax,
    gm: set.gm ?? null,
    radius: set.radius ?? null,
    c00: lowest.get(0, 0),
    c20: lowest.get(2, 0),
    unit: set.unit ?? null,
    normalization,
    condonShortley,
    tideSystem: set.tideSystem ?? 'unknown',
    body: set.body ?? null,
    angularVelocity: set.angularVelocity ?? null,
    sigmas: sigmaKind ?? null,
    epoch: set.epoch ?? null,
    timeTerms: timeTerms.length || null,
    span: span ? { start: formatDate(span.start), end: formatDate(span.end) } : null,
    geoidRecipe: set.geoidRecipe?.name ?? null,
  };
}

/** Without a date, the field is that of the model's last epoch. */
function magneticFacts(model: MagneticModel, date?: string): Facts {
  const { name, lmax, radius, body = null, span = null, pieces } = model;
  const epoch = span ? decimalYear(date ?? Math.max(span.start, pieces.at(-1)?.epoch ?? span.start)) : undefined;
  const g10 = lmax >= 1 ? model.at(epoch).coefficients.get(1, 0) : 0;
  return { name, lmax, radius, body, span, epoch: epoch ?? null, g10 };
}

function gridFacts(name: string, part: Field | FieldSeries): Facts {
  const { grid, metadata } = part;
  const { rows, columns, latitudes, geometry } = grid;
  const series = part instanceof Field ? undefined : part;
  const dates = series?.dates.map(formatDate).sort();
  return {
    name,
    grid: geometry.kind,
    registration: geometry.registration,
    rows,
    columns,
    north: Math.max(latitudes[0], latitudes[rows - 1]),
    south: Math.min(latitudes[0], latitudes[rows - 1]),
    west: geometry.west,
    longitudeStep: geometry.longitudeStep,
    exactDegree: grid.exactDegree ?? null,
    times: dates?.length ?? null,
    span: dates ? { start: dates[0], end: dates.at(-1) } : null,
    ...metadata,
    ...rangeOf((series?.fields ?? [part as Field]).map(({ values }) => values)),
  };
}

/** The extremes of the values, and how many are missing. */
function rangeOf(arrays: readonly Float64Array[]): Facts {
  let [minimum, maximum, gaps] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY, 0];
  for (const values of arrays) {
    for (let index = 0; index < values.length; index++) {
      if (values[index] < minimum) minimum = values[index];
      if (values[index] > maximum) maximum = values[index];
      if (Number.isNaN(values[index])) gaps++;
    }
  }
  return minimum <= maximum ? { minimum, maximum, gaps } : { minimum: null, maximum: null, gaps };
}

/** A line for each fact that is known. */
export function formatFacts(facts: Facts): string {
  const lines = Object.entries(facts).flatMap(([key, value]) => {
    const [label = key.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`), unit] = SHOWN[key] ?? [];
    const values =
      value === null || value === undefined
        ? []
        : key === 'notes' || key === 'variables'
          ? (value as unknown[])
          : [value];
    return values.map((one) => `${`${label} `.padEnd(LABEL_WIDTH)}${formatValue(one)}${unit ? ` ${unit}` : ''}`);
  });
  return lines.join('\n');
}

function formatValue(value: unknown): string {
  if (typeof value === 'boolean') return value ? 'yes' : 'no';
  if (typeof value === 'number') {
    return value !== 0 && (Math.abs(value) < 1e-2 || Math.abs(value) >= 1e9) ? value.toExponential() : `${value}`;
  }
  if (Array.isArray(value)) return value.map(formatValue).join(', ');
  if (typeof value !== 'object' || value === null) return `${value}`;
  if ('start' in value && 'end' in value) return `${value.start} to ${value.end}`;
  return formatFacts(value as Facts).replaceAll('\n', `\n${' '.repeat(LABEL_WIDTH)}`);
}
