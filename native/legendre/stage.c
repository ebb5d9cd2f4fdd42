// The Legendre stage: for each order of a block, for each band of rings, a sweep through the degrees.
#include "legendre/stage.h"

#include "legendre/basis.h"

static void clear_parts(Parts *parts, int count) { memset(parts, 0, (size_t)count * sizeof *parts); }

static void clear_amplitudes(const Sweep *sweep, int start, Amplitudes *amplitudes) {
  const Block block = sweep->block;
  for (int component = 0; component < block.component_count; component++) {
    for (int pair = LANES * start; pair < LANES * sweep->vector_count; pair++) {
      Amplitudes *unreached = amplitudes + amplitude_index(&block, component, pair);
      store(unreached->north, splat(0));
      store(unreached->south, splat(0));
    }
  }
}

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
  clear_amplitudes(sweep, start, amplitudes);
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

// An order that reaches no ring needs no recurrence, but its coefficients must still be finite.
static bool skip_order(const Sweep *sweep, Column column, Amplitudes *amplitudes) {
  Vector suspicion = splat(0);
  for (int component = 0; component < sweep->block.component_count; component++) {
    for (int index = 0; index < column.count; index++) {
      if (sweep->direction == ANALYSIS)
        write_coefficient(&column, component, index, splat(0));
      else
        suspicion = screen(suspicion, read_coefficient(&column, component, index));
    }
  }
  if (sweep->direction == SYNTHESIS) clear_amplitudes(sweep, 0, amplitudes);
  return is_clean(suspicion);
}

Status sweep_block(Stage stage) {
  const Block *block = &stage.block;
  Sweep *sweep = create_sweep(stage.direction, block, stage.sine_divisions, stage.pairs, stage.pair_count);
  if (!sweep) return STATUS_OUT_OF_MEMORY;
  const Basis *basis = block->spin ? &SPIN_BASIS : &SCALAR_BASIS;
  bool is_finite = true;
  for (int index = 0; index < block->order_count && is_finite; index++) {
    const Column column = column_of(block, index, stage.degree_factors, stage.coefficients);
    Amplitudes *amplitudes = stage.amplitudes + index * GROUP_SIZE;
    if (sweep->reach > 0) {
      begin_order(sweep, block->first_order + index * block->order_step);
      is_finite = stage.direction == SYNTHESIS ? synthesize_order(sweep, basis, column, amplitudes)
                                               : analyze_order(sweep, basis, column, amplitudes);
    } else {
      is_finite = skip_order(sweep, column, amplitudes);
    }
  }
  release(sweep);
  return is_finite ? STATUS_OK : STATUS_NOT_FINITE;
}

static Status run_stage(Stage stage) {
  return stage.block.spin == 1 || stage.block.spin == 2 ? run_low_spin(stage) : sweep_block(stage);
}

Status legendre_synthesize(const Block *block, const RingPair *pairs, int pair_count, const double *degree_factors,
                           const double *coefficients, Amplitudes *amplitudes) {
  return run_stage(
      (Stage){SYNTHESIS, *block, 0, pairs, pair_count, degree_factors, (double *)coefficients, amplitudes});
}

Status legendre_analyze(const Block *block, const RingPair *pairs, int pair_count, const double *degree_factors,
                        double *coefficients, const Amplitudes *amplitudes) {
  return run_stage(
      (Stage){ANALYSIS, *block, 0, pairs, pair_count, degree_factors, coefficients, (Amplitudes *)amplitudes});
}
