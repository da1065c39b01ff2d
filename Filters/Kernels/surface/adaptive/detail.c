/* Solves (A + T_reg D) lambda = b by conjugate gradients, where A = Phi^T diag(d) Phi is never
 * formed. The detail is a small correction, so the faint rims of the supports are left out of Phi,
 * and a few steps do. */
#include "surface/adaptive/adaptive.h"

#include "base/parallel.h"
#include "base/ties.h"

static const double REGULARISATION = 1e-5;
/* The share of a support's radius within which phi is above 0.03. */
static const double CORE = MF_OFF_TIES(0.7);
/* The share of the squared residual that may be left. */
static const double TOLERANCE = 0.01;
/* The centres are split into so many parts, whatever the threads, which add to the sites side by
 * side. */
enum { PARTS = 4, MAX_STEPS = 500 };

typedef struct {
  int32_t site;
  float phi;
} entry;

typedef MF_LIST(entry) column;

typedef struct {
  mf_adaptive *adaptive;
  column *columns;  /* of phi, for each centre */
  float *parts;     /* [PARTS][site]: of Phi in */
  float *weights;   /* d / (sum_i phi_i)^2, for each site */
  float *at_sites;  /* times the weights */
  double area;      /* the sum of d */
  const double *in; /* null stands for ones */
  double *out;
} regression;

static void fill_columns(mf_context *context, void *job, void *scratch, int64_t begin,
                         int64_t end) {
  (void)scratch;
  const regression *r = job;
  const mf_cloud *cloud = r->adaptive->cloud;
  mf_sites near = {0};
  for (int64_t i = begin; i < end; ++i) {
    const mf_vector centre = mf_centre_point(&r->adaptive->centres.items[i]);
    const double radius = mf_support_of(&r->adaptive->centres.items[i]);
    column *c = &r->columns[i];
    if (!MF_DISPATCH(context->isa, mf_find_in_ball)(context, &cloud->tree, centre, CORE * radius,
                                                    &near) ||
        !MF_RESIZE(context, *c, near.count))
      break;
    for (int64_t k = 0; k < near.count; ++k)
      c->items[k] = (entry){
          near.items[k],
          (float)mf_wendland(mf_distance(mf_site(cloud, near.items[k]), centre) * (1 / radius))};
  }
  free(near.items);
}

static double ridge_of(const regression *r, int64_t i) {
  const mf_centre *c = &r->adaptive->centres.items[i];
  return REGULARISATION / ((double)r->adaptive->centres.count * pow(mf_support_of(c), 2)) +
         c->damping / r->area;
}

static void scatter_parts(mf_context *context, void *job, void *scratch, int64_t begin,
                          int64_t end) {
  (void)context, (void)scratch;
  const regression *r = job;
  const int64_t count = r->adaptive->centres.count;
  for (int64_t part = begin; part < end; ++part) {
    float *sums = r->parts + part * r->adaptive->cloud->tree.count;
    for (int64_t i = part * count / PARTS; i < (part + 1) * count / PARTS; ++i) {
      const float factor = r->in ? (float)r->in[i] : 1;
      for (const entry *e = r->columns[i].items; e < r->columns[i].items + r->columns[i].count; ++e)
        sums[e->site] += e->phi * factor;
    }
  }
}

/* at_sites = weights Phi in */
static bool scatter(mf_context *context, regression *r, const double *in) {
  const int64_t sites = r->adaptive->cloud->tree.count;
  r->in = in;
  if (!mf_parallel_for(context, (mf_loop){PARTS, 1, r, NULL, scatter_parts}))
    return false;
  for (int64_t j = 0; j < sites; ++j) {
    float sum = 0;
    for (int part = 0; part < PARTS; ++part)
      sum += r->parts[part * sites + j];
    r->at_sites[j] = r->weights[j] * sum;
  }
  memset(r->parts, 0, sizeof(float[PARTS]) * (size_t)sites);
  return true;
}

static void gather_range(mf_context *context, void *job, void *scratch, int64_t begin,
                         int64_t end) {
  (void)context, (void)scratch;
  const regression *r = job;
  for (int64_t i = begin; i < end; ++i) {
    double sum = ridge_of(r, i) * (r->in ? r->in[i] : 1);
    for (const entry *e = r->columns[i].items; e < r->columns[i].items + r->columns[i].count; ++e)
      sum += e->phi * (r->in ? r->at_sites[e->site] : e->phi * r->weights[e->site]);
    r->out[i] = sum;
  }
}

/* out = Phi^T at_sites + T_reg D in; or, if that is null, the diagonal of the matrix. */
static bool gather(mf_context *context, regression *r, const double *in, double *out) {
  r->in = in, r->out = out;
  return mf_parallel_for(context,
                         (mf_loop){r->adaptive->centres.count, 256, r, NULL, gather_range});
}

/* Sets the weights, and at_sites for the right side. */
static bool set_up(mf_context *context, regression *r) {
  const mf_adaptive *a = r->adaptive;
  const int32_t sites = a->cloud->tree.count;
  const mf_implicit function = mf_adaptive_implicit(a);
  mf_vector *points = mf_allocate(context, sites, sizeof *points);
  double *values = mf_allocate(context, sites, sizeof *values);
  for (int32_t j = 0; points && j < sites; ++j)
    points[j] = mf_site(a->cloud, j), r->weights[j] = 1, r->area += mf_density_weight(a, j);
  const bool done = mf_implicit_evaluate(context, &function, sites, points, values, NULL) &&
                    scatter(context, r, NULL);
  for (int32_t j = 0; done && j < sites; ++j) {
    const double total = mf_greater(r->at_sites[j], 0.5),
                 weight = mf_density_weight(a, j) / (r->area * total);
    r->weights[j] = (float)(weight / total), r->at_sites[j] = (float)(-weight * values[j]);
  }
  free(points), free(values);
  return done;
}

static bool solve(mf_context *context, regression *r, double *work) {
  const int64_t count = r->adaptive->centres.count;
  double *diagonal = work, *residual = work + count, *direction = work + 2 * count,
         *product = work + 3 * count;
  if (!gather(context, r, NULL, diagonal) || !gather(context, r, direction, residual))
    return false;
  double first = 0, last = 1;
  for (int step = 0; step < MAX_STEPS; ++step) {
    double size = 0, curvature = 0;
    for (int64_t i = 0; i < count; ++i)
      size += residual[i] * residual[i] / diagonal[i];
    first = step ? first : size;
    if (size <= TOLERANCE * first + 1e-26)
      return true;
    for (int64_t i = 0; i < count; ++i)
      direction[i] = residual[i] / diagonal[i] + size / last * direction[i];
    if (!scatter(context, r, direction) || !gather(context, r, direction, product))
      return false;
    for (int64_t i = 0; i < count; ++i)
      curvature += direction[i] * product[i];
    for (int64_t i = 0; i < count; ++i) {
      r->adaptive->centres.items[i].lambda += size / curvature * direction[i];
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
  r.parts = mf_arena_take(context, &arena, PARTS * sites, sizeof(float));
  r.weights = mf_arena_take(context, &arena, sites, sizeof(float));
  r.at_sites = mf_arena_take(context, &arena, sites, sizeof(float));
  double *work = mf_arena_take(context, &arena, 4 * count, sizeof(double));
  const bool done = mf_parallel_for(context, (mf_loop){count, 32, &r, NULL, fill_columns}) &&
                    set_up(context, &r) && solve(context, &r, work);
  for (int64_t i = 0; r.columns && i < count; ++i)
    free(r.columns[i].items);
  mf_arena_free(arena);
  return done;
}
