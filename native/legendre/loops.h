// The hot loops. Each keeps the factors of a few steps in registers and runs over rings whose state is in the L1
// cache. Rings are independent, so the processor overlaps their recurrences without unrolling, which V8's fifteen
// vector registers would not allow.
#ifndef TESSERAL_LOOPS_H
#define TESSERAL_LOOPS_H

#include "legendre/recurrence.h"

// One recurrence feeds sums in sets of four: two complex amplitudes. Without spin these are the parts of a field that
// are even and odd about the equator.
enum { FIRST_COSINE, FIRST_SINE, SECOND_COSINE, SECOND_SINE, PART_COUNT };

// The recurrence on LANES rings at step k.
typedef struct {
  Vector variable;
  Vector current, next;  // p_k and p_(k+1), times RADIX^shifts
  Vector shifts;
} Lanes;

// What a radius adds to that state, with q = R/r. Neighbouring even degrees then have different weights and cannot
// be merged into one term, so their function is formed, as p_k + blends[k]·p_(k−1).
typedef struct {
  Vector weight;           // q^(m+2k+1)
  Vector growth;           // q²
  Vector previous;         // p_(k−1)
  Vector functions[2][2];  // weighted: even and odd, for two steps
} RadialLanes;

typedef struct {
  Vector of[PART_COUNT];
} Parts;

typedef struct {
  double of[PART_COUNT];
} Terms;

// One set of sums.
typedef struct {
  Parts *parts;   // by ring: the sums of a synthesis, or the amplitudes that an analysis reads
  Terms *terms;   // by step: what a synthesis multiplies p_k by
  Parts *totals;  // by step: the sums of an analysis, lane by lane
} Sums;

// What the loops work on.
typedef struct {
  Lanes *lanes;
  RadialLanes *radial;
  const Step *steps;
  const double *blends;
  const Sums *sets;
  int set_count;
} Band;

// Each function takes `count` vectors of rings through the stride that begins at `step`.
void advance_stride(Lanes *lanes, int count, const Step *steps, int step);
void synthesize_stride(const Band *band, int count, int step);
void analyze_stride(const Band *band, int count, int step);
void synthesize_radial_stride(const Band *band, int count, int step);
void analyze_radial_stride(const Band *band, int count, int step);

#endif
