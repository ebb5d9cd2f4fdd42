// The Fourier stage. With c_m = (C_m + iS_m) exp(−im·origin), a ring is Re Σ c_m exp(−imjΔ), and north + i·south has
// the spectrum Z_m = (c_north + i c_south)/2, Z_−m = (c̄_north + i c̄_south)/2.
#include "fourier/summation.h"
#include "tesseral.h"

// Neighbouring rings nearly always have the same longitudes, so the tables of the last ring are kept.
static struct {
  int highest;
  double counted, period, step;
  Summation summation;
  double origin;
  Complex phases[MAX_DEGREE + 1];  // exp(−im·origin), unless the origin is 0
} last;

// Returns NULL if memory runs out.
static const Summation *prepare_ring(const RingPair *pair, int highest) {
  if (pair->origin != 0 && (last.origin != pair->origin || last.highest != highest)) {
    fill_phases(last.phases, highest + 1, -pair->origin);
    last.origin = pair->origin;
  } else if (last.highest != highest) {
    last.origin = 0;
  }
  if (last.highest == highest && last.counted == pair->counted && last.period == pair->period &&
      last.step == pair->step) {
    return &last.summation;
  }
  destroy_summation(&last.summation);
  const bool is_ready = create_summation(&last.summation, highest, (int)pair->counted, (int)pair->period, pair->step);
  last.highest = highest;
  last.counted = is_ready ? pair->counted : 0;  // 0 matches no ring
  last.period = pair->period;
  last.step = pair->step;
  return is_ready ? &last.summation : NULL;
}

// Z_m and Z_−m.
static inline void spread_order(Complex *up, Complex *down, const Amplitudes *amplitudes, double half,
                                const Complex *phase) {
  Complex north = half * load(amplitudes->north), south = half * load(amplitudes->south);
  if (phase) {
    north = complex_product(*phase, north);
    south = complex_product(*phase, south);
  }
  south = times_i(south);
  *up = north + south;
  *down = conjugate(north - south);
}

HOT_LOOP static void fill_spectrum(const Summation *summation, const RingPair *pair, int highest,
                                   const Amplitudes *amplitudes) {
  const int terms = summation->terms, resolved = 2 * highest < terms ? highest : (terms - 1) / 2;
  const bool is_turned = pair->origin != 0;
  const double half = 0.5 * pair->weight;
  Complex *spectrum = summation->spectrum, up, down;
  spread_order(&up, &down, amplitudes, half, NULL);
  spectrum[0] = up + down;
  for (int order = 1; order <= resolved; order++) {
    spread_order(spectrum + order, spectrum + terms - order, amplitudes + order * GROUP_SIZE, half,
                 is_turned ? last.phases + order : NULL);
  }
  for (int index = resolved + 1; index < terms - resolved; index++) spectrum[index] = splat(0);
  for (int order = resolved + 1, alias = order % terms; order <= highest;
       order++, alias = alias + 1 == terms ? 0 : alias + 1) {
    spread_order(&up, &down, amplitudes + order * GROUP_SIZE, half, is_turned ? last.phases + order : NULL);
    spectrum[alias] += up;
    spectrum[alias == 0 ? 0 : terms - alias] += down;
  }
}

// Returns whether all values are finite.
HOT_LOOP static bool split_rows(const Complex *ring, int count, double *north, double *south) {
  Vector suspicion = splat(0);
  for (int column = 0; column + 1 < count; column += 2) {
    const Complex left = ring[column], right = ring[column + 1];
    store(north + column, first_lanes(left, right));
    store(south + column, second_lanes(left, right));
    suspicion += screen(left - left, right);
  }
  north[count - 1] = ring[count - 1][0];
  south[count - 1] = ring[count - 1][1];
  return is_clean(screen(suspicion, ring[count - 1]));
}

Status fourier_synthesize(const RingPair *pairs, int pair_count, int highest, const Amplitudes *amplitudes,
                          double *rows) {
  for (const RingPair *pair = pairs; pair < pairs + pair_count; pair++, amplitudes++) {
    const Summation *summation = prepare_ring(pair, highest);
    if (!summation) return STATUS_OUT_OF_MEMORY;
    fill_spectrum(summation, pair, highest, amplitudes);
    if (!sum_series(summation)) return STATUS_OUT_OF_MEMORY;
    // A ring can be longer than its period, as on a grid that repeats its first meridian.
    const int columns = (int)pair->columns, counted = (int)pair->counted;
    for (int start = 0; start < counted; start += summation->count) {
      const int count = counted - start < summation->count ? counted - start : summation->count;
      if (!split_rows(summation->values, count, rows + start, rows + columns + start)) return STATUS_NOT_FINITE;
    }
    for (int column = counted; column < columns; column++) rows[column] = rows[columns + column] = 0;
    rows += 2 * columns;
  }
  return STATUS_OK;
}

HOT_LOOP static void join_rows(Complex *ring, int count, const double *north, const double *south) {
  for (int column = 0; column + 1 < count; column += 2) {
    ring[column] = first_lanes(load(north + column), load(south + column));
    ring[column + 1] = second_lanes(load(north + column), load(south + column));
  }
  ring[count - 1] = (Complex){north[count - 1], south[count - 1]};
}

HOT_LOOP static void read_spectrum(const Summation *summation, const RingPair *pair, int highest,
                                   Amplitudes *amplitudes) {
  const int terms = summation->terms;
  const Complex *phases = pair->origin == 0 ? NULL : last.phases, *spectrum = summation->spectrum;
  const double half = 0.5 * pair->weight;
  for (int order = 0, up = 0, down = 0; order <= highest; order++, amplitudes += GROUP_SIZE) {
    const Complex sum = half * spectrum[down], difference = half * conjugate(spectrum[up]);
    Complex north = sum + difference, south = times_i(difference - sum);
    if (phases) {
      north = complex_product(conjugate(phases[order]), north);
      south = complex_product(conjugate(phases[order]), south);
    }
    store(amplitudes->north, north);
    store(amplitudes->south, south);
    up = up + 1 == terms ? 0 : up + 1;
    down = (down == 0 ? terms : down) - 1;
  }
}

Status fourier_analyze(const RingPair *pairs, int pair_count, int highest, Amplitudes *amplitudes, const double *rows) {
  for (int index = 0; index < pair_count; index++) {
    const RingPair *pair = pairs + index;
    const Summation *summation = prepare_ring(pair, highest);
    if (!summation) return STATUS_OUT_OF_MEMORY;
    const int columns = (int)pair->columns;
    join_rows(summation->values, summation->count, rows, rows + columns);
    for (int column = summation->count; column < (int)pair->counted; column++) {
      summation->values[column % summation->count] += (Complex){rows[column], rows[columns + column]};
    }
    if (!sum_values(summation)) return STATUS_OUT_OF_MEMORY;
    if (!is_clean(screen(splat(0), summation->spectrum[0]))) return STATUS_NOT_FINITE;  // the sum of all values
    read_spectrum(summation, pair, highest, amplitudes + index);
    rows += 2 * columns;
  }
  // The Legendre stage reads whole vectors.
  if (pair_count % LANES) {
    for (int order = 0; order <= highest; order++) amplitudes[order * GROUP_SIZE + pair_count] = (Amplitudes){0};
  }
  return STATUS_OK;
}
