// Towards a pole P_lm starts out tiny and grows with l until l·sin θ ≈ m. Rings are sorted from the equator, so at
// any step they fall into three runs: those that count, those that only need the recurrence, and those that this
// order never reaches.
#include "legendre/sweep.h"

enum {
  BAND_SIZE = 128,        // vectors
  RESCALE_INTERVAL = 16,  // steps, in which p grows by less than 2^190 at any degree
};

// A ring counts from the stride in which p exceeds this. What it missed before is below 2^−53.
#define SIGNIFICANT 0x1p-68

// A shifted value is rescaled above this, so it never nears SIGNIFICANT and can stay in a vector that counts.
#define SHIFTED_LIMIT 0x1p-300

static Vector power_of(Vector base, int exponent) {
  Vector power = splat(1);
  for (; exponent > 0; exponent /= 2, base *= base) {
    if (exponent % 2) power *= base;
  }
  return power;
}

// Hands out the next part of one allocation. With no memory it only adds up the size.
static void *carve(char *memory, size_t *used, int count, size_t size) {
  const size_t start = *used;
  *used += ((size_t)count * size + 63) / 64 * 64;
  return memory ? memory + start : NULL;
}

static size_t lay_out(Sweep *sweep, char *memory) {
  const int steps = recurrence_capacity(sweep->lmax);
  size_t used = 0;
  carve(memory, &used, 1, sizeof(Sweep));
  sweep->lanes = carve(memory, &used, BAND_SIZE, sizeof(Lanes));
  sweep->radial = carve(memory, &used, BAND_SIZE, sizeof(RadialLanes));
  sweep->rings = carve(memory, &used, sweep->vector_count, sizeof(RingVector));
  for (int zone = 0; zone < ZONE_COUNT; zone++)
    sweep->recurrence.steps[zone] = carve(memory, &used, steps, sizeof(Step));
  sweep->recurrence.shares = carve(memory, &used, steps, sizeof(Shares));
  sweep->terms = carve(memory, &used, steps, sizeof(Terms));
  sweep->blends = carve(memory, &used, steps, sizeof(double));
  sweep->totals = carve(memory, &used, steps, sizeof(Totals));
  return used;
}

// Beyond its turning point m = z = (l + ½) sin θ, P_lm falls faster than the Bessel function J_m(z), which is below
// e^−55 from m = z + 15 z^⅓ + 16 on.
static bool is_beyond_reach(int lmax, int order, double sine) {
  const double turning_point = (lmax + 0.5) * sine, excess = (order - turning_point - 16) / 15;
  return excess * excess * excess > turning_point;
}

Sweep *create_sweep(Direction direction, const RingPair *pairs, int pair_count, int lmax, int first_order) {
  Sweep layout = {.direction = direction, .lmax = lmax, .vector_count = (pair_count + 1) / LANES};
  Sweep *sweep = allocate(lay_out(&layout, NULL));
  if (!sweep) return NULL;
  *sweep = layout;
  lay_out(sweep, (char *)sweep);
  sweep->recurrence.order = first_order;
  for (int vector = 0; vector < sweep->vector_count; vector++) {
    const RingPair *first = pairs + LANES * vector, *second = LANES * vector + 1 < pair_count ? first + 1 : first;
    if (is_beyond_reach(lmax, first_order, first->sine)) break;
    RingVector *ring = sweep->rings + vector;
    ring->cosine = (Vector){first->cosine, second->cosine};
    ring->sine = (Vector){first->sine, second->sine};
    ring->radius_ratio = (Vector){first->radius_ratio, second->radius_ratio};
    ring->sine_power = extended_power(ring->sine, first_order);
    ring->ratio_power = direction == RADIAL_SYNTHESIS ? power_of(ring->radius_ratio, first_order + 1) : splat(1);
    sweep->reach = vector + 1;
    if (first->sine + second->sine > first->cosine + second->cosine) sweep->polar_start = vector + 1;
  }
  return sweep;
}

void begin_order(Sweep *sweep, int order) {
  if (order > sweep->recurrence.order) {
    for (RingVector *ring = sweep->rings; ring < sweep->rings + sweep->reach; ring++) {
      ring->sine_power = extended_product(ring->sine_power, (Extended){ring->sine, splat(0)});
      ring->ratio_power *= ring->radius_ratio;
    }
  }
  prepare_recurrence(&sweep->recurrence, sweep->lmax, order);
}

int band_end(const Sweep *sweep, int start) {
  const int zone_end =
      start < sweep->polar_start && sweep->polar_start < sweep->reach ? sweep->polar_start : sweep->reach;
  const int left = zone_end - start, bands = (left + BAND_SIZE - 1) / BAND_SIZE;
  return start + left / bands;
}

static void seed(Lanes *lanes, const RingVector *rings, int count, const Recurrence *recurrence, Zone zone) {
  const Step first = recurrence->steps[zone][0];
  for (const Lanes *end = lanes + count; lanes != end; lanes++, rings++) {
    const Extended power = rings->sine_power;
    const Mask is_shifted = power.shifts > splat(0);
    lanes->square = zone == ZONE_POLAR ? -rings->sine * rings->sine : rings->cosine * rings->cosine;
    lanes->current = recurrence->sectorial * choose(is_shifted, power.mantissa * (1 / RADIX), power.mantissa);
    lanes->next = multiply_add(splat(first.slope), lanes->square, splat(first.offset)) * lanes->current;
    lanes->shifts = choose(is_shifted, power.shifts - 1, splat(0));
  }
}

static void rescale(Lanes *lanes, int count) {
  for (const Lanes *end = lanes + count; lanes != end; lanes++) {
    const Mask is_high = (magnitude(lanes->next) > splat(SHIFTED_LIMIT)) & (lanes->shifts > splat(0));
    const Vector factor = choose(is_high, splat(1 / RADIX), splat(1));
    lanes->current *= factor;
    lanes->next *= factor;
    lanes->shifts -= choose(is_high, splat(1), splat(0));
  }
}

// The first lane is nearer to the equator, and so the first to count.
static inline bool is_significant(const Lanes *lanes) {
  return fabs(lanes->current[0]) + fabs(lanes->next[0]) > SIGNIFICANT;
}

static inline RadialLanes radial_state(const RingVector *ring, int step) {
  const Vector growth = ring->radius_ratio * ring->radius_ratio;
  return (RadialLanes){ring->ratio_power * power_of(growth, step), growth, splat(0)};
}

HOT_LOOP void run_band(Sweep *sweep, int start, int end) {
  const Zone zone = start < sweep->polar_start ? ZONE_EQUATORIAL : ZONE_POLAR;
  const Step *steps = sweep->recurrence.steps[zone];
  const int count = end - start;
  Lanes *lanes = sweep->lanes;
  seed(lanes, sweep->rings + start, count, &sweep->recurrence, zone);

  int counting = 0, unshifted = 0;
  for (int k = 0; k < sweep->recurrence.step_count; k += STRIDE) {
    if (k % RESCALE_INTERVAL == 0) {
      while (unshifted < count && lanes[unshifted].shifts[0] + lanes[unshifted].shifts[1] == 0) unshifted++;
      rescale(lanes + unshifted, count - unshifted);
    }
    for (; counting < count && is_significant(lanes + counting); counting++) {
      if (sweep->direction == RADIAL_SYNTHESIS)
        sweep->radial[counting] = radial_state(sweep->rings + start + counting, k);
    }
    if (counting < count) advance_stride(lanes + counting, count - counting, steps + k);
    if (counting == 0) continue;
    if (sweep->direction == SYNTHESIS) {
      synthesize_stride(lanes, counting, steps + k, sweep->terms + k);
    } else if (sweep->direction == ANALYSIS) {
      analyze_stride(lanes, counting, steps + k, sweep->totals + k);
    } else {
      synthesize_radial_stride(lanes, sweep->radial, counting, steps + k, sweep->terms + k, sweep->blends + k);
    }
  }
  // What this order did not reach, no higher order does.
  if (counting < count) sweep->reach = start + counting;
}
