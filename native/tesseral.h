// The interface of the kernels. src/engine/kernels.ts declares the same for TypeScript.
//
// A transform has two stages. The Legendre stage maps coefficients to Fourier amplitudes per ring, order by order;
// the Fourier stage maps the amplitudes of a ring to its values. Analysis is the transpose of both.
// Functions are 4π-normalised without the Condon–Shortley phase. All arrays are aligned to 16 bytes.
#ifndef TESSERAL_H
#define TESSERAL_H

#include <stddef.h>

#ifdef __wasm__
#define EXPORT(name) __attribute__((export_name(#name))) name
#else
#define EXPORT(name) name
#endif

typedef enum { STATUS_OK, STATUS_OUT_OF_MEMORY, STATUS_NOT_FINITE } Status;

enum {
  MAX_DEGREE = 10816,  // the public limit, and room for derivatives
  GROUP_SIZE = 8,      // ring pairs whose amplitudes are stored together
};

// Bits of the argument `flags`.
enum {
  FLAG_RADIAL = 1,           // weight degree l by radius_ratio^(l+1)
  FLAG_CONDON_SHORTLEY = 2,  // the coefficients belong to functions with the factor (−1)^m
};

// A ring and its mirror image in the equator, which share one recurrence. Lists run from the equator to the poles.
// Counts are doubles too, so that JavaScript sees a list as one Float64Array.
typedef struct {
  double cosine, sine;  // of the northern colatitude
  double radius_ratio;  // R/r
  double weight;        // of each value in an analysis
  double columns;       // values on each ring
  double period;        // steps in a full circle, or 0 if that is no whole number
  double origin, step;  // first longitude and spacing, in degrees
  double north, south;  // where the values are in the caller's field, or −1 if the grid lacks that ring
} RingPair;

// The factors of cos mλ and sin mλ for one order on one ring pair. They are stored as [group][order][pair in group],
// so that both stages move whole cache lines; `group_stride` is the number of orders that a group has room for.
typedef struct {
  double north[2], south[2];
} Amplitudes;

// Memory for the caller's arrays. Returns NULL if there is none.
void *EXPORT(allocate)(size_t bytes);
void EXPORT(release)(void *memory);

// Legendre stage for first_order ≤ m < end_order. `coefficients` holds the pairs (C, S) of just these orders, each
// for l = m … lmax, and `amplitudes` points at first_order in the first group. Degree l is multiplied by
// degree_factors[l]. Analysis has no radial form.
Status EXPORT(legendre_synthesize)(const RingPair *pairs, int pair_count, int lmax, int first_order, int end_order,
                                   int flags, const double *degree_factors, const double *coefficients,
                                   Amplitudes *amplitudes, int group_stride);
Status EXPORT(legendre_analyze)(const RingPair *pairs, int pair_count, int lmax, int first_order, int end_order,
                                int flags, const double *degree_factors, double *coefficients,
                                const Amplitudes *amplitudes, int group_stride);

// Fourier stage for one group and orders 0 … mmax. `rows` holds the northern and then the southern values of each
// pair in turn. Orders that a ring cannot resolve are aliased. Analysis needs whole rings: 0 < period ≤ columns.
Status EXPORT(fourier_synthesize)(const RingPair *pairs, int pair_count, int mmax, const Amplitudes *amplitudes,
                                  double *rows);
Status EXPORT(fourier_analyze)(const RingPair *pairs, int pair_count, int mmax, Amplitudes *amplitudes,
                               const double *rows);

// Fourier stage for points, that is, rings with one value at `origin`. Adds the orders first_order ≤ m < end_order
// to `values`, one for each point. `amplitudes` points at first_order in the first group.
void EXPORT(points_add_orders)(const RingPair *points, int point_count, int first_order, int end_order,
                               const Amplitudes *amplitudes, int group_stride, double *values);

#endif
