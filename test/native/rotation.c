#include "rotation/rotation.h"

#include <math.h>
#include <stdlib.h>

#include "check.h"

// The real matrix of a turn about y: it takes C to C by (sign = 1), and S to S by (sign = −1).
static double real_element(const double *row, int degree, int k, int m, int sign) {
  const double sum = (m % 2 ? -1 : 1) * row[degree + m] + sign * row[degree - m];
  return (k % 2 ? -sum : sum) * (k ? 1 : sqrt(0.5)) * (m ? 1 : sqrt(0.5));
}

// The two kernels share no method, so each checks the other.
TEST(a_turn_about_y_is_the_product_with_wigners_matrix) {
  const int runs[][2] = {{0, 1}, {0, 20}, {63, 66}, {2190, 2191}};
  for (int run = 0; run < 4; run++) {
    const int first = runs[run][0], end = runs[run][1], stride = 2 * (end - first);
    double *pairs = random_values(end * stride), *rotated = random_values(end * stride);
    double error = rotate_degrees(first, end, 0, 37.5, 0, 1, pairs, rotated);
    for (int degree = first; degree < end; degree++) {
      double *row = random_values(2 * degree + 1);
      for (int k = 0; k <= degree; k += 1 + degree / 100) {
        error = worst(error, wigner_rows(degree, 37.5, k, k + 1, row));
        for (int part = 0; part < 2; part++) {
          const int offset = 2 * (degree - first) + part;
          long double sum = 0;
          for (int m = part; m <= degree; m++) {
            sum += real_element(row, degree, k, m, part ? -1 : 1) * pairs[m * stride + offset];
          }
          error = worst(error, sum - rotated[k * stride + offset]);
        }
      }
      free(row);
    }
    expect_close("rotation", end - 1, error, 1e-12);
    free(pairs);
    free(rotated);
  }
}

TEST(the_highest_degree_turns_there_and_back) {
  const int degree = 10800, count = 2 * (degree + 1);
  double *pairs = random_values(count), *there = random_values(count), *back = random_values(count);
  pairs[1] = 0;
  double error = rotate_degrees(degree, degree + 1, 10, 70, 200, 0, pairs, there);
  error += rotate_degrees(degree, degree + 1, -200, -70, -10, 0, there, back);
  for (int index = 0; index < count; index++) error = worst(error, back[index] - pairs[index]);
  expect_close("rotation and its inverse", degree, error, 1e-11);
  free(pairs);
  free(there);
  free(back);
}
