// Drives every kernel with arrays of exactly the documented size, so that the sanitizers see any access outside
// them, and compares the results with direct sums in long double.
#include <math.h>
#include <stdlib.h>

#include "check.h"
#include "fourier/fft.h"
#include "tesseral.h"

// Only some of FFTW's solvers are linked, and every length must still have a plan.
static void test_fft(int length) {
  Complex *input = (Complex *)random_values(2 * (size_t)length), *output = (Complex *)random_values(2 * (size_t)length);
  const int k = length * 3 / 7;
  long double real = 0, imaginary = 0;
  for (int j = 0; j < length; j++) {
    const long double angle = -2 * PI * ((int64_t)j * k % length) / length;
    real += input[j][0] * cosl(angle) - input[j][1] * sinl(angle);
    imaginary += input[j][0] * sinl(angle) + input[j][1] * cosl(angle);
  }
  const bool is_done = fft(length, input, output);
  expect_close("FFT", length, is_done ? (double)hypotl(output[k][0] - real, output[k][1] - imaginary) : 1,
               1e-14 * sqrt(length));
  free(input);
  free(output);
}

// The series at one point by the textbook recurrence. The range of long double spares it an extended exponent.
static long double direct_sum(int lmax, const double *coefficients, long double x, long double s, long double ratio,
                              long double degrees) {
  long double sum = 0, sectorial = ratio;
  for (int m = 0; m <= lmax; m++) {
    if (m > 0) sectorial *= ratio * s * sqrtl((m == 1 ? 2 : 1) * (2 * m + 1.0L) / (2 * m));
    const long double cosine = cosl(m * degrees * PI / 180), sine = sinl(m * degrees * PI / 180);
    long double before = 0, value = sectorial, last_factor = 1;
    for (int l = m; l <= lmax; l++, coefficients += 2) {
      sum += value * (coefficients[0] * cosine + coefficients[1] * sine);
      const long double factor = sqrtl((4.0L * (l + 1) * (l + 1) - 1) / ((l + 1 - m) * (l + 1.0L + m)));
      const long double after = factor * ratio * (x * value - ratio * before / last_factor);
      before = value, value = after, last_factor = factor;
    }
  }
  return sum;
}

typedef struct {
  int lmax, pair_count, columns, period, flags;
  double step;
} Case;

static RingPair *make_pairs(Case test) {
  RingPair *pairs = malloc((size_t)test.pair_count * sizeof *pairs);
  for (int index = 0; index < test.pair_count; index++) {
    const double latitude = (double)(PI / 2) * (index + 1) / test.pair_count;
    pairs[index] = (RingPair){sin(latitude),
                              cos(latitude),
                              test.flags ? 1 + 0.003 * sin(latitude) : 1,
                              1,
                              test.columns,
                              test.period,
                              -17.3,
                              test.step,
                              0,
                              0};
  }
  return pairs;
}

static void run_legendre(Case test, bool is_analysis, const RingPair *pairs, double *coefficients,
                         Amplitudes *amplitudes) {
  double *factors = malloc((size_t)(test.lmax + 1) * sizeof *factors);
  for (int l = 0; l <= test.lmax; l++) factors[l] = 1;
  for (int first = 0, orders = test.lmax + 1; first < orders; first += 32) {
    const int end = first + 32 < orders ? first + 32 : orders;
    double *block = coefficients + first * (2 * test.lmax + 3 - first);
    Amplitudes *cells = amplitudes + first * GROUP_SIZE;
    const Status status =
        is_analysis ? legendre_analyze(pairs, test.pair_count, test.lmax, first, end, 0, factors, block, cells, orders)
                    : legendre_synthesize(pairs, test.pair_count, test.lmax, first, end, test.flags, factors, block,
                                          cells, orders);
    if (status != STATUS_OK) abort();
  }
  free(factors);
}

static void run_fourier(Case test, bool is_analysis, const RingPair *pairs, Amplitudes *amplitudes, double *rows) {
  for (int first = 0; first < test.pair_count; first += GROUP_SIZE) {
    const int count = test.pair_count - first < GROUP_SIZE ? test.pair_count - first : GROUP_SIZE;
    Amplitudes *cells = amplitudes + first * (test.lmax + 1);
    double *own = rows + 2 * first * test.columns;
    const Status status = is_analysis ? fourier_analyze(pairs + first, count, test.lmax, cells, own)
                                      : fourier_synthesize(pairs + first, count, test.lmax, cells, own);
    if (status != STATUS_OK) abort();
  }
}

static long double dot(const double *left, const double *right, size_t count) {
  long double sum = 0;
  for (size_t index = 0; index < count; index++) sum += (long double)left[index] * right[index];
  return sum;
}

static void test_transform(Case test) {
  const size_t orders = (size_t)test.lmax + 1, coefficient_count = orders * (orders + 1);
  const size_t value_count = 2 * (size_t)test.pair_count * (size_t)test.columns;
  const size_t groups = ((size_t)test.pair_count + GROUP_SIZE - 1) / GROUP_SIZE;
  const double tolerance = 4e-15 * (double)(orders * orders) * (test.flags ? pow(1.003, test.lmax) : 1);
  RingPair *pairs = make_pairs(test);
  Amplitudes *amplitudes = malloc(groups * orders * GROUP_SIZE * sizeof *amplitudes);
  double *coefficients = random_values(coefficient_count), *rows = random_values(value_count);
  double *at_origin = calloc((size_t)test.pair_count, sizeof *at_origin);

  run_legendre(test, false, pairs, coefficients, amplitudes);
  run_fourier(test, false, pairs, amplitudes, rows);
  points_add_orders(pairs, test.pair_count, 0, test.lmax + 1, amplitudes, test.lmax + 1, at_origin);
  double error = 0;
  for (int ring = 2 * test.pair_count - 1; ring >= 0; ring -= 1 + test.pair_count / 8 * 2) {
    const RingPair *pair = pairs + ring / 2;
    const int column = (test.columns - 1 + 5 * (2 * test.pair_count - 1 - ring)) % test.columns;
    const long double step = test.period ? 360.0L / test.period : test.step;
    const long double colatitude = atan2l(pair->sine, ring % 2 ? -pair->cosine : pair->cosine);
    error = worst(error, rows[ring * test.columns + column] - direct_sum(test.lmax, coefficients, cosl(colatitude),
                                                                         sinl(colatitude), pair->radius_ratio,
                                                                         pair->origin + column * step));
    error = worst(error, at_origin[ring / 2] - rows[ring / 2 * 2 * test.columns]);
  }
  expect_close("synthesis", test.lmax, error, tolerance);

  // With unit weights analysis is the transpose of synthesis: ⟨Sc, f⟩ = ⟨c, Af⟩.
  if (test.period == test.columns && !test.flags) {
    double *field = random_values(value_count), *analysed = random_values(coefficient_count);
    run_fourier(test, true, pairs, amplitudes, field);
    run_legendre(test, true, pairs, analysed, amplitudes);
    const long double difference = dot(rows, field, value_count) - dot(coefficients, analysed, coefficient_count);
    expect_close("analysis", test.lmax, worst(0, difference), tolerance * sqrt((double)value_count));
    free(field);
    free(analysed);
  }
  free(pairs), free(amplitudes), free(coefficients), free(rows), free(at_origin);
}

TEST(transforms) {
  for (int length = 1; length <= 1200; length++) test_fft(length);
  const int awkward[] = {4382, 10007, 11082, 21602, 179 * 181, 2 * 2 * 2 * 17 * 19 * 23};
  for (size_t index = 0; index < sizeof awkward / sizeof *awkward; index++) test_fft(awkward[index]);

  for (int lmax = 0; lmax <= 40; lmax++) {
    const int pair_count = 1 + lmax * 7 % 19, columns = 1 + lmax * 5 % 90;
    test_transform((Case){lmax, pair_count, columns, columns, 0, 360.0 / columns});
    test_transform((Case){lmax, pair_count, columns + 1, columns, FLAG_RADIAL, 360.0 / columns});
    test_transform((Case){lmax, pair_count, columns, 0, 0, 0.7});
  }
  test_transform((Case){100, 601, 64, 64, 0, 360.0 / 64});  // several bands in each zone
  test_transform((Case){1100, 21, 30, 30, 0, 12});          // the extended exponent
  test_transform((Case){1100, 9, 7, 360000, FLAG_RADIAL, 0.001});
}
