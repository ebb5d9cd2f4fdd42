// The longitudes of a ring, with the tables that sum a Fourier series of orders −mmax … mmax on them.
//
// A ring whose step divides the circle takes one FFT. Any other, and a narrow window of a very fine one, takes the
// chirp transform (Rabiner, Schafer and Rader 1969): as mj = (m² + j² − (j − m)²)/2, the sum over m of
// Z_m exp(−imjΔ) is a convolution with exp(iΔt²/2), between two multiplications by its conjugate.
#ifndef TESSERAL_CIRCLE_H
#define TESSERAL_CIRCLE_H

#include "complex_number.h"
#include "tesseral.h"

typedef struct {
  int mmax, columns, period;
  double origin, step;
  bool is_chirp;
  int length;         // of the FFT
  Complex *phases;    // exp(−im·origin) for m = 0 … mmax
  Complex *chirp;     // exp(−iΔt²/2) for t = 0 … columns + mmax − 1
  Complex *response;  // the FFT of the convolution's kernel, over the length
  Complex *input, *output;
} Circle;

// The tables for this ring. They last until the next call. Returns NULL if memory runs out.
Circle *find_circle(const RingPair *pair, int mmax);

// Takes Z_m at input[m mod length], and leaves Σ Z_m exp(−imjΔ) at output[j mod length] for each column j.
// Returns false if memory runs out.
bool sum_series(Circle *circle);

#endif
