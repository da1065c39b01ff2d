#include "meshless/shape_function.h"

#include "base/parallel.h"
#include "spectral/spectrum.h"

int64_t mf_laplacian_tip(const mf_laplacian *l) {
  mf_vector centre = {0};
  double area = 0, most = -1;
  for (int32_t site = 0; site < mf_size_of(l); ++site)
    if (l->components[site] == l->largest)
      centre = mf_along(centre, l->areas[site], mf_site(&l->cloud, site)), area += l->areas[site];
  /* Off centre, so that a symmetric shape has one tip. */
  centre = mf_minus(mf_times(1 / area, centre), (mf_vector){1.3e-3, 0.7e-3, 2.3e-3});
  int32_t tip = 0;
  for (int32_t site = 0; site < mf_size_of(l); ++site)
    if (l->components[site] == l->largest && mf_distance(mf_site(&l->cloud, site), centre) > most)
      most = mf_distance(mf_site(&l->cloud, tip = site), centre);
  return l->cloud.tree.source[tip];
}

static int32_t *begin(mf_context *context, const mf_laplacian *l, int64_t count,
                      const int64_t *sources, const double *values) {
  return mf_begin(context) &&
                 mf_require(context, l && values && sources && count > 0, MF_INVALID_ARGUMENT,
                            "This needs a surface, at least one source point, and a place.")
             ? mf_sites_of_points(context, l, "source", count, sources)
             : NULL;
}

static void warn_of_unreached(mf_context *context, int64_t count, const char *value) {
  if (count > 0)
    mf_warn(context, "%lld points lie on components without a source, and get %s.",
            (long long)count, value);
}

static int32_t farthest_of(const mf_laplacian *l, const double *distances) {
  int32_t farthest = 0;
  for (int32_t site = 0; site < mf_size_of(l); ++site)
    if (distances[site] < INFINITY &&
        (distances[site] > distances[farthest] || distances[farthest] == INFINITY))
      farthest = site;
  return farthest;
}

static bool fix_sources(mf_context *context, const mf_laplacian *l, int64_t count,
                        const int64_t *sources, const int32_t *sites, const double *given,
                        double *field) {
  for (int32_t site = 0; site < mf_size_of(l); ++site)
    field[site] = NAN;
  for (int64_t i = 0; i < count; ++i) {
    const double value = given ? given[i] : i > 0;
    if (!mf_require(context, isfinite(value), MF_INVALID_ARGUMENT,
                    "The source point %lld has the value %g. Use finite ones.",
                    (long long)sources[i], value) ||
        !mf_require(context, isnan(field[sites[i]]) || field[sites[i]] == value,
                    MF_INVALID_ARGUMENT,
                    "The source point %lld is given both %g and %g, or coincides with another. "
                    "List it once.",
                    (long long)sources[i], field[sites[i]], value))
      return false;
    field[sites[i]] = value;
  }
  double *distances = count == 1 && !given ? mf_geodesic_distances(context, l, 1, sites) : NULL;
  if (distances)
    field[farthest_of(l, distances)] = 1;
  free(distances);
  return !mf_failed(context);
}

mf_status mf_harmonic_field(mf_context *context, const mf_laplacian *l, int64_t count,
                            const int64_t *sources, const double *source_values, double *values) {
  int32_t *sites = begin(context, l, count, sources, values);
  double *field = sites ? mf_allocate(context, mf_size_of(l), sizeof *field) : NULL;
  if (field && mf_step(context, 0, 0.3) &&
      fix_sources(context, l, count, sources, sites, source_values, field) &&
      mf_step(context, 0.3, 1))
    warn_of_unreached(context, mf_fill_harmonically(context, l, &l->stiffness, field),
                      "the sources' mean");
  if (field && !mf_failed(context))
    mf_scatter_to_points(l, field, 1, values);
  free(field);
  free(sites);
  return mf_end(context);
}

static void hand_over(mf_context *context, const mf_laplacian *l, double *distances, double scale,
                      double *values) {
  const double most = distances[farthest_of(l, distances)];
  int64_t unreached = 0;
  for (int32_t site = 0; site < mf_size_of(l); ++site)
    unreached += distances[site] == INFINITY, distances[site] = fmin(distances[site], most);
  warn_of_unreached(context, unreached, "the greatest distance on the others");
  mf_scatter_to_points(l, distances, scale, values);
}

mf_status mf_geodesic_distance(mf_context *context, const mf_laplacian *l, int64_t count,
                               const int64_t *sources, double *values) {
  int32_t *sites = begin(context, l, count, sources, values);
  double *distances = sites ? mf_geodesic_distances(context, l, count, sites) : NULL;
  if (distances)
    hand_over(context, l, distances, l->cloud.size, values);
  free(distances);
  free(sites);
  return mf_end(context);
}

typedef struct {
  const mf_spectrum *s;
  int64_t count; /* of sources; 0 sums the squares themselves */
  const int32_t *sources;
  double *weights, *sums;
} spectral_sum;

static void sum_range(mf_context *context, void *job, void *scratch, int64_t first, int64_t end) {
  (void)context, (void)scratch;
  const spectral_sum *m = job;
  const int32_t *components = m->s->laplacian->components;
  for (int64_t site = first; site < end; ++site) {
    double least = INFINITY;
    for (int64_t i = 0; i < m->count || i == 0; ++i) {
      if (m->count > 0 && components[m->sources[i]] != components[site])
        continue;
      const double *here = mf_modes_at(m->s, site),
                   *there = m->count ? mf_modes_at(m->s, m->sources[i]) : NULL;
      double sum = 0;
      for (int j = 0; j < m->s->count; ++j)
        sum += m->weights[j] * pow(here[j] - (there ? there[j] : 0), 2);
      least = fmin(least, sum);
    }
    m->sums[site] = m->count ? sqrt(least) : least;
  }
}

/* The weights are exp(-lambda time), or with a time of 0 they are 1 / lambda^2. The result is a
 * length to the given power. */
static void sum_modes(mf_context *context, spectral_sum m, double time, int power, double *values) {
  const mf_laplacian *l = m.s->laplacian;
  if (!mf_require(context, m.s->count > l->component_count, MF_INVALID_ARGUMENT,
                  "The surface has %d components, each with a constant eigenfunction. Ask for more "
                  "eigenfunctions than that.",
                  l->component_count))
    return;
  m.weights = mf_allocate(context, m.s->count, sizeof(double));
  m.sums = mf_allocate(context, mf_size_of(l), sizeof(double));
  for (int j = 0; m.weights && j < m.s->count; ++j)
    m.weights[j] = time > 0                  ? exp(-mf_spectrum_eigenvalue(m.s, j) * time)
                   : m.s->eigenvalues[j] > 0 ? pow(m.s->eigenvalues[j], -2)
                                             : 0;
  if (mf_parallel_for(context, (mf_loop){mf_size_of(l), 256, &m, NULL, sum_range}))
    hand_over(context, l, m.sums, pow(l->cloud.size, power), values);
  free(m.weights);
  free(m.sums);
}

static bool check_time(mf_context *context, double time) {
  return mf_require(context, time > 0 && time < INFINITY, MF_INVALID_ARGUMENT,
                    "The time is %g. Use a positive one.", time);
}

mf_status mf_diffusion_distance(mf_context *context, const mf_spectrum *s, double time,
                                int64_t count, const int64_t *sources, double *values) {
  int32_t *sites = begin(context, s ? s->laplacian : NULL, count, sources, values);
  if (sites && check_time(context, time))
    sum_modes(context, (spectral_sum){s, count, sites, NULL, NULL}, 2 * time, -1, values);
  free(sites);
  return mf_end(context);
}

mf_status mf_biharmonic_distance(mf_context *context, const mf_spectrum *s, int64_t count,
                                 const int64_t *sources, double *values) {
  int32_t *sites = begin(context, s ? s->laplacian : NULL, count, sources, values);
  if (sites)
    sum_modes(context, (spectral_sum){s, count, sites, NULL, NULL}, 0, 1, values);
  free(sites);
  return mf_end(context);
}

mf_status mf_heat_kernel_signature(mf_context *context, const mf_spectrum *s, double time,
                                   double *values) {
  if (mf_begin(context) &&
      mf_require(context, s && values, MF_INVALID_ARGUMENT,
                 "The spectrum or the place for the values is null.") &&
      check_time(context, time))
    sum_modes(context, (spectral_sum){.s = s}, time, -2, values);
  return mf_end(context);
}

double mf_spectrum_typical_time(const mf_spectrum *s) {
  if (s->count == mf_zero_modes(s))
    return s->area * s->laplacian->cloud.size * s->laplacian->cloud.size;
  /* At the shortest time the last mode has fallen to 1e-4. */
  return sqrt(log(1e4) / mf_spectrum_eigenvalue(s, s->count - 1)) /
         sqrt(mf_spectrum_eigenvalue(s, mf_zero_modes(s)));
}
