// The one interface to FFTW: forward complex transforms, Z_k = Σ_j z_j exp(−2πi jk/n). Two real rings travel as one
// complex ring, and a backward transform is a forward one read in reverse, so nothing else of FFTW is linked.
#ifndef TESSERAL_FFT_H
#define TESSERAL_FFT_H

#include "complex_number.h"

// Whether FFTW has codelets for all factors of this length. Its solvers for other lengths are not linked.
bool is_fast_length(int length);

// Transforms `input`, which it may overwrite, into `output`. Returns false if memory runs out.
bool fft(int length, Complex *input, Complex *output);

// A length that FFTW is fastest for, from `minimum` up to an eighth above it.
int smooth_length(int minimum);

#endif
