#ifndef TESSERAL_STAGE_H
#define TESSERAL_STAGE_H

#include "legendre/sweep.h"

// One call of the Legendre stage, in either direction.
typedef struct {
  Direction direction;
  Block block;
  int sine_divisions;  // a scalar series is divided by sin θ this often
  const RingPair *pairs;
  int pair_count;
  const double *degree_factors;
  double *coefficients;
  Amplitudes *amplitudes;
} Stage;

// By the recurrence of the block's own spin.
Status sweep_block(Stage stage);

// For spin 1 and 2: by the scalar recurrence wherever that is accurate.
Status run_low_spin(Stage stage);

#endif
