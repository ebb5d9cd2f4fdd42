// Spin harmonics. With each pair (C, S) read as C + iS, let g and c be the gradient and curl coefficients, and q and u
// the amplitudes of the two fields. Then
//
//   (q + iu)(θ) = Σ (g + ic) λ_l(θ),   (q − iu)(π − θ) = Σ (−1)^(l+m+s) (g − ic) λ_l(θ),
//
// so one recurrence on a ring gives half of what that ring needs, and half of what its mirror image needs.
#include "complex_number.h"
#include "legendre/basis.h"

// Degrees below the spin have no function. Returns how many of them the column holds.
static inline int count_skipped(const Sweep *sweep) {
  return sweep->block.spin > sweep->recurrence.order ? sweep->block.spin - sweep->recurrence.order : 0;
}

// (−1)^(l+m+s) for l = m + index
static inline double parity(const Sweep *sweep, int index) { return (index + sweep->block.spin) % 2 ? -1 : 1; }

static bool prepare_terms(const Sweep *sweep, Column column) {
  const Shares *shares = sweep->recurrence.shares;
  const int skipped = count_skipped(sweep);
  Vector suspicion = splat(0);
  for (int set = 0; 2 * set < sweep->block.component_count; set++) {
    Terms *terms = sweep->sets[set].terms;
    double sign = parity(sweep, skipped);
    for (int k = 0, end = sweep->recurrence.step_count; k < end; k++, sign = -sign) {
      const Complex gradient = read_coefficient(&column, 2 * set, skipped + k) * shares[k].odd;
      const Complex curl = times_i(read_coefficient(&column, 2 * set + 1, skipped + k)) * shares[k].odd;
      store(terms[k].of + FIRST_COSINE, gradient + curl);
      store(terms[k].of + SECOND_COSINE, sign * (gradient - curl));
      suspicion = screen(suspicion, gradient + curl);
    }
  }
  return is_clean(suspicion);
}

static bool store_coefficients(const Sweep *sweep, Column column) {
  const int skipped = count_skipped(sweep);
  Vector suspicion = splat(0);
  for (int set = 0; 2 * set < sweep->block.component_count; set++) {
    for (int index = 0; index < column.count; index++) {
      Complex plus = splat(0), minus = splat(0);
      if (index >= skipped) {
        const Parts *totals = sweep->sets[set].totals + (index - skipped);
        const double alpha = sweep->recurrence.shares[index - skipped].odd;
        plus = alpha * sum_of_lanes(totals, FIRST_COSINE);
        minus = alpha * parity(sweep, index) * sum_of_lanes(totals, SECOND_COSINE);
      }
      suspicion = screen(suspicion, write_coefficient(&column, 2 * set, index, plus + minus));
      suspicion = screen(suspicion, write_coefficient(&column, 2 * set + 1, index, times_i(minus - plus)));
    }
  }
  return is_clean(suspicion);
}

static inline void store_fields(double *q, double *u, Complex plus, Complex minus) {
  store(q, 0.5 * (plus + minus));
  store(u, times_i(0.5 * (minus - plus)));
}

static void store_amplitudes(const Sweep *sweep, int start, int end, Amplitudes *amplitudes) {
  const Block block = sweep->block;
  for (int set = 0, set_count = block.component_count / 2; set < set_count; set++) {
    for (int vector = start; vector < end; vector++) {
      const Parts north = sweep->sets[set].parts[vector - start],
                  south = sweep->sets[set_count + set].parts[vector - start];
      Amplitudes *q = amplitudes + amplitude_index(&block, 2 * set, LANES * vector);
      Amplitudes *u = amplitudes + amplitude_index(&block, 2 * set + 1, LANES * vector);
      UNROLLED for (int lane = 0; lane < LANES; lane++) {
        store_fields(q[lane].north, u[lane].north, amplitude_of(&north, FIRST_COSINE, lane),
                     amplitude_of(&south, SECOND_COSINE, lane));
        store_fields(q[lane].south, u[lane].south, amplitude_of(&south, FIRST_COSINE, lane),
                     amplitude_of(&north, SECOND_COSINE, lane));
      }
    }
  }
}

static inline void load_fields(const double *q, const double *u, Complex *plus, Complex *minus) {
  *plus = 0.5 * (load(q) + times_i(load(u)));
  *minus = 0.5 * (load(q) - times_i(load(u)));
}

static void load_amplitudes(const Sweep *sweep, int start, int end, const Amplitudes *amplitudes) {
  const Block block = sweep->block;
  for (int set = 0, set_count = block.component_count / 2; set < set_count; set++) {
    for (int vector = start; vector < end; vector++) {
      const Amplitudes *q = amplitudes + amplitude_index(&block, 2 * set, LANES * vector);
      const Amplitudes *u = amplitudes + amplitude_index(&block, 2 * set + 1, LANES * vector);
      Complex north_plus[LANES], north_minus[LANES], south_plus[LANES], south_minus[LANES];
      UNROLLED for (int lane = 0; lane < LANES; lane++) {
        load_fields(q[lane].north, u[lane].north, north_plus + lane, north_minus + lane);
        load_fields(q[lane].south, u[lane].south, south_plus + lane, south_minus + lane);
      }
      Parts *north = sweep->sets[set].parts + (vector - start),
            *south = sweep->sets[set_count + set].parts + (vector - start);
      set_amplitudes(north, FIRST_COSINE, north_plus);
      set_amplitudes(north, SECOND_COSINE, south_minus);
      set_amplitudes(south, FIRST_COSINE, south_plus);
      set_amplitudes(south, SECOND_COSINE, north_minus);
    }
  }
}

const Basis SPIN_BASIS = {prepare_terms, store_amplitudes, load_amplitudes, store_coefficients};
