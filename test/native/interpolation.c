#include "points/interpolation.h"

#include <math.h>
#include <stdlib.h>

#include "check.h"

// With any window, spreading is the transpose of interpolation, also across the poles and the first meridian.
TEST(interpolation) {
  for (int width = 2; width <= 16; width += 2) {
    const int length = 2 * width + 6, count = 500, terms = 3, size = length * length / 2;
    double *polynomials = random_values((size_t)(width * terms)), *positions = random_values(2 * count);
    double *rows = random_values((size_t)size), *spread = calloc((size_t)size, sizeof *spread);
    double *values = random_values(count), *interpolated = random_values(count);
    positions[0] = positions[1] = -1;
    positions[2] = positions[3] = 1;
    for (int point = 0; point < count; point++) {
      positions[2 * point] = (positions[2 * point] + 1) * length / 4 - 0.5;
      positions[2 * point + 1] = (positions[2 * point + 1] + 1) * length / 2;
    }
    points_interpolate(length, 0, -1, width, terms, polynomials, count, positions, rows, interpolated);
    points_spread(length, 0, -1, width, terms, polynomials, count, positions, values, spread);
    long double difference = 0;
    for (int point = 0; point < count; point++) difference += interpolated[point] * values[point];
    for (int node = 0; node < size; node++) difference -= rows[node] * spread[node];
    expect_close("interpolation", width, worst(0, difference), 1e-12);
    free(polynomials), free(positions), free(rows), free(spread), free(values), free(interpolated);
  }
}
