// Scalar harmonics. The two amplitudes of a set are the even and the odd part of a field: north is their sum, south
// their difference.
#include "legendre/basis.h"

static bool prepare_terms(const Sweep *sweep, Column column) {
  const Shares *shares = sweep->recurrence.shares;
  const bool is_radial = sweep->is_radial;
  Vector suspicion = splat(0);
  for (int component = 0; component < sweep->block.component_count; component++) {
    Terms *terms = sweep->sets[component].terms;
    Vector below = read_coefficient(&column, component, 0);
    for (int k = 0, end = sweep->recurrence.step_count; k < end; k++) {
      const Vector odd = read_coefficient(&column, component, 2 * k + 1) * shares[k].odd;
      const Vector above = read_coefficient(&column, component, 2 * k + 2);
      const Vector even = is_radial ? below * shares[k].below : below * shares[k].below + above * shares[k].above;
      store(terms[k].of + FIRST_COSINE, even);
      store(terms[k].of + SECOND_COSINE, odd);
      suspicion = screen(suspicion, even + odd);
      below = above;
    }
  }
  return is_clean(suspicion);
}

static bool store_coefficients(const Sweep *sweep, Column column) {
  Vector suspicion = splat(0);
  for (int component = 0; component < sweep->block.component_count; component++) {
    const Shares *shares = sweep->recurrence.shares;
    const Parts *totals = sweep->sets[component].totals;
    Vector carried = splat(0);
    for (int index = 0; index < column.count; index += 2, shares++, totals++) {
      const Vector even = sum_of_lanes(totals, FIRST_COSINE), odd = sum_of_lanes(totals, SECOND_COSINE);
      suspicion = screen(suspicion, write_coefficient(&column, component, index, even * shares->below + carried));
      if (!sweep->is_radial) carried = even * shares->above;
      if (index + 1 == column.count) break;
      suspicion = screen(suspicion, write_coefficient(&column, component, index + 1, odd * shares->odd));
    }
  }
  return is_clean(suspicion);
}

// The odd functions were summed without their factor x.
static inline void scale_parts(Parts *parts, const Sweep *sweep, const RingVector *ring) {
  const Vector factor = sweep->is_radial ? ring->cosine * ring->radius_ratio : ring->cosine;
  UNROLLED for (int part = 0; part < PART_COUNT; part++) parts->of[part] *=
      part < SECOND_COSINE ? ring->scale : ring->scale * factor;
}

static void store_amplitudes(const Sweep *sweep, int start, int end, Amplitudes *amplitudes) {
  const Block block = sweep->block;
  for (int component = 0; component < block.component_count; component++) {
    for (int vector = start; vector < end; vector++) {
      Parts parts = sweep->sets[component].parts[vector - start];
      scale_parts(&parts, sweep, sweep->rings + vector);
      Amplitudes *own = amplitudes + amplitude_index(&block, component, LANES * vector);
      UNROLLED for (int lane = 0; lane < LANES; lane++) {
        const Vector even = amplitude_of(&parts, FIRST_COSINE, lane), odd = amplitude_of(&parts, SECOND_COSINE, lane);
        store(own[lane].north, even + odd);
        store(own[lane].south, even - odd);
      }
    }
  }
}

static void load_amplitudes(const Sweep *sweep, int start, int end, const Amplitudes *amplitudes) {
  const Block block = sweep->block;
  for (int component = 0; component < block.component_count; component++) {
    for (int vector = start; vector < end; vector++) {
      const Amplitudes *own = amplitudes + amplitude_index(&block, component, LANES * vector);
      Vector even[LANES], odd[LANES];
      UNROLLED for (int lane = 0; lane < LANES; lane++) {
        even[lane] = load(own[lane].north) + load(own[lane].south);
        odd[lane] = load(own[lane].north) - load(own[lane].south);
      }
      Parts parts;
      set_amplitudes(&parts, FIRST_COSINE, even);
      set_amplitudes(&parts, SECOND_COSINE, odd);
      scale_parts(&parts, sweep, sweep->rings + vector);
      sweep->sets[component].parts[vector - start] = parts;
    }
  }
}

const Basis SCALAR_BASIS = {prepare_terms, store_amplitudes, load_amplitudes, store_coefficients};
