// Continued over the poles, the amplitude of order m is a Fourier series in θ of degree lmax, even or odd as m + s is.
// So the Legendre stage need only run on lmax + 2 equally spaced rings, and FFTs give any other such rings. The
// transpose, with a multiplication by |sin θ| on the way, is an analysis that needs only about lmax rings
// (Huffenberger and Wandelt 2010; Reinecke, Belkner and Carron 2023). An even and an odd order share each FFT.
#include "fourier/fft.h"
#include "fourier/summation.h"
#include "tesseral.h"

// Rings on a meridian circle, with their amplitudes.
typedef struct {
  const RingPair *pairs;
  int pair_count;
  Block block;
  Amplitudes *amplitudes;
  int length;
  bool is_shifted;
  bool interpolates;  // a ring stands for itself and its continuation, so a pole counts half; else all count half
  int (*places)[2];   // on the circle, of the northern and the southern ring; −1 if it is absent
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
  circle->places = allocate((size_t)circle->pair_count * sizeof *circle->places);
  if (!circle->places) return false;
  for (int index = 0; index < circle->pair_count; index++) {
    const RingPair *pair = circle->pairs + index;
    const double turns = atan2(pair->sine, pair->cosine) / (2 * 3.14159265358979323846),
                 shift = 0.5 * circle->is_shifted;
    circle->places[index][0] = pair->north < 0 ? -1 : (int)rint(turns * circle->length - shift);
    circle->places[index][1] = pair->south < 0 ? -1 : (int)rint((0.5 - turns) * circle->length - shift);
  }
  return create_summation(&circle->summation, highest, circle->length, circle->length, 360.0 / circle->length);
}

// Between the amplitudes of one order and the values on the circle, which `parity` continues over the poles.
HOT_LOOP static void exchange(const Circle *circle, int component, int index, double parity, double factor,
                              bool is_to_circle) {
  const Block block = circle->block;
  Amplitudes *amplitudes = circle->amplitudes + index * GROUP_SIZE;
  Complex *values = circle->summation.values;
  for (int pair = 0; pair < circle->pair_count; pair++) {
    Amplitudes *own = amplitudes + amplitude_index(&block, component, pair);
    UNROLLED for (int side = 0; side < 2; side++) {
      double *amplitude = side ? own->south : own->north;
      const int place = circle->places[pair][side];
      if (place < 0) {
        if (!is_to_circle) store(amplitude, splat(0));
        continue;
      }
      const int mirror = circle->is_shifted ? circle->length - 1 - place : place == 0 ? 0 : circle->length - place;
      const double weight = circle->interpolates && mirror != place ? factor : 0.5 * factor;
      if (is_to_circle) {
        const Complex value = weight * load(amplitude);
        values[place] += value;
        values[mirror] += parity * value;
      } else {
        store(amplitude, weight * (values[place] + parity * values[mirror]));
      }
    }
  }
  // The Legendre stage reads whole vectors.
  if (!is_to_circle && circle->pair_count % LANES) {
    amplitudes[amplitude_index(&block, component, circle->pair_count)] = (Amplitudes){0};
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

static inline int wrap(int frequency, int length) { return frequency < 0 ? frequency + length : frequency; }

// Between the series and the spectrum of the inner circle, where frequency k of the series is −k.
HOT_LOOP static void exchange_inner(const Resampler *resampler, bool is_to_series) {
  const Summation *summation = &resampler->inner.summation;
  const double *filter = resampler->meridian->is_filtered ? resampler->meridian->filter : NULL;
  const double scale = 1.0 / resampler->inner.length;
  for (int k = -resampler->lmax; k <= resampler->lmax; k++) {
    Complex *in_series = resampler->series + wrap(k, resampler->length),
            *in_spectrum = summation->spectrum + wrap(-k, summation->terms);
    *(is_to_series ? in_series : in_spectrum) =
        *(is_to_series ? in_spectrum : in_series) * (filter ? scale * filter[k < 0 ? -k : k] : scale);
  }
}

HOT_LOOP static void exchange_outer(const Resampler *resampler, bool is_to_series) {
  const Summation *summation = &resampler->outer.summation;
  for (int k = -resampler->highest; k <= resampler->highest; k++) {
    Complex *in_series = resampler->series + wrap(k, resampler->length),
            *in_spectrum = summation->spectrum + wrap(k, summation->terms);
    const Complex phase = k < 0 ? conjugate(resampler->phases[-k]) : resampler->phases[k];
    *(is_to_series ? in_series : in_spectrum) += complex_product(phase, *(is_to_series ? in_spectrum : in_series));
  }
}

// `count` orders from `index` on: one, or two of opposite parity.
static bool resample_orders(const Resampler *resampler, bool is_outward, int component, int index, int count) {
  const Circle *from = is_outward ? &resampler->inner : &resampler->outer,
               *to = is_outward ? &resampler->outer : &resampler->inner;
  const Block *block = &from->block;
  double parities[2], factors[2];
  clear_complex(from->summation.values, from->length);
  for (int member = 0; member < count; member++) {
    const int order = block->first_order + (index + member) * block->order_step;
    parities[member] = (order + block->spin) % 2 ? -1 : 1;
    factors[member] = resampler->meridian->is_filtered ? resampler->meridian->filter[order] : 1;
    exchange(from, component, index + member, parities[member], 1, true);
  }
  if (!sum_values(&from->summation)) return false;
  clear_complex(resampler->series, resampler->length);
  is_outward ? exchange_inner(resampler, true) : exchange_outer(resampler, true);
  if (resampler->meridian->integrates && !multiply_by_sine(resampler)) return false;
  clear_complex(to->summation.spectrum, to->summation.terms);
  is_outward ? exchange_outer(resampler, false) : exchange_inner(resampler, false);
  if (!sum_series(&to->summation)) return false;
  for (int member = 0; member < count; member++)
    exchange(to, component, index + member, parities[member], factors[member], false);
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

// Rings with both poles, from the equator outwards. Their number is odd, so that the first is the equator itself.
static bool create_inner_circle(Circle *circle, const Block *block) {
  const int quarter = smooth_length(block->lmax / 2 + 1), groups = quarter / GROUP_SIZE + 1;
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
    pairs[index] =
        (RingPair){.cosine = small[!is_polar], .sine = small[is_polar], .radius_ratio = 1, .south = index ? 0 : -1};
  }
  return create_circle(circle, block->lmax);
}

static bool create_resampler(Resampler *resampler, const Block *block, const RingPair *pairs, int pair_count,
                             const Amplitudes *amplitudes, const Meridian *meridian) {
  const int outer_length = (int)meridian->length, lmax = block->lmax;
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
  if (!resampler->series || !create_inner_circle(&resampler->inner, block) ||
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
  release(resampler->inner.places);
  release(resampler->outer.places);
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
