// Complex numbers as vectors (real, imaginary).
#ifndef TESSERAL_COMPLEX_NUMBER_H
#define TESSERAL_COMPLEX_NUMBER_H

#include "vector.h"

typedef Vector Complex;

static inline Complex conjugate(Complex z) { return z * (Vector){1, -1}; }

static inline Complex times_i(Complex z) { return __builtin_shufflevector(z, z, 1, 0) * (Vector){-1, 1}; }

static inline Complex complex_product(Complex a, Complex b) {
  return multiply_add(first_lanes(a, a), b, second_lanes(a, a) * times_i(b));
}

// exp(i·multiple·degrees). The product is carried exactly and reduced exactly, so that a large angle loses nothing.
Complex phase_factor(double multiple, double degrees);

// exp(i·k·degrees) for k < count, each within two roundings.
void fill_phases(Complex *phases, int count, double degrees);

#endif
