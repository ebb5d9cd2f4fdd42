import { GRAVITATIONAL_CONSTANT } from '../core/constants.js';
import { Ellipsoid, WGS84 } from './ellipsoid.js';

/** A planet or moon. Its GM and rate of rotation are those of its ellipsoid. */
export interface Body {
  /** In lower case, as in a model's `body`. */
  readonly name: string;
  /** The reference surface and normal field; a sphere where the body is hardly flattened. */
  readonly ellipsoid: Ellipsoid;
  /** Metres. */
  readonly meanRadius: number;
  /** kg/m³. */
  readonly meanDensity: number;
  /** Where the numbers come from. */
  readonly source: string;
}

function body(ellipsoid: Ellipsoid, meanRadius: number, source: string): Body {
  const meanDensity = ellipsoid.gm / GRAVITATIONAL_CONSTANT / ((4 / 3) * Math.PI * meanRadius ** 3);
  return Object.freeze({ name: ellipsoid.name.toLowerCase(), ellipsoid, meanRadius, meanDensity, source });
}

function sphericalBody(name: string, radius: number, gm: number, angularVelocity: number, source: string): Body {
  return body(new Ellipsoid({ name, semiMajorAxis: radius, flattening: 0, gm, angularVelocity }), radius, source);
}

/** The Earth, on WGS84. Its mean density is the conventional one of load computations. */
export const EARTH: Body = /* @__PURE__ */ Object.freeze({
  name: 'earth',
  ellipsoid: WGS84,
  meanRadius: 6371008.7714,
  meanDensity: 5517,
  source: 'NIMA TR8350.2 (2000); density: Wahr et al. (1998)',
});

/** The Moon, as a sphere. */
export const MOON: Body = /* @__PURE__ */ sphericalBody(
  'Moon',
  1737151,
  4.90280007e12,
  2.6617072234847315e-6,
  'Radius: Wieczorek (2024), from LOLA; GM: Williams et al. (2014); rotation: Yoder (1995)',
);

/** Mars, on the ellipsoid that best fits its areoid. */
export const MARS: Body = /* @__PURE__ */ body(
  /* @__PURE__ */ new Ellipsoid({
    name: 'Mars',
    semiMajorAxis: 3395428,
    flattening: 1 - 3377678 / 3395428,
    gm: 4.28283758157561e13,
    angularVelocity: 7.088218127854995e-5,
  }),
  3389500,
  'Ellipsoid: Ardalan et al. (2010); GM and rotation: Konopliv et al. (2016); radius: Wieczorek (2024), from MOLA',
);

/** Venus, as a sphere. It turns backwards. */
export const VENUS: Body = /* @__PURE__ */ sphericalBody(
  'Venus',
  6051877.4,
  3.24858592079e14,
  -2.992398738488947e-7,
  'Radius: Wieczorek (2015); GM: Konopliv et al. (1999); rotation: Margot et al. (2021)',
);

/** Mercury, as a sphere. */
export const MERCURY: Body = /* @__PURE__ */ sphericalBody(
  'Mercury',
  2439472.7,
  22031815411154.895,
  1.2400141739494342e-6,
  'Radius: Maia (2024); GM and rotation: Mazarico et al. (2014)',
);

/** The bodies by name. */
export const BODIES: Readonly<Record<'earth' | 'moon' | 'mars' | 'venus' | 'mercury', Body>> = {
  earth: EARTH,
  moon: MOON,
  mars: MARS,
  venus: VENUS,
  mercury: MERCURY,
};

/** What tells the body of a model. */
export interface BodyClues {
  readonly radius: number;
  readonly gm?: number;
  readonly body?: string;
}

/** Whether a model's constants are near enough to the ellipsoid's for both to describe one body. */
export function fitsEllipsoid({ gm, radius }: BodyClues, ellipsoid: Ellipsoid): boolean {
  const massFits = gm === undefined || Math.abs(gm / ellipsoid.gm - 1) <= 0.01;
  return massFits && Math.abs(radius / ellipsoid.semiMajorAxis - 1) <= 0.25;
}

/** The body that a model names. If it names none, the one with its GM, or without a GM its radius, to 1%. */
export function bodyOf(model: BodyClues): Body | undefined {
  return Object.values(BODIES).find(({ name, ellipsoid, meanRadius }) => {
    if (model.body !== undefined) return name === model.body;
    return model.gm === undefined ? Math.abs(model.radius / meanRadius - 1) <= 0.01 : fitsEllipsoid(model, ellipsoid);
  });
}
