// The hot loops. Each keeps the factors of a few steps in registers and runs over rings whose state is in the L1
// cache. Rings are independent, so the processor overlaps their recurrences without unrolling, which V8's fifteen
// vector registers would not allow.
#ifndef TESSERAL_LOOPS_H
#define TESSERAL_LOOPS_H

#include "legendre/recurrence.h"

// The parts of a field that are even and odd about the equator, for cos mλ and sin mλ.
enum { EVEN_COSINE, EVEN_SINE, ODD_COSINE, ODD_SINE, PART_COUNT };

// The state of LANES ring pairs at step k.
typedef struct {
  Vector square;             // x² or −sin² θ
  Vector current, next;      // p_k and p_(k+1), times RADIX^shifts
  Vector parts[PART_COUNT];  // synthesis: the sums so far; analysis: the weighted amplitudes
  Vector shifts;
} Lanes;

// What a radius adds to that state, with q = R/r.
typedef struct {
  Vector weight;    // q^(m+2k+1)
  Vector growth;    // q²
  Vector previous;  // p_(k−1)
} RadialLanes;

// Synthesis: what p_k is multiplied by.
typedef struct {
  double parts[PART_COUNT];
} Terms;

// Analysis: the sums over rings of p_k times each part, lane by lane.
typedef struct {
  Vector parts[PART_COUNT];
} Totals;

// Each function takes `count` lanes through one stride. Its arrays start at that stride's first step.
void advance_stride(Lanes *lanes, int count, const Step *steps);
void synthesize_stride(Lanes *lanes, int count, const Step *steps, const Terms *terms);
void analyze_stride(Lanes *lanes, int count, const Step *steps, Totals *totals);

// With a radius, neighbouring even degrees have different weights and cannot be merged into one term. Their function
// is formed instead, as p_k + blends[k]·p_(k−1).
void synthesize_radial_stride(Lanes *lanes, RadialLanes *radial, int count, const Step *steps, const Terms *terms,
                              const double *blends);

#endif
