// Numbers below the range of float64: sin^m θ can be 10^−10000 where P_lm, some degrees later, is of order one.
#ifndef TESSERAL_EXTENDED_H
#define TESSERAL_EXTENDED_H

#include "vector.h"

#define RADIX 0x1p400

// mantissa / RADIX^shifts, with 1/RADIX ≤ mantissa ≤ 1 unless it is zero.
typedef struct {
  Vector mantissa, shifts;
} Extended;

static inline Extended extended_product(Extended a, Extended b) {
  const Vector product = a.mantissa * b.mantissa;
  const Mask is_low = product < splat(1 / RADIX);
  return (Extended){choose(is_low, product * RADIX, product), a.shifts + b.shifts + choose(is_low, splat(1), splat(0))};
}

static inline Vector power_of(Vector base, int exponent) {
  Vector power = exponent % 2 ? base : splat(1);
  for (exponent /= 2; exponent > 0; exponent /= 2) {
    base *= base;
    if (exponent % 2) power *= base;
  }
  return power;
}

// For 0 ≤ base ≤ 1.
static inline Extended extended_power(Vector base, int exponent) {
  // As ln(1/b) ≤ (1 − b)/b, such a power is above 1/RADIX = e^−277.
  const Mask is_in_range = (double)exponent * (1 - base) < 270 * base;
  if (is_in_range[0] & is_in_range[1]) return (Extended){power_of(base, exponent), splat(0)};
  Extended power = {splat(1), splat(0)}, square = {base, splat(0)};
  for (; exponent > 0; exponent /= 2, square = extended_product(square, square)) {
    if (exponent % 2) power = extended_product(power, square);
  }
  return power;
}

// A recurrence keeps a shifted mantissa one shift lower, and unshifts it above this. It then stays too small to matter
// in a sum, and so can share a vector with a lane that counts.
#define SHIFTED_LIMIT 0x1p-300

static inline Extended recurrence_start(Extended value) {
  const Mask is_shifted = value.shifts > splat(0);
  const Vector factor = choose(is_shifted, splat(1 / RADIX), choose(value.shifts < splat(0), splat(RADIX), splat(1)));
  return (Extended){value.mantissa * factor, choose(is_shifted, value.shifts - 1, splat(0))};
}

static inline void unshift(Vector *earlier, Vector *later, Vector *shifts) {
  const Mask is_high = (magnitude(*later) > splat(SHIFTED_LIMIT)) & (*shifts > splat(0));
  const Vector factor = choose(is_high, splat(1 / RADIX), splat(1));
  *earlier *= factor;
  *later *= factor;
  *shifts -= choose(is_high, splat(1), splat(0));
}

#endif
