// P_(l,m+2) is sin^m θ times a polynomial, and so a sum of the P_km with k = l, l − 2, …. A series of order m + 2 is
// therefore also one of order m, and the two sets of coefficients differ by one plane rotation for each degree
// (Slevinsky 2019, Appl. Comput. Harmon. Anal. 47), with
//
//   sin² = (l − m − 1)(l − m)/N,   cos² = 2(m + 1)(2l + 1)/N,   N = (l + m + 1)(l + m + 2).
//
// That costs no more than a few rings do, and lets a family of orders m, m + 2, … share the recurrence of the lowest.
// Rotations magnify no error. Order 0 has another norm, and heads no family: at a pole the others must vanish exactly.
#ifndef TESSERAL_LOWERING_H
#define TESSERAL_LOWERING_H

#include "complex_number.h"

// The rotations of two neighbouring degrees.
typedef struct {
  double cosine[2], sine[2];
} Rotations;

// Fills the rotations between orders m + 2 and m, from degree m + 2 up to lmax or one more. Returns their count.
int prepare_rotations(Rotations *rotations, int lmax, int order);

// Rewrites a series of order m + 2 in order m. `series` begins at degree m, and is zero beyond lmax.
void lower_series(Complex *series, const Rotations *rotations, int count);

// The transpose.
void raise_series(Complex *series, const Rotations *rotations, int count);

#endif
