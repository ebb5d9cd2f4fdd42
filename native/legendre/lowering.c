#include "legendre/lowering.h"

#include "tesseral.h"

// Tables that all orders share, filled as far as they have been needed.
static double pair_roots[MAX_DEGREE + 4];                // √(i(i + 1))
static double odd_roots[MAX_DEGREE + 4];                 // √(2i + 1)
static double inverse_pair_roots[2 * (MAX_DEGREE + 4)];  // 1/√(i(i + 1))
static int table_length;

static void extend_tables(int length) {
  for (int i = table_length; i < length; i++) {
    pair_roots[i] = sqrt(i * (i + 1.0));
    odd_roots[i] = sqrt(2.0 * i + 1);
  }
  for (int i = 2 * table_length; i < 2 * length; i++) inverse_pair_roots[i] = i == 0 ? 0 : 1 / sqrt(i * (i + 1.0));
  table_length = length;
}

HOT_LOOP int prepare_rotations(Rotations *rotations, int lmax, int order) {
  if (table_length < lmax + 2) extend_tables(lmax + 2);
  const double root = sqrt(2.0 * order + 2);
  for (int l = order + 2; l <= lmax; l += 2, rotations++) {
    const Vector inverse = load(inverse_pair_roots + l + order + 1);
    store(rotations->cosine, root * load(odd_roots + l) * inverse);
    store(rotations->sine, load(pair_roots + l - order - 1) * inverse);
  }
  return (lmax - order) / 2;
}

// Each rotation is its own transpose. Even and odd degrees do not mix, and give the processor two chains to overlap.
static inline void rotate_two(Complex *series, Complex carried[2], const Rotations *rotations) {
  UNROLLED for (int parity = 0; parity < 2; parity++) {
    const Vector cosine = splat(rotations->cosine[parity]), sine = splat(rotations->sine[parity]);
    const Complex own = series[parity];
    series[parity] = cosine * carried[parity] - sine * own;
    carried[parity] = multiply_add(sine, carried[parity], cosine * own);
  }
}

HOT_LOOP void lower_series(Complex *series, const Rotations *rotations, int count) {
  Complex carried[2] = {splat(0), splat(0)};
  ROLLED for (int k = count - 1; k >= 0; k--) rotate_two(series + 2 * k + 2, carried, rotations + k);
  series[0] = carried[0];
  series[1] = carried[1];
}

HOT_LOOP void raise_series(Complex *series, const Rotations *rotations, int count) {
  Complex carried[2] = {series[0], series[1]};
  ROLLED for (int k = 0; k < count; k++) rotate_two(series + 2 * k + 2, carried, rotations + k);
}
