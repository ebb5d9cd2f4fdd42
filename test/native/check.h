// What the native tests share. A file defines its tests with TEST(name) { … }, and they run by being linked.
#ifndef TESSERAL_CHECK_H
#define TESSERAL_CHECK_H

#include <stddef.h>

#define PI 3.14159265358979323846264338327950288L

#define TEST(name) __attribute__((constructor)) static void name(void)

void expect_close(const char *what, int size, double error, double tolerance);

// The larger of `error` and |difference|; NaN if either is.
double worst(double error, long double difference);

// Exactly `count` numbers from −1 to 1, the same in every run. The caller frees them.
double *random_values(size_t count);

#endif
