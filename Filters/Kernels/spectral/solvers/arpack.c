/* Implicitly restarted Lanczos in shift-invert mode, by ARPACK-ng. */
#include "spectral/solvers/eigenproblem.h"

#include "base/containers/hash.h"

#include <arpack.h>
#include <math.h>
#include <pthread.h>
#include <semaphore.h>
#include <time.h>

/* ARPACK keeps the state of an iteration in static variables. */
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;

typedef struct {
  const mf_eigenproblem *p;
  int n, wanted, basis_size, list_size;
  int known; /* the results that it keeps at right angles to */
  double *basis, *residual, *work, *list, *lambdas, *overlaps;
  int *selected;
  mf_arena *arena;
} run;

static bool open_run(mf_context *context, const mf_eigenproblem *p, int wanted, int known, run *r) {
  const int n = p->mass->size, size = (int)fmin(2 * wanted + 24, n - known - 1);
  *r = (run){p, n, wanted, size, 0, .known = known};
  if (!mf_require(context, (double)size * fmax(n, size + 8) < INT32_MAX, MF_TOO_LARGE,
                  "%d eigenfunctions of %d points are too many. Ask for fewer.", wanted, n) ||
      !mf_fits_machine(context, 8.0 * n * (size + p->count), "This many eigenfunctions"))
    return false;
  r->list_size = size * (size + 8);
  r->basis = mf_arena_take(context, &r->arena, (int64_t)n * size, sizeof(double));
  r->residual = mf_arena_take(context, &r->arena, n, sizeof(double));
  r->work = mf_arena_take(context, &r->arena, n, sizeof(double[3]));
  r->list = mf_arena_take(context, &r->arena, r->list_size, sizeof(double));
  r->lambdas = mf_arena_take(context, &r->arena, size, sizeof(double));
  r->overlaps = mf_arena_take(context, &r->arena, known, sizeof(double));
  r->selected = mf_arena_take(context, &r->arena, size, sizeof(int));
  return !mf_failed(context);
}

/* Turns M x into the operator's result, less its parts along the known vectors. */
static bool apply(mf_context *context, const run *r, double *y) {
  if (!mf_cholesky_solve(context, r->p->factor, y))
    return false;
  memset(r->overlaps, 0, sizeof(double) * (size_t)r->known);
  for (int i = 0; r->known > 0 && i < r->n; ++i) {
    const double product = mf_sparse_row(r->p->mass, i, y, 1);
    for (int j = 0; j < r->known; ++j)
      r->overlaps[j] += product * r->p->rows[i][j];
  }
  for (int i = 0; r->known > 0 && i < r->n; ++i)
    for (int j = 0; j < r->known; ++j)
      y[i] -= r->overlaps[j] * r->p->rows[i][j];
  return true;
}

typedef struct {
  mf_context *context;
  const run *r;
  double tolerance;
  int info, found;
  atomic_int solves;
  sem_t done;
} iteration;

/* Holds the lock, and so reports no progress. It ends early once the context has failed. */
static void *run_locked(void *self) {
  enum { FIRST_PRODUCT = -1, PRODUCT = 1, MASS = 2, DONE = 99 };
  iteration *it = self;
  const run *r = it->r;
  int request = 0, parameters[11] = {1, 0, 500, 1, 0, 0, 3}, at[11] = {0};
  pthread_mutex_lock(&lock);
  while (request != DONE && !mf_failed(it->context)) {
    dsaupd_c(&request, "G", r->n, "LM", r->wanted, it->tolerance, r->residual, r->basis_size,
             r->basis, r->n, parameters, at, r->work, r->list, r->list_size, &it->info);
    if (request == FIRST_PRODUCT || request == MASS)
      mf_sparse_multiply(r->p->mass, r->work + at[0] - 1, r->work + at[1] - 1);
    if (request == PRODUCT)
      memcpy(r->work + at[1] - 1, r->work + at[2] - 1, sizeof(double) * (size_t)r->n);
    if (request == FIRST_PRODUCT || request == PRODUCT)
      it->solves += apply(it->context, r, r->work + at[1] - 1);
  }
  if (!mf_failed(it->context) && it->info == 0)
    dseupd_c(true, "A", r->selected, r->lambdas, r->basis, r->n, -r->p->shift, "G", r->n, "LM",
             r->wanted, it->tolerance, r->residual, r->basis_size, r->basis, r->n, parameters, at,
             r->work, r->list, r->list_size, &it->info);
  pthread_mutex_unlock(&lock);
  it->found = parameters[4];
  sem_post(&it->done);
  return NULL;
}

static bool is_done_soon(iteration *it) {
  struct timespec until = {0};
  (void)clock_gettime(CLOCK_REALTIME, &until);
  until.tv_nsec += 20000000;
  until.tv_sec += until.tv_nsec / 1000000000, until.tv_nsec %= 1000000000;
  return sem_timedwait(&it->done, &until) == 0;
}

/* Leaves the eigenvalues in ascending order, and their vectors at the start of the basis. A
 * progress callback may wait, or solve a problem of its own, so with one the iteration runs on
 * another thread. */
static bool iterate(mf_context *context, const run *r, double tolerance, uint64_t seed) {
  for (int i = 0; i < r->n; ++i)
    r->residual[i] = mf_hash_uniform((seed << 32U) + (uint64_t)i) - 0.5;
  iteration it = {context, r, tolerance, .info = 1};
  sem_init(&it.done, 0, 0);
  pthread_t thread;
  const bool has_thread = context->progress && pthread_create(&thread, NULL, run_locked, &it) == 0;
  if (!has_thread)
    run_locked(&it);
  for (bool is_done = false; !is_done;) {
    is_done = is_done_soon(&it);
    mf_progress(context, 1 - exp(-0.7 * it.solves / r->basis_size));
  }
  if (has_thread)
    pthread_join(thread, NULL);
  sem_destroy(&it.done);
  return !mf_failed(context) &&
         mf_require(
             context, it.info == 0 && it.found >= r->wanted, MF_NUMERICAL_FAILURE,
             "ARPACK did not converge: it found %d of %d eigenpairs, with status %d. Ask for "
             "another number.",
             it.found, r->wanted, it.info);
}

/* Puts a vector among the first `filled` results, of which the last may drop out. */
static void insert(const run *r, int vector, int filled) {
  const mf_eigenproblem *p = r->p;
  const double theta = 1 / (r->lambdas[vector] + p->shift);
  int place = filled;
  while (place > 0 && p->thetas[place - 1] < theta)
    --place;
  if (place == p->count)
    return;
  const size_t bytes = sizeof(double) * (size_t)(filled - place - (filled == p->count));
  memmove(p->thetas + place + 1, p->thetas + place, bytes);
  p->thetas[place] = theta;
  for (int64_t i = 0; i < r->n; ++i) {
    if (bytes > 0)
      memmove(p->rows[i] + place + 1, p->rows[i] + place, bytes);
    p->rows[i][place] = r->basis[(int64_t)vector * r->n + i];
  }
}

bool mf_solve_by_arpack(mf_context *context, const mf_eigenproblem *p) {
  run r;
  if (open_run(context, p, p->count, 0, &r) && iterate(context, &r, MF_EIGEN_TOLERANCE, 0))
    for (int j = 0; j < p->count; ++j)
      insert(&r, j, j);
  mf_arena_free(r.arena);
  return !mf_failed(context);
}

bool mf_add_missed_copies(mf_context *context, const mf_eigenproblem *p) {
  run r;
  bool goes_on = open_run(context, p, 1, p->count, &r);
  for (uint64_t seed = 1; goes_on; ++seed) {
    /* The error of an eigenvalue is about the square of the tolerance. */
    goes_on = iterate(context, &r, 1e-5, seed) &&
              1 / (r.lambdas[0] + p->shift) > (1 + 1e-9) * p->thetas[p->count - 1] &&
              iterate(context, &r, MF_EIGEN_TOLERANCE, seed) &&
              1 / (r.lambdas[0] + p->shift) > p->thetas[p->count - 1];
    if (goes_on)
      insert(&r, 0, p->count);
  }
  mf_arena_free(r.arena);
  return !mf_failed(context);
}
