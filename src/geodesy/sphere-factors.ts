// The quantities that are a factor for each degree: linear in the coefficients, on the sphere of their radius.

/** What takes dimensionless coefficients of one degree to a quantity in SI units. */
export type SphereFactor = (degree: number, gm: number, radius: number) => number;

export const SPHERE_FACTORS = {
  potential: (_, gm, radius) => gm / radius,
  geoid: (_, __, radius) => radius,
  'gravity-anomaly': (degree, gm, radius) => ((degree - 1) * gm) / radius ** 2,
  'gravity-disturbance': (degree, gm, radius) => ((degree + 1) * gm) / radius ** 2,
  'second-radial-derivative': (degree, gm, radius) => ((degree + 1) * (degree + 2) * gm) / radius ** 3,
} satisfies Record<string, SphereFactor>;
