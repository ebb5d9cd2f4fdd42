#include "fourier/fft.h"

#include <fftw3.h>

#include "tesseral.h"

enum { CACHE_SIZE = 8 };

// The most recently used plans, the latest first.
static struct CachedPlan {
  int length;
  fftw_plan plan;
} cache[CACHE_SIZE];

// FFTW aborts when an allocation fails, so first see whether the most that it can need is there.
static bool has_room_for(int length) {
  void *room = allocate(4 * (size_t)length * sizeof(Complex) + 65536);
  release(room);
  return room != NULL;
}

static fftw_plan find_plan(int length, Complex *input, Complex *output) {
  int slot = 0;
  while (slot < CACHE_SIZE - 1 && cache[slot].length != length) slot++;
  struct CachedPlan entry = cache[slot];
  if (entry.length != length) {
    if (!has_room_for(length)) return NULL;
    fftw_destroy_plan(entry.plan);
    // Estimated plans take no time and are the same on every thread, which measured ones are not.
    entry.plan = fftw_plan_dft_1d(length, (fftw_complex *)input, (fftw_complex *)output, FFTW_FORWARD,
                                  FFTW_ESTIMATE | FFTW_DESTROY_INPUT);
    entry.length = entry.plan ? length : 0;
    fftw_forget_wisdom();  // it would grow with every new length
  }
  for (; slot > 0; slot--) cache[slot] = cache[slot - 1];
  cache[0] = entry;
  return entry.plan;
}

bool fft(int length, Complex *input, Complex *output) {
  if (length == 1) {
    *output = *input;
    return true;
  }
  const fftw_plan plan = find_plan(length, input, output);
  if (plan) fftw_execute_dft(plan, (fftw_complex *)input, (fftw_complex *)output);
  return plan != NULL;
}

bool is_fast_length(int length) {
  for (int factor = 2; factor <= 7; factor++) {
    while (length % factor == 0) length /= factor;
  }
  return length <= 13;
}

int smooth_length(int minimum) {
  int best = INT32_MAX;
  for (int fives = 1; fives < 5 * minimum; fives *= 5) {
    for (int odd = fives; odd < 3 * minimum; odd *= 3) {
      int length = odd;
      while (length < minimum) length *= 2;
      if (length < best) best = length;
    }
  }
  return best;
}
