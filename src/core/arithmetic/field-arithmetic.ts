import { allocateValues, type RealArray } from '../buffers.js';
import { checkFinite, invalidArgument, show } from '../checks.js';
import { TesseralError } from '../errors.js';
import { Field } from '../field.js';
import { type Metadata, withoutGaps } from '../metadata.js';
import { zeroDivisor } from './coefficient-arithmetic.js';

/** A field of either precision. */
export type AnyField = Field<RealArray>;

type Operator = '+' | '-' | '*' | '/';

const OPERATIONS: Readonly<Record<Operator, (a: number, b: number) => number>> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
};

/** Node by node, in float64. NaN, which marks a gap, stays NaN. */
export function combineFields(a: AnyField, operator: Operator, b: unknown): Field {
  if (typeof b === 'number') {
    checkFinite('b', b);
    if (operator === '/' && b === 0) throw zeroDivisor('b');
  } else if (!(b instanceof Field)) {
    throw invalidArgument('b', 'a Field or a number', b);
  } else if (!a.grid.equals(b.grid)) {
    throw new TesseralError(
      'size-mismatch',
      `a lies on ${a.grid} and b on ${b.grid}, whose nodes differ. Bring both to one grid first.`,
    );
  }
  const metadata = typeof b === 'number' ? a.metadata : combineMetadata(a.metadata, operator, b.metadata);
  const operation = OPERATIONS[operator];
  const values = allocateValues(a.values.length);
  for (let index = 0; index < values.length; index++) {
    values[index] = operation(a.values[index], typeof b === 'number' ? b : b.values[index]);
  }
  return new Field(a.grid, values, metadata);
}

/** What both fields agree on, with the unit and the degree of the result. */
function combineMetadata(a: Metadata, operator: Operator, b: Metadata): Metadata {
  checkLatitudes(a, b);
  const agreed = Object.entries(a).filter(
    ([key, value]) => JSON.stringify(value) === JSON.stringify(b[key as keyof Metadata]),
  );
  const warning = [...new Set([a.warning, b.warning])].filter(Boolean).join(' ') || undefined;
  const shared: Metadata = { ...Object.fromEntries(agreed), warning };
  if (operator === '*' || operator === '/') {
    const { quantity, method, zeroDegreeTerm, lmax, unit, ...place } = shared;
    return withoutGaps({ ...place, unit: productUnit(a.unit, operator, b.unit) });
  }
  checkAgreement('unit', a.unit, b.unit);
  if (a.tideSystem !== 'unknown' && b.tideSystem !== 'unknown')
    checkAgreement('tide system', a.tideSystem, b.tideSystem);
  const lmax = a.lmax === undefined || b.lmax === undefined ? undefined : Math.max(a.lmax, b.lmax);
  return withoutGaps({ ...shared, unit: a.unit ?? b.unit, lmax });
}

/** One grid stands for nodes up to 21 km apart on the Earth, as its latitudes are geodetic or geocentric. */
function checkLatitudes(a: Metadata, b: Metadata): void {
  const isGeodetic = ({ ellipsoid, radius }: Metadata): boolean => radius === undefined && !!ellipsoid?.flattening;
  const isGeocentric = ({ radius }: Metadata): boolean => radius !== undefined;
  if (!(isGeodetic(a) && isGeocentric(b)) && !(isGeocentric(a) && isGeodetic(b))) return;
  throw new TesseralError(
    'incompatible',
    `The latitudes of ${isGeodetic(a) ? 'a' : 'b'} are geodetic and those of the other field geocentric, so their nodes ` +
      'differ. Compute both on one surface, or drop the distinction: new Field(grid, values).',
  );
}

function checkAgreement(name: string, a: string | undefined, b: string | undefined): void {
  if (a === undefined || b === undefined || a === b) return;
  throw new TesseralError(
    'incompatible',
    `The ${name} of a is ${show(a)} and that of b is ${show(b)}. Convert one, and say so in its metadata: ` +
      'new Field(grid, values, metadata).',
  );
}

/** A field without a unit, such as a mask, is a pure number. */
function productUnit(a: string | undefined, operator: '*' | '/', b: string | undefined): string | undefined {
  if (b === undefined) return a;
  if (a === undefined && operator === '*') return b;
  if (a === b && operator === '/') return undefined;
  const bracketed = (unit: string): string => (/[*/ ]/.test(unit) ? `(${unit})` : unit);
  return `${bracketed(a ?? '1')}${operator}${bracketed(b)}`;
}
