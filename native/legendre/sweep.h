// Takes one order through all degrees on a list of ring pairs, doing only the work that can change the result.
#ifndef TESSERAL_SWEEP_H
#define TESSERAL_SWEEP_H

#include "legendre/extended.h"
#include "legendre/loops.h"
#include "tesseral.h"

typedef enum { SYNTHESIS, RADIAL_SYNTHESIS, ANALYSIS } Direction;

// The geometry of LANES neighbouring ring pairs.
typedef struct {
  Vector cosine, sine, radius_ratio;
  Extended sine_power;  // sin^m θ
  Vector ratio_power;   // (R/r)^(m+1)
} RingVector;

// The work space for a run of consecutive orders.
typedef struct {
  Direction direction;
  int lmax;
  int vector_count;  // of `rings`; an odd last pair is doubled
  int polar_start;   // the first vector of ZONE_POLAR
  int reach;         // the vectors before this one may feel the present order
  Recurrence recurrence;
  RingVector *rings;
  Lanes *lanes;         // one band
  RadialLanes *radial;  // one band
  Terms *terms;
  double *blends;
  Totals *totals;
} Sweep;

// Returns NULL if memory runs out. Free it with `release`.
Sweep *create_sweep(Direction direction, const RingPair *pairs, int pair_count, int lmax, int first_order);

// Moves on to `order`, which is first_order or the successor of the last one.
void begin_order(Sweep *sweep, int order);

// The end of the band that starts at vector `start`. A band lies in one zone and its state fits the L1 cache.
int band_end(const Sweep *sweep, int start);

// Runs a band, whose `parts` the caller has set in sweep->lanes.
void run_band(Sweep *sweep, int start, int end);

// Where the amplitudes of a ring vector are, counted from those of the first.
static inline size_t amplitude_index(int vector, int group_stride) {
  const size_t pair = (size_t)vector * LANES;
  return pair / GROUP_SIZE * (size_t)group_stride * GROUP_SIZE + pair % GROUP_SIZE;
}

static inline double order_sign(int flags, int order) { return flags & FLAG_CONDON_SHORTLEY && order % 2 ? -1 : 1; }

#endif
