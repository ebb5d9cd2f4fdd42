// The Legendre stage: for each order of a block, for each band of rings, a sweep through the degrees.
#include "legendre/basis.h"

static void clear_parts(Parts *parts, int count) { memset(parts, 0, (size_t)count * sizeof *parts); }

static bool synthesize_order(Sweep *sweep, const Basis *basis, Column column, Amplitudes *amplitudes) {
  const Block block = sweep->block;
  if (!basis->prepare_terms(sweep, column)) return false;
  int start = 0;
  for (int end; start < sweep->reach; start = end) {
    end = band_end(sweep, start);
    for (int set = 0; set < block.component_count; set++) clear_parts(sweep->sets[set].parts, end - start);
    run_band(sweep, start, end);
    basis->store_amplitudes(sweep, start, end, amplitudes);
  }
  for (int component = 0; component < block.component_count; component++) {
    for (int pair = LANES * start; pair < LANES * sweep->vector_count; pair++) {
      Amplitudes *unreached = amplitudes + amplitude_index(&block, component, pair);
      store(unreached->north, splat(0));
      store(unreached->south, splat(0));
    }
  }
  return true;
}

static bool analyze_order(Sweep *sweep, const Basis *basis, Column column, const Amplitudes *amplitudes) {
  for (int set = 0; set < sweep->block.component_count; set++)
    clear_parts(sweep->sets[set].totals, sweep->recurrence.step_count);
  for (int start = 0, end; start < sweep->reach; start = end) {
    end = band_end(sweep, start);
    basis->load_amplitudes(sweep, start, end, amplitudes);
    run_band(sweep, start, end);
  }
  return basis->store_coefficients(sweep, column);
}

static Status run_block(Direction direction, const Block *block, const RingPair *pairs, int pair_count,
                        const double *degree_factors, double *coefficients, Amplitudes *amplitudes) {
  Sweep *sweep = create_sweep(direction, block, pairs, pair_count);
  if (!sweep) return STATUS_OUT_OF_MEMORY;
  const Basis *basis = block->spin ? &SPIN_BASIS : &SCALAR_BASIS;
  const int last_order = block->first_order + (block->order_count - 1) * block->order_step;
  const size_t stride = (size_t)block->order_count * (size_t)(2 * block->lmax + 2 - block->first_order - last_order);
  bool is_finite = true;
  for (int order = block->first_order; order <= last_order && is_finite; order += block->order_step) {
    const double sign = block->flags & FLAG_CONDON_SHORTLEY && order % 2 ? -1 : 1;
    const Column column = {
        coefficients, stride, degree_factors + order, block->lmax - order + 1, {-1, order == 0 ? 0 : -1}, sign};
    begin_order(sweep, order);
    is_finite = direction == SYNTHESIS ? synthesize_order(sweep, basis, column, amplitudes)
                                       : analyze_order(sweep, basis, column, amplitudes);
    coefficients += 2 * column.count;
    amplitudes += GROUP_SIZE;
  }
  release(sweep);
  return is_finite ? STATUS_OK : STATUS_NOT_FINITE;
}

Status legendre_synthesize(const Block *block, const RingPair *pairs, int pair_count, const double *degree_factors,
                           const double *coefficients, Amplitudes *amplitudes) {
  return run_block(SYNTHESIS, block, pairs, pair_count, degree_factors, (double *)coefficients, amplitudes);
}

Status legendre_analyze(const Block *block, const RingPair *pairs, int pair_count, const double *degree_factors,
                        double *coefficients, const Amplitudes *amplitudes) {
  return run_block(ANALYSIS, block, pairs, pair_count, degree_factors, coefficients, (Amplitudes *)amplitudes);
}
