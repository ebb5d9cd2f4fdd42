#include "fourier/fft.h"

#include <fftw3.h>

#include "tesseral.h"

// HEALPix comes back to some two hundred lengths in every transform. A plan's tables take up to 32 bytes a point.
enum { CACHED_PLANS = 256, CACHED_POINTS = 1 << 18 };

// The most recently used plans, the latest first.
static struct CachedPlan {
  int length;
  fftw_plan plan;
} cache[CACHED_PLANS];
static int cached_plans, cached_points;

// FFTW aborts when an allocation fails, so first see whether the most that it can need is there.
static bool has_room_for(int length) {
  void *room = allocate(4 * (size_t)length * sizeof(Complex) + 65536);
  release(room);
  return room != NULL;
}

static fftw_plan find_plan(int length, Complex *input, Complex *output) {
  int slot = 0;
  while (slot < cached_plans && cache[slot].length != length) slot++;
  if (slot == cached_plans) {
    // A few plans stay whatever their size, as one transform alternates between them.
    while (cached_plans == CACHED_PLANS || (cached_plans > 3 && cached_points + length > CACHED_POINTS)) {
      cached_points -= cache[--cached_plans].length;
      fftw_destroy_plan(cache[cached_plans].plan);
    }
    if (!has_room_for(length)) return NULL;
    // Estimated plans take no time and are the same on every thread, which measured ones are not.
    const fftw_plan plan = fftw_plan_dft_1d(length, (fftw_complex *)input, (fftw_complex *)output, FFTW_FORWARD,
                                            FFTW_ESTIMATE | FFTW_DESTROY_INPUT);
    fftw_forget_wisdom();  // it would grow with every new length
    if (!plan) return NULL;
    slot = cached_plans++;
    cached_points += length;
    cache[slot] = (struct CachedPlan){length, plan};
  }
  const struct CachedPlan entry = cache[slot];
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
  static const int odd_parts[] = {1, 3, 5, 7, 9, 15, 27, 45, 135};
  int best = INT32_MAX;
  for (size_t index = 0; index < sizeof odd_parts / sizeof *odd_parts; index++) {
    int length = odd_parts[index];
    while (length < minimum) length *= 2;
    if (length < best) best = length;
  }
  return best;
}
