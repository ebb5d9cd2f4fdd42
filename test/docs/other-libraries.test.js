import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import * as datasets from '../../src/datasets/index.js';
import * as grace from '../../src/grace/index.js';
import * as tesseral from '../../src/index.js';
import * as io from '../../src/io/index.js';
import * as node from '../../src/node/index.js';

test('every name that docs/other-libraries.md gives as ours exists', async () => {
  const { Coefficients, gaussGrid, healpixGrid, legendreFourierCoefficients } = tesseral;
  const grid = gaussGrid(1);
  const exported = { ...tesseral, ...datasets, ...grace, ...io, ...node, grid };
  const instances = [
    new Coefficients(0, new Float64Array(2), {}, new Float64Array(2)),
    healpixGrid(1),
    await legendreFourierCoefficients({ lmax: 0 }),
  ];
  const exists = (code) => {
    const [, owner, member] = /^(?:new )?(\w*)(?:\(.*\))?(?:\.(\w+))?/.exec(code);
    if (!(owner in exported)) return instances.some((instance) => (owner || member) in instance);
    return member === undefined || member in exported[owner] || (owner.endsWith('Grid') && member in grid);
  };
  const page = readFileSync(new URL('../../docs/other-libraries.md', import.meta.url), 'utf8');
  const ours = page
    .split('\n\n')
    .map((table) => table.split('\n').map((row) => row.split('|').map((cell) => cell.trim())))
    .flatMap(([header, ...rows]) => rows.map((row) => row[header.indexOf('Ours')] ?? ''))
    .filter((cell) => !cell.startsWith('option '))
    .flatMap((cell) => [...cell.matchAll(/`([^`]+)`/g)].map(([, code]) => code));
  expect(ours.length).toBeGreaterThan(150);
  expect(ours.filter((code) => !exists(code))).toEqual([]);
  expect(['synthesise', 'Coefficients.ones', 'grid.area'].filter(exists)).toEqual([]);
});
