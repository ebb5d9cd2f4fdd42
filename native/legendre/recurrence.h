// The two-degree recurrence of Ishioka (2018, J. Meteor. Soc. Japan 96) for one order m, with x = cos θ.
//
// Step k stands for the degrees n − 1 and n = m + 2k + 1. With ε_l² = (l² − m²)/(4l² − 1),
//
//   p_0 = P_mm,   p_(k+1) = a_k (x² − ε_n² − ε_(n+1)²) p_k + p_(k−1),   a_k = (−1)^k α_k²,
//   P_nm = x α_k p_k,   P_(n−1),m = ε_n α_k p_k + ε_(n−1) α_(k−1) p_(k−1),
//
// where α_0² = 2m + 3 and α_(k+1) α_k = (−1)^k / (ε_(n+1) ε_(n+2)). Two multiply-adds advance two degrees, and as
// p_k is even in x, they do so for both hemispheres.
#ifndef TESSERAL_RECURRENCE_H
#define TESSERAL_RECURRENCE_H

#include "vector.h"

// The recurrence runs in strides of this many steps.
enum { STRIDE = 4 };

// Near a pole x² has lost the digits that tell rings apart, so there the factor is written in −sin² θ = x² − 1.
typedef enum { ZONE_EQUATORIAL, ZONE_POLAR, ZONE_COUNT } Zone;

// p_(k+1) = (slope·square + offset) p_k + p_(k−1), where square is x² or −sin² θ.
typedef struct {
  double slope, offset;
} Step;

// How much of p_k the functions of degree n − 1, n and n + 1 hold (that of degree n over x).
typedef struct {
  double below, odd, above;
} Shares;

typedef struct {
  int order;
  int step_count;    // enough to reach lmax, in whole strides
  double sectorial;  // P_mm / sin^m θ
  Step *steps[ZONE_COUNT];
  Shares *shares;
} Recurrence;

// How many entries `steps` and `shares` need at most.
static inline int recurrence_capacity(int lmax) { return lmax / 2 + 2 * STRIDE; }

void prepare_recurrence(Recurrence *recurrence, int lmax, int order);

#endif
