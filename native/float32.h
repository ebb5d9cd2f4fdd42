// Four floats in one register, for the kernel that trades digits for speed.
#ifndef TESSERAL_FLOAT32_H
#define TESSERAL_FLOAT32_H

#include "vector.h"

typedef float Floats __attribute__((vector_size(16)));

// Added and taken away, this turns numbers below 2^−60 into zero. No product of two is then subnormal, which some
// processors take long over.
#define FLUSH 0x1p-36f

static inline Floats splat_float(float value) { return (Floats){value, value, value, value}; }

static inline Floats multiply_add_floats(Floats a, Floats b, Floats c) {
#ifdef __wasm_relaxed_simd__
  return __builtin_wasm_relaxed_madd_f32x4(a, b, c);
#else
  return a * b + c;
#endif
}

static inline Floats to_floats(Vector first, Vector second) {
#ifdef __wasm_simd128__
  // Clang would see through first_lanes, and then convert the numbers one by one.
  const Floats all = (Floats)wasm_i64x2_shuffle(wasm_f32x4_demote_f64x2_zero((v128_t)first),
                                                wasm_f32x4_demote_f64x2_zero((v128_t)second), 0, 2);
#else
  const Floats all = {(float)first[0], (float)first[1], (float)second[0], (float)second[1]};
#endif
  return all + FLUSH - FLUSH;
}

// The first two floats, or the last two.
static inline Vector to_doubles(Floats all, int half) {
  const Floats low = half ? (Floats)second_lanes((Vector)all, (Vector)all) : all;
#ifdef __wasm_simd128__
  return (Vector)wasm_f64x2_promote_low_f32x4((v128_t)low);
#else
  return (Vector){low[0], low[1]};
#endif
}

#endif
