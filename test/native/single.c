#include "points/single.h"

#include <math.h>
#include <stdlib.h>

#include "check.h"

// At the north pole only order 0 is left, with P_l0 = √(2l + 1).
TEST(a_single_point_at_the_pole_sums_the_zonals) {
  for (int lmax = 0; lmax < 40; lmax += 3) {
    for (int count = 1; count <= 3; count++) {
      const int even_orders = lmax / 2 + 1;
      double *table = random_values(even_orders * (lmax + 2 - even_orders) * (2 + 4 * count));
      double expected[3] = {0}, values[3];
      for (int series = 0; series < count; series++) {
        double *coefficients = random_values((lmax + 1) * (lmax + 2));
        for (int l = 0; l <= lmax; l++) expected[series] += coefficients[2 * l] * sqrt(2 * l + 1) * pow(0.9, l + 1);
        single_prepare(table, lmax, count, series, coefficients);
        free(coefficients);
      }
      // Off the pole the kernel reads the whole table, which the sanitizers watch.
      single_evaluate(table, lmax, count, &(Position){0.6, 0.8, 0.9, 0.8, 0.6}, values);
      single_evaluate(table, lmax, count, &(Position){1, 0, 0.9, 0.8, 0.6}, values);
      for (int series = 0; series < count; series++)
        expect_close("single point", lmax, fabs(values[series] - expected[series]), 1e-13);
      free(table);
    }
  }
}
