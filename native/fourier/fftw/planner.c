// Stands in for three of FFTW's own files, so that the linker takes only what forward complex transforms need, and
// the binary imports neither a clock nor a console.
#include "api/api.h"
#include "dft/dft.h"

#define CODELET(name) void fftw_codelet_##name##_generic_simd128(planner *);
#include "codelets.def"
#undef CODELET

static const solvtab solvers = {SOLVTAB(fftw_dft_vrank_geq1_register),
#define CODELET(name) SOLVTAB(fftw_codelet_##name##_generic_simd128),
#include "codelets.def"
                                SOLVTAB_END};

// api/configure.c
void fftw_configure_planner(planner *the_planner) { fftw_solvtab_exec(solvers, the_planner); }

// kernel/assert.c
void fftw_assertion_failed(const char *condition, int line, const char *file) {
  (void)condition, (void)line, (void)file;
  __builtin_trap();
}

// kernel/timer.c. Plans are estimated, never timed.
crude_time fftw_get_crude_time(void) { return 0; }

double fftw_elapsed_since(const planner *the_planner, const problem *the_problem, crude_time start) {
  (void)the_planner, (void)the_problem, (void)start;
  return 0;
}

double fftw_measure_execution_time(const planner *the_planner, plan *the_plan, const problem *the_problem) {
  (void)the_planner, (void)the_plan, (void)the_problem;
  return -1;
}
