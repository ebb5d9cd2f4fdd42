#include "fourier/circle.h"

#include "fourier/fft.h"

// Neighbouring rings nearly always have the same longitudes, so one set of tables is kept.
static Circle current;

static bool prepare_chirp(Circle *circle) {
  const int length = circle->length, span = circle->columns + circle->mmax;
  memset(circle->input, 0, (size_t)length * sizeof(Complex));
  for (int t = 0; t < span; t++) {
    circle->chirp[t] = phase_factor(-0.5 * t * t, circle->step);
    circle->input[t] = conjugate(circle->chirp[t]) / (double)length;
    if (t > 0 && t <= circle->mmax) circle->input[length - t] = circle->input[t];
  }
  return fft(length, circle->input, circle->response);
}

static bool prepare(Circle *circle) {
  // The chirp transform costs two FFTs of this length.
  const int convolution = circle->columns + 2 * circle->mmax;
  circle->is_chirp = circle->period == 0 || circle->period > 3 * convolution;
  circle->length = circle->is_chirp ? smooth_length(convolution) : circle->period;
  const size_t length = (size_t)circle->length, orders = (size_t)circle->mmax + 1;
  circle->input = allocate(((circle->is_chirp ? 4 : 2) * length + orders) * sizeof(Complex));
  if (!circle->input) return false;
  circle->output = circle->input + length;
  circle->phases = circle->output + length;
  for (int order = 0; order <= circle->mmax; order++) circle->phases[order] = phase_factor(-order, circle->origin);
  if (!circle->is_chirp) return true;
  circle->chirp = circle->phases + orders;
  circle->response = circle->chirp + length;
  return prepare_chirp(circle);
}

Circle *find_circle(const RingPair *pair, int mmax) {
  if (current.mmax == mmax && current.columns == pair->columns && current.period == pair->period &&
      current.origin == pair->origin && current.step == pair->step) {
    return &current;
  }
  release(current.input);
  current = (Circle){.mmax = mmax,
                     .columns = (int)pair->columns,
                     .period = (int)pair->period,
                     .origin = pair->origin,
                     .step = pair->step};
  if (prepare(&current)) return &current;
  current.columns = 0;  // matches no ring
  return NULL;
}

bool sum_series(Circle *circle) {
  const int length = circle->length;
  Complex *input = circle->input, *output = circle->output;
  if (!circle->is_chirp) return fft(length, input, output);

  for (int order = 1; order <= circle->mmax; order++) {
    input[order] = complex_product(input[order], circle->chirp[order]);
    input[length - order] = complex_product(input[length - order], circle->chirp[order]);
  }
  if (!fft(length, input, output)) return false;
  for (int k = 0; k < length; k++) input[k == 0 ? 0 : length - k] = complex_product(output[k], circle->response[k]);
  if (!fft(length, input, output)) return false;
  for (int column = 0; column < circle->columns; column++) {
    output[column] = complex_product(output[column], circle->chirp[column]);
  }
  return true;
}
