// What differs between scalar and spin harmonics outside the recurrence: how series become terms and sums become
// amplitudes, and the transposes of both. Each function treats all fields of the sweep.
#ifndef TESSERAL_BASIS_H
#define TESSERAL_BASIS_H

#include "legendre/sweep.h"

// Those of one field on the first ring of a vector.
static inline Amplitudes *amplitudes_at(const Sweep *sweep, int field, int vector) {
  return sweep->amplitudes[field] + amplitude_index(&sweep->block, 0, LANES * vector);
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

typedef struct {
  void (*prepare_terms)(const Sweep *sweep);
  void (*store_amplitudes)(const Sweep *sweep, int start, int end);
  void (*load_amplitudes)(const Sweep *sweep, int start, int end);
  void (*store_series)(const Sweep *sweep);
} Basis;

extern const Basis SCALAR_BASIS, SPIN_BASIS;

#endif
