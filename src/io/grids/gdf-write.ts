import { TesseralError } from '../../core/errors.js';
import { upright } from '../../core/field.js';
import { commonMetadata } from '../../core/field-series.js';
import type { Attributes } from './attributes.js';
import { toIcgemUnit, toKeywords } from './gdf-header.js';
import { checkTimeless, evenRowsOf, type GridData, type Layer, layersOf, plainNames } from './grid-data.js';
import { exactly, formatAngle, formatRows } from './table-write.js';

const FORMAT = 'A .gdf file';
const KEYWORD_WIDTH = 20;

/**
 * ICGEM's grid format, in pieces. Values read back bit for bit. Several fields make further columns, and the metadata
 * in which they differ go under keywords such as `north.component`.
 */
export function writeGdf(data: GridData): Generator<string> {
  const content = layersOf(data);
  checkTimeless(content, FORMAT);
  const { north, south, step } = evenRowsOf(content.grid, FORMAT);
  const layers = content.layers.map((layer) => ({ ...layer, fields: [upright(layer.fields[0], FORMAT)] }));
  const { grid } = layers[0].fields[0];
  const names = plainNames(layers);
  const gap = gapValueFor(layers);
  const common = toKeywords(commonMetadata(layers));
  const own = layers.flatMap(({ metadata }, column) =>
    Object.entries(toKeywords(metadata)).flatMap(([key, value]) =>
      key in common ? [] : [[`${names[column]}.${key}`, value]],
    ),
  );
  const { west, longitudeStep } = grid.geometry;
  const keywords: Attributes = {
    generating_software: 'Tesseral',
    ...common,
    ...Object.fromEntries(own),
    long_lat_unit: 'degree',
    latlimit_north: formatAngle(north),
    latlimit_south: formatAngle(south),
    longlimit_west: formatAngle(west),
    longlimit_east: formatAngle(west + (grid.columns - 1) * longitudeStep),
    ...(Math.abs(step - longitudeStep) < 1e-12 && { gridstep: formatAngle(step) }),
    latitude_parallels: grid.rows,
    longitude_parallels: grid.columns,
    number_of_gridpoints: grid.size,
    gapvalue: gap,
    grid_format: 'long_lat_value',
  };
  const units = layers.map(({ metadata }) => `[${toIcgemUnit(metadata.unit ?? '')}]`);
  const lines = [
    ...Object.entries(keywords).map(([key, value]) => `${key.padStart(KEYWORD_WIDTH)}     ${value}`),
    '',
    ['longitude', 'latitude', ...names].join('    '),
    ['[deg.]', '[deg.]', ...units].join('    '),
    `end_of_head ${'='.repeat(44)}`,
  ];
  const header = lines.map((line) => `${line.replace(/\p{Cc}+/gu, ' ')}\n`).join('');
  return formatRows(header, { grid, layers }, 'xyz', (value) => exactly(Number.isNaN(value) ? gap : value));
}

/** A power of ten above all values. */
function gapValueFor(layers: readonly Layer[]): number {
  let gap = 1e9;
  for (const { fields } of layers) {
    for (const value of fields[0].values) {
      if (Math.abs(value) > 1e300)
        throw new TesseralError('not-representable', `${FORMAT} cannot hold the value ${value}.`);
      if (value >= gap) gap = Number(`1e${Math.ceil(Math.log10(value)) + 1}`);
    }
  }
  return gap;
}
