// The colour bar, and the facts of what it shows.
import { byId, withText } from './page.js';
import type { Shown } from './subject.js';

/** A number with a true minus sign, to a hundred-thousandth of `span`. */
export function formatValue(value: number, span: number): string {
  const decimals = 5 - Math.floor(Math.log10(span));
  return (decimals > 9 ? value.toExponential(5) : value.toFixed(Math.max(0, decimals))).replaceAll('-', '−');
}

/** `m/s^2` as `m/s²`, and `degree` as `degrees`. */
export function formatUnit(unit: string): string {
  return unit
    .replace(/^degree\b/, 'degrees')
    .replaceAll('^2', '²')
    .replaceAll('^3', '³');
}

/** Describes the tiles that are on the map, which after an error are not those that the form asks for. */
export function showLegend({ subject, tiles }: Shown, notes: readonly string[]): void {
  const { title, unit, range, colors } = tiles.legend;
  const { lmax, height, date, ellipsoid, tideSystem, method, zeroDegreeTerm, warning } = tiles.metadata;
  const { model, options } = subject;
  const source = [model.name, `degrees ${options.lmin ?? 0}–${lmax}`, height && `at ${height} m`, date?.slice(0, 10)];
  const ticks = [range[0], (range[0] + range[1]) / 2, range[1]];
  byId('legend').hidden = false;
  byId('legend-title').textContent = `${title} (${formatUnit(unit)})`;
  byId('legend-source').textContent = source.filter(Boolean).join(' · ');
  byId('legend-bar').style.background = `linear-gradient(to right, ${colors})`;
  byId('legend-ticks').replaceChildren(
    ...ticks.map((tick) => withText('span', String(Number(tick.toPrecision(10))).replace('-', '−'))),
  );
  const facts = [
    ['Model', model.name],
    ['Reference radius', `${model.radius} m`],
    ['GM', 'gm' in model && `${model.gm.toExponential()} m³/s²`],
    ['Ellipsoid', ellipsoid?.name],
    ['Tide system', tideSystem],
    ['Method', method],
    ['Zero-degree term', zeroDegreeTerm],
    ['Warning', warning],
    ['From reading the file', notes.join(' ')],
  ] as const;
  byId('facts').replaceChildren(
    ...facts.flatMap(([name, text]) => (text ? [withText('dt', name), withText('dd', text)] : [])),
  );
}
