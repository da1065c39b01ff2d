/* Times one patch's system, from positions to coefficients, against LAPACK's dgesv on one thread.
 */
#include "field/systems/solver.h"

#include <lapacke.h>
#include <omp.h>
#include <stdio.h>
#include <string.h>

enum { N = 64, TERMS = 20, SIZE = N + TERMS, REPEATS = 5000 };

static void fill_matrix(const mf_stencil *s, double a[SIZE][SIZE]) {
  for (int i = 0; i < SIZE; ++i)
    for (int j = 0; j <= i; ++j) {
      double entry = i < N ? 0 : j < N;
      for (int k = 0; k < 3 && j < N; ++k)
        entry = i < N ? entry + pow(s->x[k][i] - s->x[k][j], 2)
                      : entry * pow(s->x[k][j], s->monomials[i - N].exponent[k]);
      a[i][j] = a[j][i] = i < N ? -pow(entry, 2.5) : entry;
    }
}

int main(void) {
  static double matrix[SIZE][SIZE], work[SIZE][SIZE], values[SIZE], coefficients[SIZE];
  mf_context *context = mf_context_create();
  mf_arena *arena = NULL;
  mf_solver solver = {0};
  mf_solver_prepare(context, &arena,
                    (mf_solver_plan){.rank = 3, .centres = N, .count = N, .degree = 3}, &solver);
  mf_stencil *s = &solver.stencil;
  s->count = s->centres = s->interpolated = N;
  s->zoom = s->growth = 8;
  for (int i = 0; i < N; ++i) {
    for (int a = 0; a < 3; ++a)
      s->x[a][i] = fmod(i * i * sqrt(2.0 + a * a + 0.3 * a), 1) - 0.5;
    s->site[i] = i;
    values[i] = sin(s->x[0][i] + s->x[1][i]);
  }
  fill_matrix(s, matrix);
  mf_kernel_form form;
  const double start = omp_get_wtime();
  for (int r = 0; r < REPEATS; ++r) {
    mf_solver_forget(&solver);
    mf_solver_fit(&solver, (mf_basis){.kernel = MF_KERNEL_QUINTIC, .degree = 3}, false,
                  &(mf_channel){.values = values},
                  &(mf_expansion){1, TERMS, 0, &form, coefficients});
  }
  const double middle = omp_get_wtime();
  for (int r = 0; r < REPEATS; ++r) {
    lapack_int pivots[SIZE];
    memcpy(work, matrix, sizeof work);
    memcpy(coefficients, values, sizeof values);
    LAPACKE_dgesv_work(LAPACK_COL_MAJOR, SIZE, 1, work[0], SIZE, pivots, coefficients, SIZE);
  }
  printf("%g %g\n", (middle - start) / REPEATS, (omp_get_wtime() - middle) / REPEATS);
  mf_arena_free(arena);
  mf_context_destroy(context);
  return 0;
}
