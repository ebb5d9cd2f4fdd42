#include "points/interpolation.h"

#include "vector.h"

enum { MAX_WIDTH = 16 };

// The width × width nodes around a point.
typedef struct {
  int row, column;                             // the first; the row may lie beyond a pole
  double across[MAX_WIDTH], along[MAX_WIDTH];  // the weights of the columns and of the rows
} Stencil;

typedef struct {
  int length, first_row, width, terms;
  double parity;
  const double *polynomials;
} Window;

// Lanes are the two coordinates. Node width − 1 − j mirrors node j, so one even and one odd polynomial give both.
HOT_LOOP static void find_stencil(Stencil *stencil, const Window *window, const double *position) {
  const Vector floors = {floor(position[0]), floor(position[1])};
  const Vector offset = 2 * (load(position) - floors) - 1, square = offset * offset;
  const int width = window->width, terms = window->terms;
  const double *coefficients = window->polynomials;
  stencil->row = (int)floors[0] - width / 2 + 1;
  stencil->column = (int)floors[1] - width / 2 + 1;
  for (int node = 0; node < width / 2; node++) {
    Vector even = splat(0), odd = splat(0);
    ROLLED for (int term = 0; term < terms; term++, coefficients += 2) {
      even = multiply_add(even, square, splat(coefficients[0]));
      odd = multiply_add(odd, square, splat(coefficients[1]));
    }
    const Vector first = even + odd * offset, mirrored = even - odd * offset;
    stencil->along[node] = first[0];
    stencil->across[node] = first[1];
    stencil->along[width - 1 - node] = mirrored[0];
    stencil->across[width - 1 - node] = mirrored[1];
  }
}

// Where the stencil begins in the rows, or −1 if it crosses a pole or the first meridian.
static int plain_start(const Stencil *stencil, const Window *window) {
  const bool is_plain = stencil->row >= 0 && stencil->row + window->width <= window->length / 2 &&
                        stencil->column >= 0 && stencil->column + window->width <= window->length;
  return is_plain ? (stencil->row - window->first_row) * window->length + stencil->column : -1;
}

// Copies such a stencil from the rows to `patch`, or adds it back. Beyond a pole lies the opposite meridian.
static void exchange_patch(const Stencil *stencil, const Window *window, double *rows, double *patch, bool is_back) {
  const int length = window->length;
  for (int row = stencil->row; row < stencil->row + window->width; row++) {
    const bool is_beyond = row < 0 || row >= length / 2;
    double *values = rows + ((row < 0 ? -1 - row : is_beyond ? length - 1 - row : row) - window->first_row) * length;
    const double sign = is_beyond ? window->parity : 1;
    for (int column = 0; column < window->width; column++, patch++) {
      double *value = values + (stencil->column + column + length + (is_beyond ? length / 2 : 0)) % length;
      if (is_back)
        *value += sign * *patch;
      else
        *patch = sign * *value;
    }
  }
}

HOT_LOOP static double gather(const Stencil *stencil, int width, const double *nodes, int stride) {
  Vector total = splat(0);
  for (int row = 0; row < width; row += 2, nodes += 2 * stride) {
    Vector upper = splat(0), lower = splat(0);
    ROLLED for (int column = 0; column < width; column += LANES) {
      const Vector weights = load(stencil->across + column);
      upper = multiply_add(weights, load(nodes + column), upper);
      lower = multiply_add(weights, load(nodes + stride + column), lower);
    }
    total += upper * stencil->along[row] + lower * stencil->along[row + 1];
  }
  return total[0] + total[1];
}

HOT_LOOP static void scatter(const Stencil *stencil, int width, double *nodes, int stride, double value) {
  for (int row = 0; row < width; row++, nodes += stride) {
    const Vector share = splat(value * stencil->along[row]);
    ROLLED for (int column = 0; column < width; column += LANES) {
      store(nodes + column, multiply_add(share, load(stencil->across + column), load(nodes + column)));
    }
  }
}

Status points_interpolate(int length, int first_row, int parity, int width, int terms, const double *polynomials,
                          int count, const double *positions, const double *rows, double *values) {
  const Window window = {length, first_row, width, terms, parity, polynomials};
  Stencil stencil;
  double patch[MAX_WIDTH * MAX_WIDTH];
  for (int point = 0; point < count; point++) {
    find_stencil(&stencil, &window, positions + 2 * point);
    const int start = plain_start(&stencil, &window);
    if (start < 0) exchange_patch(&stencil, &window, (double *)rows, patch, false);
    values[point] = start < 0 ? gather(&stencil, width, patch, width) : gather(&stencil, width, rows + start, length);
    if (!isfinite(values[point])) return STATUS_NOT_FINITE;
  }
  return STATUS_OK;
}

Status points_spread(int length, int first_row, int parity, int width, int terms, const double *polynomials, int count,
                     const double *positions, const double *values, double *rows) {
  const Window window = {length, first_row, width, terms, parity, polynomials};
  Stencil stencil;
  for (int point = 0; point < count; point++) {
    find_stencil(&stencil, &window, positions + 2 * point);
    const int start = plain_start(&stencil, &window);
    if (start >= 0) {
      scatter(&stencil, width, rows + start, length, values[point]);
    } else {
      double patch[MAX_WIDTH * MAX_WIDTH] = {0};
      scatter(&stencil, width, patch, width, values[point]);
      exchange_patch(&stencil, &window, rows, patch, true);
    }
  }
  return STATUS_OK;
}
