// Legendre functions as numbers in their own right, and fits that need them as a matrix. The transforms use neither.
#ifndef TESSERAL_FUNCTIONS_H
#define TESSERAL_FUNCTIONS_H

#include "tesseral.h"

typedef enum { FOUR_PI, ORTHONORMAL, SCHMIDT, UNNORMALIZED } Normalization;

// By the latitude in radians, or by x = cos θ.
typedef enum { DERIVATIVE_NONE, DERIVATIVE_BY_LATITUDE, DERIVATIVE_BY_X } Derivative;

// P_lm for first_order ≤ m < end_order and m ≤ l ≤ lmax at points given by cos θ and sin θ, stored as
// [point][degree][order] without gaps. What does not fit float64 comes out as infinity or NaN.
Status EXPORT(functions_tabulate)(const double *cosines, const double *sines, int point_count, int lmax,
                                  int first_order, int end_order, Normalization normalization, int condon_shortley,
                                  Derivative derivative, double *values, double *derivatives);

// The Fourier coefficients p_lmj of the 4π-normalised functions of one degree, for first_term ≤ j < end_term, stored
// as [order][term].
Status EXPORT(functions_fourier)(int degree, int first_term, int end_term, double *coefficients);

// One equation of a fit: a row of the grid, or a row and its mirror image. Indices are doubles for JavaScript's sake.
typedef struct {
  double cosine, sine;
  double root_weight;  // the square root of its weight; the weights of a fit add up to 1
  double row, mirror;  // where its amplitudes are; the same twice if it has no mirror image
} FitRing;

// Least squares for the 4π-normalised coefficients of one order. If `is_folded`, each ring stands for both
// hemispheres, and even and odd functions are fitted apart. `amplitudes` is [field][row][cos, sin] and `coefficients`
// [field][degree − order][C, S]. `condition` receives the factor by which errors in the data can grow.
Status EXPORT(functions_fit_order)(const FitRing *rings, int ring_count, int is_folded, int lmax, int order,
                                   const double *amplitudes, int row_count, int field_count, double *coefficients,
                                   double *condition);

#endif
