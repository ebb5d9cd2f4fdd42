// The values of --filter, such as gauss:300. Radii are in kilometres.
import { InvalidArgumentError } from 'commander';
import type { DdkData, Filter } from '../../grace/index.js';
import { parseNumber } from '../arguments.js';

type Grace = typeof import('../../grace/index.js');

/** A filter that is made once the library and the data of `--ddk` are loaded. */
export interface FilterFlag {
  /** As it was typed. */
  readonly text: string;
  readonly needsDdk: boolean;
  readonly create: (grace: Grace, setting: FilterSetting) => Filter | Promise<Filter>;
}

/** What a filter may need besides its numbers. */
export interface FilterSetting {
  readonly ddk?: DdkData;
  /** In metres. Default: the Earth's. */
  readonly sphereRadius?: number;
}

interface Form {
  readonly usage: string;
  readonly description: string;
  /** How many numbers it takes at least and at most. */
  readonly counts: readonly [number, number];
  readonly create: (grace: Grace, numbers: number[], setting: FilterSetting) => Filter | Promise<Filter>;
}

const KILOMETER = 1000;

const FORMS: Readonly<Record<string, Form>> = {
  gauss: {
    usage: 'gauss:KM',
    description: 'Gaussian',
    counts: [1, 1],
    create: (grace, [radius], { sphereRadius }) => grace.gaussianFilter(radius * KILOMETER, { sphereRadius }),
  },
  fan: {
    usage: 'fan:KM[:KM]',
    description: 'Gaussian by degree and by order',
    counts: [1, 2],
    create: (grace, [radius, second = radius], { sphereRadius }) =>
      grace.fanFilter(radius * KILOMETER, { sphereRadius, orderRadius: second * KILOMETER }),
  },
  han: {
    usage: 'han:KM:KM[:ORDER]',
    description: 'radii at order 0 and at ORDER (15)',
    counts: [2, 3],
    create: (grace, [radius, second, order], { sphereRadius }) =>
      grace.hanFilter(radius * KILOMETER, { sphereRadius, orderRadius: second * KILOMETER, order }),
  },
  pm: {
    usage: 'pNmM',
    description: 'a polynomial of degree N from order M, such as p3m10',
    counts: [2, 2],
    create: (grace, [polynomialDegree, mmin]) => grace.polynomialFilter({ polynomialDegree, mmin }),
  },
  stable: {
    usage: 'stable[:N:M:WINDOW]',
    description: 'the same in a sliding window (2:5:5)',
    counts: [0, 3],
    create: (grace, [polynomialDegree, mmin, window]) => grace.stableWindowFilter({ polynomialDegree, mmin, window }),
  },
  swenson: {
    usage: 'swenson[:N:M:WINDOW]',
    description: 'in one that narrows to WINDOW with the order (2:5:5)',
    counts: [0, 3],
    create: (grace, [polynomialDegree, mmin, window]) => grace.swensonFilter({ polynomialDegree, mmin, window }),
  },
  duan: {
    usage: 'duan[:N:M:WINDOW]',
    description: 'in one that narrows with order and degree (2:5:5)',
    counts: [0, 3],
    create: (grace, [polynomialDegree, mmin, window]) => grace.duanFilter({ polynomialDegree, mmin, window }),
  },
  ddk: {
    usage: 'ddk:LEVEL',
    description: 'DDK1 to DDK8; needs --ddk',
    counts: [1, 1],
    create: (grace, [level], { ddk }) => grace.ddkFilter(ddk as DdkData, level),
  },
  none: { usage: 'none', description: 'the default', counts: [0, 0], create: (grace) => grace.chainFilters() },
};

export const FILTER_HELP = `\nFilters, applied in the sequence given:\n${Object.values(FORMS)
  .map(({ usage, description }) => `  ${usage.padEnd(22)}${description}`)
  .join('\n')}`;

/** Adds one `--filter` to those before it. */
export function collectFilter(text: string, earlier: readonly FilterFlag[] = []): FilterFlag[] {
  const [name, ...parts] = text
    .toLowerCase()
    .replace(/^p(\d+)m(\d+)$/, 'pm:$1:$2')
    .replace(/^ddk(\d)$/, 'ddk:$1')
    .replace(/^gaussian/, 'gauss')
    .split(':');
  if (!Object.hasOwn(FORMS, name)) {
    throw new InvalidArgumentError(
      `Give one of ${Object.values(FORMS)
        .map(({ usage }) => usage)
        .join(', ')}.`,
    );
  }
  const { usage, counts, create } = FORMS[name];
  if (parts.length < counts[0] || parts.length > counts[1]) throw new InvalidArgumentError(`Give ${usage}.`);
  const numbers = parts.map(parseNumber);
  if (usage.includes('KM')) for (const radius of numbers.slice(0, 2)) checkKilometers(radius);
  return [...earlier, { text, needsDdk: name === 'ddk', create: (grace, setting) => create(grace, numbers, setting) }];
}

/** `KM:KM`, the radii of VGC at the poles and at the equator, in metres. */
export function parseVgc(text: string): { polarRadius: number; equatorialRadius: number } {
  const radii = text.split(':').map(parseNumber);
  if (radii.length !== 2 || radii.includes(0))
    throw new InvalidArgumentError('Give the radii at the poles and at the equator, such as 200:500.');
  for (const radius of radii) checkKilometers(radius);
  return { polarRadius: radii[0] * KILOMETER, equatorialRadius: radii[1] * KILOMETER };
}

function checkKilometers(radius: number): void {
  if (radius === 0 || (radius >= 4 && radius <= 20_000)) return;
  throw new InvalidArgumentError('Give radii in kilometres, from 4 to 20000.');
}
