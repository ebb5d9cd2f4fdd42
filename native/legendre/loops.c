#include "legendre/loops.h"

#define TEMPLATE static inline __attribute__((always_inline))

// The factors of two steps fill the registers. Fused arithmetic is fast enough that the stores would be the limit,
// and there a whole stride for each trip through memory pays for reloading its factors.
#ifdef __wasm_relaxed_simd__
enum { IS_FUSED = 1 };
#else
enum { IS_FUSED = 0 };
#endif

typedef struct {
  Vector slope, offset;
} Factor;

// The state is one step ahead, so leaving step k takes the factors of step k + 1.
TEMPLATE void load_factors(Factor *factors, const Step *steps, int count) {
  UNROLLED for (int k = 0; k < count; k++) factors[k] = (Factor){splat(steps[k + 1].slope), splat(steps[k + 1].offset)};
}

TEMPLATE void load_terms(Parts *values, const Terms *terms, int count) {
  UNROLLED for (int k = 0; k < count; k++) {
    UNROLLED for (int part = 0; part < PART_COUNT; part++) values[k].of[part] = splat(terms[k].of[part]);
  }
}

// Continues p[0], p[1] up to p[count + 1].
TEMPLATE void recur(Vector *p, Vector variable, const Factor *factors, int count) {
  UNROLLED for (int k = 0; k < count; k++) {
    p[k + 2] = multiply_add(multiply_add(factors[k].slope, variable, factors[k].offset), p[k + 1], p[k]);
  }
}

// `first` and `second` are the functions of `count` steps for the two amplitudes.
TEMPLATE void add_products(Parts *parts, const Parts *values, const Vector *first, const Vector *second, int count) {
  UNROLLED for (int part = 0; part < PART_COUNT; part++) {
    Vector sum = parts->of[part];
    UNROLLED for (int k = 0; k < count; k++) {
      sum = multiply_add(values[k].of[part], part < SECOND_COSINE ? first[k] : second[k], sum);
    }
    parts->of[part] = sum;
  }
}

// The transpose, for two steps.
TEMPLATE void add_projections(Parts *totals, const Parts *parts, const Vector *first, const Vector *second) {
  UNROLLED for (int part = 0; part < PART_COUNT; part++) {
    UNROLLED for (int k = 0; k < 2; k++) {
      totals[k].of[part] =
          multiply_add(parts->of[part], part < SECOND_COSINE ? first[k] : second[k], totals[k].of[part]);
    }
  }
}

TEMPLATE void advance(Lanes *lanes, int count, const Step *steps, int step_count) {
  Factor factors[STRIDE];
  load_factors(factors, steps, step_count);
  ROLLED for (const Lanes *end = lanes + count; lanes != end; lanes++) {
    Vector p[STRIDE + 2] = {lanes->current, lanes->next};
    recur(p, lanes->variable, factors, step_count);
    lanes->current = p[step_count];
    lanes->next = p[step_count + 1];
  }
}

HOT_LOOP void advance_stride(Lanes *lanes, int count, const Step *steps, int step) {
  advance(lanes, count, steps + step, STRIDE);
}

HOT_LOOP static void advance_two(Lanes *lanes, int count, const Step *steps) { advance(lanes, count, steps, 2); }

// The sums come first: they use values that are already there, and so do not wait for the recurrence.
TEMPLATE void add_and_advance(Lanes *lanes, Parts *parts, int count, const Step *steps, const Terms *terms,
                              int step_count) {
  Factor factors[STRIDE];
  Parts values[STRIDE];
  load_factors(factors, steps, step_count);
  load_terms(values, terms, step_count);
  ROLLED for (const Lanes *end = lanes + count; lanes != end; lanes++, parts++) {
    Vector p[STRIDE + 2] = {lanes->current, lanes->next};
    recur(p, lanes->variable, factors, step_count - 2);
    add_products(parts, values, p, p, step_count);
    recur(p + step_count - 2, lanes->variable, factors + step_count - 2, 2);
    lanes->current = p[step_count];
    lanes->next = p[step_count + 1];
  }
}

HOT_LOOP static void add_and_advance_two(Lanes *lanes, Parts *parts, int count, const Step *steps, const Terms *terms) {
  add_and_advance(lanes, parts, count, steps, terms, 2);
}

HOT_LOOP static void add_and_advance_stride(Lanes *lanes, Parts *parts, int count, const Step *steps,
                                            const Terms *terms) {
  add_and_advance(lanes, parts, count, steps, terms, STRIDE);
}

HOT_LOOP static void add_two(const Lanes *lanes, Parts *parts, int count, const Terms *terms) {
  Parts values[2];
  load_terms(values, terms, 2);
  ROLLED for (const Lanes *end = lanes + count; lanes != end; lanes++, parts++) {
    const Vector p[2] = {lanes->current, lanes->next};
    add_products(parts, values, p, p, 2);
  }
}

void synthesize_stride(const Band *band, int count, int step) {
  const Sums *first = band->sets, *end = first + band->set_count;
  if (IS_FUSED && band->set_count == 1) {
    add_and_advance_stride(band->lanes, first->parts, count, band->steps + step, first->terms + step);
    return;
  }
  for (int k = step; k < step + STRIDE; k += 2) {
    for (const Sums *set = first + 1; set < end; set++) add_two(band->lanes, set->parts, count, set->terms + k);
    add_and_advance_two(band->lanes, first->parts, count, band->steps + k, first->terms + k);
  }
}

// Eight totals leave no registers for the recurrence, which therefore has a loop of its own.
HOT_LOOP static void project_two(const Lanes *lanes, const Parts *parts, int count, Parts *totals) {
  Parts sums[2] = {totals[0], totals[1]};
  ROLLED for (const Lanes *end = lanes + count; lanes != end; lanes++, parts++) {
    const Vector p[2] = {lanes->current, lanes->next};
    add_projections(sums, parts, p, p);
  }
  totals[0] = sums[0];
  totals[1] = sums[1];
}

void analyze_stride(const Band *band, int count, int step) {
  for (int k = step; k < step + STRIDE; k += 2) {
    for (const Sums *set = band->sets; set < band->sets + band->set_count; set++) {
      project_two(band->lanes, set->parts, count, set->totals + k);
    }
    advance_two(band->lanes, count, band->steps + k);
  }
}

HOT_LOOP static void weigh_and_advance_two(Lanes *lanes, RadialLanes *radial, int count, const Step *steps,
                                           const double *blends) {
  Factor factors[2];
  load_factors(factors, steps, 2);
  const Vector first_blend = splat(blends[0]), second_blend = splat(blends[1]);
  ROLLED for (const Lanes *end = lanes + count; lanes != end; lanes++, radial++) {
    Vector p[4] = {lanes->current, lanes->next};
    const Vector weight = radial->weight, growth = radial->growth, next_weight = weight * growth;
    radial->functions[0][0] = weight * multiply_add(first_blend, radial->previous, p[0]);
    radial->functions[0][1] = next_weight * multiply_add(second_blend, p[0], p[1]);
    radial->functions[1][0] = weight * p[0];
    radial->functions[1][1] = next_weight * p[1];
    radial->weight = next_weight * growth;
    radial->previous = p[1];
    recur(p, lanes->variable, factors, 2);
    lanes->current = p[2];
    lanes->next = p[3];
  }
}

HOT_LOOP static void add_radial_two(const RadialLanes *radial, Parts *parts, int count, const Terms *terms) {
  Parts values[2];
  load_terms(values, terms, 2);
  ROLLED for (const Parts *end = parts + count; parts != end; radial++, parts++) {
    const RadialLanes own = *radial;
    add_products(parts, values, own.functions[0], own.functions[1], 2);
  }
}

void synthesize_radial_stride(const Band *band, int count, int step) {
  for (int k = step; k < step + STRIDE; k += 2) {
    weigh_and_advance_two(band->lanes, band->radial, count, band->steps + k, band->blends + k);
    for (const Sums *set = band->sets; set < band->sets + band->set_count; set++) {
      add_radial_two(band->radial, set->parts, count, set->terms + k);
    }
  }
}

HOT_LOOP static void project_radial_two(const RadialLanes *radial, const Parts *parts, int count, Parts *totals) {
  Parts sums[2] = {totals[0], totals[1]};
  ROLLED for (const Parts *end = parts + count; parts != end; radial++, parts++) {
    add_projections(sums, parts, radial->functions[0], radial->functions[1]);
  }
  totals[0] = sums[0];
  totals[1] = sums[1];
}

void analyze_radial_stride(const Band *band, int count, int step) {
  for (int k = step; k < step + STRIDE; k += 2) {
    weigh_and_advance_two(band->lanes, band->radial, count, band->steps + k, band->blends + k);
    for (const Sums *set = band->sets; set < band->sets + band->set_count; set++) {
      project_radial_two(band->radial, set->parts, count, set->totals + k);
    }
  }
}
