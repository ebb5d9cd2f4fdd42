// Each loop runs over a run of sites, whose chains of arithmetic the processor can overlap.
#include "points/roots.h"

#include "vector.h"

enum { MAX_ITERATIONS = 30, RUN = 32 };

typedef struct {
  int count, last;  // vectors of sites, and the highest term
  const double *nodes;
  Vector terms[MAX_TERMS][RUN], roots[RUN];
  Mask is_settled[RUN];
} Run;

HOT_LOOP static void divide_differences(Run *run) {
  for (int span = 1; span <= run->last; span++) {
    for (int node = run->last; node >= span; node--) {
      const double inverse_gap = 1 / (run->nodes[node] - run->nodes[node - span]);
      Vector *own = run->terms[node], *before = run->terms[node - 1];
      for (int index = 0, end = run->count; index < end; index++)
        own[index] = (own[index] - before[index]) * inverse_gap;
    }
  }
}

// One step of Newton's method. A lane that has settled stays, so that no site depends on another. Returns whether all
// have.
HOT_LOOP static bool improve(Run *run, double tolerance) {
  const int count = run->count;
  Vector values[RUN], slopes[RUN];
  for (int index = 0; index < count; index++) values[index] = run->terms[run->last][index], slopes[index] = splat(0);
  for (int term = run->last - 1; term >= 0; term--) {
    const double node = run->nodes[term];
    for (int index = 0; index < count; index++) {
      const Vector distance = run->roots[index] - node, value = values[index];
      slopes[index] = multiply_add(slopes[index], distance, value);
      values[index] = multiply_add(value, distance, run->terms[term][index]);
    }
  }
  Mask all = {-1, -1};
  for (int index = 0; index < count; index++) {
    const Vector step = values[index] / slopes[index];
    run->roots[index] -= choose(run->is_settled[index], splat(0), step);
    run->is_settled[index] |= magnitude(step) < splat(tolerance);
    all &= run->is_settled[index];
  }
  return all[0] & all[1];
}

Status polynomial_roots(int site_count, int term_count, int is_sampled, double tolerance, const double *nodes,
                        const double *terms, double *roots) {
  Run run = {.last = term_count - 1, .nodes = nodes};
  for (int start = 0; start < site_count; start += LANES * RUN) {
    run.count = site_count - start < LANES * RUN ? (site_count - start) / LANES : RUN;
    for (int term = 0; term < term_count; term++) {
      for (int index = 0; index < run.count; index++)
        run.terms[term][index] = load(terms + term * site_count + start + LANES * index);
    }
    if (is_sampled) divide_differences(&run);
    for (int index = 0; index < run.count; index++) run.roots[index] = splat(0), run.is_settled[index] = (Mask){0, 0};
    for (int iteration = 0; iteration < MAX_ITERATIONS && !improve(&run, tolerance);) iteration++;
    for (int index = 0; index < run.count; index++)
      store(roots + start + LANES * index, choose(run.is_settled[index], run.roots[index], splat(NAN)));
  }
  return STATUS_OK;
}
