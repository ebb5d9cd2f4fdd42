#include "legendre/loops.h"

// Steps per trip through memory. The factors of two steps fill the registers. Fused arithmetic is fast enough that
// the stores would be the limit, and there reloading the factors of four steps costs less.
#ifdef __wasm_relaxed_simd__
enum { SYNTHESIS_STEPS = 4 };
#else
enum { SYNTHESIS_STEPS = 2 };
#endif

typedef struct {
  Vector slope, offset;
} Factor;

// The state is one step ahead, so leaving step k takes the factors of step k + 1.
static inline void load_factors(Factor *factors, const Step *steps, int count) {
  UNROLLED for (int k = 0; k < count; k++) factors[k] = (Factor){splat(steps[k + 1].slope), splat(steps[k + 1].offset)};
}

static inline void load_terms(Vector (*values)[PART_COUNT], const Terms *terms, int count) {
  UNROLLED for (int k = 0; k < count; k++) {
    UNROLLED for (int part = 0; part < PART_COUNT; part++) values[k][part] = splat(terms[k].parts[part]);
  }
}

// Continues p[0], p[1] up to p[count + 1].
static inline void recur(Vector *p, Vector square, const Factor *factors, int count) {
  UNROLLED for (int k = 0; k < count; k++) {
    p[k + 2] = multiply_add(multiply_add(factors[k].slope, square, factors[k].offset), p[k + 1], p[k]);
  }
}

static inline void advance(Lanes *lanes, int count, const Step *steps, int step_count) {
  Factor factors[STRIDE];
  load_factors(factors, steps, step_count);
  ROLLED for (const Lanes *end = lanes + count; lanes != end; lanes++) {
    Vector p[STRIDE + 2] = {lanes->current, lanes->next};
    recur(p, lanes->square, factors, step_count);
    lanes->current = p[step_count];
    lanes->next = p[step_count + 1];
  }
}

HOT_LOOP void advance_stride(Lanes *lanes, int count, const Step *steps) { advance(lanes, count, steps, STRIDE); }

HOT_LOOP static void advance_two(Lanes *lanes, int count, const Step *steps) { advance(lanes, count, steps, 2); }

// The sums come first: they use values that are already there, and so do not wait for the recurrence.
HOT_LOOP static void add_terms(Lanes *lanes, int count, const Step *steps, const Terms *terms) {
  Factor factors[SYNTHESIS_STEPS];
  Vector values[SYNTHESIS_STEPS][PART_COUNT];
  load_factors(factors, steps, SYNTHESIS_STEPS);
  load_terms(values, terms, SYNTHESIS_STEPS);
  ROLLED for (const Lanes *end = lanes + count; lanes != end; lanes++) {
    Vector p[SYNTHESIS_STEPS + 2] = {lanes->current, lanes->next};
    recur(p, lanes->square, factors, SYNTHESIS_STEPS - 2);
    UNROLLED for (int part = 0; part < PART_COUNT; part++) {
      Vector sum = lanes->parts[part];
      UNROLLED for (int k = 0; k < SYNTHESIS_STEPS; k++) sum = multiply_add(values[k][part], p[k], sum);
      lanes->parts[part] = sum;
    }
    recur(p + SYNTHESIS_STEPS - 2, lanes->square, factors + SYNTHESIS_STEPS - 2, 2);
    lanes->current = p[SYNTHESIS_STEPS];
    lanes->next = p[SYNTHESIS_STEPS + 1];
  }
}

void synthesize_stride(Lanes *lanes, int count, const Step *steps, const Terms *terms) {
  for (int k = 0; k < STRIDE; k += SYNTHESIS_STEPS) add_terms(lanes, count, steps + k, terms + k);
}

// Eight totals leave no registers for the recurrence, which therefore has a loop of its own.
HOT_LOOP static void add_to_totals(const Lanes *lanes, int count, Totals *totals) {
  Totals first = totals[0], second = totals[1];
  ROLLED for (const Lanes *end = lanes + count; lanes != end; lanes++) {
    UNROLLED for (int part = 0; part < PART_COUNT; part++) {
      first.parts[part] = multiply_add(lanes->parts[part], lanes->current, first.parts[part]);
      second.parts[part] = multiply_add(lanes->parts[part], lanes->next, second.parts[part]);
    }
  }
  totals[0] = first;
  totals[1] = second;
}

void analyze_stride(Lanes *lanes, int count, const Step *steps, Totals *totals) {
  for (int k = 0; k < STRIDE; k += 2) {
    add_to_totals(lanes, count, totals + k);
    advance_two(lanes, count, steps + k);
  }
}

HOT_LOOP static void add_radial_terms(Lanes *lanes, RadialLanes *radial, int count, const Terms *terms,
                                      const double *blends) {
  Vector values[2][PART_COUNT];
  load_terms(values, terms, 2);
  const Vector first_blend = splat(blends[0]), second_blend = splat(blends[1]);
  ROLLED for (const Lanes *end = lanes + count; lanes != end; lanes++, radial++) {
    const Vector current = lanes->current, next = lanes->next;
    const Vector weight = radial->weight, next_weight = weight * radial->growth;
    radial->weight = next_weight * radial->growth;
    const Vector functions[2][2] = {
        {weight * multiply_add(first_blend, radial->previous, current),
         next_weight * multiply_add(second_blend, current, next)},
        {weight * current, next_weight * next},
    };
    radial->previous = next;
    UNROLLED for (int part = 0; part < PART_COUNT; part++) {
      const Vector *function = functions[part >= ODD_COSINE];
      lanes->parts[part] =
          multiply_add(values[1][part], function[1], multiply_add(values[0][part], function[0], lanes->parts[part]));
    }
  }
}

void synthesize_radial_stride(Lanes *lanes, RadialLanes *radial, int count, const Step *steps, const Terms *terms,
                              const double *blends) {
  for (int k = 0; k < STRIDE; k += 2) {
    add_radial_terms(lanes, radial, count, terms + k, blends + k);
    advance_two(lanes, count, steps + k);
  }
}
