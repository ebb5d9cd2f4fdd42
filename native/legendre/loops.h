// The hot loops. Each keeps the factors of a few steps in registers and runs over rings whose state is in the L1
// cache. Rings are independent, so the processor overlaps their recurrences without unrolling, which V8's fifteen
// vector registers would not allow. The recurrence leaves its functions in a table, which all sets of sums then read.
#ifndef TESSERAL_LOOPS_H
#define TESSERAL_LOOPS_H

#include "legendre/recurrence.h"

// One recurrence feeds sums in sets of four: two complex amplitudes. Without spin these are the parts of a field that
// are even and odd about the equator.
enum { FIRST_COSINE, FIRST_SINE, SECOND_COSINE, SECOND_SINE, PART_COUNT };

typedef enum {
  KERNEL_PLAIN,
  KERNEL_RADIAL,   // the two amplitudes have functions of their own
  KERNEL_FLOAT32,  // the table, the terms and the sums are float32, with the rings of two vectors in one
} Kernel;

// The recurrence on LANES rings at step k.
typedef struct {
  Vector variable;
  Vector current, next;  // p_k and p_(k+1), times RADIX^shifts
  Vector shifts;
} Lanes;

// What a radius adds to that state, with q = R/r. Neighbouring even degrees then have different weights and cannot
// be merged into one term, so their function is formed, as p_k + blends[k]·p_(k−1).
typedef struct {
  Vector weight;    // q^(m+2k+1)
  Vector growth;    // q²
  Vector previous;  // p_(k−1)
} RadialLanes;

// The functions of one stride. The radial kernel has two of these for each vector of rings.
typedef struct {
  Vector of[STRIDE];
} Functions;

typedef struct {
  Vector of[PART_COUNT];
} Parts;

typedef union {
  double of[PART_COUNT];
  float short_of[PART_COUNT];
} Terms;

// Each function takes `count` vectors of rings through one stride. Arrays by step begin at that stride.
void advance_stride(Lanes *lanes, int count, const Step *steps);

// These also fill the table. For float32 the count must be even.
void tabulate_plain(Lanes *lanes, int count, const Step *steps, Functions *table);
void tabulate_float32(Lanes *lanes, int count, const Step *steps, Functions *table);
void tabulate_radial(Lanes *lanes, int count, const Step *steps, Functions *table, RadialLanes *radial,
                     const double *blends);

// Synthesis: adds the functions times their terms to the parts of each ring.
void add_plain(const Functions *table, int count, Parts *parts, const Terms *terms);
void add_float32(const Functions *table, int count, Parts *parts, const Terms *terms);
void add_radial(const Functions *table, int count, Parts *parts, const Terms *terms);

// Analysis: adds the functions times the parts to the totals of each step, lane by lane.
void project_plain(const Functions *table, int count, const Parts *parts, Parts *totals);
void project_radial(const Functions *table, int count, const Parts *parts, Parts *totals);

#endif
