/* Global RBF: one dense system for all the samples, by LAPACK. Its basis is chosen on the patches
 * of the blended method. */
#include "base/parallel.h"
#include "field/choice/choice.h"
#include "field/methods/blended/blended.h"
#include "field/methods/blended/cover.h"

#include <lapacke.h>
#include <string.h>

/* As a share of the range. A worse solution is replaced by that of a safer kernel. */
static const double MAX_RESIDUAL = 1e-7;

typedef struct {
  mf_arena *arena;
  mf_isa isa;
  mf_stencil stencil;
  mf_expansion expansion;
} model;

typedef struct {
  const model *m;
  mf_radial radial;
  int size, stride, term_count, terms[MF_MAX_TERMS]; /* the terms that the samples tell apart */
  double *matrix, *damping, *right;
  int *pivots;
} equations;

static bool check_size(mf_context *context, const mf_geometry *g) {
  return mf_require(context, g->sites <= MF_GLOBAL_LIMIT, MF_TOO_LARGE,
                    "Global RBF takes at most %d samples, and there are %lld. Use Blended RBF, the "
                    "default method, which has no such limit.",
                    MF_GLOBAL_LIMIT, (long long)g->sites);
}

static bool plan(mf_context *context, mf_geometry *g) {
  if ((g->options.smoothing == MF_SMOOTHING_OFF && !check_size(context, g)) ||
      !mf_blended_rbf.plan(context, g))
    return false;
  g->far_field = mf_far_field_around(&g->box, g->frame.rank, (double[3]){0.25, 0.25, 0.25});
  return true;
}

static void free_model(void *memory) {
  mf_arena_free(((model *)memory)->arena);
  free(memory);
}

static model *create_model(mf_context *context, const mf_part *part) {
  const mf_geometry *g = part->geometry;
  model *m = check_size(context, g) ? mf_allocate_zeroed(context, 1, sizeof *m) : NULL;
  if (!m)
    return NULL;
  mf_stencil *s = &m->stencil;
  const int count = (int)g->sites, terms = mf_term_count(g->frame.rank, part->basis.degree);
  mf_stencil_prepare(context, &m->arena, g->frame.rank, count, s);
  m->isa = context->isa;
  m->expansion =
      (mf_expansion){part->channel_count, terms, part->basis.shape,
                     mf_arena_take(context, &m->arena, part->channel_count, sizeof(mf_kernel_form)),
                     mf_arena_take(context, &m->arena,
                                   (int64_t)part->channel_count * (count + terms), sizeof(double))};
  if (mf_failed(context)) {
    free_model(m);
    return NULL;
  }
  s->count = s->centres = count;
  s->zoom = count > 1 ? 2 / sqrt(mf_box_diagonal2(&g->box)) : 1;
  for (int a = 0; a < 3; ++a)
    s->centre[a] = mf_box_middle(&g->box, a);
  for (int32_t i = 0; i < count; ++i)
    s->site[i] = i;
  mf_stencil_gather(s, &g->tree);
  return m;
}

static double monomial_at(const mf_stencil *s, int term, int i) {
  const int *exponent = s->monomials[term].exponent;
  return pow(s->x[0][i], exponent[0]) * pow(s->x[1][i], exponent[1]) * pow(s->x[2][i], exponent[2]);
}

/* Gram-Schmidt, in the matrix's memory. On a sphere, say, one quadratic term follows from the
 * others. */
static void find_terms(equations *e) {
  const mf_stencil *s = &e->m->stencil;
  for (int term = 0; term < e->m->expansion.terms && e->term_count < s->count; ++term) {
    double *column = e->matrix + (int64_t)e->term_count * e->stride, before = 0, after = 0;
    for (int i = 0; i < s->count; ++i)
      column[i] = monomial_at(s, term, i), before = hypot(before, column[i]);
    for (const double *other = e->matrix; other < column; other += e->stride) {
      double along = 0;
      for (int i = 0; i < s->count; ++i)
        along += other[i] * column[i];
      for (int i = 0; i < s->count; ++i)
        column[i] -= along * other[i];
    }
    for (int i = 0; i < s->count; ++i)
      after = hypot(after, column[i]);
    for (int i = 0; after > 1e-5 * before && i < s->count; ++i)
      column[i] /= after;
    if (after > 1e-5 * before)
      e->terms[e->term_count++] = term;
  }
  e->size = s->count + e->term_count;
}

static void fill_column(const equations *e, int j, double *column) {
  const mf_stencil *s = &e->m->stencil;
  if (j < s->count) {
    MF_DISPATCH(e->m->isa, mf_kernel_row)(&e->radial, s->x, j, 0, s->count, column);
    column[j] += e->damping[j];
  }
  for (int i = j < s->count ? s->count : 0; i < e->size; ++i)
    column[i] = i < s->count   ? monomial_at(s, e->terms[j - s->count], i)
                : j < s->count ? monomial_at(s, e->terms[i - s->count], j)
                               : 0;
}

static void fill_range(mf_context *context, void *job, void *scratch, int64_t begin, int64_t end) {
  (void)context, (void)scratch;
  const equations *e = job;
  for (int64_t j = begin; j < end; ++j)
    fill_column(e, (int)j, e->matrix + j * e->stride);
}

/* The largest, over some of the equations. */
static double misfit_of(const equations *e, const double *values, const double *x, double *column) {
  const int count = e->m->stencil.count;
  double worst = 0;
  for (int j = 0; j < count; j += 1 + count / 500) {
    fill_column(e, j, column);
    double misfit = values[j];
    for (int i = 0; i < e->size; ++i)
      misfit -= column[i] * x[i];
    worst = fabs(misfit) <= worst ? worst : fabs(misfit);
  }
  return worst;
}

/* Returns the misfit. The column after the matrix is scratch. */
static double solve_channel(const equations *e, const double *values, double *coefficients) {
  const int count = e->m->stencil.count;
  double *x =
      memcpy(memset(e->right, 0, sizeof *x * (size_t)e->size), values, sizeof *x * (size_t)count);
  LAPACKE_dgetrs_work(LAPACK_COL_MAJOR, 'N', e->size, 1, e->matrix, e->stride, e->pivots, x,
                      e->size);
  memcpy(coefficients, x, sizeof *x * (size_t)count);
  for (int t = 0; t < e->term_count; ++t)
    coefficients[count + e->terms[t]] = x[count + t];
  return misfit_of(e, values, x, e->matrix + (int64_t)e->size * e->stride);
}

static void use_basis(const mf_part *part, mf_basis basis, equations *e) {
  const mf_stencil *s = &e->m->stencil;
  const mf_kernel_form form = {.kernel = (unsigned char)basis.kernel};
  e->radial = mf_radial_of(form, mf_shape_on(s, basis.shape), s->rank, s->count);
  mf_fill_damping(basis, mf_sampling_of(part->geometry), s, e->damping);
  for (int c = 0; c < part->channel_count; ++c)
    e->m->expansion.forms[c] = form;
}

static const double *solution_of(const mf_part *part, int channel, int64_t *size) {
  const model *m = part->model;
  *size = m->stencil.count + m->expansion.terms;
  return m->expansion.coefficients + channel * *size;
}

/* True if a model's coefficients solve the system, with its kernel or with a safer one. */
static bool restore(mf_context *context, const mf_part *part, mf_arena **arena) {
  const model *m = part->model;
  equations e = {m, .size = m->stencil.count + m->expansion.terms,
                 .term_count = m->expansion.terms};
  for (int64_t c = 0; c < part->channel_count; ++c) {
    if (part->channels[c].solution_size != e.size)
      return false;
    memcpy(m->expansion.coefficients + c * e.size, part->channels[c].solution,
           sizeof(double) * (size_t)e.size);
  }
  for (int t = 0; t < e.term_count; ++t)
    e.terms[t] = t;
  e.damping = mf_arena_take(context, arena, e.size, sizeof(double));
  double *column = mf_arena_take(context, arena, e.size + MF_PAD, sizeof(double));
  for (mf_basis basis = part->basis; !mf_failed(context); basis = mf_safer_basis(basis)) {
    use_basis(part, basis, &e);
    bool fits = true;
    for (int c = 0; c < part->channel_count; ++c)
      fits &= misfit_of(&e, part->channels[c].values, part->channels[c].solution, column) <=
              2 * MAX_RESIDUAL;
    if (fits || basis.kernel == MF_KERNEL_LINEAR)
      return fits;
  }
  return false;
}

static bool solve_with(mf_context *context, const mf_part *part, mf_basis basis, equations *e) {
  const mf_expansion *expansion = &e->m->expansion;
  const mf_stencil *s = &e->m->stencil;
  use_basis(part, basis, e);
  memset(expansion->coefficients, 0,
         sizeof(double) * (size_t)part->channel_count * (size_t)(s->count + expansion->terms));
  bool solved =
      mf_parallel_for(context, (mf_loop){e->size, 64, e, NULL, fill_range}) &&
      LAPACKE_dgetrf_work(LAPACK_COL_MAJOR, e->size, e->size, e->matrix, e->stride, e->pivots) == 0;
  for (int64_t c = 0; solved && c < part->channel_count; ++c) {
    solved = solve_channel(e, part->channels[c].values,
                           expansion->coefficients + c * (s->count + expansion->terms)) <=
             (basis.kernel == MF_KERNEL_LINEAR ? 1 : MAX_RESIDUAL);
  }
  return solved;
}

static bool solve(mf_context *context, const mf_part *part, const model *m, mf_arena **arena,
                  equations *e) {
  const int most = m->stencil.count + m->expansion.terms;
  *e = (equations){.m = m, .stride = mf_padded(most)};
  e->matrix = mf_arena_take(context, arena, (int64_t)e->stride * (most + 1), sizeof(double));
  e->damping = mf_arena_take(context, arena, most, sizeof(double));
  e->right = mf_arena_take(context, arena, most, sizeof(double));
  e->pivots = mf_arena_take(context, arena, most, sizeof(int));
  if (mf_failed(context))
    return false;
  find_terms(e);
  mf_basis basis = part->basis;
  while (!solve_with(context, part, basis, e)) {
    if (mf_failed(context) || basis.kernel == MF_KERNEL_LINEAR)
      return mf_fail(context, MF_NUMERICAL_FAILURE,
                     "The system of Global RBF is singular. Use Blended RBF.");
    basis = mf_safer_basis(basis);
  }
  mf_warn_of_safer_kernel(context, part, basis.kernel != part->basis.kernel, 1, "systems");
  return true;
}

static bool fit(mf_context *context, mf_part *part) {
  mf_arena *arena = NULL;
  if ((part->model = create_model(context, part)) && !restore(context, part, &arena))
    solve(context, part, part->model, &arena, &(equations){0});
  mf_arena_free(arena);
  return !mf_failed(context);
}

/* The error at sample i of a fit without it is lambda_i / (A^-1)_ii (Rippa). */
static bool leave_out(mf_context *context, const mf_part *part) {
  mf_arena *arena = NULL;
  equations e;
  model *m = create_model(context, part);
  double *work = m && solve(context, part, m, &arena, &e)
                     ? mf_arena_take(context, &arena, e.size, sizeof(double[64]))
                     : NULL;
  if (work)
    LAPACKE_dgetri_work(LAPACK_COL_MAJOR, e.size, e.matrix, e.stride, e.pivots, work, 64 * e.size);
  for (int64_t i = 0; work && i < m->stencil.count; ++i)
    mf_note_residual(part->channels, i, m->expansion.coefficients[i] / e.matrix[i * e.stride + i]);
  if (m)
    free_model(m);
  mf_arena_free(arena);
  return !mf_failed(context);
}

static int evaluate(void *scratch, const mf_part *part, const mf_jet_block *block) {
  const model *m = part->model;
  mf_jet_block local = *block;
  for (int a = 0; a < 3; ++a) {
    local.x[a] = ((mf_jet_block *)scratch)->x[a];
    for (int i = 0; i < block->count; ++i)
      local.x[a][i] = (block->x[a][i] - m->stencil.centre[a]) * m->stencil.zoom;
  }
  MF_DISPATCH(m->isa, mf_expansion_evaluate)(&m->expansion, &m->stencil, &local);
  return 0;
}

static void *prepare_evaluation(mf_context *context, mf_arena **arena, const mf_part *part,
                                const mf_jet_block *like) {
  (void)part;
  mf_jet_block *positions = mf_arena_take(context, arena, 1, sizeof *positions);
  if (positions)
    *positions = mf_jet_block_create(context, arena, (int)like->stride, 0, 0);
  return positions;
}

const mf_method_table mf_global_rbf = {.name = "Global RBF",
                                       .max_degree = MF_MAX_DEGREE,
                                       .has_kernel = true,
                                       .can_smooth = true,
                                       .can_krige = true,
                                       .is_global = true,
                                       .plan = plan,
                                       .free_plan = mf_cover_free,
                                       .choose = mf_choose_rbf,
                                       .prepare_trials = mf_prepare_patch_trials,
                                       .score = mf_score_patch,
                                       .leave_out = leave_out,
                                       .fit = fit,
                                       .free_model = free_model,
                                       .solution_of = solution_of,
                                       .prepare_evaluation = prepare_evaluation,
                                       .evaluate = evaluate};
