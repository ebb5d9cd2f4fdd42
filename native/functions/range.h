// Recurrences whose values grow from far below the range of float64: a lane stands for mantissa / RADIX^shifts.
#ifndef TESSERAL_RANGE_H
#define TESSERAL_RANGE_H

#include <float.h>

#include "legendre/extended.h"

typedef struct {
  Vector shifts;
  Vector root;   // √(1 / RADIX^shifts), which fits float64 wherever a result does
  Vector least;  // smaller mantissas count as zero, since subnormal results are slow
} Range;

static inline double range_root(double shifts) {
  if (shifts == 0) return 1;
  return shifts > 3 ? 0 : ldexp(1, (int)shifts * -ilogb(RADIX) / 2);
}

static inline Range range_of(Vector shifts) {
  const Vector root = {range_root(shifts[0]), range_root(shifts[1])};
  return (Range){shifts, root, choose(shifts > splat(0), DBL_MIN / root / root, splat(DBL_MIN))};
}

static inline Vector in_range(const Range *range, Vector mantissa) {
  return choose(magnitude(mantissa) < range->least, splat(0), mantissa) * range->root * range->root;
}

// Shifts both terms of a recurrence in the lanes where the leading one has outgrown RADIX.
static inline void keep_in_range(Range *range, Vector *leading, Vector *other) {
  const Mask is_high = magnitude(*leading) > splat(RADIX);
  if (__builtin_expect(!(is_high[0] | is_high[1]), 1)) return;
  const Vector factor = choose(is_high, splat(1 / RADIX), splat(1));
  *leading *= factor;
  *other *= factor;
  *range = range_of(range->shifts - choose(is_high, splat(1), splat(0)));
}

#endif
