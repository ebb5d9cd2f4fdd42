#include <stdlib.h>

#include "tesseral.h"

enum { CACHE_LINE = 64 };

void *allocate(size_t bytes) {
  const size_t rounded = (bytes / CACHE_LINE + 1) * CACHE_LINE;
  return rounded > bytes ? aligned_alloc(CACHE_LINE, rounded) : NULL;
}

void release(void *memory) { free(memory); }
