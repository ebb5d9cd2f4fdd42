// Drives every kernel with arrays of exactly the documented size, so that the sanitizers see any access outside
// them, and compares the results with direct sums in long double.
#include <math.h>
#include <stdlib.h>

#include "check.h"
#include "fourier/fft.h"
#include "tesseral.h"

// Only some of FFTW's solvers are linked, and every fast length must still have a plan.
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
  int spin, further_components;
  enum { DIRECT, RESAMPLED, INTEGRATED } route;
} Case;

static RingPair *make_pairs(Case test) {
  RingPair *pairs = malloc((size_t)test.pair_count * sizeof *pairs);
  for (int index = 0; index < test.pair_count; index++) {
    const double latitude = (double)(PI / 2) * (index + (test.route ? 0.5 : 1)) / test.pair_count;
    pairs[index] = (RingPair){sin(latitude),
                              fabs(cos(latitude)),
                              test.flags & FLAG_RADIAL ? 1 + 0.003 * sin(latitude) : 1,
                              1,
                              test.columns,
                              test.columns,
                              test.period,
                              -17.3,
                              test.step,
                              0,
                              0};
  }
  return pairs;
}

static Block block_of(Case test, int first, int end) {
  const int orders = test.lmax + 1, groups = (test.pair_count + GROUP_SIZE - 1) / GROUP_SIZE;
  return (Block){test.lmax,   test.spin, test.flags,     1 + test.further_components, first, 1,
                 end - first, orders,    groups * orders};
}

// One component is laid out alike in one block and in many.
static void run_legendre(Case test, bool is_analysis, const RingPair *pairs, double *coefficients,
                         Amplitudes *amplitudes) {
  const int orders = test.lmax + 1, size = test.further_components ? orders : 32;
  double *factors = malloc((size_t)orders * sizeof *factors);
  Meridian *meridian = malloc(sizeof *meridian + (size_t)orders * sizeof *factors);
  *meridian = (Meridian){4 * test.pair_count, 0.5, test.route == INTEGRATED, test.lmax, 0, 0, 1, true};
  for (int l = 0; l <= test.lmax; l++) factors[l] = meridian->filter[l] = 1;
  for (int first = 0; first < orders; first += size) {
    const Block block = block_of(test, first, first + size < orders ? first + size : orders);
    double *own = coefficients + first * (2 * test.lmax + 3 - first);
    Amplitudes *cells = amplitudes + first * GROUP_SIZE;
    const int count = test.pair_count;
    const Status status = test.route
                              ? (is_analysis ? meridian_analyze(&block, pairs, count, factors, own, cells, meridian)
                                             : meridian_synthesize(&block, pairs, count, factors, own, cells, meridian))
                              : (is_analysis ? legendre_analyze(&block, pairs, count, factors, own, cells)
                                             : legendre_synthesize(&block, pairs, count, factors, own, cells));
    if (status != STATUS_OK) abort();
  }
  free(factors), free(meridian);
}

static void run_fourier(Case test, bool is_analysis, const RingPair *pairs, Amplitudes *amplitudes, double *rows) {
  const Block block = block_of(test, 0, test.lmax + 1);
  for (int component = 0; component < block.component_count; component++) {
    for (int first = 0; first < test.pair_count; first += GROUP_SIZE) {
      const int count = test.pair_count - first < GROUP_SIZE ? test.pair_count - first : GROUP_SIZE;
      Amplitudes *cells = amplitudes + amplitude_index(&block, component, first);
      double *own = rows + 2 * (component * test.pair_count + first) * test.columns;
      const Status status = is_analysis ? fourier_analyze(pairs + first, count, test.lmax, cells, own)
                                        : fourier_synthesize(pairs + first, count, test.lmax, cells, own);
      if (status != STATUS_OK) abort();
    }
  }
}

static long double dot(const double *left, const double *right, size_t count) {
  long double sum = 0;
  for (size_t index = 0; index < count; index++) sum += (long double)left[index] * right[index];
  return sum;
}

static void test_transform(Case test) {
  const size_t orders = (size_t)test.lmax + 1, components = 1 + (size_t)test.further_components;
  const size_t coefficient_count = components * orders * (orders + 1);
  const size_t value_count = 2 * components * (size_t)test.pair_count * (size_t)test.columns;
  const size_t groups = ((size_t)test.pair_count + GROUP_SIZE - 1) / GROUP_SIZE;
  const double tolerance = test.flags & FLAG_FLOAT32
                               ? 3e-6 * (double)orders
                               : 4e-15 * (double)(orders * orders) * (test.flags ? pow(1.003, test.lmax) : 1);
  RingPair *pairs = make_pairs(test);
  Amplitudes *amplitudes = malloc(components * groups * orders * GROUP_SIZE * sizeof *amplitudes);
  double *coefficients = random_values(coefficient_count), *rows = random_values(value_count);
  double *at_origin = calloc(components * (size_t)test.pair_count, sizeof *at_origin);

  run_legendre(test, false, pairs, coefficients, amplitudes);
  run_fourier(test, false, pairs, amplitudes, rows);
  const Block all = block_of(test, 0, test.lmax + 1);
  points_add_orders(&all, pairs, test.pair_count, amplitudes, at_origin);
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
  if (!test.spin && test.route != INTEGRATED) expect_close("synthesis", test.lmax, error, tolerance);

  // Analysis is the transpose of synthesis: ⟨Sc, f⟩ = ⟨c, Af⟩.
  {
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
  for (int length = 1; length <= 25000; length++) {
    if (is_fast_length(length)) test_fft(length);
  }
  const int long_lengths[] = {1 << 19, 531441, 390625, 823543, 11 << 15, 13 * 78125};
  for (size_t index = 0; index < sizeof long_lengths / sizeof *long_lengths; index++) test_fft(long_lengths[index]);
  for (int lmax = 0; lmax <= 40; lmax++) {
    const int pairs = 1 + lmax * 7 % 19, columns = 1 + lmax * 5 % 90, dense = lmax / 2 + 1 + lmax % 5;
    const double step = 360.0 / columns;
    test_transform((Case){lmax, pairs, columns, columns, 0, step, 0, lmax % 4, DIRECT});
    test_transform((Case){lmax, pairs, columns + 1, columns, FLAG_RADIAL, step, 0, lmax % 16, DIRECT});
    test_transform((Case){lmax, pairs, columns, 0, 0, 0.7, 0, 0, DIRECT});
    test_transform((Case){lmax, pairs, columns, columns, FLAG_FLOAT32, step, 0, lmax % 4, DIRECT});
    test_transform((Case){lmax, dense, columns, columns, 0, step, 0, lmax % 2, RESAMPLED});
    test_transform((Case){lmax, dense, columns, columns, 0, step, 0, 0, INTEGRATED});
    if (lmax > 0)
      test_transform(
          (Case){lmax, dense, columns, columns, 0, step, 1 + lmax * 3 % 7 % lmax, 1 + lmax % 2 * 2, lmax % 3});
  }
  // Several bands in each zone, and then the extended exponent.
  test_transform((Case){100, 701, 64, 64, 0, 360.0 / 64, 0, 0, DIRECT});
  test_transform((Case){100, 701, 17, 17, 0, 360.0 / 17, 2, 3, DIRECT});
  test_transform((Case){100, 1283, 4, 4, FLAG_FLOAT32, 90, 0, 0, DIRECT});
  test_transform((Case){910, 9, 4, 4, FLAG_FLOAT32, 90, 0, 3, DIRECT});
  test_transform((Case){1100, 21, 30, 30, 0, 12, 0, 0, DIRECT});
  test_transform((Case){1100, 5, 30, 30, 0, 12, 1000, 1, DIRECT});
  test_transform((Case){1100, 9, 7, 360000, FLAG_RADIAL, 0.001, 0, 0, DIRECT});
}
