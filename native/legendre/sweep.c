// Towards a pole P_lm starts out tiny and grows with l until l·sin θ ≈ m. Rings are sorted from the equator, so at
// any step they fall into three runs: those that count, those that only need the recurrence, and those that this
// order never reaches.
#include "legendre/sweep.h"

#include <stdlib.h>

enum {
  BAND_LINES = 320,       // cache lines of state in a band
  RESCALE_INTERVAL = 16,  // steps, in which p grows by less than 2^190 at any degree
};

// A ring counts from the stride in which p exceeds this. What it missed before is below 2^−53.
#define SIGNIFICANT 0x1p-68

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
  const int components = sweep->block.component_count, set_count = sweep->block.spin ? components / 2 : components;
  const int steps = recurrence_capacity(sweep->block.lmax, sweep->block.spin);
  sweep->band_size = BAND_LINES / (1 + set_count + 2 * sweep->is_radial);
  size_t used = 0;
  carve(memory, &used, 1, sizeof(Sweep));
  sweep->lanes = carve(memory, &used, sweep->band_size, sizeof(Lanes));
  for (int set = 0; set < components; set++)
    sweep->sets[set].parts = carve(memory, &used, sweep->band_size, sizeof(Parts));
  sweep->radial = carve(memory, &used, sweep->band_size, sizeof(RadialLanes));
  sweep->rings = carve(memory, &used, sweep->vector_count, sizeof(RingVector));
  for (int zone = 0; zone < ZONE_COUNT; zone++)
    sweep->recurrence.steps[zone] = carve(memory, &used, steps, sizeof(Step));
  sweep->recurrence.shares = carve(memory, &used, steps, sizeof(Shares));
  sweep->blends = carve(memory, &used, steps, sizeof(double));
  for (int set = 0; set < components; set++) {
    void *by_step = set < set_count ? carve(memory, &used, steps, sizeof(Parts)) : sweep->sets[set - set_count].totals;
    sweep->sets[set].terms = by_step;
    sweep->sets[set].totals = by_step;
  }
  return used;
}

Sweep *create_sweep(Direction direction, const Block *block, int sine_divisions, const RingPair *pairs,
                    int pair_count) {
  Sweep layout = {.block = *block,
                  .direction = direction,
                  .is_radial = block->flags & FLAG_RADIAL,
                  .vector_count = (pair_count + 1) / LANES};
  Sweep *sweep = allocate(lay_out(&layout, NULL));
  if (!sweep) return NULL;
  *sweep = layout;
  lay_out(sweep, (char *)sweep);
  for (int vector = 0; vector < sweep->vector_count; vector++) {
    const RingPair *first = pairs + LANES * vector, *second = LANES * vector + 1 < pair_count ? first + 1 : first;
    if (is_beyond_reach(block->lmax, block->first_order - block->spin, first->sine)) break;
    RingVector *ring = sweep->rings + vector;
    ring->cosine = (Vector){first->cosine, second->cosine};
    ring->sine = (Vector){first->sine, second->sine};
    ring->radius_ratio = (Vector){first->radius_ratio, second->radius_ratio};
    ring->scale = sine_divisions ? 1 / power_of(ring->sine, sine_divisions) : splat(1);
    sweep->reach = vector + 1;
    if (first->sine + second->sine > first->cosine + second->cosine) sweep->polar_start = vector + 1;
  }
  return sweep;
}

void begin_order(Sweep *sweep, int order) {
  const Block *block = &sweep->block;
  const bool is_successor = order > block->first_order && order > block->spin && block->order_step == 1;
  for (RingVector *ring = sweep->rings; ring < sweep->rings + sweep->reach; ring++) {
    if (is_successor) {
      ring->sine_power = extended_product(ring->sine_power, (Extended){ring->sine, splat(0)});
      ring->ratio_power *= ring->radius_ratio;
    } else {
      ring->sine_power = extended_power(ring->sine, abs(order - block->spin));
      ring->ratio_power = sweep->is_radial ? power_of(ring->radius_ratio, order + 1) : splat(0);
    }
  }
  Recurrence *recurrence = &sweep->recurrence;
  if (block->spin) {
    prepare_spin_recurrence(recurrence, block->lmax, order, block->spin);
  } else {
    prepare_recurrence(recurrence, block->lmax, order);
  }
  for (int k = 0; sweep->is_radial && k < recurrence->step_count; k++) {
    sweep->blends[k] = k == 0 ? 0 : recurrence->shares[k - 1].above / recurrence->shares[k].below;
  }
}

int band_end(const Sweep *sweep, int start) {
  const int zone_end =
      start < sweep->polar_start && sweep->polar_start < sweep->reach ? sweep->polar_start : sweep->reach;
  const int left = zone_end - start, bands = (left + sweep->band_size - 1) / sweep->band_size;
  return start + left / bands;
}

static inline void seed(Lanes *lanes, Vector variable, Extended value, Step first) {
  const Extended start = recurrence_start(value);
  lanes->variable = variable;
  lanes->current = start.mantissa;
  lanes->next = multiply_add(splat(first.slope), variable, splat(first.offset)) * lanes->current;
  lanes->shifts = start.shifts;
}

static void seed_scalar(Sweep *sweep, int start, int end, Zone zone) {
  const Recurrence *recurrence = &sweep->recurrence;
  Lanes *lanes = sweep->lanes;
  for (const RingVector *ring = sweep->rings + start; ring < sweep->rings + end; ring++, lanes++) {
    const Vector variable = zone == ZONE_EQUATORIAL ? ring->cosine * ring->cosine : -ring->sine * ring->sine;
    const Extended value = {ring->sine_power.mantissa * recurrence->start.mantissa, ring->sine_power.shifts};
    seed(lanes, variable, value, recurrence->steps[zone][0]);
  }
}

// Returns how many vectors count from the start. These functions peak at x = min(m, s)/max(m, s), not at the
// equator, and only beyond that do they fall from ring to ring.
static int seed_spin(Sweep *sweep, int start, int end, Zone zone, bool is_south) {
  const Recurrence *recurrence = &sweep->recurrence;
  const int order = recurrence->order, spin = sweep->block.spin, lower = order < spin ? order : spin;
  const double peak = is_south ? -1 : (double)lower / (order + spin - lower), side = is_south ? -1 : 1;
  int counting = 0;
  Lanes *lanes = sweep->lanes;
  for (const RingVector *ring = sweep->rings + start; ring < sweep->rings + end; ring++, lanes++) {
    const Vector versine = ring->sine * ring->sine / (1 + ring->cosine);
    const Vector half_cosine_squared = 0.5 * (is_south ? versine : 1 + ring->cosine);
    const Extended powers = extended_product(ring->sine_power, extended_power(half_cosine_squared, lower));
    const Vector variable = side * (zone == ZONE_EQUATORIAL ? ring->cosine : -versine);
    seed(lanes, variable, extended_product(powers, recurrence->start), recurrence->steps[zone][0]);
    counting += ring->cosine[0] <= peak;
  }
  return counting;
}

static void rescale(Lanes *lanes, int count) {
  for (const Lanes *end = lanes + count; lanes != end; lanes++) unshift(&lanes->current, &lanes->next, &lanes->shifts);
}

// The first lane is nearer to the equator, and so the first to count.
static inline bool is_significant(const Lanes *lanes) {
  return fabs(lanes->current[0]) + fabs(lanes->next[0]) > SIGNIFICANT;
}

static inline void seed_radial(RadialLanes *radial, const RingVector *ring, int step) {
  radial->growth = ring->radius_ratio * ring->radius_ratio;
  radial->weight = ring->ratio_power * power_of(radial->growth, step);
  radial->previous = splat(0);
}

// Returns how many vectors count at the end.
HOT_LOOP static int run_steps(const Sweep *sweep, const Band *band, int start, int count, int counting) {
  Lanes *lanes = band->lanes;
  for (int k = 0, unshifted = 0; k < sweep->recurrence.step_count; k += STRIDE) {
    if (k % RESCALE_INTERVAL == 0) {
      while (unshifted < count && lanes[unshifted].shifts[0] + lanes[unshifted].shifts[1] == 0) unshifted++;
      rescale(lanes + unshifted, count - unshifted);
    }
    for (; counting < count && is_significant(lanes + counting); counting++) {
      if (sweep->is_radial) seed_radial(band->radial + counting, sweep->rings + start + counting, k);
    }
    if (counting < count) advance_stride(lanes + counting, count - counting, band->steps, k);
    if (counting == 0) continue;
    if (sweep->direction == SYNTHESIS) {
      sweep->is_radial ? synthesize_radial_stride(band, counting, k) : synthesize_stride(band, counting, k);
    } else {
      sweep->is_radial ? analyze_radial_stride(band, counting, k) : analyze_stride(band, counting, k);
    }
  }
  return counting;
}

void run_band(Sweep *sweep, int start, int end) {
  const int sides = sweep->block.spin ? 2 : 1, set_count = sweep->block.component_count / sides;
  int reached = 0;
  for (int side = 0; side < sides; side++) {
    const Zone zone = start < sweep->polar_start ? ZONE_EQUATORIAL : side ? ZONE_SOUTH : ZONE_NORTH;
    const Band band = {
        sweep->lanes, sweep->radial, sweep->recurrence.steps[zone], sweep->blends, sweep->sets + side * set_count,
        set_count};
    int counting = 0;
    if (sweep->block.spin) {
      counting = seed_spin(sweep, start, end, zone, side);
    } else {
      seed_scalar(sweep, start, end, zone);
    }
    counting = run_steps(sweep, &band, start, end - start, counting);
    if (counting > reached) reached = counting;
  }
  // From m = s on, what one order did not reach, no higher order does.
  if (start + reached < end && sweep->recurrence.order >= sweep->block.spin) sweep->reach = start + reached;
}
