// Towards a pole P_lm starts out tiny and grows with l until l·sin θ ≈ m. Rings are sorted from the equator, so at
// any step they fall into three runs: those that count, those that only need the recurrence, and those that this
// order never reaches.
#include "legendre/sweep.h"

#include <stdlib.h>

enum {
  // Steps whose functions are in the table together. In so many p grows by less than 2^190 at any degree.
  CHUNK = 16,
  BAND_LINES = 480,  // cache lines of the table and the state of a band
};

// A ring counts from the stride in which p exceeds this. What it missed before is below the last digit.
static inline double threshold_of(Kernel kernel) { return kernel == KERNEL_FLOAT32 ? 0x1p-30 : 0x1p-68; }

// Hands out the next part of one allocation. With no memory it only adds up the size.
static void *carve(char *memory, size_t *used, int count, size_t size) {
  const size_t start = *used;
  *used += ((size_t)count * size + 63) / 64 * 64;
  return memory ? memory + start : NULL;
}

static size_t lay_out(Sweep *sweep, char *memory) {
  const Block *block = &sweep->block;
  const int fields = sweep->family_size * block->component_count, set_count = block->spin ? fields / 2 : fields;
  const int steps = recurrence_capacity(block->lmax, block->spin);
  // A lone set gains nothing from a long table, and the room is better spent on a longer band.
  sweep->chunk_size = fields == 1 ? STRIDE : CHUNK;
  const int table_lines = sweep->chunk_size / STRIDE * (sweep->kernel == KERNEL_RADIAL ? 2 : 1);
  sweep->band_size = BAND_LINES / (2 + table_lines) * (sweep->kernel == KERNEL_FLOAT32 ? 2 : 1);
  size_t used = 0;
  carve(memory, &used, 1, sizeof(Sweep));
  sweep->lanes = carve(memory, &used, sweep->band_size + 1, sizeof(Lanes));
  sweep->radial = carve(memory, &used, sweep->band_size, sizeof(RadialLanes));
  sweep->table = carve(memory, &used, sweep->band_size * table_lines, sizeof(Functions));
  sweep->rings = carve(memory, &used, sweep->vector_count, sizeof(RingVector));
  for (int zone = 0; zone < ZONE_COUNT; zone++)
    sweep->recurrence.steps[zone] = carve(memory, &used, steps, sizeof(Step));
  sweep->recurrence.shares = carve(memory, &used, steps, sizeof(Shares));
  sweep->blends = carve(memory, &used, steps, sizeof(double));
  sweep->rotations = carve(memory, &used, block->lmax / 2, sizeof(Rotations));
  for (int field = 0; field < fields; field++) {
    Sums *set = sweep->sets + field;
    sweep->series[field] = carve(memory, &used, block->lmax + 1 + SERIES_PADDING, sizeof(Complex));
    set->parts = carve(memory, &used, sweep->band_size, sizeof(Parts));
    const size_t size = sweep->direction == SYNTHESIS ? sizeof(Terms) : sizeof(Parts);
    set->totals = field < set_count ? carve(memory, &used, steps, size) : (set - set_count)->totals;
    set->terms = (Terms *)set->totals;
  }
  return used;
}

// Each order in a family saves a recurrence, and takes as many rotations as there are orders below it. The size does
// not depend on the rings or the number of components, and so neither does rounding. A weight for each degree and ring
// would not pass through the rotations.
static int family_size_of(const Block *block) {
  if (block->spin || block->flags & FLAG_RADIAL || block->order_step != 1) return 1;
  return block->lmax < 400 ? 4 : block->lmax < 900 || !(block->flags & FLAG_FLOAT32) ? 8 : 16;
}

// Order 0 holds the mean and the flattening, beside which float32 would drown the rest.
static Kernel kernel_of(Direction direction, const Block *block, int order) {
  if (block->flags & FLAG_RADIAL) return KERNEL_RADIAL;
  return block->flags & FLAG_FLOAT32 && direction == SYNTHESIS && !block->spin && order > 0 ? KERNEL_FLOAT32
                                                                                            : KERNEL_PLAIN;
}

Sweep *create_sweep(Direction direction, const Block *block, int sine_divisions, const RingPair *pairs,
                    int pair_count) {
  Sweep layout = {.block = *block,
                  .direction = direction,
                  .kernel = kernel_of(direction, block, block->lmax),
                  .vector_count = (pair_count + 1) / LANES,
                  .family_size = family_size_of(block),
                  .recurrence.order = -1};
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
    ring->scales[0] = sine_divisions ? 1 / power_of(ring->sine, sine_divisions) : splat(1);
    ring->scales[1] =
        ring->scales[0] * (layout.kernel == KERNEL_RADIAL ? ring->cosine * ring->radius_ratio : ring->cosine);
    sweep->reach = vector + 1;
    if (first->sine + second->sine > first->cosine + second->cosine) sweep->polar_start = vector + 1;
  }
  return sweep;
}

void begin_order(Sweep *sweep, int order) {
  const Block *block = &sweep->block;
  const int last = sweep->recurrence.order;
  const bool is_radial = block->flags & FLAG_RADIAL, continues = last >= block->spin;
  sweep->kernel = kernel_of(sweep->direction, block, order);
  for (RingVector *ring = sweep->rings; ring < sweep->rings + sweep->reach; ring++) {
    if (continues && order == last + 1) {
      ring->sine_power = extended_product(ring->sine_power, (Extended){ring->sine, splat(0)});
      ring->ratio_power *= ring->radius_ratio;
    } else {
      ring->sine_power = extended_power(ring->sine, abs(order - block->spin));
      ring->ratio_power = is_radial ? power_of(ring->radius_ratio, order + 1) : splat(0);
    }
  }
  Recurrence *recurrence = &sweep->recurrence;
  if (block->spin) {
    prepare_spin_recurrence(recurrence, block->lmax, order, block->spin);
  } else {
    prepare_recurrence(recurrence, block->lmax, order);
  }
  for (int k = 0; is_radial && k < recurrence->step_count; k++) {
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
static inline bool is_significant(const Lanes *lanes, double threshold) {
  return fabs(lanes->current[0]) + fabs(lanes->next[0]) > threshold;
}

static inline void seed_radial(RadialLanes *radial, const RingVector *ring, int step) {
  radial->growth = ring->radius_ratio * ring->radius_ratio;
  radial->weight = ring->ratio_power * power_of(radial->growth, step);
  radial->previous = splat(0);
}

// The vectors that count in each stride of a chunk, and their functions.
typedef struct {
  int first_step, stride_count;
  int counts[CHUNK / STRIDE];
  const Functions *tables[CHUNK / STRIDE];
} Chunk;

// Set by set, so that only one set's parts need room in the L1 cache.
static void sum_chunk(const Sweep *sweep, const Chunk *chunk, const Sums *sets, int set_count) {
  const Kernel kernel = sweep->kernel;
  for (const Sums *set = sets; set < sets + set_count; set++) {
    for (int stride = 0, k = chunk->first_step; stride < chunk->stride_count; stride++, k += STRIDE) {
      const Functions *table = chunk->tables[stride];
      const int count = chunk->counts[stride];
      if (count == 0) continue;
      if (sweep->direction == ANALYSIS) {
        kernel == KERNEL_RADIAL ? project_radial(table, count, set->parts, set->totals + k)
                                : project_plain(table, count, set->parts, set->totals + k);
      } else if (kernel == KERNEL_PLAIN) {
        add_plain(table, count, set->parts, set->terms + k);
      } else {
        kernel == KERNEL_RADIAL ? add_radial(table, count, set->parts, set->terms + k)
                                : add_float32(table, count, set->parts, set->terms + k);
      }
    }
  }
}

// A band on one hemisphere, or without spin on both.
typedef struct {
  const RingVector *rings;
  int count;
  int counting;  // the vectors before this one count
  const Step *steps;
} Band;

// Takes the band through the stride at step k, and returns the end of the functions that it wrote.
static inline Functions *tabulate(const Sweep *sweep, Band *band, int k, Functions *table) {
  Lanes *lanes = sweep->lanes;
  const Kernel kernel = sweep->kernel;
  const Step *steps = band->steps + k;
  int counting = band->counting;
  for (; counting < band->count && is_significant(lanes + counting, threshold_of(kernel)); counting++) {
    if (kernel == KERNEL_RADIAL) seed_radial(sweep->radial + counting, band->rings + counting, k);
  }
  if (kernel == KERNEL_FLOAT32) counting += counting % 2;
  band->counting = counting;
  if (counting < band->count) advance_stride(lanes + counting, band->count - counting, steps);
  if (counting == 0) return table;
  switch (kernel) {
    case KERNEL_RADIAL:
      tabulate_radial(lanes, counting, steps, table, sweep->radial, sweep->blends + k);
      return table + 2 * counting;
    case KERNEL_FLOAT32:
      tabulate_float32(lanes, counting, steps, table);
      return table + counting / 2;
    default:
      tabulate_plain(lanes, counting, steps, table);
      return table + counting;
  }
}

HOT_LOOP static void run_steps(const Sweep *sweep, Band *band, const Sums *sets, int set_count) {
  Lanes *lanes = sweep->lanes;
  const int step_count = sweep->recurrence.step_count;
  for (int k = 0, unshifted = 0; k < step_count;) {
    if (k % CHUNK == 0) {
      while (unshifted < band->count && lanes[unshifted].shifts[0] + lanes[unshifted].shifts[1] == 0) unshifted++;
      rescale(lanes + unshifted, band->count - unshifted);
    }
    Chunk chunk = {.first_step = k};
    for (Functions *table = sweep->table; k < step_count && k < chunk.first_step + sweep->chunk_size; k += STRIDE) {
      chunk.tables[chunk.stride_count] = table;
      table = tabulate(sweep, band, k, table);
      chunk.counts[chunk.stride_count++] = band->counting;
    }
    if (band->counting > 0) sum_chunk(sweep, &chunk, sets, set_count);
  }
}

void run_band(Sweep *sweep, int start, int end) {
  const int sides = sweep->block.spin ? 2 : 1, set_count = sweep->field_count / sides;
  int reached = 0;
  for (int side = 0; side < sides; side++) {
    const Zone zone = start < sweep->polar_start ? ZONE_EQUATORIAL : side ? ZONE_SOUTH : ZONE_NORTH;
    Band band = {sweep->rings + start, end - start, 0, sweep->recurrence.steps[zone]};
    if (sweep->block.spin) {
      band.counting = seed_spin(sweep, start, end, zone, side);
    } else {
      seed_scalar(sweep, start, end, zone);
    }
    sweep->lanes[band.count] = (Lanes){0};  // float32 takes vectors in twos
    run_steps(sweep, &band, sweep->sets + side * set_count, set_count);
    if (band.counting > reached) reached = band.counting;
  }
  // From m = s on, what one order did not reach, no higher order does.
  if (start + reached < end && sweep->recurrence.order >= sweep->block.spin) sweep->reach = start + reached;
}
