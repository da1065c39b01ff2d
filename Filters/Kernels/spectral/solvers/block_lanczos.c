/* Block Lanczos with full reorthogonalisation and no restart. ARPACK takes one vector at a time,
 * and for many pairs of a large surface spends its time waiting for memory. */
#include "spectral/solvers/eigenproblem.h"
#include "spectral/solvers/panels.h"

#include "base/containers/hash.h"
#include "base/parallel.h"

#include <lapacke.h>
#include <math.h>

enum { GRAIN = 4096, RITZ_GRAIN = 128 };

typedef struct {
  const mf_eigenproblem *p;
  mf_isa isa;
  int64_t n, ranges;
  int most, count; /* panels */
  mf_row **basis;
  mf_row *product, *scratch; /* the first is M times the newest panel */
  mf_square *partial;        /* [range][panel] */
  mf_square *overlaps;       /* [panel] */
  mf_square *columns;  /* [panel][panel]: the operator in the basis, without the newest panel */
  mf_square remainder; /* the part of the last result along that one */
  mf_square *ritz;     /* [result panel][panel] */
  int first, width;    /* the panels of the current pass */
  mf_arena *arena;
} lanczos;

static void project_range(mf_context *context, void *job, void *scratch, int64_t begin,
                          int64_t end) {
  (void)context, (void)scratch;
  const lanczos *z = job;
  mf_square *partial = z->partial + begin / GRAIN * z->width;
  memset(partial, 0, sizeof *partial * (size_t)z->width);
  MF_DISPATCH(z->isa, mf_panel_multiply)(z->p->mass, z->basis[z->count], begin, end, z->product);
  MF_DISPATCH(z->isa, mf_panels_project)
  (z->basis + z->first, z->width, z->product, begin, end, partial);
}

static void subtract_range(mf_context *context, void *job, void *scratch, int64_t begin,
                           int64_t end) {
  (void)context, (void)scratch;
  const lanczos *z = job;
  MF_DISPATCH(z->isa, mf_panels_subtract)
  (z->basis + z->first, z->width, z->overlaps, begin, end, z->basis[z->count] + begin);
}

static void add_square(mf_square *sum, const mf_square *term) {
  for (int k = 0; k < MF_PANEL * MF_PANEL; ++k)
    sum->rows[k / MF_PANEL].at[k % MF_PANEL] += term->rows[k / MF_PANEL].at[k % MF_PANEL];
}

/* The overlaps of some panels with the newest, in M. */
static bool project(mf_context *context, lanczos *z, int first, int width) {
  z->first = first, z->width = width;
  if (!mf_parallel_for(context, (mf_loop){z->n, GRAIN, z, NULL, project_range}))
    return false;
  memset(z->overlaps, 0, sizeof(mf_square) * (size_t)width);
  for (int64_t i = 0; i < z->ranges * width; ++i)
    add_square(&z->overlaps[i % width], &z->partial[i]);
  return true;
}

static bool orthogonalise(mf_context *context, lanczos *z, int first) {
  if (!project(context, z, first, z->count - first))
    return false;
  for (int p = first; p < z->count; ++p)
    add_square(&z->columns[(z->count - 1) * z->most + p], &z->overlaps[p - first]);
  return mf_parallel_for(context, (mf_loop){z->n, GRAIN, z, NULL, subtract_range});
}

static void divide_range(mf_context *context, void *job, void *scratch, int64_t begin,
                         int64_t end) {
  (void)context, (void)scratch;
  const lanczos *z = job;
  mf_row *w = z->basis[z->count];
  memcpy(z->scratch + begin, w + begin, sizeof *w * (size_t)(end - begin));
  memset(w + begin, 0, sizeof *w * (size_t)(end - begin));
  MF_DISPATCH(z->isa, mf_panels_subtract)(&z->scratch, 1, z->overlaps, begin, end, w + begin);
}

/* W = Q R by the Cholesky factor of W^T M W. Replaces W by Q, and the remainder by R times it.
 * False also if W has nearly lost its rank. */
static bool normalise(mf_context *context, lanczos *z) {
  if (!project(context, z, z->count, 1))
    return false;
  const mf_row *gram = z->overlaps->rows;
  mf_square r = {0}, inverse = {0}, product = {0};
  for (int j = 0; j < MF_PANEL; ++j)
    for (int i = 0; i <= j; ++i) {
      double sum = gram[i].at[j];
      for (int k = 0; k < i; ++k)
        sum -= r.rows[k].at[i] * r.rows[k].at[j];
      if (i == j && !(sum > 1e-10 * gram[j].at[j]))
        return false;
      r.rows[i].at[j] = i == j ? sqrt(sum) : sum / r.rows[i].at[i];
    }
  for (int j = 0; j < MF_PANEL; ++j)
    for (int i = j; i >= 0; --i) {
      double sum = i == j ? -1 : 0; /* the inverse is subtracted, so it is negated */
      for (int k = i; k <= j; ++k) {
        sum -= r.rows[i].at[k] * inverse.rows[k].at[j];
        product.rows[i].at[j] += r.rows[i].at[k] * z->remainder.rows[k].at[j];
      }
      inverse.rows[i].at[j] = sum / r.rows[i].at[i];
    }
  z->remainder = product, *z->overlaps = inverse;
  return mf_parallel_for(context, (mf_loop){z->n, GRAIN, z, NULL, divide_range});
}

static void multiply_range(mf_context *context, void *job, void *scratch, int64_t begin,
                           int64_t end) {
  (void)context, (void)scratch;
  const lanczos *z = job;
  MF_DISPATCH(z->isa, mf_panel_multiply)
  (z->p->mass, z->basis[z->count - 1], begin, end, z->product);
}

/* Adds the operator's result on the last panel to the basis. */
static bool extend(mf_context *context, lanczos *z) {
  const mf_supernodes factor = mf_cholesky_supernodes(z->p->factor);
  mf_row *w = z->basis[z->count] = mf_allocate(context, z->n, sizeof *w);
  if (!w ||
      (z->count > 0 && !mf_parallel_for(context, (mf_loop){z->n, GRAIN, z, NULL, multiply_range})))
    return false;
  for (int64_t i = 0; z->count == 0 && i < z->n * MF_PANEL; ++i)
    w[i / MF_PANEL].at[i % MF_PANEL] = mf_hash_uniform((uint64_t)i) - 0.5;
  if (z->count > 0) {
    MF_DISPATCH(z->isa, mf_panel_solve)(&factor, z->product, w, z->scratch);
    /* All but the last two overlaps are rounding, so the second pass cancels nothing large. */
    if (!orthogonalise(context, z, z->count > 2 ? z->count - 2 : 0) ||
        !orthogonalise(context, z, 0))
      return false;
  }
  z->remainder = (mf_square){0};
  for (int k = 0; k < MF_PANEL; ++k)
    z->remainder.rows[k].at[k] = 1;
  for (int pass = 0; pass < 2; ++pass)
    if (!normalise(context, z))
      return false;
  ++z->count;
  return true;
}

/* Takes the Ritz pairs of the projected operator, and returns how many have not converged. */
static int take_ritz_pairs(lanczos *z, int m, const double *thetas, const double *vectors) {
  int open = 0;
  for (int j = 0; j < z->p->count; ++j) {
    const double *s = vectors + (int64_t)(m - 1 - j) * m,
                 theta = z->p->thetas[j] = thetas[m - 1 - j];
    mf_square *ritz = z->ritz + j / MF_PANEL * z->most;
    for (int i = 0; i < m; ++i)
      ritz[i / MF_PANEL].rows[i % MF_PANEL].at[j % MF_PANEL] = -s[i];
    /* Adding the residual applies the operator once more, which damps the rough part of the error.
     */
    double residual = 0;
    for (int a = 0; a < MF_PANEL; ++a) {
      double sum = 0;
      for (int b = a; b < MF_PANEL; ++b)
        sum += z->remainder.rows[a].at[b] * s[m - MF_PANEL + b] / theta;
      ritz[m / MF_PANEL].rows[a].at[j % MF_PANEL] = -sum;
      residual = hypot(residual, sum);
    }
    open += !(residual < MF_EIGEN_TOLERANCE);
  }
  return open;
}

static int count_open(mf_context *context, lanczos *z) {
  const int64_t m = (z->count - 1) * MF_PANEL, work_size = 1 + 6 * m + 2 * m * m;
  mf_arena *arena = NULL;
  double *matrix = mf_arena_take(context, &arena, m * m + m + work_size, sizeof *matrix);
  int *integers = mf_arena_take(context, &arena, 3 + 5 * m, sizeof *integers), open = z->p->count;
  for (int64_t j = 0; matrix && j < m; ++j)
    for (int64_t i = 0; i <= j; ++i)
      matrix[j * m + i] =
          z->columns[j / MF_PANEL * z->most + i / MF_PANEL].rows[i % MF_PANEL].at[j % MF_PANEL];
  if (matrix && integers &&
      LAPACKE_dsyevd_work(LAPACK_COL_MAJOR, 'V', 'U', (int)m, matrix, (int)m, matrix + m * m,
                          matrix + m * m + m, (int)work_size, integers, (int)(3 + 5 * m)) == 0)
    open = take_ritz_pairs(z, (int)m, matrix + m * m, matrix);
  mf_arena_free(arena);
  return open;
}

static int result_panels(const lanczos *z) { return (z->p->count + MF_PANEL - 1) / MF_PANEL; }

static void *prepare_rows(mf_context *context, const void *job, mf_arena **arena) {
  return mf_arena_take(context, arena, result_panels(job), sizeof(mf_row[RITZ_GRAIN]));
}

/* The Ritz vectors replace the first panels, so that the others can go before the results take
 * their own memory. */
static void combine_range(mf_context *context, void *job, void *scratch, int64_t begin,
                          int64_t end) {
  (void)context;
  const lanczos *z = job;
  mf_row(*rows)[RITZ_GRAIN] = memset(scratch, 0, sizeof *rows * (size_t)result_panels(z));
  for (int q = 0; q < result_panels(z); ++q)
    MF_DISPATCH(z->isa, mf_panels_subtract)
  (z->basis, z->count, z->ritz + q * z->most, begin, end, rows[q]);
  for (int q = 0; q < result_panels(z); ++q)
    memcpy(z->basis[q] + begin, rows[q], sizeof(mf_row) * (size_t)(end - begin));
}

static void copy_range(mf_context *context, void *job, void *scratch, int64_t begin, int64_t end) {
  (void)context, (void)scratch;
  const lanczos *z = job;
  for (int64_t i = begin; i < end; ++i)
    for (int j = 0; j < z->p->count; ++j)
      z->p->rows[i][j] = z->basis[j / MF_PANEL][i].at[j % MF_PANEL];
}

static void release_panels(const lanczos *z, int first) {
  for (int panel = first; z->basis && panel < z->most; ++panel)
    free(z->basis[panel]), z->basis[panel] = NULL;
}

static bool converge(mf_context *context, lanczos *z) {
  const mf_span span = context->span;
  /* An eigenpair takes between two and three vectors, and the first ones take longer. */
  int next_check = (int)(2.4 * z->p->count + 100) / MF_PANEL, open = z->p->count;
  while (open > 0 && z->count < z->most) {
    const double done = pow((double)z->count / z->most, 1.3);
    mf_enter_span(context, span, done, done);
    if (!extend(context, z))
      return false;
    if (z->count >= next_check || z->count == z->most) {
      open = count_open(context, z);
      next_check = z->count + 1 + open / 5;
    }
  }
  mf_enter_span(context, span, 0.95, 1);
  if (open > 0 ||
      !mf_parallel_for(context, (mf_loop){z->n, RITZ_GRAIN, z, prepare_rows, combine_range}))
    return false;
  release_panels(z, result_panels(z));
  return mf_parallel_for(context, (mf_loop){z->n, GRAIN, z, NULL, copy_range});
}

bool mf_solve_by_blocks(mf_context *context, const mf_eigenproblem *p) {
  const int64_t n = p->mass->size;
  lanczos z = {p, context->isa, n, (n + GRAIN - 1) / GRAIN,
               .most = (int)fmin(4.0 * p->count + 240, 0.8 * (double)n) / MF_PANEL};
  const double vectors = (double)z.most * MF_PANEL;
  if (vectors > 30000 || 8 * vectors * ((double)n + 4 * vectors) > 0.7 * mf_machine_bytes())
    return false;
  z.basis = mf_arena_take(context, &z.arena, z.most, sizeof(mf_row *));
  z.product = mf_arena_take(context, &z.arena, n, sizeof(mf_row));
  z.scratch = mf_arena_take(context, &z.arena, n, sizeof(mf_row));
  z.partial = mf_arena_take(context, &z.arena, z.ranges * z.most, sizeof(mf_square));
  z.overlaps = mf_arena_take(context, &z.arena, z.most, sizeof(mf_square));
  z.columns = mf_arena_take(context, &z.arena, (int64_t)z.most * z.most, sizeof(mf_square));
  z.ritz = mf_arena_take(context, &z.arena, (int64_t)result_panels(&z) * z.most, sizeof(mf_square));
  const bool solved = !mf_failed(context) && converge(context, &z);
  release_panels(&z, 0);
  mf_arena_free(z.arena);
  return solved;
}
