// All the work is in dot products of rows, so nothing is packed or transposed.
#include "linalg/dense.h"

#include "vector.h"

enum {
  TILE_ROWS = 4,  // by two columns: eight sums and six operands fill V8's registers
  PANEL = 8,      // columns that a triangular solve finishes at once
  BAND = 32,      // rows that stay in the first cache, at DEPTH numbers each
  DEPTH = 128,
};

// A part of a matrix.
typedef struct {
  double *values;
  size_t stride;
} View;

static inline View view(const double *values, int stride) { return (View){(double *)values, (size_t)stride}; }
static inline double *row_of(View matrix, int row) { return matrix.values + row * matrix.stride; }
static inline View from(View matrix, int row, int column) {
  return (View){row_of(matrix, row) + column, matrix.stride};
}
static inline int smaller(int a, int b) { return a < b ? a : b; }

// target += sign·left·rightᵀ. At a ragged edge the last row or column is computed twice and stored once.
HOT_LOOP static void add_tiles(int rows, int columns, int depth, double sign, View left, View right, View target) {
  for (int column = 0; column < columns; column += 2) {
    const double *first = row_of(right, column), *second = row_of(right, smaller(column + 1, columns - 1));
    for (int row = 0; row < rows; row += TILE_ROWS) {
      const double *lines[TILE_ROWS];
      Vector sums[TILE_ROWS][2] = {0};
      UNROLLED for (int line = 0; line < TILE_ROWS; line++) lines[line] = row_of(left, smaller(row + line, rows - 1));
      ROLLED for (int index = 0; index + 1 < depth; index += LANES) {
        const Vector a = load(first + index), b = load(second + index);
        UNROLLED for (int line = 0; line < TILE_ROWS; line++) {
          const Vector value = load(lines[line] + index);
          sums[line][0] = multiply_add(value, a, sums[line][0]);
          sums[line][1] = multiply_add(value, b, sums[line][1]);
        }
      }
      UNROLLED for (int line = 0; line < TILE_ROWS; line++) {
        if (row + line >= rows) break;
        Vector sum = first_lanes(sums[line][0], sums[line][1]) + second_lanes(sums[line][0], sums[line][1]);
        if (depth % 2) sum += lines[line][depth - 1] * (Vector){first[depth - 1], second[depth - 1]};
        double *place = row_of(target, row + line) + column;
        if (column + 1 < columns)
          store(place, load(place) + sign * sum);
        else
          *place += sign * sum[0];
      }
    }
  }
}

HOT_LOOP static void add_product(int rows, int columns, int depth, double sign, View left, View right, View target) {
  ROLLED for (int start = 0; start < depth; start += DEPTH) {
    ROLLED for (int row = 0; row < rows; row += BAND) {
      add_tiles(smaller(BAND, rows - row), columns, smaller(DEPTH, depth - start), sign, from(left, row, start),
                from(right, 0, start), from(target, row, 0));
    }
  }
}

// target = matrix·matrixᵀ. The zeros of an upper triangular matrix are skipped.
HOT_LOOP static void square(int size, int depth, bool is_upper, View matrix, View target) {
  ROLLED for (int row = 0; row < size; row += 2 * PANEL) {
    const int rows = smaller(2 * PANEL, size - row), start = is_upper ? row : 0;
    add_product(rows, row + rows, depth - start, 1, from(matrix, row, start), from(matrix, 0, start),
                from(target, row, 0));
  }
  ROLLED for (int row = 1; row < size; row++) {
    ROLLED for (int column = 0; column < row; column++) row_of(target, column)[row] = row_of(target, row)[column];
  }
}

// sides ← sides·L⁻ᵀ for a narrow L.
HOT_LOOP static void substitute(int rows, int size, View factor, View sides) {
  ROLLED for (int column = 0; column < size; column++) {
    const double *weights = row_of(factor, column), reciprocal = 1 / weights[column];
    ROLLED for (int row = 0; row < rows; row++) {
      double *values = row_of(sides, row), sum = values[column];
      ROLLED for (int index = 0; index < column; index++) sum -= values[index] * weights[index];
      values[column] = sum * reciprocal;
    }
  }
}

// The same for any L.
HOT_LOOP static void solve(int rows, int size, View factor, View sides) {
  ROLLED for (int column = 0; column < size; column += PANEL) {
    const int width = smaller(PANEL, size - column);
    add_product(rows, width, column, -1, sides, from(factor, column, 0), from(sides, 0, column));
    substitute(rows, width, from(factor, column, column), from(sides, 0, column));
  }
}

// In place, panel by panel from the left.
HOT_LOOP static void factorize(int size, View matrix) {
  ROLLED for (int column = 0; column < size; column += PANEL) {
    const int width = smaller(PANEL, size - column);
    const View done = from(matrix, column, 0), panel = from(matrix, column, column);
    add_product(size - column, width, column, -1, done, done, panel);
    ROLLED for (int row = 0; row < width; row++) {
      substitute(1, row, panel, from(panel, row, 0));
      double *values = row_of(panel, row), pivot = values[row];
      ROLLED for (int index = 0; index < row; index++) pivot -= values[index] * values[index];
      values[row] = pivot > 0 ? sqrt(pivot) : NAN;
      memset(values + row + 1, 0, (size_t)(size - column - row - 1) * sizeof(double));
    }
    if (column + width < size) substitute(size - column - width, width, panel, from(panel, width, 0));
  }
}

Status dense_multiply(int rows, int columns, int depth, int is_symmetric, const double *left, const double *right,
                      double *product) {
  if (is_symmetric)
    square(rows, depth, false, view(left, depth), view(product, rows));
  else
    add_product(rows, columns, depth, 1, view(left, depth), view(right, depth), view(product, columns));
  return STATUS_OK;
}

Status dense_factor(int size, const double *matrix, double *factor) {
  memcpy(factor, matrix, (size_t)size * size * sizeof(double));
  factorize(size, view(factor, size));
  return STATUS_OK;
}

Status dense_solve(int rows, int size, const double *factor, const double *sides, double *solution) {
  memcpy(solution, sides, (size_t)rows * size * sizeof(double));
  solve(rows, size, view(factor, size), view(solution, size));
  return STATUS_OK;
}

// (L Lᵀ)⁻¹ = U Uᵀ, with the upper triangular U = L⁻ᵀ.
Status dense_invert(int size, double *matrix, double *inverse) {
  const size_t bytes = (size_t)size * size * sizeof(double);
  const View factor = view(matrix, size), upper = view(allocate(bytes), size);
  if (!upper.values) return STATUS_OUT_OF_MEMORY;
  memset(upper.values, 0, bytes);
  factorize(size, factor);
  ROLLED for (int row = 0; row < size; row++) row_of(upper, row)[row] = 1;
  ROLLED for (int row = 0; row < size; row += 2 * PANEL) {
    solve(smaller(2 * PANEL, size - row), size - row, from(factor, row, row), from(upper, row, row));
  }
  square(size, size, true, upper, view(inverse, size));
  release(upper.values);
  return STATUS_OK;
}
