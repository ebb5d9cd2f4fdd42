import { checkChoice, checkInteger, checkOptionNames, invalidArgument, pickOptions } from '../core/checks.js';
import { type ChartSeries, checkColumns, checkList, plotChart } from './chart.js';
import type { FigureOptions } from './figure.js';
import { type LineOptions, paletteColor } from './legend.js';
import { FIGURE_OPTIONS } from './option-names.js';

/** A value for each degree from 0, as `spectrum` gives it. */
export interface DegreeSpectrum extends LineOptions {
  readonly values: ArrayLike<number>;
  /** The spectrum of the errors, drawn dashed in the same colour. */
  readonly errors?: ArrayLike<number>;
}

/** What `plotSpectra` shows. */
export interface SpectraPlotOptions extends FigureOptions {
  /** The name of the values, such as `Degree amplitude`. */
  readonly label?: string;
  readonly unit?: string;
  /** The first degree to show. Default: the first at which any spectrum is not zero. */
  readonly lmin?: number;
  /** The last degree to show. Default: the highest of any spectrum. */
  readonly lmax?: number;
  /** The axis of values. Default: `log`, unless a value is negative. */
  readonly scale?: 'linear' | 'log';
  /** The axis of degrees. Default `linear`. */
  readonly degreeScale?: 'linear' | 'log';
  /** The ends of the axis of values. Default: from the data. */
  readonly range?: readonly [number, number];
}

/** The degree spectra of one or more models, with those of their errors, as an SVG document. */
export async function plotSpectra(
  spectra: readonly DegreeSpectrum[],
  options: SpectraPlotOptions = {},
): Promise<string> {
  checkOptionNames('plotSpectra', options, [
    'label',
    'unit',
    'lmin',
    'lmax',
    'scale',
    'degreeScale',
    'range',
    ...FIGURE_OPTIONS,
  ]);
  checkList('spectra', spectra);
  for (const [index, { values, errors }] of spectra.entries())
    checkColumns(`spectra[${index}]`, { values }, { errors });
  const all = spectra.map(({ values }) => Array.from(values));
  const { label = 'Spectrum', unit, range, degreeScale = 'linear' } = options;
  const { lmin = firstDegree(all), lmax = Math.max(lmin, ...all.map(({ length }) => length - 1)) } = options;
  checkChoice('degreeScale', degreeScale, ['linear', 'log']);
  checkInteger('lmin', lmin, 0);
  checkInteger('lmax', lmax, 0);
  if (lmax < lmin) throw invalidArgument('lmax', `at least lmin, ${lmin}`, lmax);
  const band = (values: ArrayLike<number>): Pick<ChartSeries, 'x' | 'y'> => {
    const y = Array.from(values).slice(lmin, lmax + 1);
    return { x: y.map((_, index) => lmin + index), y };
  };
  const { scale = all.some((values) => values.slice(lmin, lmax + 1).some((value) => value < 0)) ? 'linear' : 'log' } =
    options;
  const series = spectra.flatMap(({ values, errors, ...line }, index): ChartSeries[] => {
    const color = line.color ?? paletteColor(index, spectra.length);
    const signal = { ...line, color, ...band(values) };
    if (!errors || !Array.from(errors).some((error) => error > 0)) return [signal];
    return [
      signal,
      { ...band(errors), color, style: 'dashed', width: 1.3, label: line.label ? `${line.label}, error` : 'Error' },
    ];
  });
  const x = { label: 'Degree', scale: degreeScale };
  return plotChart(series, { ...pickOptions(options, FIGURE_OPTIONS), x, y: { label, unit, scale, range } });
}

function firstDegree(spectra: readonly number[][]): number {
  const firsts = spectra.map((values) => values.findIndex(Boolean)).filter((degree) => degree >= 0);
  return firsts.length ? Math.min(...firsts) : 0;
}
