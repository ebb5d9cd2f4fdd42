// Scalar harmonics. The two amplitudes of a set are the even and the odd part of a field: north is their sum, south
// their difference.
#include "legendre/basis.h"

static void prepare_terms(const Sweep *sweep) {
  const bool is_radial = sweep->kernel == KERNEL_RADIAL;
  for (int field = 0; field < sweep->field_count; field++) {
    const Shares *shares = sweep->recurrence.shares, *end = shares + sweep->recurrence.step_count;
    const Complex *series = sweep->series[field];
    for (Terms *terms = sweep->sets[field].terms; shares != end; shares++, terms++, series += 2) {
      const Complex even = series[0] * shares->below;
      store(terms->of + FIRST_COSINE, is_radial ? even : even + series[2] * shares->above);
      store(terms->of + SECOND_COSINE, series[1] * shares->odd);
    }
  }
}

static void store_series(const Sweep *sweep) {
  const bool is_radial = sweep->kernel == KERNEL_RADIAL;
  for (int field = 0; field < sweep->field_count; field++) {
    const Shares *shares = sweep->recurrence.shares, *end = shares + sweep->recurrence.step_count;
    Complex *series = sweep->series[field], carried = splat(0);
    for (const Parts *totals = sweep->sets[field].totals; shares != end; shares++, totals++, series += 2) {
      const Complex even = sum_of_lanes(totals, FIRST_COSINE), odd = sum_of_lanes(totals, SECOND_COSINE);
      series[0] = even * shares->below + carried;
      series[1] = odd * shares->odd;
      if (!is_radial) carried = even * shares->above;
    }
  }
}

// The odd functions were summed without their factor x.
static inline Parts scale_parts(Parts parts, const RingVector *ring) {
  UNROLLED for (int part = 0; part < PART_COUNT; part++) parts.of[part] *= ring->scales[part >= SECOND_COSINE];
  return parts;
}

static void store_amplitudes(const Sweep *sweep, int start, int end) {
  for (int field = 0; field < sweep->field_count; field++) {
    const Parts *sums = sweep->sets[field].parts;
    for (int vector = start; vector < end; vector++) {
      const Parts parts = scale_parts(*sums++, sweep->rings + vector);
      Amplitudes *own = amplitudes_at(sweep, field, vector);
      UNROLLED for (int lane = 0; lane < LANES; lane++) {
        const Vector even = amplitude_of(&parts, FIRST_COSINE, lane), odd = amplitude_of(&parts, SECOND_COSINE, lane);
        store(own[lane].north, even + odd);
        store(own[lane].south, even - odd);
      }
    }
  }
}

static void load_amplitudes(const Sweep *sweep, int start, int end) {
  for (int field = 0; field < sweep->field_count; field++) {
    Parts *sums = sweep->sets[field].parts;
    for (int vector = start; vector < end; vector++) {
      const Amplitudes *own = amplitudes_at(sweep, field, vector);
      Vector even[LANES], odd[LANES];
      UNROLLED for (int lane = 0; lane < LANES; lane++) {
        even[lane] = load(own[lane].north) + load(own[lane].south);
        odd[lane] = load(own[lane].north) - load(own[lane].south);
      }
      Parts parts;
      set_amplitudes(&parts, FIRST_COSINE, even);
      set_amplitudes(&parts, SECOND_COSINE, odd);
      *sums++ = scale_parts(parts, sweep->rings + vector);
    }
  }
}

const Basis SCALAR_BASIS = {prepare_terms, store_amplitudes, load_amplitudes, store_series};
