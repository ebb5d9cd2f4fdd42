// Dense least squares by Householder's QR factorisation.
#ifndef TESSERAL_LEAST_SQUARES_H
#define TESSERAL_LEAST_SQUARES_H

#include <stdbool.h>
#include <stddef.h>

// The problem min ‖A x − b‖ for several right-hand sides b.
typedef struct {
  int unknowns, sides;
  int stride;       // the length of a column
  double *columns;  // those of A, then the right-hand sides
  double *work;
} LeastSquares;

// Allocates a problem full of zeros. Returns false if there is no memory.
bool create_least_squares(LeastSquares *problem, int rows, int unknowns, int sides);
void destroy_least_squares(LeastSquares *problem);

static inline double *column_of(const LeastSquares *problem, int column) {
  return problem->columns + (size_t)column * problem->stride;
}

// Overwrites A, and the top of each right-hand side with its solution. Returns an estimate from below of
// 1/(smallest singular value of A), which is infinite, and the solutions meaningless, if A lacks full rank.
double solve_least_squares(LeastSquares *problem);

#endif
