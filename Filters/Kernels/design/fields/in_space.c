/* A kernel at each constraint, and a polynomial (Section 3.3). The samples of a star are so close
 * that the smooth kernels cannot tell them all apart. So the system is slightly regularised, and
 * the constrained vertices get their values back afterwards. */
#include "design/fields/design.h"

#include "base/parallel.h"
#include "base/ties.h"

#include <lapacke.h>

enum { MOST_CONSTRAINTS = 8000 };

typedef struct {
  const mf_designer *d;
  int count, size;
  double width;
  mf_vector *centres;
  double *coefficients, *values;
} sum;

/* The kernels, and then the terms: 1, and for the cubic x, y and z. */
static inline double basis_at(const sum *s, int j, mf_vector x) {
  if (j >= s->count)
    return (double[4]){1, x.x, x.y, x.z}[j - s->count];
  const double r = mf_distance(x, s->centres[j]);
  return s->d->method == MF_DESIGN_CUBIC      ? r * r * r
         : s->d->method == MF_DESIGN_GAUSSIAN ? exp(-r * r / (s->width * s->width))
                                              : s->width / r;
}

/* Along the normal to either side, as far as no other part of the surface comes much nearer. */
static mf_vector offset_of(const sum *s, mf_finder *finder, int32_t site) {
  const mf_cloud *cloud = &s->d->l->cloud;
  const mf_cells *cells = &s->d->l->triangles;
  mf_vector normal = {0}, best = {0};
  for (int32_t k = cells->starts[site]; k < cells->starts[site + 1]; ++k) {
    const int32_t *c = mf_corners_of(cells, cells->around[k]);
    const mf_vector face = mf_cross(mf_minus(mf_site(cloud, c[1]), mf_site(cloud, c[0])),
                                    mf_minus(mf_site(cloud, c[2]), mf_site(cloud, c[0])));
    normal = mf_along(normal, mf_inner(normal, face) < 0 ? -1 : 1, face);
  }
  normal = mf_norm(normal) > 0 ? mf_unit(normal) : (mf_vector){0, 0, 1};
  double clearest = 0;
  for (int k = 0; k < 12; ++k) {
    const mf_vector offset = mf_times(ldexp(k % 2 ? -s->width : s->width, -k / 2), normal);
    const mf_vector centre = mf_plus(mf_site(cloud, site), offset);
    const double clear =
        mf_distance(centre, mf_site(cloud, finder->hits.index[mf_find_around(finder, centre, 1)]));
    if (clear > 0.8 * mf_norm(offset) && clear > MF_BEYOND_ROUNDING * clearest)
      clearest = clear, best = offset;
  }
  return clearest > 0 ? best : mf_times(s->width / 64, normal);
}

static void place_centres(mf_context *context, mf_arena **arena, const sum *s) {
  const mf_designer *d = s->d;
  mf_finder *finder = mf_finder_create(context, arena, &d->l->cloud, 1);
  for (int j = 0; j < s->count && !mf_failed(context); ++j) {
    const mf_constraint *c = &d->constraints.items[j];
    s->centres[j] = mf_site(&d->l->cloud, c->site);
    if (d->method == MF_DESIGN_HARMONIC_KERNEL)
      s->centres[j] =
          mf_plus(s->centres[j], offset_of(s, finder, d->targets.items[c->target].site));
  }
}

static void fill_matrix(const sum *s, double *matrix) {
  const mf_designer *d = s->d;
  for (int64_t i = 0; i < s->size; ++i) {
    double *diagonal = &matrix[i * s->size + i];
    if (i >= s->count) { /* constraints in a plane leave a linear term open */
      *diagonal = -1e-12;
      continue;
    }
    const mf_constraint *c = &d->constraints.items[i];
    for (int64_t j = 0; j < s->size; ++j)
      matrix[j * s->size + i] = basis_at(s, (int)j, mf_site(&d->l->cloud, c->site));
    for (int64_t j = s->count; j < s->size; ++j)
      matrix[i * s->size + j] = matrix[j * s->size + i];
    mf_star_load(d->star, c->site);
    *diagonal *= 1 + 1e-11 + 0.1 * pow(mf_star_size(d->star) / d->l->cloud.size / s->width, 4);
    s->coefficients[i] = c->value;
  }
}

static void evaluate(mf_context *context, void *job, void *scratch, int64_t begin, int64_t end) {
  (void)context, (void)scratch;
  const sum *s = job;
  for (int64_t site = begin; site < end; ++site) {
    const int32_t place = s->d->places[site];
    double value = place ? s->d->constraints.items[place - 1].value : 0;
    for (int j = 0; !place && j < s->size; ++j)
      value += s->coefficients[j] * basis_at(s, j, mf_site(&s->d->l->cloud, (int32_t)site));
    s->values[site] = value;
  }
}

bool mf_solve_in_space(mf_context *context, const mf_designer *d, double *values) {
  if (!mf_require(context, d->constraints.count <= MOST_CONSTRAINTS, MF_TOO_LARGE,
                  "The points and their neighbours are %lld, of at most %d. Use fewer points, or a "
                  "harmonic design.",
                  (long long)d->constraints.count, MOST_CONSTRAINTS))
    return false;
  mf_arena *arena = NULL;
  const int count = (int)d->constraints.count,
            size = count + (d->method == MF_DESIGN_CUBIC ? 4 : 1);
  sum s = {d,
           count,
           size,
           0.5 / sqrt((double)d->targets.count),
           mf_arena_take(context, &arena, count, sizeof(mf_vector)),
           mf_arena_take(context, &arena, size, sizeof(double)),
           values};
  double *matrix = mf_arena_take(context, &arena, (int64_t)size * size, sizeof *matrix);
  int *pivots = mf_arena_take(context, &arena, size, sizeof *pivots);
  place_centres(context, &arena, &s);
  if (!mf_failed(context))
    fill_matrix(&s, matrix);
  if (!mf_failed(context) &&
      mf_require(context,
                 LAPACKE_dgesv_work(LAPACK_COL_MAJOR, size, 1, matrix, size, pivots, s.coefficients,
                                    size) == 0 &&
                     isfinite(s.coefficients[0]),
                 MF_NUMERICAL_FAILURE, "The kernels' system is singular. Use a harmonic design."))
    mf_parallel_for(context, (mf_loop){mf_size_of(d->l), 1024, &s, NULL, evaluate});
  mf_arena_free(arena);
  return !mf_failed(context);
}
