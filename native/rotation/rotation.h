// Rotation of coefficients, and Wigner's d matrices. Angles are degrees, and turn the body counter-clockwise.
#ifndef TESSERAL_ROTATION_H
#define TESSERAL_ROTATION_H

#include "tesseral.h"

// Turns by `gamma` about z, by `beta` about the axis in the equator at longitude 90°·quarter_turns (0 to 3), and by
// `alpha` about z. Both arrays hold pairs (C, S) as [order][degree − first_degree], for orders and degrees below
// end_degree; pairs with order > degree are not touched. The harmonics of one degree must all have the same norm.
Status EXPORT(rotate_degrees)(int first_degree, int end_degree, double alpha, double beta, double gamma,
                              int quarter_turns, const double *pairs, double *rotated);

// d^l_{m′m}(β) = ⟨l m′| exp(−iβ J_y) |l m⟩ for first_row ≤ m′ < end_row. Each row runs over m = −l … l.
Status EXPORT(wigner_rows)(int degree, double beta, int first_row, int end_row, double *rows);

#endif
