// P_lm = Σ_j p_lmj cos kθ for even m, and Σ_j p_lmj sin kθ for odd m, with k = 2j + (l mod 2). After Fukushima (2018),
// with c_m² = (1 + δ_m0)(l − m)(l + m + 1):
//
//   p_ll = (P_ll / sin^l θ) 2^−l (2 − δ_k0) (−1)^j binom(l, (l − k)/2),
//   c_(m−1) p_(l,m−1) = c_m p_(l,m+1) − 2 (−1)^m k p_lm.
//
// Downwards in m the wanted solution grows, from as little as 2^−l.
#include "functions/functions.h"
#include "functions/range.h"

// c_m / c_(m−1) and −2 (−1)^m / c_(m−1).
typedef struct {
  double above, current;
} OrderStep;

static void prepare_steps(OrderStep *steps, int degree) {
  double upper = 0;
  for (int order = degree; order > 0; order--) {
    const double lower = sqrt((order == 1 ? 2.0 : 1.0) * (degree - order + 1) * (degree + order));
    steps[order] = (OrderStep){upper / lower, (order % 2 ? 2 : -2) / lower};
    upper = lower;
  }
  steps[0] = (OrderStep){0, 0};
}

// p_ll for j = 0, without the factor 1/2 of k = 0.
static double central_term(int degree) {
  double square = 2 * degree + 1, binomial = 2;
  for (int m = 2; m <= degree; m++) square *= (m - 0.5) / m;
  for (int half = 1; 2 * half <= degree + 1; half++) binomial *= (half - 0.5) / half;
  return sqrt(square) * binomial;
}

HOT_LOOP static void descend_orders(const OrderStep *steps, int degree, Vector wavenumbers, Extended start, int width,
                                    double *first, double *second) {
  Range range = range_of(start.shifts);
  Vector value = start.mantissa, above = splat(0);
  for (int order = degree; order >= 0; order--) {
    const Vector result = in_range(&range, value);
    second[order * width] = result[1];
    first[order * width] = result[0];
    const Vector below = steps[order].above * above + (steps[order].current * wavenumbers) * value;
    above = value;
    value = below;
    keep_in_range(&range, &value, &above);
  }
}

Status functions_fourier(int degree, int first_term, int end_term, double *coefficients) {
  OrderStep *steps = allocate((degree + 1) * sizeof *steps);
  if (!steps) return STATUS_OUT_OF_MEMORY;
  prepare_steps(steps, degree);

  Extended start = {splat(0), splat(0)};
  Vector wavenumbers = splat(0);
  double mantissa = central_term(degree), shifts = 0;
  for (int term = 0, k = degree % 2; term < end_term; term++, k += 2) {
    const int column = term - first_term, lane = column & 1;
    start.mantissa[lane] = k == 0 ? mantissa / 2 : mantissa;
    start.shifts[lane] = shifts;
    wavenumbers[lane] = k;
    if (column >= 0 && (lane == 1 || term + 1 == end_term)) {
      descend_orders(steps, degree, wavenumbers, start, end_term - first_term, coefficients + column - lane,
                     coefficients + column);
    }
    mantissa *= (double)(k - degree) / (degree + k + 2);
    if (fabs(mantissa) < 1 / RADIX) mantissa *= RADIX, shifts++;
  }
  release(steps);
  return STATUS_OK;
}
