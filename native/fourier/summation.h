// Sums of a Fourier series at equally spaced angles, z_j = Σ Z_k exp(−ikjΔ) over |k| ≤ highest, and their transpose.
//
// A step that divides the circle into a number that FFTW is fast for takes one FFT. Any other, and a narrow window
// of a very fine circle, takes the chirp transform (Rabiner, Schafer and Rader 1969): as kj = (k² + j² − (j − k)²)/2,
// the sum is a convolution with exp(iΔt²/2), between two multiplications by its conjugate.
#ifndef TESSERAL_SUMMATION_H
#define TESSERAL_SUMMATION_H

#include "complex_number.h"

typedef struct {
  int terms;  // Z_k is spectrum[k mod terms]; where that makes frequencies meet, they are aliases
  int count;  // z_j is values[j] for j < count, and repeats from there
  Complex *spectrum, *values;
  int length;         // of the FFT
  Complex *chirp;     // exp(−iΔt²/2); NULL if one FFT does it
  Complex *response;  // the FFT of the convolution's kernel, over the length
  Complex *work;
} Summation;

// For `columns` angles `step` degrees apart. `period` is 360/step, or 0 if that is no whole number.
// These functions return false if memory runs out.
bool create_summation(Summation *summation, int highest, int columns, int period, double step);
void destroy_summation(Summation *summation);

// From the spectrum to the values, and its transpose, Z_k = Σ z_j exp(−ikjΔ). Each destroys its input.
bool sum_series(const Summation *summation);
bool sum_values(const Summation *summation);

static inline void clear_complex(Complex *numbers, int count) { memset(numbers, 0, (size_t)count * sizeof *numbers); }

#endif
