#include "fourier/summation.h"

#include "fourier/fft.h"
#include "tesseral.h"

// With a period, Δt²/2 is a whole multiple of π/period, which can be reduced exactly and looked up.
static bool fill_chirp(Complex *chirp, int count, int period, double step) {
  if (period == 0) {
    for (int t = 0; t < count; t++) chirp[t] = phase_factor(-0.5 * t * t, step);
    return true;
  }
  Complex *roots = allocate((size_t)period * sizeof(Complex));
  if (!roots) return false;
  fill_phases(roots, period, -180.0 / period);
  for (int t = 0, square = 0; t < count; square = (square + 2 * t + 1) % (2 * period), t++) {
    chirp[t] = square < period ? roots[square] : -roots[square - period];
  }
  release(roots);
  return true;
}

static bool prepare_chirp(const Summation *summation, int period, double step) {
  const int length = summation->length, ahead = summation->count + (summation->terms - 1) / 2,
            behind = summation->terms / 2;
  if (!fill_chirp(summation->chirp, ahead > behind ? ahead : behind + 1, period, step)) return false;
  clear_complex(summation->work, length);
  for (int t = -behind; t < ahead; t++) {
    summation->work[t < 0 ? length + t : t] = conjugate(summation->chirp[t < 0 ? -t : t]) * (1.0 / length);
  }
  return fft(length, summation->work, summation->response);
}

bool create_summation(Summation *summation, int highest, int columns, int period, double step) {
  const int count = period > 0 && period < columns ? period : columns;
  // The chirp transform costs two FFTs of about this length, so it wins on a window of a much longer circle.
  if (period > 3 * (count + 2 * highest)) period = 0;
  const bool is_chirp = period == 0 || !is_fast_length(period);
  const int terms = is_chirp && (period == 0 || period > 2 * highest) ? 2 * highest + 1 : period;
  const int length = is_chirp ? smooth_length(count + terms - 1) : period;
  Complex *memory = allocate((size_t)(is_chirp ? 5 : 2) * (size_t)length * sizeof(Complex));
  *summation = (Summation){.terms = terms, .count = count, .spectrum = memory, .length = length};
  if (!memory) return false;
  summation->values = memory + length;
  if (!is_chirp) return true;
  summation->chirp = summation->values + length;
  summation->response = summation->chirp + length;
  summation->work = summation->response + length;
  return prepare_chirp(summation, period, step);
}

void destroy_summation(Summation *summation) {
  release(summation->spectrum);
  summation->spectrum = NULL;
}

// From `work` to `values`. The second FFT is a backward one, as it reads its input in reverse.
HOT_LOOP static bool convolve(const Summation *summation, bool is_transposed) {
  const int length = summation->length;
  Complex *work = summation->work, *values = summation->values;
  const Complex *response = summation->response;
  if (!fft(length, work, values)) return false;
  work[0] = complex_product(values[0], response[0]);
  for (int k = 1; k < length; k++)
    work[length - k] = complex_product(values[k], response[is_transposed ? length - k : k]);
  return fft(length, work, values);
}

static void multiply(Complex *products, const Complex *factors, const Complex *chirp, int count) {
  for (int k = 0; k < count; k++) products[k] = complex_product(factors[k], chirp[k]);
}

// Moves the frequencies from one array to another, which may have another length, and multiplies them by the chirp.
static void move_frequencies(const Summation *summation, Complex *to, int to_length, const Complex *from,
                             int from_length) {
  multiply(to, from, summation->chirp, summation->terms / 2 + 1);
  for (int k = 1; 2 * k < summation->terms; k++)
    to[to_length - k] = complex_product(from[from_length - k], summation->chirp[k]);
}

bool sum_series(const Summation *summation) {
  if (!summation->chirp) return fft(summation->length, summation->spectrum, summation->values);
  clear_complex(summation->work, summation->length);
  move_frequencies(summation, summation->work, summation->length, summation->spectrum, summation->terms);
  if (!convolve(summation, false)) return false;
  multiply(summation->values, summation->values, summation->chirp, summation->count);
  return true;
}

bool sum_values(const Summation *summation) {
  Complex *input = summation->chirp ? summation->work : summation->values;
  clear_complex(input + summation->count, summation->length - summation->count);
  if (!summation->chirp) return fft(summation->length, input, summation->spectrum);
  multiply(input, summation->values, summation->chirp, summation->count);
  if (!convolve(summation, true)) return false;
  move_frequencies(summation, summation->spectrum, summation->terms, summation->values, summation->length);
  return true;
}
