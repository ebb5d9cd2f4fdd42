// Terms of one wave and one parity form a run. Summing over the degrees of two runs leaves the factor of a product
// of two waves, which is the same on the mirrored parallel but for its sign.
#include "mission/variance.h"

#include <stdlib.h>

#include "functions/column.h"

enum { WIDTH = 2 * GROUP_SIZE, VECTORS = WIDTH / LANES };

// One number for each of WIDTH parallels.
typedef struct {
  Vector at[VECTORS];
} Strip;

typedef struct {
  int lmax;
  const double *cosines, *sines;
  Amplitudes *spectra;
  Column column;      // the functions of the order that was needed last
  Vector *functions;  // [vector][degree − order]
  Strip *basis;       // for the terms of a tile
} Work;

static inline int parity_of(const Term *term) { return ((int)term->degree + (int)term->order) & 1; }

HOT_LOOP static int run_end(const Term *terms, int first, int count) {
  int end = first + 1;
  while (end < count && terms[end].order == terms[first].order && parity_of(terms + end) == parity_of(terms + first))
    end++;
  return end;
}

HOT_LOOP static void evaluate_basis(Work *work, const Term *terms, int count) {
  const int stride = work->lmax + 1;
  for (int index = 0; index < count; index++) {
    const int order = abs((int)terms[index].order);
    if (order != work->column.order) {
      prepare_column(&work->column, work->lmax, order, FOUR_PI);
      ROLLED for (int vector = 0; vector < VECTORS; vector++) {
        evaluate_column(&work->column, load(work->cosines + LANES * vector), load(work->sines + LANES * vector),
                        DERIVATIVE_NONE, work->functions + vector * stride, NULL);
      }
    }
    const Vector *functions = work->functions + ((int)terms[index].degree - order);
    ROLLED for (int vector = 0; vector < VECTORS; vector++) {
      work->basis[index].at[vector] = terms[index].factor * functions[vector * stride];
    }
  }
}

// sum += left·Σ weights[j]·right[j]
HOT_LOOP static void add_row(const Strip *left, const double *weights, const Strip *right, int count, Strip *sum) {
  Vector inner[VECTORS] = {0};
  ROLLED for (int index = 0; index < count; index++) {
    const Vector weight = splat(weights[index]);
    UNROLLED for (int vector = 0; vector < VECTORS; vector++) {
      inner[vector] = multiply_add(weight, right[index].at[vector], inner[vector]);
    }
  }
  UNROLLED for (int vector = 0; vector < VECTORS; vector++) {
    sum->at[vector] = multiply_add(left->at[vector], inner[vector], sum->at[vector]);
  }
}

HOT_LOOP static void add_wave(const Work *work, int frequency, bool is_sine, double north, double south,
                              const Strip *sum) {
  ROLLED for (int pair = 0; pair < WIDTH; pair++) {
    const int cell = pair / GROUP_SIZE * (2 * work->lmax + 1) + frequency;
    Amplitudes *amplitudes = work->spectra + cell * GROUP_SIZE + pair % GROUP_SIZE;
    const double value = sum->at[pair / LANES][pair % LANES];
    amplitudes->north[is_sine] += north * value;
    amplitudes->south[is_sine] += south * value;
  }
}

// The product of two waves is half a wave at the sum of their orders, and half a wave at the difference.
HOT_LOOP static void add_waves(const Work *work, const Term *first, const Term *second, double weight,
                               const Strip *sum) {
  const int a = abs((int)first->order), b = abs((int)second->order);
  const bool is_first_sine = first->order < 0;
  const bool is_second_sine = second->order < 0;
  const bool is_sine = is_first_sine != is_second_sine;
  const double half = weight / 2, mirror = parity_of(first) == parity_of(second) ? 1 : -1;
  const double upper = is_first_sine && is_second_sine ? -half : half;
  const double lower = !is_sine ? half : a == b ? 0 : (a > b) == is_first_sine ? half : -half;
  add_wave(work, a + b, is_sine, upper, mirror * upper, sum);
  add_wave(work, abs(a - b), is_sine, lower, mirror * lower, sum);
}

static void add_tile(Work *work, int rows, int columns, const Term *terms, const double *values) {
  const bool is_diagonal = columns < 0, is_symmetric = columns <= 0;
  const int offset = is_symmetric ? 0 : rows, width = is_symmetric ? rows : columns;
  evaluate_basis(work, terms, offset + width);
  for (int top = 0, bottom; top < rows; top = bottom) {
    bottom = run_end(terms, top, rows);
    for (int left = is_diagonal ? top : 0, right; left < (is_symmetric ? bottom : width); left = right) {
      right = run_end(terms + offset, left, width);
      Strip sum = {0};
      ROLLED for (int row = top; row < bottom; row++) {
        const Strip *own = work->basis + row;
        if (is_diagonal)
          add_row(own, values + row, own, 1, &sum);
        else
          add_row(own, values + (size_t)row * width + left, work->basis + offset + left, right - left, &sum);
      }
      add_waves(work, terms + top, terms + offset + left, is_symmetric && left == top ? 1 : 2, &sum);
    }
  }
}

Status variance_spectra(int lmax, const Tile *tiles, int tile_count, const Term *terms, const double *values,
                        const double *cosines, const double *sines, int pair_count, Amplitudes *spectra) {
  int most = 0;
  ROLLED for (int tile = 0; tile < tile_count; tile++) {
    const int count = (int)(tiles[tile].rows + fabs(tiles[tile].columns));
    if (count > most) most = count;
  }
  Strip *memory = allocate((most + lmax + 1) * sizeof(Strip) + (lmax + 1) * sizeof(ColumnStep));
  if (!memory) return STATUS_OUT_OF_MEMORY;
  for (int pair = 0; pair < pair_count; pair += WIDTH) {
    const Column column = {.order = -1, .steps = (ColumnStep *)(memory + most + lmax + 1)};
    Amplitudes *own = spectra + (size_t)pair * (2 * lmax + 1);
    Work work = {lmax, cosines + pair, sines + pair, own, column, (Vector *)(memory + most), memory};
    const Term *next_terms = terms;
    const double *next_values = values;
    for (int tile = 0; tile < tile_count; tile++) {
      const int rows = (int)tiles[tile].rows, columns = (int)tiles[tile].columns;
      add_tile(&work, rows, columns, next_terms, next_values);
      next_terms += columns > 0 ? rows + columns : rows;
      next_values += (size_t)rows * (columns > 0 ? columns : columns == 0 ? rows : 1);
    }
  }
  release(memory);
  return STATUS_OK;
}
