#include "functions/column.h"

#include "functions/range.h"

static const double ROOT_OF_FOUR_PI = 3.5449077018110320546;

void prepare_column(Column *column, int lmax, int order, Normalization normalization) {
  const bool has_unit_norm = normalization == FOUR_PI || normalization == ORTHONORMAL;
  double sectorial = 1, shifts = 0;
  if (normalization == UNNORMALIZED) {
    for (int m = 1; m <= order; m++) {
      sectorial *= 2 * m - 1;
      if (sectorial > RADIX) sectorial /= RADIX, shifts--;
    }
  } else {
    Vector product = splat(1), m = {2, 3};
    for (; m[1] <= order; m += 2) product *= (m - 0.5) / m;
    sectorial = product[0] * product[1] * (m[0] == order ? (order - 0.5) / order : 1);
    sectorial = sqrt(has_unit_norm ? sectorial * (2 * order + 1) : sectorial);
    if (normalization == ORTHONORMAL) sectorial /= ROOT_OF_FOUR_PI;
  }
  *column = (Column){order, lmax + 1 - order, sectorial, shifts, column->steps};

  Vector above_order = {0, 1};
  for (int index = 0; index < column->length; index += LANES, above_order += 2) {
    const Vector odd = 2 * (above_order + (double)order) + 1, sum = odd - above_order, difference = above_order + 1;
    const Vector ratio = has_unit_norm ? sum * (odd + 2) / (difference * odd) : sum / difference;
    const Vector growth = normalization == UNNORMALIZED ? ratio : square_root(ratio);
    const Vector current = growth * odd / sum, previous = growth * above_order / sum;
    column->steps[index] = (ColumnStep){growth[0], current[0], previous[0]};
    if (index + 1 < column->length) column->steps[index + 1] = (ColumnStep){growth[1], current[1], previous[1]};
  }
}

HOT_LOOP void evaluate_column(const Column *column, Vector cosine, Vector sine, Derivative derivative, Vector *values,
                              Vector *derivatives) {
  const int order = column->order;
  const Vector zero = splat(0), one = splat(1), x = magnitude(cosine), sine_squared = sine * sine;
  const Vector hemisphere = choose(cosine < zero, -one, one);

  // Up to two factors sin θ stay out of the recurrence, so that derivatives need no division by them.
  const Vector left_out = order == 0 ? one : order == 1 ? sine : sine_squared;
  const Extended power = extended_power(sine, order > 2 ? order - 2 : 0);
  Range range = range_of(choose(power.mantissa == zero, zero, power.shifts + column->shifts));
  Vector value = power.mantissa * column->sectorial, other = zero;

  // The derivative is (l − m)(of_value·value + of_other·other) − of_power·value.
  const Mask is_polar = x > splat(0.5);
  const bool is_by_x = derivative == DERIVATIVE_BY_X;
  const Vector chain = hemisphere * (is_by_x ? one : sine);
  const Vector of_other = chain * left_out / choose(is_polar, -1 - x, sine_squared);
  const Vector of_value = -of_other * choose(is_polar, one, x);
  const Vector of_power = (double)order * x * (order != 1 ? chain : is_by_x ? chain / sine : hemisphere);

  // Both forms of the recurrence in one, since the lanes can lie in different zones.
  const Vector current = choose(is_polar, -one, x), previous = choose(is_polar, one, -one);
  const Vector reach = choose(is_polar, sine_squared / (1 + x), one);
  Vector parity = one;
  for (int index = 0; index < column->length; index++, parity *= hemisphere) {
    values[index] = in_range(&range, parity * left_out * value);
    if (derivative != DERIVATIVE_NONE) {
      const Vector slope = (double)index * (of_value * value + of_other * other) - of_power * value;
      derivatives[index] = in_range(&range, parity * slope);
    }
    const ColumnStep step = column->steps[index];
    const Vector grown = step.growth * value;
    const Vector mixed = (step.current * current) * value + (step.previous * previous) * other;
    value = choose(is_polar, grown, zero) + reach * mixed;
    other = choose(is_polar, mixed, grown);
    keep_in_range(&range, &value, &other);
  }
}
