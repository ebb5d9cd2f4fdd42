#include "check.h"

#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

static int passed, failed;

void expect_close(const char *what, int size, double error, double tolerance) {
  if (error <= tolerance) {
    passed++;
  } else {
    failed++;
    fprintf(stderr, "%s, size %d: error %.2e, above %.2e\n", what, size, error, tolerance);
  }
}

double worst(double error, long double difference) {
  return isnan(error) || fabsl(difference) <= error ? error : fabsl(difference);
}

double *random_values(size_t count) {
  static uint64_t state = 1;
  double *values = malloc(count * sizeof *values);
  for (size_t index = 0; index < count; index++) {
    state = state * 6364136223846793005u + 1442695040888963407u;
    values[index] = (double)(state >> 11) * 0x1p-52 - 1;
  }
  return values;
}

int main(void) {
  printf("%d passed, %d failed\n", passed, failed);
  return failed > 0 || passed == 0;
}
