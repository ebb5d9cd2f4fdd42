#include "legendre/sweep.h"

// The coefficients of one order.
typedef struct {
  const double *pairs;    // (C, S) from degree m on
  const double *factors;  // from degree m on
  int count;
  Mask kept;  // order 0 has no sine terms, whatever their slots hold
  double sign;
} Column;

static inline Vector coefficient(const Column *column, int index) {
  if (index >= column->count) return splat(0);
  return (Vector)((Mask)load(column->pairs + 2 * index) & column->kept) * (column->sign * column->factors[index]);
}

// Turns the coefficients into factors of p_k. Returns whether all were finite.
HOT_LOOP static bool prepare_terms(Sweep *sweep, Column column) {
  const Shares *shares = sweep->recurrence.shares;
  const bool is_radial = sweep->direction == RADIAL_SYNTHESIS;
  Terms *terms = sweep->terms;
  Vector suspicion = splat(0), below = coefficient(&column, 0);
  for (int k = 0, end = sweep->recurrence.step_count; k < end; k++) {
    const Vector odd = coefficient(&column, 2 * k + 1) * shares[k].odd, above = coefficient(&column, 2 * k + 2);
    Vector even = below * shares[k].below;
    if (is_radial) {
      sweep->blends[k] = k == 0 ? 0 : shares[k - 1].above / shares[k].below;
    } else {
      even += above * shares[k].above;
    }
    store(terms[k].parts + EVEN_COSINE, even);
    store(terms[k].parts + ODD_COSINE, odd);
    suspicion = screen(suspicion, even + odd);
    below = above;
  }
  return is_clean(suspicion);
}

// North is even + odd, south is even − odd.
static inline void store_amplitudes(Amplitudes *amplitudes, const Vector *parts, Vector odd_factor) {
  const Vector odd_cosine = parts[ODD_COSINE] * odd_factor, odd_sine = parts[ODD_SINE] * odd_factor;
  const Vector even[LANES] = {first_lanes(parts[EVEN_COSINE], parts[EVEN_SINE]),
                              second_lanes(parts[EVEN_COSINE], parts[EVEN_SINE])};
  const Vector odd[LANES] = {first_lanes(odd_cosine, odd_sine), second_lanes(odd_cosine, odd_sine)};
  UNROLLED for (int lane = 0; lane < LANES; lane++) {
    store(amplitudes[lane].north, even[lane] + odd[lane]);
    store(amplitudes[lane].south, even[lane] - odd[lane]);
  }
}

HOT_LOOP static void synthesize_order(Sweep *sweep, Amplitudes *amplitudes, int group_stride) {
  int vector = 0;
  while (vector < sweep->reach) {
    const int start = vector, end = band_end(sweep, start);
    for (Lanes *lanes = sweep->lanes; lanes < sweep->lanes + (end - start); lanes++) {
      UNROLLED for (int part = 0; part < PART_COUNT; part++) lanes->parts[part] = splat(0);
    }
    run_band(sweep, start, end);
    for (; vector < end; vector++) {
      const RingVector *ring = sweep->rings + vector;
      const Vector odd_factor = sweep->direction == RADIAL_SYNTHESIS ? ring->cosine * ring->radius_ratio : ring->cosine;
      store_amplitudes(amplitudes + amplitude_index(vector, group_stride), sweep->lanes[vector - start].parts,
                       odd_factor);
    }
  }
  for (; vector < sweep->vector_count; vector++) {
    store_amplitudes(amplitudes + amplitude_index(vector, group_stride), (Vector[PART_COUNT]){0}, splat(0));
  }
}

Status legendre_synthesize(const RingPair *pairs, int pair_count, int lmax, int first_order, int end_order, int flags,
                           const double *degree_factors, const double *coefficients, Amplitudes *amplitudes,
                           int group_stride) {
  Sweep *sweep = create_sweep(flags & FLAG_RADIAL ? RADIAL_SYNTHESIS : SYNTHESIS, pairs, pair_count, lmax, first_order);
  if (!sweep) return STATUS_OUT_OF_MEMORY;
  bool is_finite = true;
  for (int order = first_order; order < end_order && is_finite; order++) {
    const Column column = {
        coefficients, degree_factors + order, lmax - order + 1, {-1, order == 0 ? 0 : -1}, order_sign(flags, order)};
    begin_order(sweep, order);
    is_finite = prepare_terms(sweep, column);
    synthesize_order(sweep, amplitudes, group_stride);
    coefficients += 2 * column.count;
    amplitudes += GROUP_SIZE;
  }
  release(sweep);
  return is_finite ? STATUS_OK : STATUS_NOT_FINITE;
}
