// Rotation of one degree about the x axis.
#ifndef TESSERAL_TILT_H
#define TESSERAL_TILT_H

#include "complex_number.h"

// Tables and scratch memory for one angle and all degrees up to some limit.
typedef struct Tilt Tilt;

// Returns NULL if there is no memory. Release it with free().
Tilt *create_tilt(int lmax, double degrees);

// Rotates the pairs C + iS of orders 0 … degree in place. The degree is 1 or more, and S of order 0 is zero.
void apply_tilt(Tilt *tilt, int degree, Complex *pairs);

#endif
