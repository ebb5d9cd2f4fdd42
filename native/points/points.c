#include "complex_number.h"
#include "tesseral.h"

void points_add_orders(const Block *block, const RingPair *points, int point_count, const Amplitudes *amplitudes,
                       double *values) {
  for (int index = 0; index < point_count; index++) {
    const RingPair *point = points + index;
    const Complex turn = phase_factor(block->order_step, point->origin);
    const Complex start = block->first_order == 0 ? (Complex){1, 0} : phase_factor(block->first_order, point->origin);
    for (int component = 0; component < block->component_count; component++) {
      const Amplitudes *own = amplitudes + amplitude_index(block, component, index);
      Complex phase = start;
      Vector sum = splat(0);
      for (int left = block->order_count; left > 0; left--, own += GROUP_SIZE) {
        sum = multiply_add(load(point->north < 0 ? own->south : own->north), phase, sum);
        phase = complex_product(phase, turn);
      }
      values[component * point_count + index] += sum[0] + sum[1];
    }
  }
}
