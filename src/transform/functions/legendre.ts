import { cosLatitude, sinLatitude } from '../../core/angles.js';
import { allocateValues } from '../../core/buffers.js';
import { checkChoice, checkInteger, checkObject, invalidArgument } from '../../core/checks.js';
import { type Convention, type Normalization, resolveConvention } from '../../core/conventions.js';
import { type Coordinate, countPoints, readCoordinate, readLatitudes } from '../../core/coordinates.js';
import { TesseralError } from '../../core/errors.js';
import { checkDegree, checkOutputSize } from '../../core/limits.js';
import type { CallJob } from '../../engine/calls.js';
import { checkRunOptions, type RunOptions } from '../../engine/options.js';
import { cut, type Span } from '../../engine/series.js';
import { execute } from '../routes/execute.js';
import { checkTransformOptions, OPTIONS } from '../routes/option-names.js';

/** Where to evaluate: at latitudes in degrees, or at x = sin φ = cos θ, which has fewer digits near a pole. */
export type LegendrePoints = { readonly lat: Coordinate } | { readonly x: Coordinate };

/** The options of `legendreFunctions`. */
export interface LegendreOptions extends RunOptions, Partial<Convention> {
  readonly lmax: number;
  /** Only this order, for the degrees from `order` to `lmax`. Default: all orders. */
  readonly order?: number;
  /** Also the first derivatives by the coordinate that was given: by x, or by the latitude in radians. */
  readonly derivatives?: boolean;
}

/** Function values, point after point. */
export interface LegendreTable {
  /** How many numbers each point has. */
  readonly stride: number;
  /** P_lm is at `point * stride + legendreIndex(l, m)`, or with a single order at `point * stride + l - m`. */
  readonly values: Float64Array;
  /** In the same layout, if asked for. */
  readonly derivatives?: Float64Array;
}

// The enumerations of native/functions/functions.h.
const NORMALIZATION_CODES: Record<Normalization, number> = { '4pi': 0, orthonormal: 1, schmidt: 2, unnormalized: 3 };
const DERIVATIVE_CODES = { lat: 1, x: 2 };

const VALUES_PER_CALL = 2 ** 17;

/** The place of P_lm among the functions of one point: l(l+1)/2 + m. */
export function legendreIndex(degree: number, order: number): number {
  checkInteger('degree', degree, 0);
  checkOrder(order, degree);
  return (degree * (degree + 1)) / 2 + order;
}

/**
 * The associated Legendre functions P_lm(sin φ) that multiply real coefficients of a convention: 4π-normalised
 * without the Condon–Shortley phase, unless told.
 */
export async function legendreFunctions(points: LegendrePoints, options: LegendreOptions): Promise<LegendreTable> {
  checkTransformOptions('legendreFunctions', options, 'order', OPTIONS.legendre);
  checkRunOptions(options);
  const { lmax, order, derivatives: hasDerivatives = false } = options;
  const { normalization, condonShortley } = resolveConvention(options);
  checkDegree('lmax', lmax);
  if (order !== undefined) checkOrder(order, lmax);
  checkChoice('derivatives', hasDerivatives, [true, false]);
  const orders = { first: order ?? 0, end: (order ?? lmax) + 1 };
  const stride = countBelow(lmax + 1, orders);
  const [name, coordinate] = coordinateOf(points);
  const count = countPoints({ [name]: coordinate });
  checkOutputSize(count * stride * (hasDerivatives ? 2 : 1), options.maxOutputBytes);
  const positions = name === 'lat' ? readLatitudes(name, coordinate, count) : readCosines(coordinate, count);
  const tables = Array.from({ length: hasDerivatives ? 2 : 1 }, () => allocateValues(count * stride));

  const blocks = cut(orders, Math.floor(VALUES_PER_CALL / 2 / (lmax + 1))).flatMap((block) => {
    const size = countBelow(lmax + 1, block);
    const batches = cut({ first: 0, end: count }, 2 * Math.floor(VALUES_PER_CALL / 2 / size));
    return batches.map((batch) => ({ block, batch, length: size * (batch.end - batch.first) }));
  });
  const job: CallJob = {
    kind: 'calls',
    costs: blocks.map(({ length }) => 1e-5 * length),
    prepare(index) {
      const { block, batch, length } = blocks[index];
      const given = positions.subarray(batch.first, batch.end);
      return {
        name: 'functions_tabulate',
        arguments: [
          { input: name === 'lat' ? given.map(sinLatitude) : given.slice() },
          { input: given.map(name === 'lat' ? cosLatitude : (x) => Math.sqrt((1 - x) * (1 + x))) },
          ...[given.length, lmax, block.first, block.end, NORMALIZATION_CODES[normalization], Number(condonShortley)],
          hasDerivatives ? DERIVATIVE_CODES[name] : 0,
          { output: length },
          { output: hasDerivatives ? length : 0 },
        ],
      };
    },
    finish(index, outputs) {
      const { block, batch } = blocks[index];
      for (const [kind, table] of tables.entries()) {
        const fault = placeBlock(outputs[kind], block, batch, table, orders, lmax);
        if (fault) throw notRepresentable(fault, name, positions[fault.point]);
      }
    },
  };
  await execute([job], options);
  return { stride, values: tables[0], ...(hasDerivatives && { derivatives: tables[1] }) };
}

/** The Legendre polynomials P_l for l = 0 … lmax. Unlike all else they are unnormalised, P_l(1) = 1, unless told. */
export async function legendrePolynomials(
  points: LegendrePoints,
  options: Omit<LegendreOptions, 'order'>,
): Promise<LegendreTable> {
  checkTransformOptions('legendrePolynomials', options, OPTIONS.legendre);
  checkObject('The options', options);
  return legendreFunctions(points, { ...options, normalization: options.normalization ?? 'unnormalized', order: 0 });
}

function checkOrder(order: number, degree: number): void {
  checkInteger('order', order, 0);
  if (order > degree) throw invalidArgument('order', `at most the degree, ${degree}`, order);
}

function coordinateOf(points: LegendrePoints): readonly ['lat' | 'x', Coordinate] {
  checkObject('points', points);
  if ('lat' in points === 'x' in points) {
    throw new TesseralError('invalid-argument', 'Give the points either as { lat } in degrees or as { x } = sin(lat).');
  }
  return 'lat' in points ? ['lat', points.lat] : ['x', points.x];
}

function readCosines(coordinate: Coordinate, count: number): Float64Array {
  const values = readCoordinate('x', coordinate, count);
  const outside = values.findIndex((value) => Math.abs(value) > 1);
  if (outside >= 0) throw invalidArgument(`x[${outside}]`, 'from -1 to 1', values[outside]);
  return values;
}

/** How many functions of these orders have a lower degree. */
function countBelow(degree: number, { first, end }: Span): number {
  const width = Math.min(degree, end) - first;
  return width * (degree - first) - (width * (width - 1)) / 2;
}

interface Fault {
  readonly point: number;
  readonly degree: number;
  readonly order: number;
}

/** Copies a block of orders at a batch of points into the table of `orders`, up to a value that is not finite. */
function placeBlock(
  source: Float64Array,
  block: Span,
  batch: Span,
  table: Float64Array,
  orders: Span,
  lmax: number,
): Fault | undefined {
  const stride = countBelow(lmax + 1, orders);
  for (let point = batch.first, next = 0; point < batch.end; point++) {
    let start = point * stride + countBelow(block.first, orders) - orders.first;
    for (let degree = block.first; degree <= lmax; degree++) {
      for (let order = block.first, end = Math.min(degree + 1, block.end); order < end; order++, next++) {
        if (!Number.isFinite(source[next])) return { point, degree, order };
        table[start + order] = source[next];
      }
      start += Math.min(degree + 1, orders.end) - orders.first;
    }
  }
  return undefined;
}

function notRepresentable({ point, degree, order }: Fault, name: string, position: number): TesseralError {
  const where = `at ${name}[${point}] = ${position}`;
  return new TesseralError(
    'not-representable',
    order === 1
      ? `The derivatives of order 1 by x are infinite ${where}. Give { lat }: by latitude they are finite at the poles.`
      : `The unnormalized function of degree ${degree} and order ${order}, or its derivative, overflows float64 ` +
          `${where}. Use the normalization '4pi', 'orthonormal' or 'schmidt', or lower lmax.`,
  );
}
