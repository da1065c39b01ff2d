/* Solves (A + T_reg D) lambda = b by conjugate gradients, where A = Phi^T diag(d) Phi is never
 * formed. */
#include "surface/adaptive/adaptive.h"

#include "base/parallel.h"

static const double REGULARISATION = 1e-5;

typedef struct {
  int32_t site;
  float phi;
} entry;

typedef MF_LIST(entry) column;

typedef struct {
  mf_adaptive *adaptive;
  column *columns; /* of phi, for each centre */
  double *totals;  /* sum_i phi_i at each site; later d / total^2 */
  double *at_sites;
  const double *in;
  double *out;
} regression;

static void fill_columns(mf_context *context, void *job, void *scratch, int64_t begin,
                         int64_t end) {
  (void)scratch;
  const regression *r = job;
  const mf_cloud *cloud = r->adaptive->cloud;
  mf_sites near = {0};
  for (int64_t i = begin; i < end; ++i) {
    const mf_quadric *q = &r->adaptive->centres.items[i];
    column *c = &r->columns[i];
    c->items = mf_sites_in_ball(context, cloud, q->centre, q->radius, &near)
                   ? mf_allocate(context, near.count, sizeof(entry))
                   : NULL;
    for (; c->items && c->count < near.count; ++c->count) {
      const int32_t j = near.items[c->count];
      c->items[c->count] =
          (entry){j, (float)mf_wendland(mf_distance(mf_site(cloud, j), q->centre) / q->radius)};
    }
  }
  free(near.items);
}

static double ridge_of(const mf_adaptive *a, int64_t i) {
  return REGULARISATION / ((double)a->centres.count * pow(a->centres.items[i].radius, 2));
}

/* out = Phi^T (weights at_sites) + T_reg D in */
static void gather_range(mf_context *context, void *job, void *scratch, int64_t begin,
                         int64_t end) {
  (void)context, (void)scratch;
  const regression *r = job;
  for (int64_t i = begin; i < end; ++i) {
    double sum = ridge_of(r->adaptive, i) * r->in[i];
    for (const entry *e = r->columns[i].items; e < r->columns[i].items + r->columns[i].count; ++e)
      sum += e->phi * r->at_sites[e->site];
    r->out[i] = sum;
  }
}

static bool gather(mf_context *context, regression *r, const double *in, double *out) {
  for (int32_t j = 0; j < r->adaptive->cloud->tree.count; ++j)
    r->at_sites[j] *= r->totals[j];
  r->in = in, r->out = out;
  const bool done =
      mf_parallel_for(context, (mf_loop){r->adaptive->centres.count, 64, r, NULL, gather_range});
  memset(r->at_sites, 0, sizeof(double) * (size_t)r->adaptive->cloud->tree.count);
  return done;
}

static bool multiply(mf_context *context, regression *r, const double *in, double *out) {
  for (int64_t i = 0; i < r->adaptive->centres.count; ++i)
    for (const entry *e = r->columns[i].items; e < r->columns[i].items + r->columns[i].count; ++e)
      r->at_sites[e->site] += e->phi * in[i];
  return gather(context, r, in, out);
}

/* Sets the weights, puts -sum_i phi_i g_i at the sites, and returns the diagonal of the matrix. */
static void set_up(regression *r, double *diagonal) {
  const mf_adaptive *a = r->adaptive;
  for (int64_t i = 0; i < a->centres.count; ++i)
    for (const entry *e = r->columns[i].items; e < r->columns[i].items + r->columns[i].count; ++e) {
      const mf_quadric *q = &a->centres.items[i];
      r->totals[e->site] += e->phi;
      r->at_sites[e->site] -=
          e->phi * q->radius *
          mf_quadric_at(q, mf_quadric_local(q, mf_site(a->cloud, e->site)), &(mf_vector){0});
    }
  double sum = 0;
  for (int32_t j = 0; j < a->cloud->tree.count; ++j)
    sum += mf_density_weight(a, j);
  for (int32_t j = 0; j < a->cloud->tree.count; ++j)
    r->totals[j] = mf_density_weight(a, j) / (sum * r->totals[j] * r->totals[j]);
  for (int64_t i = 0; i < a->centres.count; ++i) {
    diagonal[i] = ridge_of(a, i);
    for (const entry *e = r->columns[i].items; e < r->columns[i].items + r->columns[i].count; ++e)
      diagonal[i] += r->totals[e->site] * e->phi * e->phi;
  }
}

static bool solve(mf_context *context, regression *r, double *work) {
  enum { MAX_STEPS = 500 };
  const int64_t count = r->adaptive->centres.count;
  double *diagonal = work, *residual = work + count, *direction = work + 2 * count,
         *product = work + 3 * count;
  set_up(r, diagonal);
  if (!gather(context, r, direction, residual))
    return false;
  double first = 0, last = 1;
  for (int step = 0; step < MAX_STEPS; ++step) {
    double size = 0, curvature = 0;
    for (int64_t i = 0; i < count; ++i)
      size += residual[i] * residual[i] / diagonal[i];
    first = step ? first : size;
    if (size <= 1e-5 * first)
      return true;
    for (int64_t i = 0; i < count; ++i)
      direction[i] = residual[i] / diagonal[i] + size / last * direction[i];
    if (!multiply(context, r, direction, product))
      return false;
    for (int64_t i = 0; i < count; ++i)
      curvature += direction[i] * product[i];
    for (int64_t i = 0; i < count; ++i) {
      mf_quadric *q = &r->adaptive->centres.items[i];
      q->c[0] -= size / curvature * direction[i] / q->radius;
      residual[i] -= size / curvature * product[i];
    }
    last = size;
  }
  mf_warn(context,
          "The detail did not converge in %d steps, so the surface is smoother than it could be.",
          MAX_STEPS);
  return true;
}

bool mf_fit_detail(mf_context *context, mf_adaptive *adaptive) {
  const int64_t count = adaptive->centres.count, sites = adaptive->cloud->tree.count;
  mf_arena *arena = NULL;
  regression r = {.adaptive = adaptive,
                  .columns = mf_arena_take(context, &arena, count, sizeof(column))};
  r.totals = mf_arena_take(context, &arena, sites, sizeof(double));
  r.at_sites = mf_arena_take(context, &arena, sites, sizeof(double));
  double *work = mf_arena_take(context, &arena, 4 * count, sizeof(double));
  const bool done = mf_parallel_for(context, (mf_loop){count, 32, &r, NULL, fill_columns}) &&
                    solve(context, &r, work);
  for (int64_t i = 0; r.columns && i < count; ++i)
    free(r.columns[i].items);
  mf_arena_free(arena);
  return done;
}
