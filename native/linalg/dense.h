// Dense products and Cholesky's factorisation. Matrices are stored by rows, without gaps; outputs arrive as zeros.
// Larger ones than fit a short call are cut into tiles by src/mission/linalg/.
#ifndef TESSERAL_DENSE_H
#define TESSERAL_DENSE_H

#include "tesseral.h"

// left·rightᵀ, of rows × depth and columns × depth. If `is_symmetric`, which makes it a rank-k update, `right` is
// not read: `left` takes its place, and half the work is saved.
Status EXPORT(dense_multiply)(int rows, int columns, int depth, int is_symmetric, const double *left,
                              const double *right, double *product);

// The lower triangular L with L Lᵀ = matrix. Only the lower triangle is read. If the matrix is not positive definite,
// the diagonal of L is NaN from the first bad pivot on.
Status EXPORT(dense_factor)(int size, const double *matrix, double *factor);

// sides·L⁻ᵀ, of rows × size.
Status EXPORT(dense_solve)(int rows, int size, const double *factor, const double *sides, double *solution);

// The inverse of a symmetric matrix, with NaN if that is not positive definite. Overwrites `matrix`.
Status EXPORT(dense_invert)(int size, double *matrix, double *inverse);

#endif
