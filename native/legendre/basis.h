// What differs between scalar and spin harmonics outside the recurrence: how coefficients become terms and sums become
// amplitudes, and the transposes of both. Each function treats all components.
#ifndef TESSERAL_BASIS_H
#define TESSERAL_BASIS_H

#include "legendre/sweep.h"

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
  if (index >= column->count) return splat(0);
  const Vector pair = load(column->pairs + component * column->stride + 2 * index);
  return (Vector)((Mask)pair & column->kept) * (column->sign * column->factors[index]);
}

// Returns what it wrote.
static inline Vector write_coefficient(const Column *column, int component, int index, Vector value) {
  const Vector pair = (Vector)((Mask)(value * (column->sign * column->factors[index])) & column->kept);
  store(column->pairs + component * column->stride + 2 * index, pair);
  return pair;
}

// Parts hold LANES rings in each vector, amplitudes a cosine and a sine.
static inline Vector amplitude_of(const Parts *parts, int cosine_part, int lane) {
  const Vector cosine = parts->of[cosine_part], sine = parts->of[cosine_part + 1];
  return lane ? second_lanes(cosine, sine) : first_lanes(cosine, sine);
}

static inline void set_amplitudes(Parts *parts, int cosine_part, const Vector by_lane[LANES]) {
  parts->of[cosine_part] = first_lanes(by_lane[0], by_lane[1]);
  parts->of[cosine_part + 1] = second_lanes(by_lane[0], by_lane[1]);
}

static inline Vector sum_of_lanes(const Parts *totals, int cosine_part) {
  return amplitude_of(totals, cosine_part, 0) + amplitude_of(totals, cosine_part, 1);
}

// The functions that handle coefficients return whether all were finite.
typedef struct {
  bool (*prepare_terms)(const Sweep *sweep, Column column);
  void (*store_amplitudes)(const Sweep *sweep, int start, int end, Amplitudes *amplitudes);
  void (*load_amplitudes)(const Sweep *sweep, int start, int end, const Amplitudes *amplitudes);
  bool (*store_coefficients)(const Sweep *sweep, Column column);
} Basis;

extern const Basis SCALAR_BASIS, SPIN_BASIS;

#endif
