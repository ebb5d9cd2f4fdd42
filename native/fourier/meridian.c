// Continued over the poles, the amplitude of order m is a Fourier series in θ of degree lmax, even or odd as m + s is.
// So the Legendre stage need only run on lmax + 2 equally spaced rings, and FFTs give any other such rings. The
// transpose, with a multiplication by |sin θ| on the way, is an analysis that needs only about lmax rings
// (Huffenberger and Wandelt 2010; Reinecke, Belkner and Carron 2023). An even and an odd order share each FFT.
// On an ellipsoid the same holds for the geodetic colatitude, to rounding, with a few more frequencies.
#include "fourier/fft.h"
#include "fourier/summation.h"
#include "tesseral.h"

// A ring on a meridian circle, and its continuation over the poles.
typedef struct {
  int place, mirror;
  int offset;     // of its amplitudes, in complex numbers
  double weight;  // 0 if the ring is absent
} Node;

// Rings on a meridian circle, with their amplitudes.
typedef struct {
  const RingPair *pairs;
  int pair_count;
  Block block;
  Amplitudes *amplitudes;
  int length;
  bool is_shifted;
  bool interpolates;  // a ring stands for itself and its continuation, so a pole counts half; else all count half
  Node *nodes;        // the northern and the southern ring of each pair
  Summation summation;
} Circle;

typedef struct {
  Circle inner, outer;  // that of the Legendre stage, and the grid's
  const Meridian *meridian;
  int lmax, highest;  // the degrees of the inner and the outer series
  int length;         // of the arrays below, which hold frequency k at k mod length
  Complex *series, *work, *response;
  Complex *phases;  // exp(−ik·θ_0), for the first outer ring
} Resampler;

static bool create_circle(Circle *circle, int highest) {
  const int length = circle->length;
  Node *node = circle->nodes = allocate(2 * (size_t)circle->pair_count * sizeof *node);
  if (!node) return false;
  for (int index = 0; index < circle->pair_count; index++) {
    const RingPair *pair = circle->pairs + index;
    const double turns = atan2(pair->sine, pair->cosine) / (2 * 3.14159265358979323846);
    for (int side = 0; side < 2; side++, node++) {
      const bool is_absent = (side ? pair->south : pair->north) < 0;
      const int place = is_absent ? 0 : (int)rint((side ? 0.5 - turns : turns) * length - 0.5 * circle->is_shifted);
      const int mirror = circle->is_shifted ? length - 1 - place : place == 0 ? 0 : length - place;
      const double weight = is_absent ? 0 : circle->interpolates && mirror != place ? 1 : 0.5;
      *node = (Node){place, mirror, 2 * (int)amplitude_index(&circle->block, 0, index) + side, weight};
    }
  }
  return create_summation(&circle->summation, highest, length, length, 360.0 / length);
}

// Two orders of opposite parity, which share an FFT. A lone order is both, with a second factor of 0.
typedef struct {
  int component, indices[2];
  double parity;  // of the first, by which it continues over the poles
  double factors[2];
} Couple;

static inline Complex *amplitudes_of(const Circle *circle, const Couple *couple, int member) {
  const size_t start = amplitude_index(&circle->block, couple->component, 0);
  return (Complex *)(circle->amplitudes + start + couple->indices[member] * GROUP_SIZE);
}

HOT_LOOP static void put_on_circle(const Circle *circle, const Couple *couple) {
  const Complex *first = amplitudes_of(circle, couple, 0), *second = amplitudes_of(circle, couple, 1);
  const double parity = couple->parity, first_factor = couple->factors[0], second_factor = couple->factors[1];
  Complex *values = circle->summation.values;
  clear_complex(values, circle->length);
  for (const Node *node = circle->nodes, *end = node + 2 * circle->pair_count; node != end; node++) {
    const Node own = *node;
    const Complex one = first_factor * first[own.offset], other = second_factor * second[own.offset];
    values[own.place] += own.weight * (one + other);
    values[own.mirror] += own.weight * parity * (one - other);
  }
}

HOT_LOOP static void take_from_circle(const Circle *circle, const Couple *couple) {
  Complex *first = amplitudes_of(circle, couple, 0), *second = amplitudes_of(circle, couple, 1);
  const double parity = couple->parity;
  const Complex *values = circle->summation.values;
  for (const Node *node = circle->nodes, *end = node + 2 * circle->pair_count; node != end; node++) {
    const Node own = *node;
    const Complex here = values[own.place], opposite = parity * values[own.mirror];
    second[own.offset] = own.weight * (here - opposite);
    first[own.offset] = own.weight * (here + opposite);
  }
  // The Legendre stage reads whole vectors.
  if (circle->pair_count % LANES) {
    const size_t spare = 2 * amplitude_index(&circle->block, 0, circle->pair_count);
    first[spare] = first[spare + 1] = second[spare] = second[spare + 1] = splat(0);
  }
}

// Multiplies by (π/2)|sin θ|, whose Fourier coefficients are 1/(1 − k²) for even k.
static bool multiply_by_sine(const Resampler *resampler) {
  const int length = resampler->length;
  if (!fft(length, resampler->series, resampler->work)) return false;
  for (int k = 0; k < length; k++)
    resampler->series[k ? length - k : 0] = resampler->work[k] * resampler->response[k][0];
  if (!fft(length, resampler->series, resampler->work)) return false;
  memcpy(resampler->series, resampler->work, (size_t)length * sizeof(Complex));
  return true;
}

// An array of frequencies, which holds k at k mod length.
typedef struct {
  Complex *at;
  int length;
} Spectrum;

// Between the series and the spectrum of the inner circle, where frequency k of the series is −k.
HOT_LOOP static void move_inner(const Resampler *resampler, Spectrum to, Spectrum from) {
  const double *filter = resampler->meridian->is_filtered ? resampler->meridian->filter : NULL;
  const double scale = 1.0 / resampler->inner.length;
  clear_complex(to.at, to.length);
  to.at[0] = from.at[0] * (filter ? scale * filter[0] : scale);
  for (int k = 1, end = resampler->lmax; k <= end; k++) {
    const double factor = filter ? scale * filter[k] : scale;
    to.at[k] = factor * from.at[from.length - k];
    to.at[to.length - k] = factor * from.at[k];
  }
}

// Between the series and the spectrum of the outer circle, whose last frequency can be its own negative.
HOT_LOOP static void move_outer(const Resampler *resampler, Spectrum to, Spectrum from) {
  const Complex *phases = resampler->phases;
  clear_complex(to.at, to.length);
  to.at[0] = complex_product(phases[0], from.at[0]);
  for (int k = 1, end = resampler->highest; k <= end; k++) {
    const Complex real = first_lanes(phases[k], phases[k]), imaginary = second_lanes(phases[k], phases[k]);
    const Complex up = from.at[k], down = from.at[from.length - k];
    to.at[k] = real * up + imaginary * times_i(up);
    to.at[to.length - k] += real * down - imaginary * times_i(down);
  }
}

// `count` orders from `index` on: one, or two of opposite parity.
static bool resample_orders(const Resampler *resampler, bool is_outward, int component, int index, int count) {
  const Circle *from = is_outward ? &resampler->inner : &resampler->outer,
               *to = is_outward ? &resampler->outer : &resampler->inner;
  const Block *block = &from->block;
  const int order = block->first_order + index * block->order_step;
  Couple couple = {component, {index, index + count - 1}, (order + block->spin) % 2 ? -1 : 1, {1, count - 1}};
  for (int member = 0; resampler->meridian->is_filtered && member < count; member++)
    couple.factors[member] = resampler->meridian->filter[order + member * block->order_step];

  const Spectrum series = {resampler->series, resampler->length};
  put_on_circle(from, &couple);
  if (!sum_values(&from->summation)) return false;
  (is_outward ? move_inner : move_outer)(resampler, series,
                                         (Spectrum){from->summation.spectrum, from->summation.terms});
  if (resampler->meridian->integrates && !multiply_by_sine(resampler)) return false;
  (is_outward ? move_outer : move_inner)(resampler, (Spectrum){to->summation.spectrum, to->summation.terms}, series);
  if (!sum_series(&to->summation)) return false;
  take_from_circle(to, &couple);
  return true;
}

static Status resample(const Resampler *resampler, bool is_outward) {
  const Block *block = &resampler->outer.block;
  const int together = block->order_step % 2 ? 2 : 1;
  for (int component = 0; component < block->component_count; component++) {
    for (int index = 0; index < block->order_count; index += together) {
      const int count = index + together <= block->order_count ? together : 1;
      if (!resample_orders(resampler, is_outward, component, index, count)) return STATUS_OUT_OF_MEMORY;
    }
  }
  return STATUS_OK;
}

// The ring at a geodetic colatitude.
static RingPair ring_at(const Meridian *meridian, double cosine, double sine) {
  const double squared = meridian->eccentricity_squared, height = meridian->height;
  if (squared == 0)
    return (RingPair){.cosine = cosine, .sine = sine, .radius_ratio = meridian->reference_radius / (1 + height)};
  const double prime_vertical = 1 / sqrt(1 - squared * cosine * cosine);
  const double along_axis = (prime_vertical * (1 - squared) + height) * cosine,
               from_axis = (prime_vertical + height) * sine;
  const double radius = sqrt(along_axis * along_axis + from_axis * from_axis);
  return (RingPair){
      .cosine = along_axis / radius, .sine = from_axis / radius, .radius_ratio = meridian->reference_radius / radius};
}

// Rings with both poles, from the equator outwards. Their number is odd, so that the first is the equator itself.
static bool create_inner_circle(Circle *circle, const Block *block, const Meridian *meridian) {
  const int degree = (int)meridian->degree, quarter = smooth_length(degree / 2 + 1), groups = quarter / GROUP_SIZE + 1;
  RingPair *pairs = allocate((size_t)(quarter + 1) * sizeof *pairs);
  *circle =
      (Circle){.pairs = pairs, .pair_count = quarter + 1, .block = *block, .length = 4 * quarter, .interpolates = true};
  circle->block.group_stride = block->order_count;
  circle->block.component_stride = groups * block->order_count;
  circle->amplitudes = allocate(amplitude_index(&circle->block, block->component_count, 0) * sizeof(Amplitudes));
  if (!pairs || !circle->amplitudes) return false;
  for (int index = 0; index <= quarter; index++) {
    const bool is_polar = 2 * index > quarter;
    const Complex small = phase_factor(is_polar ? quarter - index : index, 90.0 / quarter);
    pairs[index] = (RingPair){.cosine = small[!is_polar], .sine = small[is_polar], .south = index ? 0 : -1};
  }
  if (!create_circle(circle, degree)) return false;
  for (RingPair *pair = pairs; pair <= pairs + quarter; pair++) *pair = ring_at(meridian, pair->cosine, pair->sine);
  return true;
}

static bool create_resampler(Resampler *resampler, const Block *block, const RingPair *pairs, int pair_count,
                             const Amplitudes *amplitudes, const Meridian *meridian) {
  const int outer_length = (int)meridian->length, lmax = (int)meridian->degree;
  const int highest = meridian->integrates ? outer_length / 2 : lmax;
  const int length = meridian->integrates ? smooth_length(2 * (highest + lmax) + 1) : 2 * lmax + 1;
  *resampler = (Resampler){
      .outer =
          {pairs, pair_count, *block, (Amplitudes *)amplitudes, outer_length, meridian->shift != 0, false, NULL, {0}},
      .meridian = meridian,
      .lmax = lmax,
      .highest = highest,
      .length = length};
  resampler->series = allocate(4 * (size_t)length * sizeof(Complex));
  if (!resampler->series || !create_inner_circle(&resampler->inner, block, meridian) ||
      !create_circle(&resampler->outer, highest))
    return false;
  resampler->work = resampler->series + length;
  resampler->response = resampler->work + length;
  resampler->phases = resampler->response + length;
  fill_phases(resampler->phases, highest + 1, -360 * meridian->shift / outer_length);
  if (!meridian->integrates) return true;
  // The interpolant of an even number of values shares its last frequency between k and −k.
  if (2 * highest == outer_length) resampler->phases[highest] *= 0.5;
  for (int index = 0; index < length; index++) {
    const int k = 2 * index < length ? index : length - index;
    resampler->work[index] = (Complex){k % 2 ? 0 : 1 / ((1 - (double)k * k) * length), 0};
  }
  return fft(length, resampler->work, resampler->response);
}

static void destroy_resampler(Resampler *resampler) {
  release(resampler->series);
  release((void *)resampler->inner.pairs);
  release(resampler->inner.amplitudes);
  release(resampler->inner.nodes);
  release(resampler->outer.nodes);
  destroy_summation(&resampler->inner.summation);
  destroy_summation(&resampler->outer.summation);
}

Status meridian_synthesize(const Block *block, const RingPair *pairs, int pair_count, const double *degree_factors,
                           const double *coefficients, Amplitudes *amplitudes, const Meridian *meridian) {
  Resampler resampler;
  const Circle *inner = &resampler.inner;
  Status status =
      create_resampler(&resampler, block, pairs, pair_count, amplitudes, meridian) ? STATUS_OK : STATUS_OUT_OF_MEMORY;
  if (!status)
    status = legendre_synthesize(&inner->block, inner->pairs, inner->pair_count, degree_factors, coefficients,
                                 inner->amplitudes);
  if (!status) status = resample(&resampler, true);
  destroy_resampler(&resampler);
  return status;
}

Status meridian_analyze(const Block *block, const RingPair *pairs, int pair_count, const double *degree_factors,
                        double *coefficients, const Amplitudes *amplitudes, const Meridian *meridian) {
  Resampler resampler;
  const Circle *inner = &resampler.inner;
  Status status =
      create_resampler(&resampler, block, pairs, pair_count, amplitudes, meridian) ? STATUS_OK : STATUS_OUT_OF_MEMORY;
  if (!status) status = resample(&resampler, false);
  if (!status)
    status = legendre_analyze(&inner->block, inner->pairs, inner->pair_count, degree_factors, coefficients,
                              inner->amplitudes);
  destroy_resampler(&resampler);
  return status;
}
