#include "legendre/loops.h"

#include "float32.h"

#define TEMPLATE static inline __attribute__((always_inline))

typedef struct {
  Vector slope, offset;
} Factor;

// The state is one step ahead, so leaving step k takes the factors of step k + 1.
TEMPLATE void load_factors(Factor *factors, const Step *steps) {
  UNROLLED for (int k = 0; k < STRIDE; k++) factors[k] =
      (Factor){splat(steps[k + 1].slope), splat(steps[k + 1].offset)};
}

// Returns the functions of the stride that it leaves.
TEMPLATE Functions recur(Lanes *lanes, const Factor *factors) {
  const Vector variable = lanes->variable;
  Vector current = lanes->current, next = lanes->next;
  Functions functions;
  UNROLLED for (int k = 0; k < STRIDE; k++) {
    const Vector after = multiply_add(multiply_add(factors[k].slope, variable, factors[k].offset), next, current);
    functions.of[k] = current;
    current = next, next = after;
  }
  lanes->current = current;
  lanes->next = next;
  return functions;
}

HOT_LOOP void advance_stride(Lanes *lanes, int count, const Step *steps) {
  Factor factors[STRIDE];
  load_factors(factors, steps);
  ROLLED for (const Lanes *end = lanes + count; lanes != end; lanes++) recur(lanes, factors);
}

HOT_LOOP void tabulate_plain(Lanes *lanes, int count, const Step *steps, Functions *table) {
  Factor factors[STRIDE];
  load_factors(factors, steps);
  ROLLED for (const Lanes *end = lanes + count; lanes != end; lanes++, table++) *table = recur(lanes, factors);
}

// The recurrence itself stays in float64: near its double roots, float32 would lose all digits.
HOT_LOOP void tabulate_float32(Lanes *lanes, int count, const Step *steps, Functions *table) {
  Factor factors[STRIDE];
  load_factors(factors, steps);
  ROLLED for (const Lanes *end = lanes + count; lanes != end; lanes += 2, table++) {
    const Functions first = recur(lanes, factors), second = recur(lanes + 1, factors);
    UNROLLED for (int k = 0; k < STRIDE; k++) table->of[k] = (Vector)to_floats(first.of[k], second.of[k]);
  }
}

HOT_LOOP void tabulate_radial(Lanes *lanes, int count, const Step *steps, Functions *table, RadialLanes *radial,
                              const double *blends) {
  Factor factors[STRIDE];
  load_factors(factors, steps);
  Vector blend[STRIDE];
  UNROLLED for (int k = 0; k < STRIDE; k++) blend[k] = splat(blends[k]);
  ROLLED for (const Lanes *end = lanes + count; lanes != end; lanes++, radial++, table += 2) {
    const Functions p = recur(lanes, factors);
    RadialLanes own = *radial;
    UNROLLED for (int k = 0; k < STRIDE; k++) {
      table[0].of[k] = own.weight * multiply_add(blend[k], own.previous, p.of[k]);
      table[1].of[k] = own.weight * p.of[k];
      own.weight *= own.growth;
      own.previous = p.of[k];
    }
    radial->weight = own.weight;
    radial->previous = own.previous;
  }
}

TEMPLATE int functions_per_vector(Kernel kernel) { return kernel == KERNEL_RADIAL ? 2 : 1; }

TEMPLATE const Functions *functions_of(Kernel kernel, const Functions *table, int part) {
  return table + (kernel == KERNEL_RADIAL && part >= SECOND_COSINE);
}

// One amplitude on one vector of rings.
TEMPLATE void add_products(bool is_short, Vector sums[2], const Functions terms[2], Functions p) {
  UNROLLED for (int part = 0; part < 2; part++) {
    Vector sum = sums[part];
    UNROLLED for (int k = 0; k < STRIDE; k++) {
      sum = is_short ? (Vector)multiply_add_floats((Floats)terms[part].of[k], (Floats)p.of[k], (Floats)sum)
                     : multiply_add(terms[part].of[k], p.of[k], sum);
    }
    sums[part] = sum;
  }
}

// The terms of one amplitude fill the registers. Each trip of a loop costs V8 nine instructions, so one takes several
// vectors; their stores keep it from moving all loads to the top.
TEMPLATE void add(Kernel kernel, const Functions *table, int count, Parts *parts, const Terms *terms) {
  enum { TRIP = 4 };
  const bool is_short = kernel == KERNEL_FLOAT32;
  const int width = functions_per_vector(kernel), length = count >> is_short;
  UNROLLED for (int cosine = 0; cosine < PART_COUNT; cosine += 2) {
    Functions values[2];
    UNROLLED for (int k = 0; k < STRIDE; k++) {
      UNROLLED for (int part = 0; part < 2; part++) {
        values[part].of[k] =
            is_short ? (Vector)splat_float(terms[k].short_of[cosine + part]) : splat(terms[k].of[cosine + part]);
      }
    }
    const Functions *p = functions_of(kernel, table, cosine);
    Parts *own = parts;
    ROLLED for (; own != parts + (length & -TRIP); own += TRIP, p += TRIP * width) {
      UNROLLED for (int next = 0; next < TRIP; next++)
          add_products(is_short, own[next].of + cosine, values, p[next * width]);
    }
    ROLLED for (; own != parts + length; own++, p += width) add_products(is_short, own->of + cosine, values, *p);
  }
}

HOT_LOOP void add_plain(const Functions *table, int count, Parts *parts, const Terms *terms) {
  add(KERNEL_PLAIN, table, count, parts, terms);
}

HOT_LOOP void add_float32(const Functions *table, int count, Parts *parts, const Terms *terms) {
  add(KERNEL_FLOAT32, table, count, parts, terms);
}

HOT_LOOP void add_radial(const Functions *table, int count, Parts *parts, const Terms *terms) {
  add(KERNEL_RADIAL, table, count, parts, terms);
}

// The totals of two steps fill the registers.
TEMPLATE void project(Kernel kernel, const Functions *table, int count, const Parts *parts, Parts *totals) {
  UNROLLED for (int step = 0; step < STRIDE; step += 2) {
    Parts sums[2] = {totals[step], totals[step + 1]};
    const Functions *functions = table;
    ROLLED for (const Parts *own = parts; own != parts + count; own++, functions += functions_per_vector(kernel)) {
      UNROLLED for (int part = 0; part < PART_COUNT; part++) {
        const Vector *p = functions_of(kernel, functions, part)->of + step;
        UNROLLED for (int k = 0; k < 2; k++) sums[k].of[part] = multiply_add(own->of[part], p[k], sums[k].of[part]);
      }
    }
    totals[step] = sums[0];
    totals[step + 1] = sums[1];
  }
}

HOT_LOOP void project_plain(const Functions *table, int count, const Parts *parts, Parts *totals) {
  project(KERNEL_PLAIN, table, count, parts, totals);
}

HOT_LOOP void project_radial(const Functions *table, int count, const Parts *parts, Parts *totals) {
  project(KERNEL_RADIAL, table, count, parts, totals);
}
