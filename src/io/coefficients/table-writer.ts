// SHTOOLS text. Comments state what the format itself cannot, and pyshtools passes over them.
import type { Coefficients } from '../../core/coefficients.js';
import { formatNumber, formatPairs, formatRows, oneLine } from './text-rows.js';
import type { WritableSet } from './writable.js';

/** Others' comments may say `# radius: 1738 km`, so most statements count only in a table that names this format. */
export const OWN_FORMAT = 'tesseral-table-1';

/** A table that states its degree, its convention and `facts`, in pieces. Values read back bit for bit. */
export function formatCoefficientTable(
  coefficients: Coefficients,
  facts: Partial<WritableSet> = {},
): Generator<string> {
  const { lmax, normalization, condonShortley, sigmas } = coefficients;
  const {
    name,
    body,
    unit,
    gm = 0,
    radius = 0,
    angularVelocity,
    tideSystem,
    epoch,
    span,
    sigmaKind,
    isPotential,
  } = facts;
  const stated = (entries: object): string[] =>
    Object.entries(entries).flatMap(([key, value]) =>
      value === undefined ? [] : [`# ${key}: ${oneLine(`${value}`)}`],
    );
  const own = stated({
    kind: isPotential ? 'gravity-model' : undefined,
    name,
    body,
    unit,
    gm: facts.gm?.toExponential(),
    radius: facts.radius,
    angular_velocity: angularVelocity,
    tide_system: tideSystem,
    epoch,
    span: span && `${span.start.toJSON()}/${span.end.toJSON()}`,
    sigma_kind: sigmas && sigmaKind,
  });
  const header = [
    ...(own.length > 0 ? [`# format: ${OWN_FORMAT}`, ...own] : []),
    ...stated({ lmax, normalization, condon_shortley: condonShortley }),
    `# l m C S${sigmas ? ' sigma_C sigma_S' : ''}`,
    ...(isPotential ? [[...[radius, gm, angularVelocity ?? 0].map(formatNumber), ` ${lmax}`].join(',')] : []),
  ];
  return formatRows(header, lmax, (degree, order) => `${degree} ${order}${formatPairs(coefficients, degree, order)}\n`);
}
