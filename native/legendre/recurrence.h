// The two-degree recurrence of Ishioka (2018, J. Meteor. Soc. Japan 96) for one order m, with x = cos θ.
//
// Step k stands for the degrees n − 1 and n = m + 2k + 1. With ε_l² = (l² − m²)/(4l² − 1),
//
//   p_0 = P_mm,   p_(k+1) = a_k (x² − ε_n² − ε_(n+1)²) p_k + p_(k−1),   a_k = (−1)^k α_k²,
//   P_nm = x α_k p_k,   P_(n−1),m = ε_n α_k p_k + ε_(n−1) α_(k−1) p_(k−1),
//
// where α_0² = 2m + 3 and α_(k+1) α_k = (−1)^k / (ε_(n+1) ε_(n+2)). Two multiply-adds advance two degrees, and as
// p_k is even in x, they do so for both hemispheres.
//
// With spin s the functions are Wigner's, λ_l = ∓√((2 − δ_m0)(2l + 1)) d^l_ms(θ), which have no parity. Step k then
// stands for the one degree l = max(m, s) + k, in the same form:
//
//   p_(k+1) = a_k (x − ms/(l(l + 1))) p_k + p_(k−1),   λ_l = α_k p_k,   α_(k+1) α_k = (−1)^k / ε_(l+1),
//
// with ε_l² = (l² − m²)(l² − s²)/(l²(4l² − 1)) and α_0 = α_1.
#ifndef TESSERAL_RECURRENCE_H
#define TESSERAL_RECURRENCE_H

#include "legendre/extended.h"

// The recurrence runs in strides of this many steps.
enum { STRIDE = 4 };

// Near a pole x has lost the digits that tell rings apart, so there the recurrence is written in the distance from it.
typedef enum { ZONE_EQUATORIAL, ZONE_NORTH, ZONE_SOUTH, ZONE_COUNT } Zone;

// p_(k+1) = (slope·variable + offset) p_k + p_(k−1). By zone the variable is x² or x² − 1, and with spin x, x − 1 or
// x + 1.
typedef struct {
  double slope, offset;
} Step;

// How much of p_k the functions of degree n − 1, n and n + 1 hold (that of degree n over x). With spin, α_k is `odd`.
typedef struct {
  double below, odd, above;
} Shares;

typedef struct {
  int order;
  int step_count;  // enough to reach lmax, in whole strides
  Extended start;  // p_0 / (sin^|m−s| θ · cos^(2 min(m, s)) (θ/2)); without spin it is never shifted
  Step *steps[ZONE_COUNT];
  Shares *shares;
} Recurrence;

// How many entries `steps` and `shares` need at most.
static inline int recurrence_capacity(int lmax, int spin) { return (spin ? lmax : lmax / 2) + 2 * STRIDE; }

// Beyond its turning point m = z = (l + ½) sin θ, P_lm falls faster than the Bessel function J_m(z), which is below
// e^−55 from m = z + 15 z^⅓ + 16 on. Spin moves the turning point by s at most.
static inline bool is_beyond_reach(int lmax, int order, double sine) {
  const double turning_point = (lmax + 0.5) * sine, excess = (order - turning_point - 16) / 15;
  return excess * excess * excess > turning_point;
}

// ε_l without spin, for l = m … lmax.
void fill_epsilons(double *epsilons, int lmax, int order);

void prepare_recurrence(Recurrence *recurrence, int lmax, int order);
void prepare_spin_recurrence(Recurrence *recurrence, int lmax, int order, int spin);

#endif
