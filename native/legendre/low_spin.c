// Times sin^s θ, the two fields of spin s are scalar series of degree lmax + s, whose recurrence is 2.4 times as fast.
// In the notation of spin.c, with D = sin θ ∂/∂θ, the functions that multiply g ± ic are
//
//   −(−1)^s √((l − s)!/(l + s)!) Π_(j<s) (D ± m − 2jx) P_lm / sin^s θ,
//
// and each factor takes degree l to l − 1, l and l + 1. The division magnifies rounding, so rings near the poles, which
// are little work, keep the recurrence of their own spin.
#include "complex_number.h"
#include "legendre/column.h"
#include "legendre/stage.h"

#define SMALLEST_SINE 0.125

// Applies factor j, or its transpose, in place to the series of the two fields.
HOT_LOOP static void apply_factor(Complex *first, Complex *second, int count, int order, int j, const double *epsilons,
                                  bool is_transposed) {
  // (D − 2jx) P_l = (l − 2j) ε_(l+1) P_(l+1) − (l + 1 + 2j) ε_l P_(l−1)
  const double sign = is_transposed ? -1 : 1;
  double lower = order + (is_transposed ? 1 + 2 * j : -1 - 2 * j), upper = order + (is_transposed ? -2 * j : 2 + 2 * j);
  Complex first_below = splat(0), second_below = splat(0);
  for (int index = 0; index < count; index++, lower++, upper++) {
    const double from_below = sign * lower * epsilons[index], from_above = -sign * upper * epsilons[index + 1];
    const Complex first_here = first[index], second_here = second[index];
    const bool is_last = index + 1 == count;
    const Complex first_above = is_last ? splat(0) : first[index + 1],
                  second_above = is_last ? splat(0) : second[index + 1];
    first[index] = from_below * first_below + from_above * first_above + (double)order * times_i(second_here);
    second[index] = from_below * second_below + from_above * second_above - (double)order * times_i(first_here);
    first_below = first_here;
    second_below = second_here;
  }
}

// From the spin's coefficients to the scalar ones, or the transpose, which adds to the spin's. Returns whether these
// stay finite.
static bool convert_order(const Stage *spin, const Stage *scalar, int index, const double *norms, double *epsilons) {
  const int order = spin->block.first_order + index * spin->block.order_step, steps = spin->block.spin;
  const Column own = column_of(&spin->block, index, norms, spin->coefficients);
  const Column raised = column_of(&scalar->block, index, scalar->degree_factors, scalar->coefficients);
  const bool is_analysis = spin->direction == ANALYSIS;
  fill_epsilons(epsilons, scalar->block.lmax + 1, order);
  Vector suspicion = splat(0);
  for (int component = 0; component < spin->block.component_count; component += 2) {
    Complex *series[2];
    for (int member = 0; member < 2; member++) {
      series[member] = (Complex *)(raised.pairs + (size_t)(component + member) * raised.stride);
      for (int term = 0; !is_analysis && term < raised.count; term++) {
        series[member][term] =
            order + term < steps || term >= own.count ? splat(0) : read_coefficient(&own, component + member, term);
      }
    }
    for (int step = 0; step < steps; step++) {
      apply_factor(series[0], series[1], raised.count, order, is_analysis ? steps - 1 - step : step, epsilons,
                   is_analysis);
    }
    for (int member = 0; is_analysis && member < 2; member++) {
      double *pair = own.pairs + (size_t)(component + member) * own.stride;
      for (int term = 0; term < own.count; term++, pair += 2) {
        const Vector polar = load(pair),
                     sum = polar + write_coefficient(&own, component + member, term, series[member][term]);
        store(pair, sum);
        suspicion = screen(suspicion, sum);
      }
    }
  }
  return is_clean(suspicion);
}

Status run_low_spin(Stage stage) {
  int split = 0;
  while (split < stage.pair_count && stage.pairs[split].sine >= SMALLEST_SINE) split++;
  if (split < stage.pair_count) split -= split % GROUP_SIZE;
  if (split == 0) return sweep_block(stage);

  Stage polar = stage, scalar = stage;
  polar.pairs += split;
  polar.pair_count -= split;
  if (polar.pair_count > 0) polar.amplitudes += amplitude_index(&stage.block, 0, split);
  Status status = sweep_block(polar);
  if (status) return status;

  const int spin = stage.block.spin;
  scalar.block.lmax += spin;
  scalar.block.spin = scalar.block.flags = 0;
  scalar.sine_divisions = spin;
  scalar.pair_count = split;
  const size_t length = (size_t)stage.block.component_count * packed_length(&scalar.block),
               degrees = (size_t)scalar.block.lmax + 2;
  scalar.coefficients = allocate((length + 3 * degrees) * sizeof(double));
  if (!scalar.coefficients) return STATUS_OUT_OF_MEMORY;
  double *ones = scalar.coefficients + length, *norms = ones + degrees, *epsilons = norms + degrees;
  scalar.degree_factors = ones;
  for (int l = stage.block.first_order; l <= scalar.block.lmax; l++) {
    const double product = l * (l + 1.0);
    ones[l] = 1;
    norms[l] = l < spin || l > stage.block.lmax
                   ? 0
                   : stage.degree_factors[l] / (spin == 1 ? sqrt(product) : -sqrt(product * (product - 2)));
  }

  if (stage.direction == ANALYSIS) status = sweep_block(scalar);
  for (int index = 0; index < stage.block.order_count && !status; index++) {
    if (!convert_order(&stage, &scalar, index, norms, epsilons)) status = STATUS_NOT_FINITE;
  }
  if (stage.direction == SYNTHESIS) status = sweep_block(scalar);
  release(scalar.coefficients);
  return status;
}
