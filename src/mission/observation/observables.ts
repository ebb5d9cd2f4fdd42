// How each observable answers to a harmonic of the field, and to the noise of an accelerometer. Displacements are the
// forced solution of Hill's equations (Schrama 1991; Sneeuw 2000), with x radial, y along-track and z cross-track:
//
//   ẍ − 2nẏ − 3n²x = f_x,    ÿ + 2nẋ = f_y,    z̈ + n²z = f_z.
//
// A line (k, m) has β cycles per revolution, and degree l enters it with the transfer coefficient
//
//   H_lmk = scale·(R/r)^l·(constant + perDegree·(l + 1))·F_lmk.

/** The axes of the orbital frame. */
export const AXES = ['radial', 'alongTrack', 'crossTrack'] as const;

/** One value for each axis of the orbital frame. */
export type ByAxis<Value> = Readonly<Record<'radial' | 'alongTrack' | 'crossTrack', Value>>;

export interface Transfer {
  readonly constant: number;
  readonly perDegree: number;
}

export interface Response {
  /** A displacement scales with r and has no steady answer at resonance. The potential scales with GM/r. */
  readonly isDisplacement: boolean;
  /** Whether H has a factor i. */
  readonly isImaginary?: boolean;
  /** Whether F* takes the place of F. */
  readonly isCrossTrack?: boolean;
  /** `halfAngle` is half the angle between a pair, in radians. */
  transfer(k: number, beta: number, halfAngle: number): Transfer;
  /** The displacement per acceleration along each axis, times n². */
  gains?(beta: number): Partial<ByAxis<number>>;
}

function radial(k: number, beta: number): Transfer {
  const divisor = beta * (1 - beta * beta);
  return { constant: (2 * k) / divisor, perDegree: -beta / divisor };
}

function alongTrack(k: number, beta: number): Transfer {
  const divisor = beta * beta * (1 - beta * beta);
  return { constant: ((3 + beta * beta) * k) / divisor, perDegree: (-2 * beta) / divisor };
}

function range(k: number, beta: number, halfAngle: number): Transfer {
  const [x, y] = [radial(k, beta), alongTrack(k, beta)];
  const ofX = 2 * Math.sin(halfAngle) * Math.cos(beta * halfAngle);
  const ofY = -2 * Math.cos(halfAngle) * Math.sin(beta * halfAngle);
  return { constant: ofX * x.constant + ofY * y.constant, perDegree: ofX * x.perDegree + ofY * y.perDegree };
}

const directGain = (beta: number): number => 1 / Math.abs(1 - beta * beta);
const coupledGain = (beta: number): number => (2 * directGain(beta)) / Math.abs(beta);
const alongTrackGain = (beta: number): number => (1 + 3 / (beta * beta)) * directGain(beta);

export const RESPONSES = {
  potential: { isDisplacement: false, transfer: () => ({ constant: 1, perDegree: 0 }) },
  radial: {
    isDisplacement: true,
    transfer: radial,
    gains: (beta) => ({ radial: directGain(beta), alongTrack: coupledGain(beta) }),
  },
  'along-track': {
    isDisplacement: true,
    isImaginary: true,
    transfer: alongTrack,
    gains: (beta) => ({ radial: coupledGain(beta), alongTrack: alongTrackGain(beta) }),
  },
  'cross-track': {
    isDisplacement: true,
    isImaginary: true,
    isCrossTrack: true,
    transfer: (_, beta) => ({ constant: 1 / (1 - beta * beta), perDegree: 0 }),
    gains: (beta) => ({ crossTrack: directGain(beta) }),
  },
  // The errors of the two accelerometers are taken to add coherently, as in gfeatpy.
  range: {
    isDisplacement: true,
    transfer: range,
    gains: (beta) => ({ radial: 2 * coupledGain(beta), alongTrack: 2 * alongTrackGain(beta) }),
  },
} as const satisfies Record<string, Response>;

/** The potential in m²/s², a displacement from the circular orbit in m, or the range of an in-line pair in m. */
export type Observable = keyof typeof RESPONSES;
