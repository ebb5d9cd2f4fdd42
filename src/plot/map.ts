import type { RealArray } from '../core/buffers.js';
import {
  checkChoice,
  checkFinite,
  checkInstance,
  checkObject,
  checkPositive,
  invalidArgument,
} from '../core/checks.js';
import { Field, upright } from '../core/field.js';
import type { Metadata } from '../core/metadata.js';
import { colourBar } from './colour-bar.js';
import { colourScale } from './colours.js';
import { figure, PIXEL_DENSITY, textBlock } from './figure.js';
import { colouredImage } from './image.js';
import { definitions, formatUnit, formatValue, provenance, quantityName } from './labels.js';
import { drawAxes, frameGrid } from './map-frame.js';
import { resample } from './resample.js';
import { element } from './svg.js';

/** What `plotMap` shows. */
export interface MapOptions {
  /** Default: the field's quantity and model. */
  readonly title?: string;
  /** The unit to show, and what values are multiplied by: `{ name: 'mGal', factor: 1e5 }`. Default: the field's. */
  readonly unit?: { readonly name: string; readonly factor: number };
  /** The values at the ends of the colour bar, in the unit shown. Default: from the data. */
  readonly range?: readonly [number, number];
  /** Whether to draw the Earth's coastlines. Default: if the field's ellipsoid has the size of the Earth. */
  readonly coastlines?: boolean;
}

const MUTED = '#555';
const NO_DATA = '#ccc';

/** A labelled map of a field on any grid, as a self-contained SVG document. `renderPng` turns it into a PNG. */
export async function plotMap(given: Field<RealArray>, options: MapOptions = {}): Promise<string> {
  checkInstance('field', given, Field);
  const field = upright(given, 'A map');
  checkOptions(options);
  const { metadata } = field;
  const quantity = quantityName(metadata);
  const {
    title = metadata.model ? `${quantity} from ${metadata.model}` : quantity,
    unit = { name: metadata.unit ?? '', factor: 1 },
    coastlines = isEarth(metadata),
  } = options;
  const unitName = formatUnit(unit.name);
  const scale = colourScale(field.values, unit.factor, options.range);
  const [minimum, maximum] = [scale.minimum, scale.maximum].map((value) => formatValue(value, scale.high - scale.low));

  const heading = textBlock([title], 16, 21);
  const subheading = textBlock([provenance(metadata)], heading.bottom, 14, MUTED);
  const frame = frameGrid(field.grid, subheading.bottom + 10);
  const { box } = frame;
  const raster = resample(field, unit.factor, frame.region, box.width * PIXEL_DENSITY, box.height * PIXEL_DENSITY);
  const bar = colourBar(scale, unitName ? `${quantity} (${unitName})` : quantity, box.y + box.height + 42);
  const notes = textBlock(
    [`Values from ${minimum} to ${maximum} ${unitName}`, ...definitions(metadata)],
    bar.bottom + 6,
    12,
    MUTED,
  );
  return figure(title, notes.bottom + 12, [
    heading.markup,
    subheading.markup,
    element('rect', { ...box, fill: NO_DATA }),
    colouredImage(raster, scale, box),
    coastlines ? await (await import('./coastlines.js')).drawCoastlines(frame) : '',
    drawAxes(frame),
    bar.markup,
    notes.markup,
  ]);
}

/** Within 1%, which leaves out Venus. */
function isEarth({ ellipsoid }: Metadata): boolean {
  return ellipsoid !== undefined && Math.abs(ellipsoid.semimajorAxis / 6378137 - 1) < 0.01;
}

function checkOptions(options: MapOptions): void {
  checkObject('The options', options);
  const { title = '', unit, range, coastlines = false } = options;
  if (typeof title !== 'string') throw invalidArgument('title', 'a string', title);
  checkChoice('coastlines', coastlines, [true, false]);
  if (unit !== undefined) {
    checkObject('unit', unit);
    if (typeof unit.name !== 'string') throw invalidArgument('unit.name', 'a string', unit.name);
    checkPositive('unit.factor', unit.factor);
  }
  if (range !== undefined) {
    checkObject('range', range);
    checkFinite('range[0]', range[0]);
    checkFinite('range[1]', range[1]);
    if (range[1] <= range[0]) throw invalidArgument('range[1]', `above range[0], ${range[0]}`, range[1]);
  }
}
