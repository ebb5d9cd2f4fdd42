#include "legendre/sweep.h"

// The even part is north + south, the odd part north − south.
static inline void load_parts(Vector *parts, const Amplitudes *amplitudes, Vector cosine) {
  Vector even[LANES], odd[LANES];
  UNROLLED for (int lane = 0; lane < LANES; lane++) {
    even[lane] = load(amplitudes[lane].north) + load(amplitudes[lane].south);
    odd[lane] = load(amplitudes[lane].north) - load(amplitudes[lane].south);
  }
  parts[EVEN_COSINE] = first_lanes(even[0], even[1]);
  parts[EVEN_SINE] = second_lanes(even[0], even[1]);
  parts[ODD_COSINE] = first_lanes(odd[0], odd[1]) * cosine;
  parts[ODD_SINE] = second_lanes(odd[0], odd[1]) * cosine;
}

HOT_LOOP static void analyze_order(Sweep *sweep, const Amplitudes *amplitudes, int group_stride) {
  memset(sweep->totals, 0, (size_t)sweep->recurrence.step_count * sizeof(Totals));
  for (int start = 0, end; start < sweep->reach; start = end) {
    end = band_end(sweep, start);
    for (int vector = start; vector < end; vector++) {
      load_parts(sweep->lanes[vector - start].parts, amplitudes + amplitude_index(vector, group_stride),
                 sweep->rings[vector].cosine);
    }
    run_band(sweep, start, end);
  }
}

// (Σ lanes of cosine, Σ lanes of sine)
static inline Vector add_lanes(Vector cosine, Vector sine) {
  return first_lanes(cosine, sine) + second_lanes(cosine, sine);
}

// Turns the totals of p_k into `count` pairs (C, S). Returns whether all are finite.
HOT_LOOP static bool store_coefficients(const Sweep *sweep, double *pairs, const double *factors, int count,
                                        Vector signs) {
  const Shares *shares = sweep->recurrence.shares;
  const Totals *totals = sweep->totals;
  Vector suspicion = splat(0), carried = splat(0);
  for (int index = 0; index < count; index += 2, shares++, totals++) {
    const Vector even = add_lanes(totals->parts[EVEN_COSINE], totals->parts[EVEN_SINE]) * signs;
    const Vector odd = add_lanes(totals->parts[ODD_COSINE], totals->parts[ODD_SINE]) * signs;
    Vector value = (even * shares->below + carried) * factors[index];
    store(pairs + 2 * index, value);
    suspicion = screen(suspicion, value);
    carried = even * shares->above;
    if (index + 1 == count) break;
    value = odd * (shares->odd * factors[index + 1]);
    store(pairs + 2 * index + 2, value);
    suspicion = screen(suspicion, value);
  }
  return is_clean(suspicion);
}

Status legendre_analyze(const RingPair *pairs, int pair_count, int lmax, int first_order, int end_order, int flags,
                        const double *degree_factors, double *coefficients, const Amplitudes *amplitudes,
                        int group_stride) {
  Sweep *sweep = create_sweep(ANALYSIS, pairs, pair_count, lmax, first_order);
  if (!sweep) return STATUS_OUT_OF_MEMORY;
  bool is_finite = true;
  for (int order = first_order; order < end_order && is_finite; order++) {
    const int count = lmax - order + 1;
    begin_order(sweep, order);
    analyze_order(sweep, amplitudes, group_stride);
    is_finite = store_coefficients(sweep, coefficients, degree_factors + order, count, splat(order_sign(flags, order)));
    coefficients += 2 * count;
    amplitudes += GROUP_SIZE;
  }
  release(sweep);
  return is_finite ? STATUS_OK : STATUS_NOT_FINITE;
}
