// Least squares on A_m(θ_i) = Σ_l P_lm(θ_i) C_lm (Sneeuw 1994). Where the rows are symmetric about the equator, their
// half sums see only the even functions and their half differences the odd ones: a quarter of the work.
#include "functions/column.h"
#include "linalg/least_squares.h"

// Entries below this change no digit of a well-posed fit, and their products would be slow subnormal numbers.
#define NEGLIGIBLE 0x1p-130

typedef struct {
  const FitRing *rings;
  int ring_count;
  int part_count;  // part p has the degrees order + p, order + p + part_count, …
  LeastSquares parts[2];
} Fit;

static void fill_matrices(const Fit *fit, const Column *column, Vector *values) {
  for (int ring = 0; ring < fit->ring_count; ring += LANES) {
    const FitRing *a = fit->rings + ring, *b = ring + 1 < fit->ring_count ? a + 1 : a;
    const Vector root_weights = {a->root_weight, b == a ? 0 : b->root_weight};
    evaluate_column(column, (Vector){a->cosine, b->cosine}, (Vector){a->sine, b->sine}, DERIVATIVE_NONE, values, NULL);
    for (int part = 0; part < fit->part_count; part++) {
      for (int unknown = 0; unknown < fit->parts[part].unknowns; unknown++) {
        const Vector entries = root_weights * values[part + unknown * fit->part_count];
        store(column_of(fit->parts + part, unknown) + ring,
              choose(magnitude(entries) < splat(NEGLIGIBLE), splat(0), entries));
      }
    }
  }
}

static void fill_sides(const Fit *fit, int part, const double *amplitudes, int row_count) {
  const LeastSquares *problem = fit->parts + part;
  for (int side = 0; side < problem->sides; side++) {
    const double *source = amplitudes + (size_t)(side / 2) * 2 * row_count + side % 2;
    double *target = column_of(problem, problem->unknowns + side);
    for (int index = 0; index < fit->ring_count; index++) {
      const FitRing *ring = fit->rings + index;
      const double own = source[2 * (int)ring->row] / 2, mirrored = source[2 * (int)ring->mirror] / 2;
      target[index] = ring->root_weight * (part == 0 ? own + mirrored : own - mirrored);
    }
  }
}

static void read_solutions(const Fit *fit, int part, int length, double *coefficients) {
  const LeastSquares *problem = fit->parts + part;
  for (int side = 0; side < problem->sides; side++) {
    const double *solution = column_of(problem, problem->unknowns + side);
    double *target = coefficients + (size_t)(side / 2) * 2 * length + side % 2;
    for (int unknown = 0; unknown < problem->unknowns; unknown++) {
      target[2 * (part + unknown * fit->part_count)] = solution[unknown];
    }
  }
}

Status functions_fit_order(const FitRing *rings, int ring_count, int is_folded, int lmax, int order,
                           const double *amplitudes, int row_count, int field_count, double *coefficients,
                           double *condition) {
  const int length = lmax + 1 - order;
  Fit fit = {.rings = rings, .ring_count = ring_count, .part_count = is_folded && length > 1 ? 2 : 1};
  Vector *values = allocate(length * (sizeof(Vector) + sizeof(ColumnStep)));
  bool has_memory = values;
  for (int part = 0; part < fit.part_count && has_memory; part++) {
    const int unknowns = (length - part + fit.part_count - 1) / fit.part_count;
    has_memory = create_least_squares(fit.parts + part, ring_count, unknowns, 2 * field_count);
  }
  if (has_memory) {
    Column column = {.steps = (ColumnStep *)(values + length)};
    prepare_column(&column, lmax, order, FOUR_PI);
    fill_matrices(&fit, &column, values);
    *condition = 0;
    for (int part = 0; part < fit.part_count; part++) {
      fill_sides(&fit, part, amplitudes, row_count);
      // An exact quadrature would make all singular values √(2 − δ_m0).
      *condition = fmax(*condition, sqrt(order == 0 ? 1 : 2) * solve_least_squares(fit.parts + part));
      read_solutions(&fit, part, length, coefficients);
    }
  }
  for (int part = 0; part < fit.part_count; part++) destroy_least_squares(fit.parts + part);
  release(values);
  return has_memory ? STATUS_OK : STATUS_OUT_OF_MEMORY;
}
