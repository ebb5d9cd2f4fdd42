// A rotation about x is exp(−iβ J_x) = Σ_m exp(−iβm) v_m v_mᵀ, where the eigenvectors v_m of J_x are the columns of
// Wigner's d(90°). With c_k = √((l − k)(l + k + 1)), the rows k of a column obey
//
//   c_(k−1) v_(k−1) + c_k v_(k+1) = 2m v_k,
//
// which is stable from k = l down to 0. A few columns at a time are generated, multiplied with the input, turned by
// mβ and added to the output, so the matrix is never stored and each element is computed once.
//
// By symmetry only k, m ≥ 0 are needed, and an element meets C_k if l − m + k is even and S_k if it is odd. So with
// the columns m and m − 1 in two lanes, l − m even, an even row meets the vector (C, S) and an odd row (S, C).
//
// Outside the circle k² + m² = l² the elements fall far below the range of float64. Instead of carrying exponents, a
// column starts from (0, 1) where it becomes significant (Miller's method), and takes its scale from rows 0 and 1.
#include "rotation/tilt.h"

#include <stdlib.h>

#include "tesseral.h"

enum { WIDTH = 4, COLUMNS = WIDTH * LANES };

// Columns start where they are below e^−DECAY of their largest elements.
#define DECAY 37.0

// One row of a block of columns, as p_k = v_k / scale_k up to a factor per column.
typedef struct {
  Vector columns[WIDTH];
} Row;

struct Tilt {
  Row *rows;
  Vector *slopes;  // of p_(k−1) = slope_k · m · p_k + p_(k+1)
  Vector *input, *output;
  Complex *turns;     // exp(imβ)
  double *scales;     // scale_k
  double *binomials;  // C(2n, n) / 4^n
};

Tilt *create_tilt(int lmax, double degrees) {
  const size_t count = lmax + 2;
  enum { HEADER = 64 };
  _Static_assert(sizeof(Tilt) <= HEADER, "the tables follow the header");
  Tilt *tilt = allocate(HEADER + count * (sizeof(Row) + 4 * sizeof(Vector) + 2 * sizeof(double)));
  if (!tilt) return NULL;
  tilt->rows = (Row *)((char *)tilt + HEADER);
  tilt->slopes = (Vector *)(tilt->rows + count);
  tilt->input = tilt->slopes + count;
  tilt->output = tilt->input + count;
  tilt->turns = tilt->output + count;
  tilt->scales = (double *)(tilt->turns + count);
  tilt->binomials = tilt->scales + count;
  for (int n = 0; n <= lmax; n++) {
    tilt->turns[n] = phase_factor(n, degrees);
    tilt->binomials[n] = n == 0 ? 1 : tilt->binomials[n - 1] * (2 * n - 1) / (2 * n);
  }
  return tilt;
}

static void prepare_recurrence(Tilt *tilt, int degree) {
  double *scales = tilt->scales, above = 0;
  scales[degree + 1] = 0;
  scales[degree] = 1;
  tilt->slopes[degree + 1] = splat(0);
  for (int k = degree; k > 0; k--) {
    const double below = sqrt((double)(degree - k + 1) * (degree + k));
    const double product = k == degree ? below : -scales[k + 1] * above;
    scales[k - 1] = product / below;
    tilt->slopes[k] = splat(2 * scales[k] / product);
    above = below;
  }
  tilt->slopes[0] = splat(0);
}

// An odd row above which the columns from `column` on are negligible. At x rows past the turning point t, a column
// falls by at least √(2tx + x²)/m per row; each term under the root gives a bound.
static int top_row(int degree, int column) {
  if (column <= 0) return degree | 1;
  const double turning = sqrt((degree + 0.5) * (degree + 0.5) - (double)column * column), decay = DECAY * column;
  const int row = (int)(turning + fmin(cbrt(1.125 * decay * decay / turning), sqrt(2 * decay))) + 1;
  return (row < degree ? row : degree) | 1;
}

// Fills the rows from `top` down to 0. The first is 1, or 0 if it is only there to make the count even.
HOT_LOOP static void generate(Row *rows, const Vector *slopes, int top, const Row *orders, double first) {
  const Row order = *orders;
  Row odd, even;
  UNROLLED for (int j = 0; j < WIDTH; j++) odd.columns[j] = splat(first), even.columns[j] = splat(1 - first);
  Row *row = rows + top + 1;
  slopes += top + 1;
  ROLLED do {
    row -= 2;
    slopes -= 2;
    UNROLLED for (int j = 0; j < WIDTH; j++) {
      row[1].columns[j] = odd.columns[j];
      even.columns[j] = multiply_add(slopes[1] * order.columns[j], odd.columns[j], even.columns[j]);
    }
    UNROLLED for (int j = 0; j < WIDTH; j++) {
      row[0].columns[j] = even.columns[j];
      odd.columns[j] = multiply_add(slopes[0] * order.columns[j], even.columns[j], odd.columns[j]);
    }
  }
  while (row != rows);
}

// The products of the columns with the input, over the even and over the odd rows.
HOT_LOOP static void project(const Row *restrict row, const Vector *restrict input, int top, Row *restrict sums) {
  Row totals[2] = {0};
  ROLLED for (const Row *end = row + top + 1; row != end; row += 2, input += 2) {
    UNROLLED for (int k = 0; k < 2; k++) {
      UNROLLED for (int j = 0; j < WIDTH; j++) {
        totals[k].columns[j] = multiply_add(row[k].columns[j], input[k], totals[k].columns[j]);
      }
    }
  }
  sums[0] = totals[0];
  sums[1] = totals[1];
}

// The transpose of `project`, added to the output.
HOT_LOOP static void expand(const Row *row, Vector *output, int top, const Row *sums) {
  const Row weights[2] = {sums[0], sums[1]};
  ROLLED for (const Row *end = row + top + 1; row != end; row += 2, output += 2) {
    UNROLLED for (int k = 0; k < 2; k++) {
      Vector total = output[k];
      UNROLLED for (int j = 0; j < WIDTH; j++) total = multiply_add(row[k].columns[j], weights[k].columns[j], total);
      output[k] = total;
    }
  }
}

// What makes the product of two elements of vector j, the columns m and m − 1, that of unit eigenvectors; times 4
// for the negative rows and columns. Column m is even in k, with v_0² = C(l+m, (l+m)/2) C(l−m, (l−m)/2) / 4^l.
// Column m − 1 is odd, and is measured by (v_1 − v_−1)/2, which an even rounding error does not change.
static Vector column_weights(const Tilt *tilt, int degree, int m, int j) {
  const double square = (double)degree * (degree + 1);
  const Vector zeroth = tilt->rows[0].columns[j] * tilt->scales[0], first = tilt->rows[1].columns[j] * tilt->scales[1];
  const Vector found = {zeroth[0], first[1] * sqrt(square) - (m - 1) * zeroth[1]};
  const Vector exact = tilt->binomials[(degree + m) / 2] * tilt->binomials[(degree - m) / 2] *
                       (Vector){1, (double)(degree - m + 1) * (degree + m)};
  return (Vector){m > 0 ? 4 : 2, m > 1 ? 4 : 2 * m} * exact / (found * found);
}

// Adds the share of the columns from `highest` down.
static void add_block(Tilt *tilt, int degree, int highest) {
  const int top = top_row(degree, highest - COLUMNS + 1);
  Row orders, sums[2];
  for (int j = 0; j < WIDTH; j++) orders.columns[j] = splat(highest - LANES * j) - (Vector){0, 1};
  generate(tilt->rows, tilt->slopes, top, &orders, top <= degree);
  project(tilt->rows, tilt->input, top, sums);
  for (int j = 0; j < WIDTH; j++) {
    const int m = highest - LANES * j;
    if (m < 0) {
      sums[0].columns[j] = sums[1].columns[j] = splat(0);
      continue;
    }
    const Complex upper = tilt->turns[m], lower = conjugate(tilt->turns[abs(m - 1)]);
    const Vector weights = column_weights(tilt, degree, m, j);
    const Vector cosine = weights * first_lanes(upper, lower), sine = weights * second_lanes(upper, lower);
    const Vector even = sums[0].columns[j], odd = sums[1].columns[j];
    sums[0].columns[j] = cosine * even + sine * odd;
    sums[1].columns[j] = cosine * odd - sine * even;
  }
  expand(tilt->rows, tilt->output, top, sums);
}

// Between a pair and what row k meets, in either direction.
static Vector for_row(const Tilt *tilt, int k, Vector pair) {
  if (k == 0) return (Vector){pair[0] * sqrt(0.5) * tilt->scales[0], 0};
  return (k % 2 ? __builtin_shufflevector(pair, pair, 1, 0) : pair) * tilt->scales[k];
}

void apply_tilt(Tilt *tilt, int degree, Complex *pairs) {
  prepare_recurrence(tilt, degree);
  for (int k = 0; k <= degree; k++) tilt->input[k] = for_row(tilt, k, pairs[k]);
  tilt->input[degree + 1] = splat(0);
  memset(tilt->output, 0, (degree + 2) * sizeof(Vector));
  for (int highest = degree; highest >= 0; highest -= COLUMNS) add_block(tilt, degree, highest);
  for (int k = 0; k <= degree; k++) pairs[k] = for_row(tilt, k, tilt->output[k]);
}
