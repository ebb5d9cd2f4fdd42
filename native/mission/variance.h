// The variance of a series along parallels, as a Fourier series in longitude (Haagmans and van Gelderen 1991).
#ifndef TESSERAL_VARIANCE_H
#define TESSERAL_VARIANCE_H

#include "tesseral.h"

// Counts and indices are doubles for JavaScript's sake.
typedef struct {
  double degree, order;  // a negative order names the sine term
  double factor;
} Term;

// A part of a covariance matrix: rows × columns numbers between as many terms. Where `columns` is 0 the rows serve
// as columns too, and where it is −1 only their variances are given. A tile with columns of its own lies off the
// diagonal, and counts for its mirror image as well.
typedef struct {
  double rows, columns;
} Tile;

// Adds vᵀ Σ v to `spectra`, where v holds factor·P_lm(cos θ)·(cos mλ or sin mλ). Tiles take their terms and their
// numbers from `terms` and `values` in turn. It is fastest if terms are sorted by |order|, its sign, and the parity of
// the degree. `spectra` has the frequencies 0 … 2 lmax for whole groups of ring pairs, and `cosines` and `sines` are
// padded to a multiple of 2 GROUP_SIZE.
Status EXPORT(variance_spectra)(int lmax, const Tile *tiles, int tile_count, const Term *terms, const double *values,
                                const double *cosines, const double *sines, int pair_count, Amplitudes *spectra);

#endif
