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
  recurrence->sectorial = sectorials[order];
  Step *equatorial = recurrence->steps[ZONE_EQUATORIAL], *polar = recurrence->steps[ZONE_POLAR];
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
    const Vector equatorial_offsets = -unit * numerator, polar_offsets = unit * (denominator - numerator);
    store(&equatorial[k].slope, first_lanes(slopes, equatorial_offsets));
    store(&equatorial[k + 1].slope, second_lanes(slopes, equatorial_offsets));
    store(&polar[k].slope, first_lanes(slopes, polar_offsets));
    store(&polar[k + 1].slope, second_lanes(slopes, polar_offsets));

    const Vector alphas = signs * square_root(magnitude(slopes));
    shares[k] = shares_of(order + 2 * k + 1, order, alphas[0]);
    shares[k + 1] = shares_of(order + 2 * k + 3, order, alphas[1]);
  }
}
