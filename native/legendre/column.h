// The caller's coefficients, order by order.
#ifndef TESSERAL_LEGENDRE_COLUMN_H
#define TESSERAL_LEGENDRE_COLUMN_H

#include "tesseral.h"
#include "vector.h"

// The coefficients of one order.
typedef struct {
  double *pairs;          // (C, S) from degree m on, for the first component
  size_t stride;          // from one component to the next
  const double *factors;  // from degree m on
  int count;
  Mask kept;  // order 0 has no sine terms, whatever their slots hold
  double sign;
} Column;

// How many numbers the block has in one component.
static inline size_t packed_length(const Block *block) {
  const int last_order = block->first_order + (block->order_count - 1) * block->order_step;
  return (size_t)block->order_count * (size_t)(2 * block->lmax + 2 - block->first_order - last_order);
}

// The column of the block's order number `index`.
static inline Column column_of(const Block *block, int index, const double *degree_factors, double *coefficients) {
  Block before = *block;
  before.order_count = index;
  const int order = block->first_order + index * block->order_step;
  const double sign = block->flags & FLAG_CONDON_SHORTLEY && order % 2 ? -1 : 1;
  return (Column){coefficients + packed_length(&before),
                  packed_length(block),
                  degree_factors + order,
                  block->lmax - order + 1,
                  {-1, order == 0 ? 0 : -1},
                  sign};
}

static inline Vector read_coefficient(const Column *column, int component, int index) {
  const Vector pair = load(column->pairs + component * column->stride + 2 * index);
  return (Vector)((Mask)pair & column->kept) * (column->sign * column->factors[index]);
}

// Returns what it wrote.
static inline Vector write_coefficient(const Column *column, int component, int index, Vector value) {
  const Vector pair = (Vector)((Mask)(value * (column->sign * column->factors[index])) & column->kept);
  store(column->pairs + component * column->stride + 2 * index, pair);
  return pair;
}

#endif
