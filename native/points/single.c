// With one point there are no rings to share the set-up of a recurrence, so its factors are stored beside the
// coefficients, and lanes run over two orders. With q = R/r and x = cos θ, the weighted function of degree l is
// s_l p_l, where
//
//   p_m = q^(m+1) sin^m θ,   p_(l+1) = a_l xq p_l − q² p_(l−1),   a_l = s_l/(ε_(l+1) s_(l+1)),
//
// s_m = s_(m+1) = P_mm/sin^m θ and s_(l+1) = s_(l−1) ε_l/ε_(l+1). The coefficients are stored times s_l.
#include "points/single.h"

#include "complex_number.h"
#include "legendre/recurrence.h"

enum { MAX_SERIES = 3, UNSHIFT_INTERVAL = 16 };

static inline int row_length(int count) { return LANES * (1 + 2 * count); }

static inline double epsilon(double degree, double order) {
  return sqrt((degree - order) * (degree + order) / (4 * degree * degree - 1));
}

void single_prepare(double *table, int lmax, int count, int component, const double *coefficients) {
  double sectorial = 1;
  for (int order = 0; order <= (lmax | 1); order++) {
    if (order > 0) sectorial *= sqrt(order == 1 ? 3 : 1 + 0.5 / order);
    const int lane = order % LANES;
    double *row = table + lane, scale = sectorial, next_scale = sectorial, next_epsilon = epsilon(order + 1, order);
    for (int degree = order; degree <= lmax + lane; degree++, row += row_length(count)) {
      const bool exists = degree <= lmax;
      row[0] = scale / (next_epsilon * next_scale);
      row[LANES * (1 + 2 * component)] = exists ? scale * coefficients[0] : 0;
      row[LANES * (2 + 2 * component)] = exists && order > 0 ? scale * coefficients[1] : 0;
      if (exists) coefficients += 2;
      const double later_epsilon = epsilon(degree + 2, order), later_scale = scale * next_epsilon / later_epsilon;
      scale = next_scale, next_scale = later_scale, next_epsilon = later_epsilon;
    }
    if (lane == 1) table = row - lane;
  }
}

// Far from the body, the degree beyond which q^l is below 2^−200. Going on would only run into subnormal numbers.
static int last_degree(int lmax, double ratio) {
  int degree = 1;
  for (double power = ratio; degree < lmax && power > 0x1p-200; power *= power) degree *= 2;
  return degree < lmax ? degree : lmax;
}

static inline __attribute__((always_inline)) void sum_series(const double *table, int lmax, int count,
                                                             const Position *position, double *values) {
  const double ratio = position->radius_ratio, base = position->sine * ratio;
  const Vector slope = splat(position->cosine * ratio), damping = splat(-ratio * ratio);
  const Complex turn = {position->cos_longitude, position->sin_longitude};
  const int last = last_degree(lmax, ratio);
  Extended power = {{ratio, ratio * base}, splat(0)};
  Complex phase = {1, 0};
  Vector totals[MAX_SERIES] = {{0}};
  for (int order = 0; order <= last && !is_beyond_reach(last, order, position->sine); order += LANES) {
    const Extended start = recurrence_start(power);
    Vector previous = splat(0), current = start.mantissa, shifts = start.shifts, sums[2 * MAX_SERIES] = {{0}};
    const double *row = table;
    for (int left = last - order + 1, run; left > 0; left -= run) {
      const bool is_shifted = shifts[0] + shifts[1] > 0;
      run = is_shifted && left > UNSHIFT_INTERVAL ? UNSHIFT_INTERVAL : left;
      ROLLED for (const double *end = row + run * row_length(count); row != end; row += row_length(count)) {
        UNROLLED for (int part = 0; part < 2 * count; part++) {
          sums[part] = multiply_add(load(row + LANES * (1 + part)), current, sums[part]);
        }
        const Vector next = multiply_add(load(row) * slope, current, damping * previous);
        previous = current, current = next;
      }
      unshift(&previous, &current, &shifts);
    }
    const Complex odd_phase = complex_product(phase, turn);
    UNROLLED for (int series = 0; series < count; series++) {
      totals[series] +=
          sums[2 * series] * first_lanes(phase, odd_phase) + sums[2 * series + 1] * second_lanes(phase, odd_phase);
    }
    phase = complex_product(odd_phase, turn);
    power = extended_product(power, (Extended){splat(base * base), splat(0)});
    table += (lmax - order + 1) * row_length(count);
  }
  UNROLLED for (int series = 0; series < count; series++) values[series] = totals[series][0] + totals[series][1];
}

void single_evaluate(const double *table, int lmax, int count, const Position *position, double *values) {
  if (count == 1) sum_series(table, lmax, 1, position, values);
  if (count == 2) sum_series(table, lmax, 2, position, values);
  if (count == 3) sum_series(table, lmax, 3, position, values);
}
