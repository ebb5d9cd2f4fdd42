#include "complex_number.h"
#include "tesseral.h"

void points_add_orders(const RingPair *points, int point_count, int first_order, int end_order,
                       const Amplitudes *amplitudes, int group_stride, double *values) {
  const int order_count = end_order - first_order;
  for (int index = 0; index < point_count; index++) {
    const RingPair *point = points + index;
    const Amplitudes *own = amplitudes + index / GROUP_SIZE * group_stride * GROUP_SIZE + index % GROUP_SIZE;
    const Complex turn = phase_factor(1, point->origin);
    Complex phase = first_order == 0 ? (Complex){1, 0} : phase_factor(first_order, point->origin);
    Vector sum = splat(0);
    for (int order = 0; order < order_count; order++, own += GROUP_SIZE) {
      sum = multiply_add(load(point->north < 0 ? own->south : own->north), phase, sum);
      phase = complex_product(phase, turn);
    }
    values[index] += sum[0] + sum[1];
  }
}
