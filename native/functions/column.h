// The Legendre functions of one order m, degree by degree, with x = |cos θ|.
//
// Write P_lm = N_l sin^m θ Q_l(x) with Q_l(1) = 1. The normalisation enters through N alone, and
//
//   (l + m + 1) Q_(l+1) = (2l + 1) x Q_l − (l − m) Q_(l−1),     (1 − x²) Q_l′ = (l − m)(Q_(l−1) − x Q_l).
//
// Near a pole this has a double root, which magnifies rounding by l². There the differences
// D_l = (Q_l − Q_(l−1))/(1 − x) take the place of Q_(l−1), as in Reinsch's form of Clenshaw's sum:
//
//   (l + m + 1) D_(l+1) = (l − m) D_l − (2l + 1) Q_l,           (1 + x) Q_l′ = (l − m)(Q_l − D_l).
#ifndef TESSERAL_COLUMN_H
#define TESSERAL_COLUMN_H

#include "functions/functions.h"
#include "vector.h"

// From degree l to l + 1: g = N_(l+1)/N_l, and g (2l + 1) and g (l − m) over l + m + 1.
typedef struct {
  double growth, current, previous;
} ColumnStep;

typedef struct {
  int order, length;
  double sectorial, shifts;  // N_m = sectorial / RADIX^shifts
  ColumnStep *steps;         // the caller's, with room for lmax + 1 − order
} Column;

void prepare_column(Column *column, int lmax, int order, Normalization normalization);

// Fills `column->length` values, and as many derivatives if asked, for one point in each lane.
void evaluate_column(const Column *column, Vector cosine, Vector sine, Derivative derivative, Vector *values,
                     Vector *derivatives);

#endif
