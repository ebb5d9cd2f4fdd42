// The root near zero of a short polynomial at each of many sites, by Newton's method: the height of a level surface.
#ifndef TESSERAL_ROOTS_H
#define TESSERAL_ROOTS_H

#include "tesseral.h"

enum { MAX_TERMS = 25 };

// `terms` are stored as [term][site], for an even number of sites. They are the values at `nodes` if `is_sampled`, and
// else the coefficients of Newton's form on those nodes. A site gets NaN unless a step falls below `tolerance`.
Status EXPORT(polynomial_roots)(int site_count, int term_count, int is_sampled, double tolerance, const double *nodes,
                                const double *terms, double *roots);

#endif
