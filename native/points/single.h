// Up to three series Σ (R/r)^(l+1) c Y at one point, for callers that cannot gather points into a batch.
#ifndef TESSERAL_SINGLE_H
#define TESSERAL_SINGLE_H

#include "tesseral.h"

typedef struct {
  double cosine, sine;  // of the colatitude
  double radius_ratio;  // R/r
  double cos_longitude, sin_longitude;
} Position;

// Writes one of `count` series, given as pairs (C, S) by order and then by degree, into a table. The table has
// 2 + 4·count numbers for each even order m and each degree from m to lmax.
void EXPORT(single_prepare)(double *table, int lmax, int count, int component, const double *coefficients);

void EXPORT(single_evaluate)(const double *table, int lmax, int count, const Position *position, double *values);

#endif
