#include "points/roots.h"

#include <math.h>
#include <stdlib.h>

#include "check.h"

// (h − root)(1 + h²/9) has one real root, whatever nodes it is sampled at.
TEST(roots_of_sampled_cubics) {
  enum { SITES = 70 };
  for (int count = 4; count <= MAX_TERMS; count++) {
    double *expected = random_values(SITES), *nodes = random_values(count), *terms = random_values(count * SITES);
    double *roots = random_values(SITES), error = 0;
    for (int term = 0; term < count; term++) {
      const double node = nodes[term] = cos((double)PI * (term + 0.5) / count);
      for (int site = 0; site < SITES; site++)
        terms[term * SITES + site] = (node - expected[site]) * (1 + node * node / 9);
    }
    polynomial_roots(SITES, count, 1, 1e-9, nodes, terms, roots);
    for (int site = 0; site < SITES; site++) error = worst(error, roots[site] - expected[site]);
    expect_close("root", count, error, 1e-5 * pow(4, count - MAX_TERMS) + 1e-14);
    free(expected), free(nodes), free(terms), free(roots);
  }
}
