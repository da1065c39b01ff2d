#include "design/approximation/approximator.h"

#include "base/containers/hash.h"
#include "base/parallel.h"
#include "field/systems/system.h"

#include <lapacke.h>
#undef complex /* from complex.h, which that includes */

typedef struct {
  mf_approximator *a;
  mf_isa isa;
  int centres, size; /* the unknowns: a factor for each centre, and then the linear function */
  int row_count, equality_count;
  int32_t *rows;
  int32_t first; /* of the points whose residuals are set */
  double *matrix, *right, *equalities, *targets, *solution;
} problem;

/* The centres, and after them the position whose kernels are taken. */
typedef struct {
  double *x[3], *basis;
} scratch;

static void *prepare(mf_context *context, const void *job, mf_arena **arena) {
  const problem *p = job;
  scratch *s = mf_arena_take(context, arena, 1, sizeof *s);
  for (int k = 0; s && k < 4; ++k)
    *(k < 3 ? &s->x[k] : &s->basis) =
        mf_arena_take(context, arena, p->size + 2 * MF_PAD, sizeof(double));
  for (int j = 0; s && j < 3 * p->centres && !mf_failed(context); ++j)
    s->x[j % 3][j / 3] = MF_TRIPLE(p->a->x[p->a->centres.items[j / 3]])[j % 3];
  return s;
}

static const double *basis_at(const problem *p, const scratch *s, mf_vector x) {
  for (int k = 0; k < 3; ++k)
    s->x[k][p->centres] = MF_TRIPLE(x)[k];
  MF_DISPATCH(p->isa, mf_kernel_row)
  (&(mf_radial){MF_KERNEL_CUBIC, .sharpness = 1}, s->x, p->centres, 0, p->centres, s->basis);
  memcpy(s->basis + p->centres, (double[4]){1, x.x, x.y, x.z}, sizeof(double[4]));
  return s->basis;
}

static void fill_rows(mf_context *context, void *job, void *memory, int64_t begin, int64_t end) {
  (void)context;
  const problem *p = job;
  for (int64_t i = begin; i < end; ++i) {
    const double *basis = basis_at(p, memory, p->a->x[p->rows[i]]);
    const double weight = 1 + 0.5 * p->a->marks[p->rows[i]].times_worst;
    for (int64_t j = 0; j < p->size; ++j)
      p->matrix[j * p->row_count + i] = weight * basis[j];
    p->right[i] = weight * p->a->values[p->rows[i]];
  }
}

/* After the listed ones, the factors must be at right angles to the linear functions. */
static void fill_equalities(mf_context *context, void *job, void *memory, int64_t begin,
                            int64_t end) {
  (void)context;
  const problem *p = job;
  const mf_approximator *a = p->a;
  for (int64_t i = begin; i < end; ++i) {
    const int64_t term = i - a->equalities.count;
    for (int64_t j = 0; term >= 0 && j < p->centres; ++j)
      p->equalities[j * p->equality_count + i] = term ? ((scratch *)memory)->x[term - 1][j] : 1;
    if (term >= 0)
      continue;
    const mf_equality e = a->equalities.items[i];
    const bool is_slope = mf_norm(e.step) > 0;
    for (int sign = 1; sign >= (is_slope ? -1 : 1); sign -= 2) {
      const double *basis = basis_at(p, memory, mf_along(a->x[e.vertex], sign, e.step));
      for (int64_t j = 0; j < p->size; ++j)
        p->equalities[j * p->equality_count + i] += sign * basis[j];
    }
    p->targets[i] = e.value;
  }
}

static void evaluate(mf_context *context, void *job, void *memory, int64_t begin, int64_t end) {
  (void)context;
  const problem *p = job;
  begin += p->first, end += p->first;
  for (int64_t v = begin; v < end; ++v) {
    const double *basis = basis_at(p, memory, p->a->x[v]);
    double sum = 0;
#pragma omp simd reduction(+ : sum)
    for (int j = 0; j < p->size; ++j)
      sum += basis[j] * p->solution[j];
    double least = INFINITY;
#pragma omp simd reduction(min : least)
    for (int j = 0; j < p->centres; ++j)
      least = basis[j] < least ? basis[j] : least;
    int32_t owner = v > begin && basis[p->a->owners[v - 1]] == least ? p->a->owners[v - 1] : 0;
    while (owner + 1 < p->centres && basis[owner] != least)
      ++owner;
    p->a->owners[v] = owner;
    p->a->residuals[v] = p->a->values[v] - sum;
  }
}

/* The centres are always among the rows, which bounds the values there and so the whole sum. With
 * few centres there is time for many more, which average out noise. */
static void choose_rows(mf_context *context, mf_arena **arena, problem *p) {
  const mf_approximator *a = p->a;
  const int64_t all = a->samples.count;
  const int64_t drawn = (int64_t)fmax(a->rows.count ? 0.5 * p->size : 6 * p->size,
                                      fmin(30000, 8e8 / p->size / p->size));
  const bool takes_all = 3 * drawn / 2 + a->rows.count >= all;
  p->rows = mf_arena_take(context, arena, 2 * drawn + a->rows.count + p->centres, sizeof(int32_t));
  for (int64_t i = 0; p->rows && i < (takes_all ? all : drawn); ++i) {
    const double place = ((double)i + mf_hash_uniform((uint64_t)i)) / (double)drawn * (double)all;
    p->rows[p->row_count++] = a->samples.items[takes_all ? i : (int64_t)place];
  }
  for (int64_t i = 0; p->rows && !takes_all && i < a->rows.count + p->centres; ++i)
    p->rows[p->row_count++] = i < p->centres ? a->centres.items[i] : a->rows.items[i - p->centres];
}

/* False also for a singular system. */
static bool solve(mf_context *context, mf_arena **arena, const problem *p) {
  const int room = p->size + p->equality_count + 64 * (p->row_count + p->size);
  double *work = mf_arena_take(context, arena, room, sizeof *work);
  return work && p->equality_count <= p->size && p->size <= p->row_count + p->equality_count &&
         LAPACKE_dgglse_work(LAPACK_COL_MAJOR, p->row_count, p->size, p->equality_count, p->matrix,
                             p->row_count, p->equalities, p->equality_count, p->right, p->targets,
                             p->solution, work, room) == 0 &&
         isfinite(p->solution[0]);
}

static problem problem_of(const mf_context *context, mf_approximator *a, double *solution) {
  return (problem){a,
                   context->isa,
                   (int)a->centres.count,
                   (int)a->centres.count + 1 + a->rank,
                   .equality_count = (int)a->equalities.count + 1 + a->rank,
                   .solution = solution};
}

static bool set_residuals(mf_context *context, problem *p, int32_t first) {
  p->first = first;
  return mf_parallel_for(context, (mf_loop){p->a->count - first, 1024, p, prepare, evaluate});
}

bool mf_fit_centres(mf_context *context, mf_approximator *a, mf_rbf_sum *sum) {
  mf_arena *arena = NULL;
  problem p = problem_of(context, a, mf_allocate(context, a->centres.count + 4, sizeof(double)));
  choose_rows(context, &arena, &p);
  if (mf_fits_machine(context, 8.0 * p.size * (p.row_count + p.equality_count),
                      "Lower the limit of centres: this approximation"))
    p.matrix = mf_arena_take(context, &arena, (int64_t)p.row_count * p.size, sizeof(double));
  p.right = mf_arena_take(context, &arena, p.row_count, sizeof(double));
  p.equalities = mf_arena_take(context, &arena, (int64_t)p.equality_count * p.size, sizeof(double));
  p.targets = mf_arena_take(context, &arena, p.equality_count, sizeof(double));
  const bool ok =
      mf_parallel_for(context, (mf_loop){p.row_count, 64, &p, prepare, fill_rows}) &&
      mf_parallel_for(context, (mf_loop){p.equality_count, 64, &p, prepare, fill_equalities}) &&
      solve(context, &arena, &p) && set_residuals(context, &p, a->first_sample);
  mf_arena_free(arena);
  *sum = (mf_rbf_sum){
      p.centres, ok ? mf_duplicate(context, a->centres.items, p.centres, sizeof(int32_t)) : NULL,
      .factors = p.solution};
  if (!sum->centres)
    mf_rbf_sum_free(sum);
  return ok && !mf_failed(context);
}

bool mf_return_to_sum(mf_context *context, mf_approximator *a, const mf_rbf_sum *sum) {
  mf_drop_centres(a, 0); /* which leaves room for them */
  for (int i = 0; i < sum->count; ++i)
    a->marks[a->centres.items[a->centres.count++] = sum->centres[i]].is_centre = true;
  problem p = problem_of(context, a, sum->factors);
  return set_residuals(context, &p, 0);
}
