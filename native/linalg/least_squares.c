// The factorisation looks left: a panel of columns stays in the first cache while the earlier reflectors I − v vᵀ
// stream past it in pairs. Column k ends as R above the diagonal and v_k from there down.
#include "linalg/least_squares.h"

#include "tesseral.h"
#include "vector.h"

enum { PANEL = 4, INVERSE_ITERATIONS = 3 };

static int round_up(int count, int unit) { return (count + unit - 1) / unit * unit; }

bool create_least_squares(LeastSquares *problem, int rows, int unknowns, int sides) {
  const int stride = round_up((rows > unknowns ? rows : unknowns) + 1, LANES);
  const int width = round_up(unknowns + sides, PANEL);
  const uint64_t bytes = (uint64_t)(width + 3) * stride * sizeof(double);
  double *columns = bytes == (size_t)bytes ? allocate(bytes) : NULL;
  if (!columns) return false;
  memset(columns, 0, bytes);
  *problem = (LeastSquares){unknowns, sides, stride, columns, columns + (size_t)width * stride};
  return true;
}

void destroy_least_squares(LeastSquares *problem) { release(problem->columns); }

HOT_LOOP static double dot(const double *a, const double *b, int count) {
  Vector sum = splat(0);
  for (int row = 0; row + 1 < count; row += LANES) sum = multiply_add(load(a + row), load(b + row), sum);
  return sum[0] + sum[1] + (count % LANES ? a[count - 1] * b[count - 1] : 0);
}

HOT_LOOP static void subtract_multiple(double *target, double factor, const double *source, int count) {
  for (int row = 0; row + 1 < count; row += LANES) {
    store(target + row, multiply_add(splat(-factor), load(source + row), load(target + row)));
  }
  if (count % LANES) target[count - 1] -= factor * source[count - 1];
}

// Applies the reflectors of `first` and of the next column to a panel, on `count` rows. `overlap` is their product.
HOT_LOOP static void reflect_panel(const double *first, double overlap, double *panel, int stride, int count) {
  const double *second = first + stride;
  // The top of the second column belongs to R.
  const Vector top_u = load(first), top_v = {0, second[1]};
  Vector along_u[PANEL], along_v[PANEL];
  UNROLLED for (int column = 0; column < PANEL; column++) {
    along_u[column] = top_u * load(panel + column * stride);
    along_v[column] = top_v * load(panel + column * stride);
  }
  ROLLED for (int row = LANES; row < count; row += LANES) {
    const Vector u = load(first + row), v = load(second + row);
    UNROLLED for (int column = 0; column < PANEL; column++) {
      const Vector entry = load(panel + column * stride + row);
      along_u[column] = multiply_add(u, entry, along_u[column]);
      along_v[column] = multiply_add(v, entry, along_v[column]);
    }
  }
  UNROLLED for (int column = 0; column < PANEL; column++) {
    const double share = along_u[column][0] + along_u[column][1];
    along_u[column] = splat(-share);
    along_v[column] = splat(overlap * share - (along_v[column][0] + along_v[column][1]));
    double *top = panel + column * stride;
    store(top, multiply_add(top_v, along_v[column], multiply_add(top_u, along_u[column], load(top))));
  }
  ROLLED for (int row = LANES; row < count; row += LANES) {
    const Vector u = load(first + row), v = load(second + row);
    UNROLLED for (int column = 0; column < PANEL; column++) {
      double *entry = panel + column * stride + row;
      store(entry, multiply_add(v, along_v[column], multiply_add(u, along_u[column], load(entry))));
    }
  }
}

// Turns x into the v, with vᵀv = 2, that reflects x onto its first axis. Returns where on that axis it lands.
static double make_reflector(double *x, int count) {
  const double norm = copysign(sqrt(dot(x, x, count)), x[0]);
  x[0] += norm;
  const double scale = 1 / sqrt(norm * x[0]);
  for (int row = 0; row < count; row++) x[row] *= scale;
  return -norm;
}

// Returns false at a column that depends on those before it.
static bool factorize(const LeastSquares *problem, double *diagonal, double *overlaps) {
  const int unknowns = problem->unknowns, stride = problem->stride;
  for (int start = 0; start < unknowns + problem->sides; start += PANEL) {
    int k = 0;
    for (; k < start && k + 1 < unknowns; k += 2) {
      reflect_panel(column_of(problem, k) + k, overlaps[k], column_of(problem, start) + k, stride, stride - k);
    }
    for (; k < start + PANEL && k < unknowns; k++) {
      double *reflector = column_of(problem, k) + k;
      if (k >= start) {
        diagonal[k] = make_reflector(reflector, stride - k);
        if (diagonal[k] == 0) return false;
        if (k % 2) overlaps[k - 1] = dot(reflector - stride, reflector, stride - k);
      }
      for (int column = k < start ? start : k + 1; column < start + PANEL; column++) {
        double *target = column_of(problem, column) + k;
        subtract_multiple(target, dot(reflector, target, stride - k), reflector, stride - k);
      }
    }
  }
  return true;
}

// x ← R⁻¹ x
static void substitute_back(const LeastSquares *problem, const double *diagonal, double *x) {
  for (int k = problem->unknowns - 1; k >= 0; k--) subtract_multiple(x, x[k] /= diagonal[k], column_of(problem, k), k);
}

// The power method on (RᵀR)⁻¹. The first pass picks the signs of its start so that it grows, as LINPACK does.
static double estimate_inverse_norm(const LeastSquares *problem, const double *diagonal, double *x) {
  const int unknowns = problem->unknowns;
  double estimate = 0;
  for (int pass = 0; pass < INVERSE_ITERATIONS && isfinite(estimate); pass++) {
    for (int k = 0; k < unknowns; k++) {
      const double known = -dot(column_of(problem, k), x, k);
      x[k] = (known + (pass == 0 ? copysign(1, known) : x[k])) / diagonal[k];
    }
    const double norm = sqrt(dot(x, x, unknowns));
    if (!isfinite(norm)) return INFINITY;
    for (int k = 0; k < unknowns; k++) x[k] /= norm;
    substitute_back(problem, diagonal, x);
    estimate = sqrt(dot(x, x, unknowns));
  }
  return isfinite(estimate) ? estimate : INFINITY;
}

double solve_least_squares(LeastSquares *problem) {
  double *diagonal = problem->work, *overlaps = diagonal + problem->stride, *probe = overlaps + problem->stride;
  if (!factorize(problem, diagonal, overlaps)) return INFINITY;
  for (int side = 0; side < problem->sides; side++) {
    substitute_back(problem, diagonal, column_of(problem, problem->unknowns + side));
  }
  return estimate_inverse_norm(problem, diagonal, probe);
}
