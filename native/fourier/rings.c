// The Fourier stage. With c_m = (C_m + iS_m) exp(−im·origin), a ring is Re Σ c_m exp(−imjΔ), and north + i·south has
// the spectrum Z_m = (c_north + i c_south)/2, Z_−m = (c̄_north + i c̄_south)/2.
#include "fourier/circle.h"
#include "fourier/fft.h"

// Indices wrap around the length, which is aliasing on a ring too coarse for mmax.
HOT_LOOP static void fill_spectrum(const Circle *circle, const Amplitudes *amplitudes) {
  const int length = circle->length, mmax = circle->mmax;
  const Complex *phases = circle->origin == 0 ? NULL : circle->phases;
  Complex *spectrum = circle->input;
  memset(spectrum, 0, (size_t)length * sizeof(Complex));
  for (int order = 0, up = 0, down = 0; order <= mmax; order++, amplitudes += GROUP_SIZE) {
    Complex north = 0.5 * load(amplitudes->north), south = 0.5 * load(amplitudes->south);
    if (phases) {
      north = complex_product(phases[order], north);
      south = complex_product(phases[order], south);
    }
    south = times_i(south);
    spectrum[up] += north + south;
    spectrum[down] += conjugate(north - south);
    up = up + 1 == length ? 0 : up + 1;
    down = (down == 0 ? length : down) - 1;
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

Status fourier_synthesize(const RingPair *pairs, int pair_count, int mmax, const Amplitudes *amplitudes, double *rows) {
  for (int index = 0; index < pair_count; index++) {
    Circle *circle = find_circle(pairs + index, mmax);
    if (!circle) return STATUS_OUT_OF_MEMORY;
    fill_spectrum(circle, amplitudes + index);
    if (!sum_series(circle)) return STATUS_OUT_OF_MEMORY;
    // A grid that repeats its first meridian has more columns than the FFT.
    for (int start = 0, columns = circle->columns; start < columns; start += circle->length) {
      const int count = columns - start < circle->length ? columns - start : circle->length;
      if (!split_rows(circle->output, count, rows + start, rows + columns + start)) return STATUS_NOT_FINITE;
    }
    rows += 2 * circle->columns;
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

HOT_LOOP static void read_spectrum(const Circle *circle, double weight, Amplitudes *amplitudes) {
  const int length = circle->length, mmax = circle->mmax;
  const Complex *phases = circle->origin == 0 ? NULL : circle->phases;
  const Complex *spectrum = circle->output;
  for (int order = 0, up = 0, down = 0; order <= mmax; order++, amplitudes += GROUP_SIZE) {
    const Complex sum = spectrum[down] * (0.5 * weight), difference = conjugate(spectrum[up]) * (0.5 * weight);
    Complex north = sum + difference, south = times_i(difference - sum);
    if (phases) {
      north = complex_product(conjugate(phases[order]), north);
      south = complex_product(conjugate(phases[order]), south);
    }
    store(amplitudes->north, north);
    store(amplitudes->south, south);
    up = up + 1 == length ? 0 : up + 1;
    down = (down == 0 ? length : down) - 1;
  }
}

Status fourier_analyze(const RingPair *pairs, int pair_count, int mmax, Amplitudes *amplitudes, const double *rows) {
  for (int index = 0; index < pair_count; index++) {
    Circle *circle = find_circle(pairs + index, mmax);
    if (!circle) return STATUS_OUT_OF_MEMORY;
    join_rows(circle->input, circle->period, rows, rows + circle->columns);
    if (!fft(circle->period, circle->input, circle->output)) return STATUS_OUT_OF_MEMORY;
    if (!is_clean(screen(splat(0), circle->output[0]))) return STATUS_NOT_FINITE;  // the sum of all values
    read_spectrum(circle, pairs[index].weight, amplitudes + index);
    rows += 2 * circle->columns;
  }
  // The Legendre stage reads whole vectors.
  if (pair_count % LANES) {
    for (int order = 0; order <= mmax; order++) amplitudes[order * GROUP_SIZE + pair_count] = (Amplitudes){0};
  }
  return STATUS_OK;
}
