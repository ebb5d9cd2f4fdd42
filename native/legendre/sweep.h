// Takes the recurrence of one order through all degrees on a list of ring pairs, doing only the work that can change
// the result.
#ifndef TESSERAL_SWEEP_H
#define TESSERAL_SWEEP_H

#include "legendre/loops.h"
#include "legendre/lowering.h"
#include "tesseral.h"

typedef enum { SYNTHESIS, ANALYSIS } Direction;

// The geometry of LANES neighbouring ring pairs.
typedef struct {
  Vector cosine, sine, radius_ratio;
  Vector scales[2];     // of the even and the odd part of a scalar series
  Extended sine_power;  // sin^|m−s| θ
  Vector ratio_power;   // (R/r)^(m+1)
} RingVector;

// One set of sums.
typedef struct {
  Parts *parts;   // by ring: the sums of a synthesis, or the amplitudes that an analysis reads
  Terms *terms;   // by step: what a synthesis multiplies p_k by
  Parts *totals;  // by step: the sums of an analysis, lane by lane
  double unit;    // of terms and parts in float32
} Sums;

enum {
  MAX_FIELDS = 16 * MAX_COMPONENTS,
  SERIES_PADDING = 2 * STRIDE,  // the zeros beyond lmax that fill the last stride
};

// The work space for a block of orders.
typedef struct {
  Block block;
  Direction direction;
  Kernel kernel;     // for the present order
  int vector_count;  // of `rings`; an odd last pair is doubled
  int polar_start;   // the first vector beyond 45°
  int reach;         // the vectors before this one may feel the present order
  int band_size;
  int chunk_size;   // steps in the table
  int family_size;  // the most orders that share a recurrence
  Recurrence recurrence;
  RingVector *rings;
  Lanes *lanes;
  RadialLanes *radial;
  double *blends;
  Functions *table;
  Rotations *rotations;
  // A field is one component of one order of the present family, counted by order and then by component.
  int field_count;
  Complex *series[MAX_FIELDS];  // from the degree m of the recurrence on
  Amplitudes *amplitudes[MAX_FIELDS];
  // Without spin, a set for each field. With spin, a set for each two fields on the northern rings, and then the same
  // for the southern rings, with the same terms and totals.
  Sums sets[MAX_FIELDS];
} Sweep;

// A scalar series is divided by sin θ to the power `sine_divisions`. Returns NULL if memory runs out. Free it with
// `release`.
Sweep *create_sweep(Direction direction, const Block *block, int sine_divisions, const RingPair *pairs, int pair_count);

// Moves on to a higher order of the block.
void begin_order(Sweep *sweep, int order);

// The end of the band that starts at vector `start`. A band lies in one zone and its state fits the L1 cache.
int band_end(const Sweep *sweep, int start);

// Runs a band, whose parts the caller has set.
void run_band(Sweep *sweep, int start, int end);

#endif
