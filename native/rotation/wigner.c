// Row m′ of d(β) is the unit eigenvector of the tridiagonal matrix cos β J_z − sin β J_x for the eigenvalue m′.
// It comes from a twisted factorisation: the ratios of neighbouring elements are continued fractions from either
// end, joined where they agree best. Ratios neither overflow nor divide by sin β, so every angle takes the same path,
// and the small elements at the ends keep their relative accuracy until they underflow.
#include <stdlib.h>

#include "complex_number.h"
#include "rotation/rotation.h"

// Stands in for a pivot that vanishes.
#define SMALLEST_PIVOT 0x1p-300

typedef struct {
  int degree;
  double pole, versine;  // cos β = pole · (1 − versine), which keeps the digits of an angle near 0 or 180°
  bool is_negative;      // whether sin β is
  double *couplings;     // between elements n − 1 and n: sin β √(n (2l + 1 − n)) / 2
  Vector *pivots;        // at the nth element from the start, and from the end
  Vector *ratios;        // of that element to the next one inwards
} Factorization;

static inline Vector diagonal(const Factorization *f, Vector orders, int row) {
  return (f->pole * orders - (double)row) - f->pole * f->versine * orders;
}

HOT_LOOP static void factorize(const Factorization *f, int row) {
  Vector ratio = splat(0);
  for (int n = 0; n <= 2 * f->degree; n++) {
    const Vector pivot = diagonal(f, (Vector){n - f->degree, f->degree - n}, row) - f->couplings[n] * ratio;
    f->pivots[n] = choose(magnitude(pivot) < splat(SMALLEST_PIVOT), splat(SMALLEST_PIVOT), pivot);
    f->ratios[n] = ratio = f->couplings[n + 1] / f->pivots[n];
  }
}

// The element at which the joined vector has the smallest residual.
static int find_twist(const Factorization *f, int row) {
  const int last = 2 * f->degree;
  int twist = 0;
  double least = INFINITY;
  for (int n = 0; n <= last; n++) {
    const double residual = fabs(f->pivots[n][0] + f->pivots[last - n][1] - diagonal(f, splat(n - f->degree), row)[0]);
    if (residual < least) least = residual, twist = n;
  }
  return twist;
}

HOT_LOOP static void fill_row(const Factorization *f, int row, double *values) {
  const int last = 2 * f->degree, twist = find_twist(f, row);
  // For 0 < β < 180° the last element is positive, and d_m′m(−β) = (−1)^(m′−m) d_m′m(β).
  int sign_changes = f->is_negative ? row + f->degree + twist : 0;
  double square = values[twist] = 1;
  for (int n = twist - 1; n >= 0; n--) {
    values[n] = values[n + 1] * f->ratios[n][0];
    square += values[n] * values[n];
  }
  for (int n = twist + 1; n <= last; n++) {
    values[n] = values[n - 1] * f->ratios[last - n][1];
    square += values[n] * values[n];
    sign_changes += f->pivots[last - n][1] < 0;
  }
  const double scale = (sign_changes % 2 ? -1 : 1) / sqrt(square);
  for (int n = 0; n <= last; n++) values[n] = values[n] * scale + 0;
}

Status wigner_rows(int degree, double beta, int first_row, int end_row, double *rows) {
  const int size = 2 * degree + 1;
  Vector *memory = allocate(2 * size * sizeof(Vector) + (size + 1) * sizeof(double));
  if (!memory) return STATUS_OUT_OF_MEMORY;
  const Complex turn = phase_factor(1, beta);
  const Factorization f = {
      .degree = degree,
      .pole = turn[0] < 0 ? -1 : 1,
      .versine = turn[1] * turn[1] / (1 + fabs(turn[0])),
      .is_negative = turn[1] < 0,
      .couplings = (double *)(memory + 2 * size),
      .pivots = memory,
      .ratios = memory + size,
  };
  for (int n = 0; n <= size; n++) f.couplings[n] = turn[1] * sqrt((double)n * (size - n)) / 2;
  for (int row = first_row; row < end_row; row++, rows += size) {
    factorize(&f, row);
    fill_row(&f, row, rows);
  }
  free(memory);
  return STATUS_OK;
}
