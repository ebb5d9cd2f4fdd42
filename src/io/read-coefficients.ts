import type { Coefficients } from '../core/coefficients.js';
import type { Convention } from '../core/conventions.js';
import { TesseralError } from '../core/errors.js';
import { MAX_DEGREE } from '../core/limits.js';
import { type ByteSource, startsWith } from './byte-reader.js';
import { readCoefficientTable } from './coefficient-table.js';
import { MAX_HEADER_BYTES } from './icgem-header.js';
import { type ReadModelOptions, readModelContent, withContent } from './read-gravity-model.js';
import { TSH_SIGNATURE } from './tsh.js';

/** The convention is that of a plain table which states none. */
export interface ReadCoefficientsOptions extends ReadModelOptions, Partial<Convention> {}

const ICGEM_LINE = /^[ \t]*(begin_of_head|end_of_head|product_type|gfct?[ \t]+\d)/im;

/** The coefficients in a plain table, or in a file that `readGravityModel` reads. The content tells which it is. */
export function readCoefficients(source: ByteSource, options: ReadCoefficientsOptions = {}): Promise<Coefficients> {
  return withContent(source, options, async (content) => {
    const start = await content.peek(MAX_HEADER_BYTES);
    // Without its zero bytes, UTF-16 spells keywords as ASCII does.
    const isModel =
      startsWith(start, TSH_SIGNATURE) || ICGEM_LINE.test(new TextDecoder().decode(start.filter(Boolean)));
    const { lmax = MAX_DEGREE, allowGaps = false } = options;
    if (!isModel) return readCoefficientTable(content, { ...options, lmax, allowGaps });
    checkNoConvention(options);
    return (await readModelContent(content, options)).coefficients;
  });
}

/** Refuses a convention for a gravity model, where it could only be ignored. */
export function checkNoConvention({ normalization, condonShortley }: Partial<Convention>): void {
  if (normalization === undefined && condonShortley === undefined) return;
  throw new TesseralError(
    'invalid-argument',
    'A gravity model states its own normalisation and phase, so give neither.',
  );
}
