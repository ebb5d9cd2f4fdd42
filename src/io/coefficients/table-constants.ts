// The line of constants above a table. PDS writes R and GM in km, pyshtools the same in m, and GSFC GM before R, and
// none says so. The mean density that the two numbers give tells their sequence. It is the same in km as in m, so the
// unit must follow from the layout or the size.
import type { Normalization } from '../../core/conventions.js';
import { MAX_DEGREE } from '../../core/limits.js';
import { shiftDecimal } from '../decimal.js';
import { numberIn } from '../parse-number.js';
import { errorAtLine } from '../tokenizer.js';
import type { HeaderField, ReadCoefficientOptions } from './coefficient-set.js';
import type { RowLimits } from './rows.js';

/** The numbers at the start of a line that is no row, as text. */
export interface ConstantsLine {
  readonly number: number;
  readonly cells: readonly string[];
}

/** What a line of constants says, in SI units. */
export interface Constants extends RowLimits {
  readonly gm?: number;
  readonly radius?: number;
  readonly angularVelocity?: number;
  readonly normalization?: Normalization;
  readonly isShadr?: boolean;
  readonly note?: string;
}

/** GM/R³ of a sphere of 1 kg/m³: 4πG/3. */
const PER_DENSITY = 2.796e-10;
/** From comets to iron, in kg/m³. */
const DENSITIES = [300, 15_000];
/** No planet is this many kilometres in radius. */
const LARGEST_KILOMETERS = 80_000;
/** Faster than this, in rad/s, no body that gravity holds together can turn. */
const FASTEST_ROTATION = 1e-2;

const isDegree = (value: number): boolean => Number.isInteger(value) && value >= 0 && value <= MAX_DEGREE;

function isBody(radius: number, gm: number): boolean {
  const density = gm / radius ** 3 / PER_DENSITY;
  return radius > 0 && density > DENSITIES[0] && density < DENSITIES[1];
}

/** Reads the line as the options describe it, or else as far as that is beyond doubt. */
export function readConstants(line: ConstantsLine, options: ReadCoefficientOptions): Constants {
  const numbers = line.cells.map((cell) => numberIn(cell) ?? Number.NaN);
  const [first, second, third, fourth, fifth, state] = numbers;
  // R, GM, σGM, degree, order, normalisation state, reference longitude and latitude.
  const isShadr = numbers.length === 8 && isDegree(fourth) && isDegree(fifth) && [0, 1, 2].includes(state);
  // R, GM, ω, degree.
  const isPyshtools =
    numbers.length === 4 && Math.abs(third) < FASTEST_ROTATION && isDegree(fourth) && !isBody(second, first);
  let layout: Constants = {};
  if (isShadr) layout = shadrLayout(line, numbers, options);
  else if (isPyshtools) layout = { lmax: fourth, angularVelocity: third || undefined };
  else if (numbers.length === 4 && isDegree(third) && isDegree(fourth) && third > 0)
    layout = { lmax: third, mmax: fourth };

  const { header, gm, radius } = options;
  if (header?.length === 0) return isShadr ? layout : {};
  const unitOf = (size: number): 'm' | 'km' | undefined => {
    if (options.headerUnit) return options.headerUnit;
    if (size > LARGEST_KILOMETERS) return 'm';
    if (isShadr) return 'km';
    return isPyshtools || header ? 'm' : undefined;
  };
  const pick = (fields: readonly HeaderField[], unit?: 'm' | 'km') => pickFields(line, fields, unit === 'km');
  if (header) return { ...(isShadr && layout), ...pick(header, unitOf(numbers[header.indexOf('radius')] ?? 0)) };

  const isRadiusFirst = isBody(first, second);
  const isClear = isRadiusFirst !== isBody(second, first) || (isRadiusFirst && isShadr);
  const unit = unitOf(isRadiusFirst ? first : second);
  if (isClear && unit) {
    const constants = pick(isRadiusFirst ? ['radius', 'gm'] : ['gm', 'radius'], unit);
    const isStandard = isRadiusFirst && (isShadr ? unit === 'km' : isPyshtools);
    const reading = `Line ${line.number} was read as GM = ${constants.gm?.toExponential()} m³/s² and radius = ${constants.radius} m.`;
    return { ...layout, ...constants, note: isStandard ? undefined : reading };
  }
  if (gm !== undefined && radius !== undefined && numbers.includes(gm) && numbers.includes(radius)) return layout;
  const advice = isClear
    ? 'it does not tell whether its radius and GM are in m or km. To use them, set headerUnit'
    : 'its numbers are not clearly a radius and GM. To use them, set header';
  return { ...layout, note: `Line ${line.number} was passed over: ${advice}.` };
}

function shadrLayout(
  { number }: ConstantsLine,
  numbers: readonly number[],
  options: ReadCoefficientOptions,
): Constants {
  const [, , , lmax, mmax, state, longitude, latitude] = numbers;
  if (longitude !== 0 || latitude !== 0) {
    const cause = `the reference longitude and latitude are ${longitude} and ${latitude}; only 0 and 0 can be read.`;
    throw errorAtLine(number, cause, 'unsupported-format');
  }
  if (state === 2 && !options.normalization) {
    throw errorAtLine(number, 'the normalisation state is 2, "other". Look it up in the label, and set normalization.');
  }
  // State 1 says only "normalised". Magnetic models mean Schmidt's way by it.
  return { isShadr: true, lmax, mmax, normalization: state === 0 ? 'unnormalized' : undefined };
}

function pickFields(
  { number, cells }: ConstantsLine,
  fields: readonly HeaderField[],
  isInKilometers: boolean,
): Constants {
  const powers: Partial<Record<HeaderField, number>> = isInKilometers ? { radius: 3, gm: 9 } : {};
  const entries = fields.flatMap((field, index) => {
    if (field === 'skip') return [];
    const value = shiftDecimal(numberIn(cells[index]) ?? Number.NaN, powers[field] ?? 0);
    const isValid =
      field === 'lmax' ? isDegree(value) : Number.isFinite(value) && (field === 'angularVelocity' || value > 0);
    if (!isValid)
      throw errorAtLine(number, `number ${index + 1} cannot be ${field}: it is ${cells[index] ?? 'missing'}.`);
    return [[field, value] as const];
  });
  return Object.fromEntries(entries);
}
