/** Newton's constant G, in m³/(kg s²) (CODATA 2022). */
export const GRAVITATIONAL_CONSTANT = 6.6743e-11;

/** Standard gravity, in m/s². */
export const STANDARD_GRAVITY = 9.80665;

/** The default density of a load of water, in kg/m³. */
export const WATER_DENSITY = 1000;
