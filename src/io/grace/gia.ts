import { checkOptionNames } from '../../core/checks.js';
import type { Coefficients } from '../../core/coefficients.js';
import { TesseralError } from '../../core/errors.js';
import { READ_COEFFICIENT_OPTIONS, type ReadCoefficientOptions } from '../coefficients/coefficient-set.js';
import { readCoefficientSource } from '../coefficients/read.js';
import { NamedSource, type Source } from '../source.js';

/** A model of glacial isostatic adjustment. */
export interface GiaRates {
  readonly name: string;
  /** The change of the Stokes coefficients per year. */
  readonly rates: Coefficients;
  /** In m³/s². Default: that of the series. */
  readonly gm?: number;
  /** In metres. Default: that of the series. */
  readonly radius?: number;
}

/** Published models stay below 3e-11 a year in every coefficient. */
const LARGEST_RATE = 1e-9;

/** Reads rates per year from GRDOTA rows, an ICGEM file or a plain table of degree, order, C and S. */
export async function readGiaRates(source: Source, options: ReadCoefficientOptions = {}): Promise<GiaRates> {
  checkOptionNames('readGiaRates', options, READ_COEFFICIENT_OPTIONS);
  // The titles within such files are sentences.
  const fileName = source instanceof NamedSource ? source.name : undefined;
  const content = await readCoefficientSource(source, { name: fileName, ...options });
  const { name = 'GIA', coefficients, gm, radius } = content.kind === 'gravity-model' ? content.model : content;
  const rates = coefficients.convert({ normalization: '4pi', condonShortley: false });
  // A file that leaves out degree 0 is read as a whole field, with a 1 there.
  if (rates.get(0, 0) === 1) rates.set(0, 0, 0);
  const largest = rates.values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  if (largest > LARGEST_RATE) {
    throw new TesseralError(
      'incompatible',
      `The coefficients reach ${largest.toExponential(2)}, so they are not rates of Stokes coefficients per year.`,
    );
  }
  return { name, rates, gm, radius };
}
