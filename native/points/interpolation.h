// Interpolation with a separable window on a cell-centred global grid of length/2 rows and `length` columns.
#ifndef TESSERAL_INTERPOLATION_H
#define TESSERAL_INTERPOLATION_H

#include "tesseral.h"

// `positions` holds (row, column) for each point, as fractional indices with 0 ≤ column ≤ length. `rows` holds the grid
// from first_row on, as far as the windows reach. A field continues over a pole times `parity`.
//
// The window covers an even `width` of nodes, at most 16. For each node of its first half `polynomials` has `terms`
// pairs, the highest power first: the even and the odd part of its weight in the offset, which runs from −1 to 1.
Status EXPORT(points_interpolate)(int length, int first_row, int parity, int width, int terms,
                                  const double *polynomials, int count, const double *positions, const double *rows,
                                  double *values);

// The transpose, which adds to `rows`.
Status EXPORT(points_spread)(int length, int first_row, int parity, int width, int terms, const double *polynomials,
                             int count, const double *positions, const double *values, double *rows);

#endif
