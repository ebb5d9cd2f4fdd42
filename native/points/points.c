#include "complex_number.h"
#include "tesseral.h"

void points_add_orders(const Block *block, const RingPair *points, int point_count, const Amplitudes *amplitudes,
                       double *values) {
  const int components = block->component_count;
  const size_t stride = amplitude_index(block, 1, 0);
  for (int index = 0; index < point_count; index++) {
    const RingPair *point = points + index;
    const Complex turn = phase_factor(block->order_step, point->origin);
    Complex phase = block->first_order == 0 ? (Complex){1, 0} : phase_factor(block->first_order, point->origin);
    const Amplitudes *own = amplitudes + amplitude_index(block, 0, index);
    const bool is_south = point->north < 0;
    Vector sums[4 * MAX_COMPONENTS];
    ROLLED for (int component = 0; component < components; component++) sums[component] = splat(0);
    for (int left = block->order_count; left > 0; left--, own += GROUP_SIZE) {
      ROLLED for (int component = 0; component < components; component++) {
        const Amplitudes *cell = own + (size_t)component * stride;
        sums[component] = multiply_add(load(is_south ? cell->south : cell->north), phase, sums[component]);
      }
      phase = complex_product(phase, turn);
    }
    for (int component = 0; component < components; component++)
      values[component * point_count + index] += sums[component][0] + sums[component][1];
  }
}
