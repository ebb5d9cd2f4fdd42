#include "functions/functions.h"

#include <math.h>
#include <stdlib.h>

#include "check.h"
#include "linalg/least_squares.h"

// The 4π-normalised function by the textbook recurrence, in a type with room for it.
static long double reference(int degree, int order, long double cosine, long double sine) {
  long double value = 1, lower = 0, factor = 1;
  for (int m = 1; m <= order; m++) value *= sine * sqrtl((m == 1 ? 2 : 1) * (1 + 0.5L / m));
  for (int l = order + 1; l <= degree; l++) {
    const long double next = sqrtl((4.0L * l * l - 1) / (l * l - order * order)), before = lower / factor;
    lower = value;
    value = next * (cosine * value - before);
    factor = next;
  }
  return value;
}

TEST(tables_hold_the_functions_of_any_block_of_orders) {
  const double cosines[] = {0.6, -0.28, -1}, sines[] = {0.8, 0.96, 0};
  const int blocks[][3] = {{0, 0, 1}, {1, 0, 2}, {9, 0, 10}, {9, 2, 5}, {10, 10, 11}, {2190, 1700, 1702}};
  for (int block = 0; block < 6; block++) {
    const int lmax = blocks[block][0], first = blocks[block][1], end = blocks[block][2];
    const size_t count = 3 * (end - first) * (2 * lmax + 3 - first - end) / 2;
    double *values = random_values(count), *derivatives = random_values(count), error = 0;
    functions_tabulate(cosines, sines, 3, lmax, first, end, FOUR_PI, 0, DERIVATIVE_BY_LATITUDE, values, derivatives);
    for (int point = 0, next = 0; point < 3; point++) {
      for (int l = first; l <= lmax; l++) {
        for (int m = first; m < end && m <= l; m++) {
          error = worst(error, values[next++] - reference(l, m, cosines[point], sines[point]));
        }
      }
    }
    expect_close("Legendre functions", lmax, error, 1e-15 * (lmax + 1));
    free(values), free(derivatives);
  }
}

TEST(fourier_series_add_up_to_the_functions) {
  const int degrees[] = {0, 1, 2, 7, 1201};
  for (int index = 0; index < 5; index++) {
    const int degree = degrees[index], terms = degree / 2 + 1, cuts[] = {0, terms / 3, terms};
    long double *sums = calloc(degree + 1, sizeof *sums);
    for (int part = 0; part < 2; part++) {
      const int first = cuts[part], width = cuts[part + 1] - first;
      double *series = random_values((degree + 1) * width);
      functions_fourier(degree, first, first + width, series);
      for (int term = 0; term < width; term++) {
        const int k = 2 * (first + term) + degree % 2;
        const long double waves[] = {cosl(k), sinl(k)};
        for (int m = 0; m <= degree; m++) sums[m] += series[m * width + term] * waves[m % 2];
      }
      free(series);
    }
    double error = 0;
    for (int m = 0; m <= degree; m++) error = worst(error, sums[m] - reference(degree, m, cosl(1), sinl(1)));
    expect_close("Fourier series", degree, error, 1e-13);
    free(sums);
  }
}

TEST(least_squares_leave_a_residual_orthogonal_to_the_columns) {
  for (int unknowns = 1; unknowns <= 13; unknowns++) {
    for (int sides = 1; sides <= 6; sides++) {
      const int rows = unknowns + sides + 2;
      double *given = random_values(rows * (unknowns + sides)), error = 0;
      LeastSquares problem;
      create_least_squares(&problem, rows, unknowns, sides);
      for (int at = 0; at < rows * (unknowns + sides); at++) column_of(&problem, at / rows)[at % rows] = given[at];
      solve_least_squares(&problem);
      for (int side = unknowns; side < unknowns + sides; side++) {
        for (int column = 0; column < unknowns; column++) {
          long double product = 0;
          for (int row = 0; row < rows; row++) {
            long double residual = given[side * rows + row];
            for (int k = 0; k < unknowns; k++) residual -= given[k * rows + row] * column_of(&problem, side)[k];
            product += residual * given[column * rows + row];
          }
          error = worst(error, product);
        }
      }
      expect_close("least squares", unknowns, error, 1e-13);
      destroy_least_squares(&problem);
      free(given);
    }
  }
}

// The matrix of second differences has the smallest singular value 4 sin²(π/(2n + 2)).
TEST(least_squares_estimate_the_smallest_singular_value) {
  for (int size = 1; size < 100; size += 7) {
    LeastSquares problem;
    create_least_squares(&problem, size, size, 0);
    for (int k = 0; k < size; k++) {
      column_of(&problem, k)[k] = 2;
      if (k > 0) column_of(&problem, k)[k - 1] = column_of(&problem, k - 1)[k] = 1;
    }
    const double product = solve_least_squares(&problem) * 4 * pow(sin(PI / (2 * size + 2)), 2);
    expect_close("condition", size, fabs(product - 1), 0.01);
    destroy_least_squares(&problem);
  }
}

TEST(fits_recover_one_order_with_and_without_folding) {
  enum { ROWS = 13, LMAX = 8, FIELDS = 3 };
  for (int order = 0; order <= LMAX; order++) {
    for (int is_folded = 0; is_folded < 2; is_folded++) {
      const int length = LMAX + 1 - order;
      double *expected = random_values(FIELDS * length * 2), *actual = random_values(FIELDS * length * 2);
      double amplitudes[FIELDS][ROWS][2] = {0}, condition, error = 0;
      FitRing rings[ROWS];
      for (int row = 0; row < ROWS; row++) {
        const double colatitude = PI * (row + 0.5) / ROWS;
        rings[row] = (FitRing){cos(colatitude), sin(colatitude), 0.3, row, is_folded ? ROWS - 1 - row : row};
        for (int at = 0; at < FIELDS * length * 2; at++) {
          amplitudes[at / 2 / length][row][at % 2] +=
              expected[at] * reference(order + at / 2 % length, order, rings[row].cosine, rings[row].sine);
        }
      }
      functions_fit_order(rings, is_folded ? (ROWS + 1) / 2 : ROWS, is_folded, LMAX, order, (double *)amplitudes, ROWS,
                          FIELDS, actual, &condition);
      for (int at = 0; at < FIELDS * length * 2; at++) error = worst(error, actual[at] - expected[at]);
      expect_close("fit of one order", order, error, 1e-14);
      free(expected), free(actual);
    }
  }
}
