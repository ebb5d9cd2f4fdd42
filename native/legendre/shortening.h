// To and from the float32 kernel.
#ifndef TESSERAL_SHORTENING_H
#define TESSERAL_SHORTENING_H

#include "legendre/sweep.h"

// Rounds the terms of each set in place, in a unit that fits their size, so that the range of float32 limits nothing.
void shorten_terms(Sweep *sweep);

// Turns the parts of a band of `count` vectors back into float64, in place.
void widen_parts(const Sweep *sweep, int count);

#endif
