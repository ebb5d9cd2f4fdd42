// Takes one order through all degrees on a list of ring pairs, doing only the work that can change the result.
#ifndef TESSERAL_SWEEP_H
#define TESSERAL_SWEEP_H

#include "legendre/loops.h"
#include "tesseral.h"

typedef enum { SYNTHESIS, ANALYSIS } Direction;

// The geometry of LANES neighbouring ring pairs.
typedef struct {
  Vector cosine, sine, radius_ratio;
  Vector scale;         // of the amplitudes of a scalar series
  Extended sine_power;  // sin^|m−s| θ
  Vector ratio_power;   // (R/r)^(m+1)
} RingVector;

// The work space for a block of orders.
typedef struct {
  Block block;
  Direction direction;
  bool is_radial;
  int vector_count;  // of `rings`; an odd last pair is doubled
  int polar_start;   // the first vector beyond 45°
  int reach;         // the vectors before this one may feel the present order
  int band_size;
  Recurrence recurrence;
  RingVector *rings;
  Lanes *lanes;
  RadialLanes *radial;
  double *blends;
  // Without spin, a set for each component. With spin, a set for each two components on the northern rings, and then
  // the same for the southern rings, with the same terms and totals.
  Sums sets[MAX_COMPONENTS];
} Sweep;

// A scalar series is divided by sin θ to the power `sine_divisions`. Returns NULL if memory runs out. Free it with
// `release`.
Sweep *create_sweep(Direction direction, const Block *block, int sine_divisions, const RingPair *pairs, int pair_count);

// Moves on to the block's first or next order.
void begin_order(Sweep *sweep, int order);

// The end of the band that starts at vector `start`. A band lies in one zone and its state fits the L1 cache.
int band_end(const Sweep *sweep, int start);

// Runs a band, whose parts the caller has set.
void run_band(Sweep *sweep, int start, int end);

#endif
