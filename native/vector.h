// Two doubles in one register. The same source builds for SIMD128, for relaxed SIMD, and natively for the sanitizers.
#ifndef TESSERAL_VECTOR_H
#define TESSERAL_VECTOR_H

#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

#ifdef __wasm_simd128__
#include <wasm_simd128.h>
#endif

enum { LANES = 2 };

typedef double Vector __attribute__((vector_size(16)));
typedef int64_t Mask __attribute__((vector_size(16)));

// A hot loop is a function of its own: V8 then gives it all the registers, and can swap in optimised code while a
// long transform is running.
#define HOT_LOOP __attribute__((noinline))

#ifdef __clang__
#define UNROLLED _Pragma("clang loop unroll(full)")
#define ROLLED _Pragma("clang loop unroll(disable)")
#else
#define UNROLLED
#define ROLLED
#endif

static inline Vector splat(double value) { return (Vector){value, value}; }

static inline Vector load(const double *from) {
  Vector value;
  memcpy(&value, from, sizeof value);
  return value;
}

static inline void store(double *to, Vector value) { memcpy(to, &value, sizeof value); }

// a·b + c, fused where the machine can.
static inline Vector multiply_add(Vector a, Vector b, Vector c) {
#ifdef __wasm_relaxed_simd__
  return __builtin_wasm_relaxed_madd_f64x2(a, b, c);
#else
  return a * b + c;
#endif
}

static inline Vector square_root(Vector value) {
#ifdef __wasm_simd128__
  return (Vector)wasm_f64x2_sqrt((v128_t)value);
#else
  return (Vector){sqrt(value[0]), sqrt(value[1])};
#endif
}

static inline Vector magnitude(Vector value) { return (Vector)((Mask)value & (Mask){INT64_MAX, INT64_MAX}); }

static inline Vector choose(Mask where, Vector then, Vector otherwise) {
  return (Vector)((where & (Mask)then) | (~where & (Mask)otherwise));
}

static inline Vector first_lanes(Vector a, Vector b) { return __builtin_shufflevector(a, b, 0, 2); }
static inline Vector second_lanes(Vector a, Vector b) { return __builtin_shufflevector(a, b, 1, 3); }

// x − x is 0 for a finite x and NaN otherwise, so a sum of such differences screens any number of values at once.
static inline Vector screen(Vector suspicion, Vector value) { return suspicion + (value - value); }
static inline bool is_clean(Vector suspicion) { return suspicion[0] + suspicion[1] == 0; }

#endif
