#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "check.h"
#include "functions/functions.h"
#include "linalg/dense.h"
#include "mission/variance.h"

static double *zeros(int count) { return calloc((size_t)count, sizeof(double)); }

// The largest entry of left·rightᵀ − expected, where no `expected` is the identity.
static double product_error(int rows, int columns, int depth, const double *left, const double *right,
                            const double *expected) {
  double error = 0;
  for (int row = 0; row < rows; row++) {
    for (int column = 0; column < columns; column++) {
      long double sum = expected ? -expected[row * columns + column] : -(row == column);
      for (int index = 0; index < depth; index++) sum += left[row * depth + index] * right[column * depth + index];
      error = worst(error, sum);
    }
  }
  return error;
}

// Every remainder of the tiles, panels and bands.
TEST(dense) {
  for (int size = 1; size < 150; size += size < 36 ? 1 : 37) {
    const int depth = 2 * size + size % 3, rows = 1 + size * 5 % 41;
    double *design = random_values(size * depth), *other = random_values(rows * depth);
    double *sides = random_values(rows * size), *product = zeros(rows * size), *solution = zeros(rows * size);
    double *matrix = zeros(size * size), *factor = zeros(size * size), *inverse = zeros(size * size);
    dense_multiply(rows, size, depth, 0, other, design, product);
    expect_close("product", size, product_error(rows, size, depth, other, design, product), 1e-12);
    dense_multiply(size, size, depth, 1, design, NULL, matrix);
    expect_close("rank-k update", size, product_error(size, size, depth, design, design, matrix), 1e-12);
    dense_factor(size, matrix, factor);
    expect_close("factor", size, product_error(size, size, size, factor, factor, matrix), 1e-12);
    dense_solve(rows, size, factor, sides, solution);
    expect_close("solve", size, product_error(rows, size, size, solution, factor, sides), 1e-12);
    memcpy(factor, matrix, size * size * sizeof(double));
    dense_invert(size, factor, inverse);
    expect_close("inverse", size, product_error(size, size, size, matrix, inverse, NULL), 1e-12);
    free(design), free(other), free(sides), free(product), free(solution), free(matrix), free(factor), free(inverse);
  }
}

// A tile of each kind, against the plain sum at one longitude in both hemispheres.
TEST(variance) {
  enum { LMAX = 4, PAIRS = 4 * GROUP_SIZE, FREQUENCIES = 2 * LMAX + 1 };
  const Tile tiles[] = {{2, -1}, {3, 0}, {2, 2}};
  const Term terms[] = {{2, 0, 1},  {3, -1, 2}, {2, 2, 1}, {4, 2, 3}, {4, -3, 1},
                        {3, -2, 1}, {4, 4, 2},  {1, 1, 1}, {4, -4, 1}};
  const double values[] = {2, 3, 4, 1, -1, 1, 5, 2, -1, 2, 6, 0.5, -0.25, 0.75, 1}, longitude = 0.7;
  double *cosines = random_values(PAIRS), *sines = zeros(PAIRS), error = 0;
  for (int pair = 0; pair < PAIRS; pair++) sines[pair] = sqrt(1 - cosines[pair] * cosines[pair]);
  Amplitudes *spectra = calloc(PAIRS * FREQUENCIES, sizeof *spectra);
  variance_spectra(LMAX, tiles, 3, terms, values, cosines, sines, PAIRS, spectra);
  for (int ring = 0; ring < 2 * PAIRS; ring++) {
    const int pair = ring / 2;
    const double cosine = ring % 2 ? -cosines[pair] : cosines[pair];
    double table[(LMAX + 1) * (LMAX + 2) / 2], v[9];
    functions_tabulate(&cosine, sines + pair, 1, LMAX, 0, LMAX + 1, FOUR_PI, 0, DERIVATIVE_NONE, table, NULL);
    for (int index = 0; index < 9; index++) {
      const int l = (int)terms[index].degree, m = (int)terms[index].order;
      const double wave = m < 0 ? sin(-m * longitude) : cos(m * longitude);
      v[index] = terms[index].factor * table[l * (l + 1) / 2 + abs(m)] * wave;
    }
    long double sum = values[0] * v[0] * v[0] + values[1] * v[1] * v[1];
    for (int index = 0; index < 9; index++) sum += values[2 + index] * v[2 + index / 3] * v[2 + index % 3];
    for (int index = 0; index < 4; index++) sum += 2 * values[11 + index] * v[5 + index / 2] * v[7 + index % 2];
    for (int frequency = 0; frequency < FREQUENCIES; frequency++) {
      const Amplitudes *both = spectra + (pair / GROUP_SIZE * FREQUENCIES + frequency) * GROUP_SIZE + pair % GROUP_SIZE;
      const double *wave = ring % 2 ? both->south : both->north;
      sum -= wave[0] * cos(frequency * longitude) + wave[1] * sin(frequency * longitude);
    }
    error = worst(error, sum);
  }
  expect_close("variance", LMAX, error, 1e-12);
  free(cosines), free(sines), free(spectra);
}
