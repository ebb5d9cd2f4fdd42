#include "functions/column.h"

// Where degree l begins among the functions of `width` orders, both counted from the first order.
static inline size_t degree_start(size_t degree, size_t width) {
  return degree < width ? degree * (degree + 1) / 2 : width * (2 * degree + 1 - width) / 2;
}

HOT_LOOP static void scatter_column(const Vector *column, int length, int order, int width, double *first,
                                    double *second) {
  size_t at = degree_start(order, width) + order;
  for (int index = 0, count = order + 1; index < length; index++, at += count, count += count < width) {
    second[at] = column[index][1];
    first[at] = column[index][0];
  }
}

Status functions_tabulate(const double *cosines, const double *sines, int point_count, int lmax, int first_order,
                          int end_order, Normalization normalization, int condon_shortley, Derivative derivative,
                          double *values, double *derivatives) {
  const int length = lmax + 1 - first_order, width = end_order - first_order;
  const size_t size = degree_start(length, width);
  Vector *column_values = allocate(length * (2 * sizeof(Vector) + sizeof(ColumnStep)));
  if (!column_values) return STATUS_OUT_OF_MEMORY;
  Vector *column_derivatives = column_values + length;
  Column column = {.steps = (ColumnStep *)(column_derivatives + length)};

  for (int order = first_order; order < end_order; order++) {
    prepare_column(&column, lmax, order, normalization);
    if (condon_shortley && order % 2) column.sectorial = -column.sectorial;
    for (int point = 0; point < point_count; point += LANES) {
      const int next = point + 1 < point_count ? point + 1 : point;
      evaluate_column(&column, (Vector){cosines[point], cosines[next]}, (Vector){sines[point], sines[next]}, derivative,
                      column_values, column_derivatives);
      scatter_column(column_values, column.length, order - first_order, width, values + point * size,
                     values + next * size);
      if (derivative == DERIVATIVE_NONE) continue;
      scatter_column(column_derivatives, column.length, order - first_order, width, derivatives + point * size,
                     derivatives + next * size);
    }
  }
  release(column_values);
  return STATUS_OK;
}
