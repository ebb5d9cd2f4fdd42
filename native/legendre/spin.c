// Spin harmonics. With each pair (C, S) read as C + iS, let g and c be the gradient and curl coefficients, and q and u
// the amplitudes of the two fields. Then
//
//   (q + iu)(θ) = Σ (g + ic) λ_l(θ),   (q − iu)(π − θ) = Σ (−1)^(l+m+s) (g − ic) λ_l(θ),
//
// so one recurrence on a ring gives half of what that ring needs, and half of what its mirror image needs.
#include "complex_number.h"
#include "legendre/basis.h"

// Degrees below the spin have no function. Returns how many of them a series holds.
static inline int count_skipped(const Sweep *sweep) {
  return sweep->block.spin > sweep->recurrence.order ? sweep->block.spin - sweep->recurrence.order : 0;
}

// (−1)^(l+m+s) for l = m + index
static inline double parity(const Sweep *sweep, int index) { return (index + sweep->block.spin) % 2 ? -1 : 1; }

static void prepare_terms(const Sweep *sweep) {
  const Shares *shares = sweep->recurrence.shares;
  const int skipped = count_skipped(sweep);
  for (int set = 0; 2 * set < sweep->field_count; set++) {
    const Complex *gradients = sweep->series[2 * set] + skipped, *curls = sweep->series[2 * set + 1] + skipped;
    Terms *terms = sweep->sets[set].terms;
    double sign = parity(sweep, skipped);
    for (int k = 0, end = sweep->recurrence.step_count; k < end; k++, sign = -sign) {
      const Complex gradient = gradients[k] * shares[k].odd, curl = times_i(curls[k]) * shares[k].odd;
      store(terms[k].of + FIRST_COSINE, gradient + curl);
      store(terms[k].of + SECOND_COSINE, sign * (gradient - curl));
    }
  }
}

static void store_series(const Sweep *sweep) {
  const Shares *shares = sweep->recurrence.shares;
  const int skipped = count_skipped(sweep);
  for (int set = 0; 2 * set < sweep->field_count; set++) {
    Complex *gradients = sweep->series[2 * set], *curls = sweep->series[2 * set + 1];
    for (int index = 0; index < skipped; index++) *gradients++ = *curls++ = splat(0);
    const Parts *totals = sweep->sets[set].totals;
    double sign = parity(sweep, skipped);
    for (int k = 0, end = sweep->recurrence.step_count; k < end; k++, sign = -sign) {
      const Complex plus = shares[k].odd * sum_of_lanes(totals + k, FIRST_COSINE);
      const Complex minus = shares[k].odd * sign * sum_of_lanes(totals + k, SECOND_COSINE);
      gradients[k] = plus + minus;
      curls[k] = times_i(minus - plus);
    }
  }
}

static inline void store_fields(double *q, double *u, Complex plus, Complex minus) {
  store(q, 0.5 * (plus + minus));
  store(u, times_i(0.5 * (minus - plus)));
}

static void store_amplitudes(const Sweep *sweep, int start, int end) {
  for (int set = 0, set_count = sweep->field_count / 2; set < set_count; set++) {
    for (int vector = start; vector < end; vector++) {
      const Parts north = sweep->sets[set].parts[vector - start],
                  south = sweep->sets[set_count + set].parts[vector - start];
      Amplitudes *q = amplitudes_at(sweep, 2 * set, vector);
      Amplitudes *u = amplitudes_at(sweep, 2 * set + 1, vector);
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

static void load_amplitudes(const Sweep *sweep, int start, int end) {
  for (int set = 0, set_count = sweep->field_count / 2; set < set_count; set++) {
    for (int vector = start; vector < end; vector++) {
      const Amplitudes *q = amplitudes_at(sweep, 2 * set, vector);
      const Amplitudes *u = amplitudes_at(sweep, 2 * set + 1, vector);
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

const Basis SPIN_BASIS = {prepare_terms, store_amplitudes, load_amplitudes, store_series};
