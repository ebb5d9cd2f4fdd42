// Finds the eastward and the northward wind in one file or two.
import { show } from '../../core/checks.js';
import { TesseralError } from '../../core/errors.js';
import { Field } from '../../core/field.js';
import type { FieldSeries } from '../../core/field-series.js';
import { read } from '../../io/read.js';
import { fillGaps, type GridInputFlags, gridOptions } from '../grid-input.js';
import { rethrowWithFlags } from '../messages.js';
import { reportNotes } from '../model.js';
import { showProgress } from '../terminal.js';

type Direction = 'east' | 'north';
type Variables = Readonly<Record<string, Field | FieldSeries>>;

/** The flags that choose a wind. */
export interface WindInputFlags extends GridInputFlags, Partial<Record<Direction, string>> {}

/** One component, at one date or several. */
export interface Component {
  readonly name: string;
  readonly values: Field | FieldSeries;
  readonly fields: readonly Field[];
}

/** As NCEP, ECMWF, CMIP, wgrib2 and the CF conventions call them. */
const NAMES: Readonly<Record<Direction, RegExp>> = {
  east: /^(u(wnd|_?wind|as?|\d+m?|grd(_\w+)?)?|\d+u|east(ward_wind)?)$/i,
  north: /^(v(wnd|_?wind|as?|\d+m?|grd(_\w+)?)?|\d+v|north(ward_wind)?)$/i,
};
const METERS_PER_SECOND = /^m(et(er|re)s?)?(( ?\/ ?|[ _]per[ _])s(ec(ond)?)?|[ .*]?s(ec(ond)?)?(\*\*|\^)?-1)$/i;

/** Both components, in m/s, on one grid, at the same dates and without gaps. */
export async function readWind(
  sources: Readonly<Record<Direction, string>>,
  flags: WindInputFlags,
  signal: AbortSignal,
): Promise<Record<Direction, Component>> {
  const open = async (direction: Direction): Promise<Variables> => {
    const options = { ...gridOptions(flags), variable: flags[direction], signal };
    const onProgress = (fraction: number): void => showProgress('reading', fraction);
    const content = await read(sources[direction], { ...options, kind: 'grid', onProgress }).catch((error) => {
      if (!(error instanceof TesseralError)) throw error;
      const message = error.message.replace('Set variable to', `Give --${direction} with`);
      rethrowWithFlags(new TesseralError(error.code, message, { cause: error }));
    });
    reportNotes(content);
    return content.variables;
  };
  const isOneFile = sources.east === sources.north;
  const first = await open('east');
  const second = isOneFile && flags.east === flags.north ? first : await open('north');
  const east = choose(first, 'east', sources.east, flags, isOneFile);
  const north = choose(second, 'north', sources.north, flags, isOneFile);
  checkPair(east, north);
  return { east, north };
}

function choose(
  variables: Variables,
  direction: Direction,
  source: string,
  flags: WindInputFlags,
  isOneFile: boolean,
): Component {
  const names = Object.keys(variables);
  const other = NAMES[direction === 'east' ? 'north' : 'east'];
  const isAlone = names.length === 1 && !isOneFile && !other.test(names[0]);
  const found = flags[direction] !== undefined || isAlone ? names : names.filter((name) => NAMES[direction].test(name));
  if (found.length !== 1) {
    throw new TesseralError(
      'invalid-argument',
      `${source} has ${names.map(show).join(', ')}, of which ${found.length > 0 ? 'several' : 'none'} could be the ` +
        `${direction}ward wind. Give --${direction} with its name, or two files: that of u, and then that of v.`,
    );
  }
  const [name] = found;
  const values = variables[name];
  const { unit } = values.metadata;
  if (unit && !METERS_PER_SECOND.test(unit.trim())) {
    throw new TesseralError('incompatible', `${show(name)} is in ${show(unit)}. Convert it to m/s.`);
  }
  const fields = values instanceof Field ? [values] : values.fields;
  for (const field of fields) fillGaps(field, flags.gapValue);
  return { name, values, fields };
}

function checkPair(east: Component, north: Component): void {
  const both = `${show(east.name)} and ${show(north.name)}`;
  if (east.values === north.values) throw new TesseralError('invalid-argument', `${both} are the same variable.`);
  if (!east.values.grid.equals(north.values.grid)) {
    throw new TesseralError('incompatible', `${both} are on two grids: ${east.values.grid} and ${north.values.grid}.`);
  }
  const [first, second] = [east, north].map(({ fields }) => fields.map(({ metadata }) => metadata.date).join());
  if (first !== second) {
    throw new TesseralError('incompatible', `${both} have different dates. Give --date with one that both have.`);
  }
}
