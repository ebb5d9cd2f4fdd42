#include <stdlib.h>

#include "rotation/rotation.h"
#include "rotation/tilt.h"

// exp(im(degrees + 90°·quarter_turns)) for m < count. Adding the angles would round, and m would multiply the error.
static void fill_turns(Complex *phases, int count, double degrees, int quarter_turns) {
  static const Complex POWERS_OF_I[] = {{1, 0}, {0, 1}, {-1, 0}, {0, -1}};
  for (int m = 0; m < count; m++) {
    phases[m] = complex_product(phase_factor(m, degrees), POWERS_OF_I[m * quarter_turns % 4]);
  }
}

// A power of two near the largest value. A tilt's unscaled columns would otherwise cost part of the range of float64.
static double unit_of(const Complex *pairs, int count) {
  Vector largest = splat(0x1p-1000);
  for (int m = 0; m < count; m++) largest = choose(magnitude(pairs[m]) > largest, magnitude(pairs[m]), largest);
  return ldexp(1, ilogb(fmin(fmax(largest[0], largest[1]), 0x1p1000)));
}

Status rotate_degrees(int first_degree, int end_degree, double alpha, double beta, double gamma, int quarter_turns,
                      const double *pairs, double *rotated) {
  Complex *before = allocate(3 * end_degree * sizeof(Complex));
  Tilt *tilt = create_tilt(end_degree - 1, beta);
  if (!before || !tilt) {
    free(before);
    free(tilt);
    return STATUS_OUT_OF_MEMORY;
  }
  Complex *after = before + end_degree, *terms = after + end_degree;
  fill_turns(before, end_degree, gamma, 4 - quarter_turns);
  fill_turns(after, end_degree, alpha, quarter_turns);

  const bool is_tilted = fmod(beta, 360) != 0;
  const int stride = 2 * (end_degree - first_degree);
  Vector suspicion = splat(0);
  for (int degree = first_degree; degree < end_degree; degree++, pairs += 2, rotated += 2) {
    for (int m = 0; m <= degree; m++) terms[m] = load(pairs + m * stride);
    terms[0][1] = 0;
    const bool mixes_orders = is_tilted && degree > 0;
    const double unit = mixes_orders ? unit_of(terms, degree + 1) : 1;
    for (int m = 0; m <= degree; m++) terms[m] = complex_product(terms[m] * (1 / unit), before[m]);
    if (mixes_orders) apply_tilt(tilt, degree, terms);
    for (int m = 0; m <= degree; m++) {
      // Adding zero turns −0 into 0.
      const Complex term = complex_product(terms[m], after[m]) * unit + 0;
      suspicion = screen(suspicion, term);
      store(rotated + m * stride, term);
    }
  }
  free(before);
  free(tilt);
  return is_clean(suspicion) ? STATUS_OK : STATUS_NOT_FINITE;
}
