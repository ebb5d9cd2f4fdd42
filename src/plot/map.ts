import type { RealArray } from '../core/buffers.js';
import { checkInstance, checkOptionNames } from '../core/checks.js';
import { Field } from '../core/field.js';
import { colorBar } from './color-bar.js';
import { type ColorOptions, colorScale } from './colors.js';
import { checkText, type FigureOptions, figure, joinBlocks, PAGE } from './figure.js';
import { definitions, formatUnit, formatValue, provenance, valueName, withModel, withUnit } from './labels.js';
import { legend } from './legend.js';
import { type DisplayUnit, drawMap, isEarth, unitOf } from './map-panel.js';
import { describeView, resolveView, type ViewOptions, WORLD } from './map-view.js';
import { BASE_MAP_OPTIONS, MAP_OPTIONS } from './option-names.js';
import { type Overlay, shapesOf } from './overlays.js';
import { coveredRegion, valuesWithin } from './sampler.js';

/** What `plotOverlays` shows. */
export interface BaseMapOptions extends FigureOptions, ViewOptions {
  /** Whether to draw the Earth's coastlines. Default: if the field is one of the Earth, or there is no field. */
  readonly coastlines?: boolean;
}

/** What `plotMap` shows. */
export interface MapOptions extends BaseMapOptions, ColorOptions {
  /** Default: the field's. */
  readonly displayUnit?: DisplayUnit;
  /** The name of the values, below the colour bar. Default: the field's quantity. */
  readonly label?: string;
  readonly overlays?: readonly Overlay[];
}

/** A labelled map of a field on any grid, as a self-contained SVG document. `renderPng` turns it into a PNG. */
export async function plotMap(field: Field<RealArray>, options: MapOptions = {}): Promise<string> {
  checkOptionNames('plotMap', options, MAP_OPTIONS);
  checkInstance('field', field, Field);
  const { metadata } = field;
  const { label = valueName(metadata), coastlines = isEarth(metadata), overlays = [] } = options;
  checkText('label', label);
  const view = resolveView(options, coveredRegion(field.grid));
  const shapes = shapesOf(overlays, true);
  const unit = unitOf(metadata, options.displayUnit);
  const scale = colorScale(valuesWithin(field, view.region), unit.factor, options.range, options.colorMap);
  const span =
    scale.maximum - scale.minimum > 1e-9 * (scale.high - scale.low)
      ? scale.maximum - scale.minimum
      : scale.high - scale.low;
  const [minimum, maximum] = [scale.minimum, scale.maximum].map((value) => formatValue(value, span));
  const defaults = {
    title: withModel(label, metadata),
    subtitle: provenance(metadata),
    notes: [
      `Values from ${minimum} to ${maximum} ${formatUnit(unit.name)}`,
      describeView(view),
      ...definitions(metadata),
    ],
  };
  return figure(options, defaults, async (top) => {
    const map = await drawMap({ view, layer: { field, unit, scale }, coastlines, shapes }, PAGE, top);
    const key = legend(
      shapes.map(({ pen }) => pen),
      map.bottom,
    );
    return joinBlocks([map, key, colorBar(scale, withUnit(label, unit.name), key.bottom + 16)]);
  });
}

/** A map of tracks and outlines without a field, as an SVG document. */
export async function plotOverlays(overlays: readonly Overlay[], options: BaseMapOptions = {}): Promise<string> {
  checkOptionNames('plotOverlays', options, BASE_MAP_OPTIONS);
  const { coastlines = true } = options;
  const view = resolveView(options, WORLD);
  const shapes = shapesOf(overlays, false);
  return figure(options, { notes: [describeView(view)] }, async (top) => {
    const map = await drawMap({ view, coastlines, shapes }, PAGE, top);
    return joinBlocks([
      map,
      legend(
        shapes.map(({ pen }) => pen),
        map.bottom,
      ),
    ]);
  });
}
