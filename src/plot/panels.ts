import type { RealArray } from '../core/buffers.js';
import { checkChoice, checkInstance, checkObject, checkOptionNames } from '../core/checks.js';
import { TesseralError } from '../core/errors.js';
import { Field } from '../core/field.js';
import { commonMetadata } from '../core/field-series.js';
import type { Metadata } from '../core/metadata.js';
import { colorBar } from './color-bar.js';
import { type ColorScale, colorScale, colorSteps } from './colors.js';
import { type Block, checkText, FIGURE_WIDTH, figure, joinBlocks, textBlock } from './figure.js';
import { definitions, provenance, quantityName, sentence, valueName, withModel, withUnit } from './labels.js';
import { legend } from './legend.js';
import type { MapOptions } from './map.js';
import { drawMap, isEarth, type Layer, unitOf } from './map-panel.js';
import { describeView, resolveView, type View } from './map-view.js';
import { MAP_OPTIONS } from './option-names.js';
import { shapesOf } from './overlays.js';
import { coveredRegion, valuesWithin } from './sampler.js';
import { INK } from './svg.js';

/** What `plotPanels` shows. */
export interface PanelOptions extends MapOptions {
  /** Panels side by side. Default: 2, or 3 from seven panels on. */
  readonly columns?: 1 | 2 | 3;
  /** Whether one colour bar serves all panels. Default: if a `range` is given. */
  readonly sharedScale?: boolean;
}

/** Fields by the names of their panels, or in a list that is named from their metadata. */
export type Panels = Readonly<Record<string, Field<RealArray>>> | readonly Field<RealArray>[];

const MAX_PANELS = 26;

/** Maps of several fields, such as the components of a vector or the months of a year, as one SVG document. */
export async function plotPanels(panels: Panels, options: PanelOptions = {}): Promise<string> {
  checkOptionNames('plotPanels', options, ['columns', 'sharedScale', ...MAP_OPTIONS]);
  const fields = checkedFields(panels);
  const { overlays = [], sharedScale = options.range !== undefined } = options;
  const { columns = fields.length > 6 ? 3 : Math.min(2, fields.length) } = options;
  checkChoice('columns', columns, [1, 2, 3]);
  checkChoice('sharedScale', sharedScale, [true, false]);
  checkText('label', options.label);
  const common = commonMetadata(fields);
  const names = Array.isArray(panels)
    ? fields.map(({ metadata }) => distinction(metadata, common))
    : Object.keys(panels);
  const views = fields.map(({ grid }) => resolveView(options, coveredRegion(grid)));
  const shapes = shapesOf(overlays, true);
  const layers = layersOf(fields, views, options, sharedScale);
  const barLabel = ({ field, unit }: Layer): string =>
    withUnit(options.label ?? quantityName(field.metadata), unit.name);

  const drawPanel = async (index: number, x: number, top: number): Promise<Block> => {
    const layer = layers[index];
    const column = { x, width: FIGURE_WIDTH / columns };
    const { coastlines = isEarth(layer.field.metadata) } = options;
    const heading = textBlock([`(${String.fromCharCode(97 + index)}) ${sentence(names[index])}`], top, 16, INK, column);
    const map = await drawMap({ view: views[index], layer, coastlines, shapes }, column, heading.bottom + 4);
    return joinBlocks([
      heading,
      map,
      ...(sharedScale ? [] : [colorBar(layer.scale, barLabel(layer), map.bottom + 8, column)]),
    ]);
  };

  const label = options.label ?? (common.quantity ? valueName(common) : undefined);
  const defaults = {
    title: label ? withModel(label, common) : common.model,
    subtitle: provenance(common),
    notes: [describeView(views[0]), ...definitions(common)],
  };
  return figure(options, defaults, async (top) => {
    let body: Block = { markup: '', bottom: top - 12 };
    for (let first = 0; first < layers.length; first += columns) {
      const count = Math.min(columns, layers.length - first);
      const x = (place: number): number => (FIGURE_WIDTH / columns) * (place + (columns - count) / 2);
      const row = Array.from({ length: count }, (_, place) => drawPanel(first + place, x(place), body.bottom + 12));
      body = joinBlocks([body, ...(await Promise.all(row))]);
    }
    const key = legend(
      shapes.map(({ pen }) => pen),
      body.bottom,
    );
    return joinBlocks([
      body,
      key,
      ...(sharedScale ? [colorBar(layers[0].scale, barLabel(layers[0]), key.bottom + 16)] : []),
    ]);
  });
}

function checkedFields(panels: Panels): Field<RealArray>[] {
  checkObject('panels', panels);
  if (panels instanceof Field)
    throw new TesseralError('invalid-argument', 'panels is one field. Use plotMap for that.');
  const entries = Object.entries(panels);
  if (entries.length === 0 || entries.length > MAX_PANELS) {
    const code = entries.length ? 'limit-exceeded' : 'invalid-argument';
    throw new TesseralError(code, `A figure takes 1 to ${MAX_PANELS} panels, but there are ${entries.length}.`);
  }
  for (const [name, field] of entries) checkInstance(`The panel ${name}`, field, Field);
  return entries.map(([, field]) => field);
}

/** What is true of all the fields. */
/** What sets one field apart from the others. */
function distinction(metadata: Metadata, common: Metadata): string {
  const facts = [
    !common.quantity && metadata.quantity && quantityName(metadata),
    !common.component && metadata.component,
    !common.model && metadata.model,
    !common.date && metadata.date?.slice(0, 10),
  ];
  return facts.filter(Boolean).join(', ');
}

function layersOf(
  fields: readonly Field<RealArray>[],
  views: readonly View[],
  options: PanelOptions,
  isShared: boolean,
): Layer[] {
  const layers = fields.map((field, index) => {
    const unit = unitOf(field.metadata, options.displayUnit);
    return {
      field,
      unit,
      scale: colorScale(valuesWithin(field, views[index].region), unit.factor, options.range, options.colorMap),
    };
  });
  const units = [...new Set(fields.map(({ metadata }) => metadata.unit).filter(Boolean))];
  if (units.length > 1 && (isShared || options.displayUnit)) {
    throw new TesseralError(
      'incompatible',
      `Fields in ${units.join(' and ')} cannot share a colour bar or a unit. Leave out range, sharedScale and displayUnit.`,
    );
  }
  if (!isShared) return layers;
  const all = (key: Exclude<keyof ColorScale, 'colors'>): number[] => layers.map(({ scale }) => scale[key]);
  const [low, high] = [Math.min(...all('low')), Math.max(...all('high'))];
  const colors = colorSteps({ range: [low, high], colorMap: options.colorMap });
  const scale = { low, high, colors, minimum: Math.min(...all('minimum')), maximum: Math.max(...all('maximum')) };
  return layers.map((layer) => ({ ...layer, scale }));
}
