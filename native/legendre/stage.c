// The Legendre stage: for each family of orders in a block, for each band of rings, a sweep through the degrees.
#include "legendre/stage.h"

#include "legendre/basis.h"
#include "legendre/column.h"
#include "legendre/shortening.h"

// The orders of the block with the numbers index, index + 2, …, of which there are `size`.
typedef struct {
  int index, size;
} Family;

static void clear_parts(Parts *parts, int count) { memset(parts, 0, (size_t)count * sizeof *parts); }

static void clear_amplitudes(const Sweep *sweep, int start) {
  for (int field = 0; field < sweep->field_count; field++) {
    for (int vector = start; vector < sweep->vector_count; vector++) {
      Amplitudes *unreached = amplitudes_at(sweep, field, vector);
      UNROLLED for (int lane = 0; lane < LANES; lane++) {
        store(unreached[lane].north, splat(0));
        store(unreached[lane].south, splat(0));
      }
    }
  }
}

// Between the caller's coefficients and the series of the sweep. Returns whether all are finite.
HOT_LOOP static bool exchange_coefficients(const Stage *stage, const Sweep *sweep, Family family) {
  const int components = stage->block.component_count;
  Vector suspicion = splat(0);
  for (int member = 0; member < family.size; member++) {
    const Column column =
        column_of(&stage->block, family.index + 2 * member, stage->degree_factors, stage->coefficients);
    for (int component = 0; component < components; component++) {
      Complex *series = sweep->series[member * components + component] + 2 * member;
      if (stage->direction == ANALYSIS) {
        for (int index = 0; index < column.count; index++)
          suspicion = screen(suspicion, write_coefficient(&column, component, index, series[index]));
        continue;
      }
      for (int index = 0; index < column.count; index++) {
        series[index] = read_coefficient(&column, component, index);
        suspicion = screen(suspicion, series[index]);
      }
      UNROLLED for (int index = 0; index < SERIES_PADDING; index++) series[column.count + index] = splat(0);
    }
  }
  return is_clean(suspicion);
}

// Between the own orders of a family's series and that of its head.
static void rotate_series(const Sweep *sweep, Family family) {
  const bool is_lowering = sweep->direction == SYNTHESIS;
  for (int turn = 1; turn < family.size; turn++) {
    const int member = is_lowering ? family.size - turn : turn, offset = 2 * (member - 1);
    const int count = prepare_rotations(sweep->rotations, sweep->block.lmax, sweep->recurrence.order + offset);
    for (int field = member * sweep->block.component_count; field < sweep->field_count; field++) {
      (is_lowering ? lower_series : raise_series)(sweep->series[field] + offset, sweep->rotations, count);
    }
  }
}

static void synthesize_family(Sweep *sweep, const Basis *basis, Family family) {
  rotate_series(sweep, family);
  basis->prepare_terms(sweep);
  if (sweep->kernel == KERNEL_FLOAT32) shorten_terms(sweep);
  int start = 0;
  for (int end; start < sweep->reach; start = end) {
    end = band_end(sweep, start);
    for (int field = 0; field < sweep->field_count; field++) clear_parts(sweep->sets[field].parts, end - start);
    run_band(sweep, start, end);
    if (sweep->kernel == KERNEL_FLOAT32) widen_parts(sweep, end - start);
    basis->store_amplitudes(sweep, start, end);
  }
  clear_amplitudes(sweep, start);
}

static void analyze_family(Sweep *sweep, const Basis *basis, Family family) {
  for (int field = 0; field < sweep->field_count; field++)
    clear_parts(sweep->sets[field].totals, sweep->recurrence.step_count);
  for (int start = 0, end; start < sweep->reach; start = end) {
    end = band_end(sweep, start);
    basis->load_amplitudes(sweep, start, end);
    run_band(sweep, start, end);
  }
  basis->store_series(sweep);
  rotate_series(sweep, family);
}

// Orders that reach no ring need no recurrence, but their coefficients must still be finite.
static void skip_family(const Sweep *sweep) {
  if (sweep->direction == SYNTHESIS) clear_amplitudes(sweep, 0);
  for (int field = 0; sweep->direction == ANALYSIS && field < sweep->field_count; field++)
    memset(sweep->series[field], 0, (size_t)(sweep->block.lmax + 1) * sizeof(Complex));
}

static bool run_family(const Stage *stage, Sweep *sweep, Family family) {
  const Block *block = &stage->block;
  const int components = block->component_count;
  sweep->field_count = family.size * components;
  for (int field = 0; field < sweep->field_count; field++) {
    const int index = family.index + 2 * (field / components);
    sweep->amplitudes[field] = stage->amplitudes + index * GROUP_SIZE + amplitude_index(block, field % components, 0);
  }
  if (stage->direction == SYNTHESIS && !exchange_coefficients(stage, sweep, family)) return false;
  if (sweep->reach > 0) {
    begin_order(sweep, block->first_order + family.index * block->order_step);
    (stage->direction == SYNTHESIS ? synthesize_family : analyze_family)(
        sweep, block->spin ? &SPIN_BASIS : &SCALAR_BASIS, family);
  } else {
    skip_family(sweep);
  }
  return stage->direction == SYNTHESIS || exchange_coefficients(stage, sweep, family);
}

Status sweep_block(Stage stage) {
  const Block *block = &stage.block;
  Sweep *sweep = create_sweep(stage.direction, block, stage.sine_divisions, stage.pairs, stage.pair_count);
  if (!sweep) return STATUS_OUT_OF_MEMORY;
  bool is_finite = true;
  // A span of orders holds an even and an odd family. Order 0 stands alone, so there order 2 heads one.
  const int span = 2 * sweep->family_size;
  for (int index = 0; index < block->order_count && is_finite; index++) {
    const int order = block->first_order + index * block->order_step, end = index / span * span + span;
    if (index % span > 1 && !(order == 2 && block->first_order == 0)) continue;
    const int size = order == 0 ? 1 : ((end < block->order_count ? end : block->order_count) - index + 1) / 2;
    is_finite = run_family(&stage, sweep, (Family){index, size});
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
