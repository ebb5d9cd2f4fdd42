// What can be taken from the view: a grid, a figure, the range of its values.
import { type Grid, type Region, regularGrid } from 'tesseral';
import { writeGeoTiff } from 'tesseral/io';
import { type ColorMap, plotMap, renderPng } from 'tesseral/plot';
import { save, type Task, tell } from './page.js';
import { fieldOn, type Shown } from './subject.js';

/** Nodes at whole multiples of a round step that cover the region, at least `count` along its longer side. */
function gridOver(region: Region | undefined, count: number): Grid {
  const span = region ? Math.max(region.east - region.west, region.north - region.south) : 360;
  const decade = 10 ** Math.floor(Math.log10(count / span));
  const perDegree = Math.max(1, decade * ([1, 2, 4].find((factor) => factor * decade * span >= count) ?? 10));
  const step = 1 / perDegree;
  if (!region) return regularGrid({ step, west: -180 });
  const down = (angle: number): number => Math.floor(angle * perDegree) / perDegree;
  const up = (angle: number): number => Math.ceil(angle * perDegree) / perDegree;
  const { west, east, south, north } = region;
  return regularGrid({ step, region: { west: down(west), east: up(east), south: down(south), north: up(north) } });
}

function fileName({ subject: { model, quantity, component } }: Shown, extension: string): string {
  const parts = [model.name.slice(0, 60), quantity, component].filter(Boolean);
  return `${parts.join('-').replace(/[^\p{L}\p{N}_-]+/gu, '_')}.${extension}`;
}

/** The region in view, in the library's units, which the file names. */
export async function saveGeoTiff(shown: Shown, region: Region | undefined, task: Task): Promise<void> {
  const field = await fieldOn(shown.subject, gridOver(region, 1000), task);
  const name = fileName(shown, 'tif');
  save(name, await writeGeoTiff(field), 'image/tiff');
  const { columns, rows, geometry } = field.grid;
  tell(
    `Saved ${name}: ${columns} × ${rows} nodes, ${Number(geometry.longitudeStep.toPrecision(6))}° apart, in ${field.metadata.unit}.`,
  );
}

/** A labelled map of the region in view, in the colours on screen. */
export async function saveFigure(
  shown: Shown,
  region: Region | undefined,
  colorMap: ColorMap | undefined,
  task: Task,
): Promise<void> {
  const { title, unit, factor, range } = shown.tiles.legend;
  const field = await fieldOn(shown.subject, gridOver(region, 700), task);
  const projection = region ? 'equirectangular' : 'equal-earth';
  const svg = await plotMap(field, { label: title, displayUnit: { name: unit, factor }, range, colorMap, projection });
  const name = fileName(shown, 'png');
  save(name, await renderPng(svg), 'image/png');
  tell(`Saved ${name}.`);
}

/** Round numbers around the values in view, in the unit of the legend. */
export async function rangeInView(shown: Shown, region: Region | undefined, task: Task): Promise<number[]> {
  const { values } = await fieldOn(shown.subject, gridOver(region, 200), task);
  const sorted = values.filter(Number.isFinite).sort();
  const [low, high] = [sorted[0], sorted[sorted.length - 1]].map((value) => value * shown.tiles.legend.factor);
  if (!(high > low)) throw new Error('The values in view are all the same, so there is no range to fit.');
  const step = 10 ** (Math.floor(Math.log10(high - low)) - 1);
  return [Math.floor(low / step), Math.ceil(high / step)].map((count) => Number((count * step).toPrecision(14)));
}
