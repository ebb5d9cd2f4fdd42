#include "legendre/recurrence.h"

#include "tesseral.h"

enum { TABLE_SIZE = MAX_DEGREE + 8 * STRIDE };

// Tables that all orders share, filled as far as they have been needed.
static double roots[2 * TABLE_SIZE];      // √i
static double inverse_norms[TABLE_SIZE];  // 1/√(4l² − 1)
static double sectorials[TABLE_SIZE];     // P_mm / sin^m θ
static int table_length;

static void extend_tables(int length) {
  for (int l = table_length; l < length; l++) {
    roots[2 * l] = sqrt(2.0 * l);
    roots[2 * l + 1] = sqrt(2.0 * l + 1);
    inverse_norms[l] = l == 0 ? 0 : 1 / sqrt(4.0 * l * l - 1);
    sectorials[l] = l == 0 ? 1 : l == 1 ? sqrt(3) : sectorials[l - 1] * sqrt(1 + 0.5 / l);
  }
  table_length = length;
}

void fill_epsilons(double *epsilons, int lmax, int order) {
  if (table_length < lmax + 8 * STRIDE) extend_tables(lmax + 8 * STRIDE);
  for (int l = order; l <= lmax; l++) epsilons[l - order] = roots[l - order] * roots[l + order] * inverse_norms[l];
}

static inline void store_steps(Step *steps, Vector slopes, Vector offsets) {
  store(&steps[0].slope, first_lanes(slopes, offsets));
  store(&steps[1].slope, second_lanes(slopes, offsets));
}

static inline Shares shares_of(int degree, int order, double alpha) {
  const Vector epsilons = load(roots + degree - order) * load(roots + degree + order) * load(inverse_norms + degree);
  return (Shares){alpha * epsilons[0], alpha, alpha * epsilons[1]};
}

// Near the poles and the equator the recurrence has a double root, which magnifies every rounding in its factors.
// They are therefore quotients of whole numbers, not products of square roots. Lanes are an even and an odd step.
HOT_LOOP void prepare_recurrence(Recurrence *recurrence, int lmax, int order) {
  if (table_length < lmax + 8 * STRIDE) extend_tables(lmax + 8 * STRIDE);
  const int step_count = ((lmax - order) / 2 + STRIDE) / STRIDE * STRIDE;
  recurrence->order = order;
  recurrence->step_count = step_count;
  recurrence->start = (Extended){splat(sectorials[order]), splat(0)};
  Step *equatorial = recurrence->steps[ZONE_EQUATORIAL], *polar = recurrence->steps[ZONE_NORTH];
  Shares *shares = recurrence->shares;

  const double order_squared = (double)order * order;
  Vector n = {order + 1, order + 3};
  double even_slope = 2 * order + 3;
  Vector signs = {1, 1};
  for (int k = 0; k <= step_count; k += 2, n += 4, signs = -signs) {
    const Vector middle = 2 * n + 3;
    // |a_k a_(k+1)| = 1/(ε_(n+1) ε_(n+2))²
    const Vector products = (middle * middle) * (middle * middle - 4) /
                            (((n + 1) * (n + 1) - order_squared) * ((n + 2) * (n + 2) - order_squared));
    const Vector slopes = {even_slope, -products[0] / even_slope};
    even_slope *= products[1] / products[0];

    // ε_n² + ε_(n+1)² = numerator/denominator
    const Vector denominator = (middle - 4) * middle, numerator = 2 * (n * (n + 1) - order_squared) - 1;
    const Vector unit = slopes / denominator;
    store_steps(equatorial + k, slopes, -unit * numerator);
    store_steps(polar + k, slopes, unit * (denominator - numerator));

    const Vector alphas = signs * square_root(magnitude(slopes));
    shares[k] = shares_of(order + 2 * k + 1, order, alphas[0]);
    shares[k + 1] = shares_of(order + 2 * k + 3, order, alphas[1]);
  }
}

// With l = max(m, s) and μ = min(m, s), λ_l is −(−1)^μ √((2 − δ_m0)(2l + 1) binomial(2l, l + μ)) 2^(μ−l) times the
// powers of sine and cosine. The sign is left to α.
static Extended spin_start(int order, int spin, double alpha) {
  const int degree = order > spin ? order : spin, lower = order + spin - degree;
  double mantissa = sectorials[degree] / (order == 0 ? sqrt(2) : 1) / alpha / RADIX, shifts = -1;
  for (int j = 1; j <= lower; j++) {
    mantissa *= 2 * sqrt((degree - j + 1.0) / (degree + j));
    if (mantissa > 1) mantissa /= RADIX, shifts--;
    if (mantissa < 1 / RADIX) mantissa *= RADIX, shifts++;
  }
  if (mantissa < 1 / RADIX) mantissa *= RADIX, shifts++;
  return (Extended){splat(mantissa), splat(shifts)};
}

HOT_LOOP void prepare_spin_recurrence(Recurrence *recurrence, int lmax, int order, int spin) {
  if (table_length < lmax + 8 * STRIDE) extend_tables(lmax + 8 * STRIDE);
  const int first = order > spin ? order : spin;
  recurrence->order = order;
  recurrence->step_count = (lmax - first + STRIDE) / STRIDE * STRIDE;

  const double order_squared = (double)order * order, spin_squared = (double)spin * spin, both = (double)order * spin;
  Vector l = {first, first + 1};
  double even_slope = 0;
  Vector signs = splat((order + spin - first) % 2 ? 1 : -1);
  for (int k = 0; k <= recurrence->step_count; k += 2, l += 2, signs = -signs) {
    const Vector above = (l + 1) * (l + 1);
    const Vector products = above * (4 * above - 1) / ((above - order_squared) * (above - spin_squared));
    if (k == 0) even_slope = sqrt(products[0]);
    const Vector slopes = {even_slope, -products[0] / even_slope};
    even_slope *= products[1] / products[0];

    const Vector denominator = l * (l + 1), unit = slopes / denominator;
    store_steps(recurrence->steps[ZONE_EQUATORIAL] + k, slopes, -unit * both);
    store_steps(recurrence->steps[ZONE_NORTH] + k, slopes, unit * (denominator - both));
    store_steps(recurrence->steps[ZONE_SOUTH] + k, slopes, -unit * (denominator + both));

    const Vector alphas = signs * square_root(magnitude(slopes));
    recurrence->shares[k].odd = alphas[0];
    recurrence->shares[k + 1].odd = alphas[1];
  }
  recurrence->start = spin_start(order, spin, fabs(recurrence->shares[0].odd));
}
