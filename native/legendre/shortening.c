#include "legendre/shortening.h"

#include <float.h>

#include "float32.h"

HOT_LOOP void shorten_terms(Sweep *sweep) {
  for (Sums *set = sweep->sets; set < sweep->sets + sweep->field_count; set++) {
    Terms *const end = set->terms + sweep->recurrence.step_count;
    Vector sizes = splat(0);
    for (const Terms *terms = set->terms; terms != end; terms++)
      sizes += magnitude(load(terms->of + FIRST_COSINE)) + magnitude(load(terms->of + SECOND_COSINE));
    set->unit = sizes[0] + sizes[1] + DBL_MIN;
    const double scale = 1 / set->unit;
    for (Terms *terms = set->terms; terms != end; terms++) {
      const Floats all = to_floats(scale * load(terms->of + FIRST_COSINE), scale * load(terms->of + SECOND_COSINE));
      memcpy(terms->short_of, &all, sizeof all);
    }
  }
}

// From the end, as each vector moves further back.
HOT_LOOP void widen_parts(const Sweep *sweep, int count) {
  for (const Sums *set = sweep->sets; set < sweep->sets + sweep->field_count; set++) {
    const double unit = set->unit;
    for (int pair = (count - 1) / 2; pair >= 0; pair--) {
      const Parts both = set->parts[pair];
      UNROLLED for (int part = 0; part < PART_COUNT; part++) {
        UNROLLED for (int half = 0; half < 2; half++) {
          set->parts[2 * pair + half].of[part] = unit * to_doubles((Floats)both.of[part], half);
        }
      }
    }
  }
}
