// Files travel both ways between Tesseral and pyshtools, and one is longer than any string can be.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { Coefficients, GravityModel, toLayout } from '../../src/index.js';
import { read, writeCoefficients } from '../../src/io/index.js';
import { writeFileAtomically } from '../../src/node/index.js';
import { ICGEM_1, ICGEM_2 } from '../io/format-samples.js';
import { header } from '../io/icgem-samples.js';
import { readGravityModel } from '../support/readers.js';
import { randomCoefficients } from '../support/samples.js';

const SCRIPT = `
import json, pyshtools as sh
def facts(c):
    errors = None if c.errors is None else c.errors.ravel().tolist()
    return dict(values=c.coeffs.ravel().tolist(), sigmas=errors, gm=getattr(c, 'gm', None), radius=getattr(c, 'r0', None))
gravity, plain = sh.SHGravCoeffs.from_file, sh.SHCoeffs.from_file
model = gravity('m.icgem', format='icgem', errors='formal')
model.omega = 7e-5
for name in ['shtools', 'icgem']: model.to_file('theirs.' + name, format=name, errors=True)
for name in ['bshc', 'npy']: model.to_file('theirs.' + name, format=name)
model.to_file('theirs.dov', format='dov', errors=False)
print(json.dumps(dict(
    icgem=facts(model),
    shtools=facts(gravity('m.shtools', errors=True)),
    bare=facts(plain('bare.shtools', errors=True)),
    bshc=facts(plain('m.bshc', format='bshc')),
    npy=facts(plain('m.npy', format='npy')),
    dated=[gravity(name, format='icgem', epoch='20030417').coeffs[0, 2, 0] for name in ['v1.icgem', 'v2.icgem']],
)))`;

describe('pyshtools', () => {
  const folder = mkdtempSync(join(tmpdir(), 'tesseral-files-'));
  const coefficients = new Coefficients(
    12,
    randomCoefficients(12).values,
    {},
    randomCoefficients(12, 2).values.map(Math.abs),
  );
  coefficients.set(0, 0, 1);
  const constants = { gm: 3.986004415e14, radius: 6378136.3 };
  const model = new GravityModel({ name: 'radius of errors', ...constants, coefficients });
  const [values, sigmas] = [coefficients, coefficients.sigmas].map((one) => [...toLayout(one, 'pyshtools').values]);
  let dated;
  let seen;

  beforeAll(async () => {
    const save = async (name, value, format) =>
      writeFileAtomically(join(folder, `${name}.${format}`), (await writeCoefficients(value, format)).pieces);
    for (const format of ['icgem', 'shtools', 'bshc', 'npy']) await save('m', { model, sigmaKind: 'formal' }, format);
    await save('bare', coefficients, 'shtools');
    // pyshtools refuses a file of version 2.0 that has a second interval.
    const texts = [ICGEM_1, ICGEM_2.replace(/^.*20100101.*\n/gm, '')];
    dated = await Promise.all(texts.map((text) => readGravityModel(Buffer.from(text))));
    for (const [index, one] of dated.entries()) await save(`v${index + 1}`, one, 'icgem');
    const python = join(execFileSync('scripts/install-peers.sh', { encoding: 'utf8' }).trim(), 'bin/python');
    seen = JSON.parse(execFileSync(python, ['-c', SCRIPT], { cwd: folder }));
  });
  afterAll(() => rmSync(folder, { recursive: true }));

  test('opens what Tesseral writes, with every bit', () => {
    const whole = { values, sigmas, ...constants };
    expect(seen).toMatchObject({
      icgem: whole,
      shtools: whole,
      bare: { values, sigmas },
      bshc: { values },
      npy: { values },
    });
  });

  test('sums the time terms of both ICGEM versions alike', () => {
    expect(seen.dated).toEqual(dated.map((one) => expect.closeTo(one.at('2003-04-17').coefficients.get(2, 0), 18)));
  });

  test.each([
    ['icgem', { ...constants, coefficients }],
    ['shtools', { ...constants, coefficients, angularVelocity: 7e-5 }],
    ['dov', constants, { columns: ['degree', 'order', 'value'] }],
    ['bshc', {}],
    ['npy', {}],
  ])('writes %s that Tesseral opens', async (format, facts, options = {}) => {
    const content = await read(join(folder, `theirs.${format}`), options);
    expect(content.model ?? content).toMatchObject(facts);
    expect((content.model ?? content).coefficients.values).toEqual(coefficients.values);
  });
});

test('a model above 512 MiB streams, in chunks that break within numbers', async () => {
  const lmax = 2600;
  const ending = `${' '.repeat(120)}-1.23456789012345e-12 4.5e-13\n`;
  let size = 0;
  async function* chunks() {
    yield Buffer.from(header(lmax));
    for (let degree = 0; degree <= lmax; degree++) {
      const rows = Buffer.from(
        Array.from({ length: degree + 1 }, (_, order) => `gfc ${degree} ${order}${ending}`).join(''),
        'latin1',
      );
      size += rows.length;
      yield rows.subarray(0, -20);
      yield rows.subarray(-20);
    }
  }
  const { coefficients } = (await read(chunks(), { lmax: 300 })).model;
  expect(size).toBeGreaterThan(2 ** 29);
  expect([coefficients.lmax, coefficients.get(300, 300), coefficients.get(300, -300)]).toEqual([
    300, -1.23456789012345e-12, 4.5e-13,
  ]);
});
