/** The reference radius of the GRACE solutions, in metres. */
export const GRACE_RADIUS = 6378136.3;

/** Their gravitational constant times the Earth's mass, in m³/s². */
export const GRACE_GM = 3.986004415e14;
