// What users stored with a release opens, whole, in every later one.
import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { Coefficients, regularGrid } from '../../src/index.js';
import { read, readField, readFieldSeries, writeCoefficients } from '../../src/io/index.js';
import * as stored from './stored-values.js';

const RELEASES = new URL('../fixtures/stored/', import.meta.url);

const numbersOf = ({ values }) => [...values];

test('the version of .tsh that is written today has a stored file', async () => {
  const versionOf = (bytes) => Buffer.from(bytes).readUInt32LE(8);
  const [written] = (await writeCoefficients(Coefficients.zeros(0), 'tsh')).pieces;
  const files = readdirSync(RELEASES).map((release) => readFileSync(new URL(`${release}/model.tsh`, RELEASES)));
  expect(files.map(versionOf)).toContain(versionOf(written));
});

describe.each(readdirSync(RELEASES))('the files of release %s', (release) => {
  const file = (name) => new URL(`${release}/${name}`, RELEASES);

  test('a .tsh model', async () => {
    const { model, sigmaKind, notes } = await read(file('model.tsh'));
    expect([sigmaKind, notes]).toEqual(['calibrated', []]);
    expect(model).toMatchObject({ ...stored.MODEL, geoidRecipe: stored.RECIPE });
    expect(numbersOf(model.coefficients)).toEqual(stored.VALUES);
    expect(numbersOf(model.coefficients.sigmas)).toEqual(stored.SIGMAS);
    expect(numbersOf(model.geoidRecipe.correction)).toEqual(stored.CORRECTION);
  });

  test('a .tsh model in float32', async () => {
    const { coefficients } = (await read(file('model-float32.tsh'))).model;
    expect(numbersOf(coefficients)).toEqual(stored.VALUES.map(Math.fround));
    expect(numbersOf(coefficients.sigmas)).toEqual(stored.SIGMAS.map(Math.fround));
  });

  test('a .gfc model', async () => {
    const { model } = await read(file('static.gfc'));
    const { gm, radius, tideSystem, angularVelocity, body, span } = stored.MODEL;
    expect(model).toMatchObject({ gm, radius, tideSystem, angularVelocity, body, span });
    expect(numbersOf(model.coefficients)).toEqual(stored.VALUES);
    expect(numbersOf(model.coefficients.sigmas)).toEqual(stored.SIGMAS);
  });

  test.each(['shape.tsh', 'shape.txt'])('%s', async (name) => {
    const content = await read(file(name));
    expect(content).toMatchObject({
      kind: 'coefficients',
      name: 'A shape',
      unit: 'm',
      coefficients: stored.CONVENTION,
    });
    expect(numbersOf(content.coefficients)).toEqual(stored.VALUES);
  });

  test.each(['series.tif', 'series.nc', 'series.nc4', 'series.npz'])('%s', async (name) => {
    const { grid, fields, dates, spans, metadata } = await readFieldSeries(file(name));
    expect(grid.geometry).toEqual(regularGrid(stored.GRID).geometry);
    expect({ dates, spans, metadata }).toEqual({ dates: stored.DATES, spans: stored.SPANS, metadata: stored.METADATA });
    expect(fields.map(numbersOf)).toEqual(stored.FIELDS);
  });

  test('field.gdf', async () => {
    const field = await readField(file('field.gdf'));
    expect([[...field.grid.latitudes], [...field.grid.longitudes]]).toEqual([
      [47.5, 46.5],
      [10.5, 11.5, 12.5],
    ]);
    expect(field.metadata).toEqual(stored.METADATA);
    expect(numbersOf(field)).toEqual(stored.FIELDS[0]);
  });
});
