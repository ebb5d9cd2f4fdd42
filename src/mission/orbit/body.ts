import { checkChoice, checkFinite, checkObject, checkPositive, invalidArgument } from '../../core/checks.js';
import { TesseralError } from '../../core/errors.js';
import { GravityModel } from '../../core/models/gravity-model.js';
import { BODIES, type Body, bodyOf } from '../../geodesy/bodies.js';

/** What an orbit needs to know of the body that it goes round. */
export interface CentralBody {
  /** m³/s². */
  readonly gm: number;
  /** The reference radius, in metres. */
  readonly radius: number;
  /** −C₂₀, unnormalised. */
  readonly j2: number;
  /** In rad/s; negative if the body turns westwards. */
  readonly angularVelocity: number;
}

/** The bodies that orbits know by name. */
export type BodyName = keyof typeof BODIES;

/** The body that an orbit goes round. */
export interface BodyOptions {
  /** A name, a body such as `MARS`, a gravity model, or the constants themselves. Default `earth`. */
  readonly body?: BodyName | Body | GravityModel | CentralBody;
}

/** The constants of the GRACE models, with J₂ and the sidereal rate as orbit design customarily rounds them. */
const EARTH: CentralBody = { gm: 3.986004415e14, radius: 6378136.3, j2: 1.08263e-3, angularVelocity: 7.2921159e-5 };

/** The reference radius and the normalised C₂₀ of GrazLGM300c, GMM-3, MGNP180U and MESSENGER's field. */
const FIELDS = {
  moon: [1738000, -9.087956e-5],
  mars: [3396000, -8.750211e-4],
  venus: [6051000, -1.969723e-6],
  mercury: [2440000, -2.250254e-5],
} as const;

const ROOT_OF_FIVE = 2.23606797749979;

/** @internal */
export function resolveBody(body: BodyOptions['body'] = 'earth'): CentralBody {
  if (typeof body === 'string') return namedBody(body);
  if (body instanceof GravityModel) return bodyOfModel(body);
  checkObject('body', body);
  if ('ellipsoid' in body) return knownBody(body);
  const { gm, radius, j2, angularVelocity } = body;
  checkPositive('body.gm', gm);
  checkPositive('body.radius', radius);
  checkFinite('body.j2', j2);
  checkFinite('body.angularVelocity', angularVelocity);
  // A point mass in the equator's plane at the reference radius has ½.
  if (Math.abs(j2) > 0.5) throw invalidArgument('body.j2', 'from -0.5 to 0.5, such as 1.08263e-3', j2);
  return { gm, radius, j2, angularVelocity };
}

/** @internal Models of one body differ in GM by far less than a percent, and no two bodies are that close. */
export function checkSameBody(model: GravityModel, { gm }: Pick<CentralBody, 'gm'>, what: string): void {
  if (Math.abs(model.gm / gm - 1) < 0.01) return;
  throw new TesseralError(
    'incompatible',
    `The model ${model.name} has a GM of ${model.gm.toExponential(4)} m³/s², but ${what} belongs to a body with ` +
      `${gm.toExponential(4)}. Give ${what} the model's body.`,
  );
}

function namedBody(name: BodyName): CentralBody {
  checkChoice('body', name, Object.keys(BODIES));
  if (name === 'earth') return { ...EARTH };
  const { gm, angularVelocity } = BODIES[name].ellipsoid;
  const [radius, c20] = FIELDS[name];
  return { gm, radius, j2: -ROOT_OF_FIVE * c20, angularVelocity };
}

/** A `Body` lacks J₂ and the radius of its field, so only the built-in ones will do. */
function knownBody(body: Body): CentralBody {
  if (Object.values(BODIES).includes(body)) return namedBody(body.name as BodyName);
  throw invalidArgument('body', 'a built-in one such as MARS, or { gm, radius, j2, angularVelocity }', body);
}

function bodyOfModel(model: GravityModel): CentralBody {
  const name = bodyOf(model)?.name as BodyName | undefined;
  const { gm, radius, coefficients, angularVelocity = name && namedBody(name).angularVelocity } = model;
  if (angularVelocity === undefined) {
    throw new TesseralError(
      'invalid-argument',
      `The model ${model.name} does not say how fast its body turns. Give it an angularVelocity.`,
    );
  }
  return resolveBody({ gm, radius, j2: model.lmax < 2 ? 0 : -ROOT_OF_FIVE * coefficients.get(2, 0), angularVelocity });
}
