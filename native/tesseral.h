// The interface of the kernels. src/engine/kernels.ts declares the same for TypeScript.
//
// A transform has two stages. The Legendre stage maps coefficients to Fourier amplitudes per ring, order by order;
// the Fourier stage maps the amplitudes of a ring to its values. What is called analysis here is the exact
// transpose of synthesis; quadrature weights in the rings make it an inverse.
// Functions are 4π-normalised without the Condon–Shortley phase. All arrays are aligned to 16 bytes.
#ifndef TESSERAL_H
#define TESSERAL_H

#include <stddef.h>
#include <stdint.h>

#ifdef __wasm__
#define EXPORT(name) __attribute__((export_name(#name))) name
#else
#define EXPORT(name) name
#endif

typedef enum { STATUS_OK, STATUS_OUT_OF_MEMORY, STATUS_NOT_FINITE } Status;

enum {
  MAX_DEGREE = 10816,  // the public limit, and room for derivatives
  GROUP_SIZE = 8,      // ring pairs whose amplitudes are stored together
  MAX_COMPONENTS = 4,  // real fields in one block; with FLAG_RADIAL, four times as many
};

// Bits of Block.flags.
enum {
  FLAG_RADIAL = 1,           // weight degree l by radius_ratio^(l+1); only for spin 0
  FLAG_CONDON_SHORTLEY = 2,  // the coefficients belong to functions with the factor (−1)^m
  FLAG_FLOAT32 = 4,          // a synthesis may sum in float32; only for spin 0, without FLAG_RADIAL
};

// A ring and its mirror image in the equator, which share one recurrence. Lists run from the equator to the poles.
// Counts are doubles too, so that JavaScript sees a list as one Float64Array.
typedef struct {
  double cosine, sine;  // of the northern colatitude
  double radius_ratio;  // R/r
  double weight;        // of each value
  double columns;       // values on each ring
  double counted;       // how many of them have that weight; the rest have none
  double period;        // steps in a full circle, or 0 if that is no whole number
  double origin, step;  // first longitude and spacing, in degrees
  double north, south;  // where the values are in the caller's field, or −1 if the grid lacks that ring
} RingPair;

// The factors of cos mλ and sin mλ for one order on one ring pair. They are stored as
// [component][group][order][pair in group], so that both stages move whole cache lines.
typedef struct {
  double north[2], south[2];
} Amplitudes;

// The orders of one call, first_order + i·order_step for i < order_count. Their coefficients are packed as
// [component][order][degree m … lmax][C, S].
typedef struct {
  int32_t lmax, spin, flags;
  int32_t component_count;  // with spin, components come in pairs: gradient and curl, or their two fields
  int32_t first_order, order_step, order_count;
  int32_t group_stride, component_stride;  // of the amplitudes, in units of GROUP_SIZE
} Block;

// Where the amplitudes of a component and a ring pair are, counted from those of the first.
static inline size_t amplitude_index(const Block *block, int component, int pair) {
  const size_t cell =
      (size_t)component * (size_t)block->component_stride + (size_t)pair / GROUP_SIZE * (size_t)block->group_stride;
  return cell * GROUP_SIZE + (size_t)pair % GROUP_SIZE;
}

// Rings at the colatitudes (j + shift)·2π/length. They let the Legendre stage run on about lmax rings of its own.
typedef struct {
  double length, shift;
  double integrates;  // 1: analysis integrates the interpolant of the rings over the sphere, and is exact
  double degree;      // the highest frequency in θ: lmax, or on an ellipsoid a little more
  // The colatitudes are geodetic, at a height above an ellipsoid. Lengths are in its semi-major axis.
  double eccentricity_squared, height, reference_radius;
  double is_filtered;  // 1: frequencies in θ, and orders, are multiplied by `filter`
  double filter[];     // 0 … lmax
} Meridian;

// Memory for the caller's arrays. Returns NULL if there is none.
void *EXPORT(allocate)(size_t bytes);
void EXPORT(release)(void *memory);

// Legendre stage. Degree l is multiplied by degree_factors[l]. `amplitudes` points at the block's first order.
Status EXPORT(legendre_synthesize)(const Block *block, const RingPair *pairs, int pair_count,
                                   const double *degree_factors, const double *coefficients, Amplitudes *amplitudes);
Status EXPORT(legendre_analyze)(const Block *block, const RingPair *pairs, int pair_count, const double *degree_factors,
                                double *coefficients, const Amplitudes *amplitudes);

// The same by way of Fourier series in θ, for all the rings of a grid at once.
Status EXPORT(meridian_synthesize)(const Block *block, const RingPair *pairs, int pair_count,
                                   const double *degree_factors, const double *coefficients, Amplitudes *amplitudes,
                                   const Meridian *meridian);
Status EXPORT(meridian_analyze)(const Block *block, const RingPair *pairs, int pair_count, const double *degree_factors,
                                double *coefficients, const Amplitudes *amplitudes, const Meridian *meridian);

// Fourier stage for one component of one group, and frequencies 0 … highest. `rows` holds the northern and then the
// southern values of each pair in turn. Frequencies that a ring cannot resolve are aliased.
Status EXPORT(fourier_synthesize)(const RingPair *pairs, int pair_count, int highest, const Amplitudes *amplitudes,
                                  double *rows);
Status EXPORT(fourier_analyze)(const RingPair *pairs, int pair_count, int highest, Amplitudes *amplitudes,
                               const double *rows);

// Fourier stage for points, that is, rings with one value at `origin`. Adds the block's orders to `values`, which
// are stored as [component][point].
void EXPORT(points_add_orders)(const Block *block, const RingPair *points, int point_count,
                               const Amplitudes *amplitudes, double *values);

#endif
