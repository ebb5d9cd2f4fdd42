import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { TesseralError } from '../../src/core/errors.js';
import { read, writeCoefficients } from '../../src/io/index.js';
import { ICGEM_1, ICGEM_2, SHADR, SHM_RECORDS, SHM_YAML, TABLE } from './format-samples.js';

const RUNS = Number(process.env.TESSERAL_FUZZ_RUNS ?? 60);
const WORDS = [
  '',
  ' ',
  '\n',
  ',',
  ';',
  '"',
  '#',
  '-',
  '-1',
  '0',
  '1e999',
  'NaN',
  '99999999999',
  '2.5',
  '\0',
  'gfct',
  'META',
];

const month = await read(Buffer.from(SHM_RECORDS));
const written = async (format) =>
  Buffer.concat([...(await writeCoefficients(month, format)).pieces].map((piece) => Buffer.from(piece)));
const SAMPLES = {
  ...{ ICGEM_1, ICGEM_2, SHADR, SHM_RECORDS, SHM_YAML },
  META: `META 3 2008.3 2008.4 2008.5\nl m C S sC sS\n${TABLE}`,
  shtools: await written('shtools'),
  bshc: await written('bshc'),
  npy: await written('npy'),
  zip: zipSync({ 'm.gz': gzipSync(TABLE) }),
};

/** Each edit replaces some bytes by a word, by one byte, or by another part of the file. */
const edit = fc.tuple(
  fc.nat(),
  fc.nat(24),
  fc.oneof(fc.constantFrom(...WORDS), fc.uint8Array({ maxLength: 1 }), fc.nat()),
);
function mutate(bytes, [at, length, by]) {
  const start = at % (bytes.length + 1);
  const insert = typeof by === 'number' ? bytes.subarray(by % (bytes.length + 1)).subarray(0, 80) : Buffer.from(by);
  return Buffer.concat([
    bytes.subarray(0, start),
    insert,
    bytes.subarray(start + (length > 12 ? insert.length : length)),
  ]);
}

test.each(Object.keys(SAMPLES))('a mutated %s file gives finite numbers or a TesseralError', async (name) => {
  const property = fc.asyncProperty(
    fc.array(edit, { minLength: 1, maxLength: 3 }),
    fc.boolean(),
    async (edits, allowGaps) => {
      const outcome = await read(edits.reduce(mutate, Buffer.from(SAMPLES[name])), { lmax: 10, allowGaps }).catch(
        (error) => error,
      );
      if (outcome instanceof TesseralError) return;
      expect(outcome).not.toBeInstanceOf(Error);
      expect((outcome.model ?? outcome).coefficients?.values.every(Number.isFinite)).not.toBe(false);
    },
  );
  await fc.assert(property, { seed: 6, numRuns: RUNS });
});

test.each(['ICGEM_1', 'ICGEM_2', 'SHADR', 'SHM_RECORDS', 'shtools'])(
  'a cut %s file is refused, or has lost nothing',
  async (name) => {
    const bytes = Buffer.from(SAMPLES[name]);
    const whole = await read(bytes);
    for (let length = bytes.length - 100; length < bytes.length; length++) {
      const outcome = await read(bytes.subarray(0, length)).catch((error) => error.code);
      expect(['invalid-file', whole], `${length}`).toContainEqual(outcome);
    }
  },
);
