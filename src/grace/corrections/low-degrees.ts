import { checkObject, checkOptionNames, invalidArgument } from '../../core/checks.js';
import { type DateLike, formatDate, toDate } from '../../core/dates.js';
import { TesseralError } from '../../core/errors.js';
import type { LowDegreeTable, LowDegreeTerm } from '../../io/grace/low-degree.js';
import { applyPolicy, type MissingPolicy } from '../series/arithmetic.js';
import { rescalingFactor } from '../series/from-models.js';
import { CoefficientSeries, checkStokes, type Epoch, isWholeField, type Replacement } from '../series/series.js';
import { matchSpans, middleOf } from '../series/spans.js';

/** Which table gives which coefficients. Those without a table stay. */
export interface LowDegreeOptions {
  /** TN-13, for C₁₀, C₁₁ and S₁₁. */
  readonly degree1?: LowDegreeTable;
  /** TN-14 or TN-11. */
  readonly c20?: LowDegreeTable;
  /** TN-14. Where its record has no C₃₀, as before March 2012, the solution's own stays. */
  readonly c30?: LowDegreeTable;
  /** Leaves C₃₀ alone in epochs whose middle is before this date. */
  readonly c30From?: DateLike;
  /** For epochs that a table has no record for. Default `fail`. */
  readonly missing?: MissingPolicy;
}

const GROUPS = [
  { option: 'degree1', label: 'degree 1', degree: 1, source: 'TN-13' },
  { option: 'c20', label: 'C20', degree: 2, source: 'TN-14 or TN-11' },
  { option: 'c30', label: 'C30', degree: 3, source: 'TN-14' },
] as const;

type Group = (typeof GROUPS)[number];

/**
 * Replaces the coefficients that GRACE does not see, or sees badly, by those of the record whose span matches best.
 * Each epoch lists its `replacements`. The tables hold whole values, so do this before removing the mean.
 */
export function replaceLowDegrees(series: CoefficientSeries, options: LowDegreeOptions): CoefficientSeries {
  checkOptionNames('replaceLowDegrees', options, ['degree1', 'c20', 'c30', 'c30From', 'missing']);
  checkStokes(series, 'Replacing low degrees');
  checkObject('The options', options);
  if (GROUPS.every(({ option }) => options[option] === undefined)) {
    throw new TesseralError('invalid-argument', 'Give a table as degree1, c20 or c30.');
  }
  if (series.lmax >= 2 && !isWholeField(series.epochs[0].coefficients)) {
    throw new TesseralError(
      'incompatible',
      'The tables hold whole coefficients, but the series holds changes. Replace low degrees before removing the mean.',
    );
  }
  return GROUPS.reduce((current, group) => {
    const table = options[group.option];
    return table === undefined ? current : replaceGroup(current, group, table, options);
  }, series);
}

function replaceGroup(
  series: CoefficientSeries,
  { option, label, degree, source }: Group,
  table: LowDegreeTable,
  { missing, c30From }: LowDegreeOptions,
): CoefficientSeries {
  if (!Array.isArray(table?.records))
    throw invalidArgument(option, 'the table that read gives for a technical note', table);
  if (degree > series.lmax) {
    throw new TesseralError(
      'incompatible',
      `The series ends at degree ${series.lmax}, so it has no ${label} to replace.`,
    );
  }
  const { name, records } = table as LowDegreeTable;
  const termsOf = (index: number): LowDegreeTerm[] => records[index].terms.filter((term) => term.degree === degree);
  if (!records.some((_, index) => termsOf(index).length > 0)) {
    throw new TesseralError('incompatible', `${name} holds no ${label}. That comes from ${source}.`);
  }
  const from = degree === 3 && c30From !== undefined ? toDate(c30From, 'c30From') : undefined;
  const isWanted = ({ span }: Epoch): boolean => from === undefined || middleOf(span) >= from;
  const offered = records.map(({ span }) => span);
  const matches = matchSpans(series.spans, offered).map((match, index) => (isWanted(series.epochs[index]) ? match : 0));
  const { kept, note } = applyPolicy(series, matches, `The table ${name} for ${label}`, missing);
  const factor = rescalingFactor(table, series, degree);
  let count = 0;
  const epochs = kept.map(({ epoch, match }) => {
    const terms = match >= 0 && isWanted(epoch) ? termsOf(match) : [];
    if (terms.length === 0) return epoch;
    count++;
    const coefficients = epoch.coefficients.copy();
    const replacements = terms.map(({ order, value, sigma }): Replacement => {
      const original = coefficients.get(degree, order);
      coefficients.set(degree, order, factor * value);
      coefficients.sigmas?.set(degree, order, factor * sigma);
      return { degree, order, table: name, span: offered[match], original, value: factor * value };
    });
    return { ...epoch, coefficients, replacements: [...epoch.replacements, ...replacements] };
  });
  if (degree === 2) checkOneTideSystem(epochs, name);
  const since = from ? ` from ${formatDate(from)} on` : '';
  const step = `replaced ${label}${since} by ${name} in ${count} of ${epochs.length} epochs${note}`;
  const tideSystem = degree === 2 ? table.tideSystem : series.tideSystem;
  return new CoefficientSeries(epochs, { ...series, tideSystem, history: [...series.history, step] });
}

/** The permanent tide moves C₂₀ by 4e-9, which shows as a step between replaced and unreplaced months. */
function checkOneTideSystem(epochs: readonly Epoch[], table: string): void {
  const changes = epochs.flatMap(({ replacements }) =>
    replacements.filter(({ degree }) => degree === 2).map(({ original, value }) => value - original),
  );
  const meanChange = changes.reduce((sum, change) => sum + change, 0) / changes.length;
  if (changes.length >= epochs.length || Math.abs(meanChange) < 2e-9) return;
  throw new TesseralError(
    'incompatible',
    `The tide system of ${table} is not that of the series, so months that keep their own C20 would not fit the ` +
      'others. Use a newer file, or set missing to drop.',
  );
}
