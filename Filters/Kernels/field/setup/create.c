#include "field/setup/create.h"

#include "field/frames/grid.h"
#include "field/geometry/ranks.h"
#include "field/geometry/sites.h"
#include "field/methods/hermite/hermite.h"
#include "field/methods/list.h"
#include "field/sampling/footprint.h"
#include "field/sampling/plan.h"
#include "field/setup/check_options.h"
#include "field/setup/find_sites.h"
#include "field/setup/on_cells.h"

static bool build(mf_context *context, mf_geometry *g, const mf_geometry *whole, const bool *usable,
                  bool has_cells) {
  const mf_positions *given = whole ? &whole->given : &g->given;
  const mf_span span = context->span;
  mf_enter_span(context, span, 0, 0.5);
  if (!mf_find_sites(context, g, whole, usable))
    return false;
  const int terms = mf_term_count(g->frame.rank, g->options.degree);
  if (g->method->solves_stencils && g->options.neighbors > 0 && g->options.degree > 0 &&
      g->options.neighbors < terms)
    return mf_fail(context, MF_INVALID_ARGUMENT,
                   "A polynomial of degree %d needs %d neighbors in %d dimensions, not %d. Lower "
                   "the degree or take more neighbors.",
                   g->options.degree, terms, g->frame.rank, g->options.neighbors);
  const double planned = g->method->follows_cells ? 0.5 : has_cells ? 0.8 : 1;
  mf_enter_span(context, span, 0.5, planned);
  if (!mf_weigh_sites(context, given, g) || !mf_plan_geometry(context, g, NULL))
    return false;
  if (!has_cells)
    return mf_fetch_footprint_halo(context, g);
  mf_enter_span(context, span, planned, 1);
  return mf_attach_elements(context, g, whole);
}

static mf_geometry *allocate(mf_context *context, const mf_options *options,
                             const mf_method_table *method, const mf_distribution *distribution) {
  mf_options accepted;
  if (!mf_options_accept(context, options, &accepted))
    return NULL;
  return mf_geometry_allocate(context, &accepted,
                              method ? method : mf_method_table_of(accepted.method), distribution);
}

mf_geometry *mf_geometry_subset(mf_context *context, const mf_geometry *whole, const bool *usable) {
  const bool has_cells = whole->elements && mf_fills_cells(context, whole->given.cells, usable);
  mf_geometry *g =
      allocate(context, &whole->options, whole->elements && !has_cells ? NULL : whole->method,
               whole->distribution);
  if (g)
    g->options.scores_all = false, g->samples = whole->samples;
  if (g && !mf_failed(context) && build(context, g, whole, usable, has_cells))
    return g;
  mf_geometry_destroy(g);
  return NULL;
}

mf_geometry *mf_bare_geometry(mf_context *context, const mf_geometry *whole,
                              mf_geometry *geometry) {
  if (geometry->bare_geometry)
    return geometry->bare_geometry;
  bool *usable = mf_find_usable(context, geometry, whole->samples);
  mf_geometry *g = usable ? allocate(context, &whole->options, NULL, NULL) : NULL, *none = NULL;
  if (g)
    g->samples = whole->samples, g->is_bare = true,
    g->elements = mf_elements_retain(geometry->elements);
  if (!g || !build(context, g, whole, usable, false) ||
      !atomic_compare_exchange_strong(&geometry->bare_geometry, &none, g))
    mf_geometry_destroy(g);
  free(usable);
  return mf_failed(context) ? NULL : geometry->bare_geometry;
}

static bool build_variant(mf_context *context, mf_geometry *g, const mf_positions *given,
                          const mf_geometry *plain) {
  const mf_span span = context->span;
  mf_enter_span(context, span, 0, 0.6);
  if (!mf_find_sites_in_metric(context, g, given, plain))
    return false;
  mf_enter_span(context, span, 0.6, 1);
  return mf_weigh_sites(context, given, g) &&
         mf_plan_geometry(context, g, mf_is_thin(plain) ? NULL : plain) &&
         (!mf_is_thin(plain) || mf_fetch_footprint_halo(context, g));
}

mf_geometry *mf_geometry_variant(mf_context *context, const mf_geometry *whole,
                                 const mf_geometry *plain, mf_metric metric) {
  mf_geometry *g = mf_geometry_like(context, plain);
  if (g && (g->options.metric = metric, build_variant(context, g, &whole->given, plain)))
    return g;
  mf_geometry_destroy(g);
  return NULL;
}

static bool take_weights(mf_context *context, mf_geometry *g, mf_positions *given) {
  const double *weights = given->weights ? given->weights : g->options.weights;
  g->options.weights = NULL;
  if (!mf_team_any(context, mf_team_of(g), weights != NULL))
    return !mf_failed(context);
  if (!given->weights && (weights ? g->options.weight_count : 0) != given->count)
    return mf_fail(context, MF_INVALID_ARGUMENT, "There are %lld weights for %lld samples.",
                   (long long)g->options.weight_count, (long long)given->count);
  for (int64_t i = 0; weights && i < given->count; ++i)
    if (weights[i] < 0 || weights[i] > 1e290)
      return mf_fail(context, MF_INVALID_DATA,
                     "Sample %lld has a weight of %g. Use finite weights of 0 or more.",
                     (long long)i, weights[i]);
  given->weights = g->owned_weights = mf_duplicate(context, weights, given->count, sizeof(double));
  return g->owned_weights != NULL;
}

static bool take_globe(mf_context *context, mf_geometry *g, mf_positions *given) {
  if (given->globe)
    g->owned_globe = *given->globe, given->globe = &g->owned_globe;
  if (given->globe || g->options.coordinate_system == MF_CARTESIAN)
    return true;
  mf_vector *places = mf_require(context, given->dimension > 1, MF_INVALID_ARGUMENT,
                                 "Longitudes and latitudes need 2 or 3 dimensions.")
                          ? mf_allocate(context, given->count, sizeof *places)
                          : NULL;
  for (int64_t i = 0; places && i < given->count; ++i)
    mf_given_position(given, i, (double *)&places[i]);
  if (places && mf_fit_globe(context, given->count, places,
                             g->options.scales[2] / g->options.scales[0], &g->owned_globe))
    given->globe = &g->owned_globe;
  free(places);
  return given->globe != NULL;
}

mf_geometry *mf_geometry_of(mf_context *context, const mf_options *options,
                            const mf_method_table *method, mf_positions given) {
  const int64_t samples = mf_team_count(
      context, given.distribution ? &given.distribution->team : NULL, given.count, NULL);
  if (!mf_require(context, samples > 0, MF_INVALID_DATA, "There are no samples to fit.") ||
      !mf_require(context, samples <= MF_TREE_MAX_POINTS, MF_TOO_LARGE,
                  "There are %lld samples, and the limit is %d. Thin them out.", (long long)samples,
                  MF_TREE_MAX_POINTS))
    return NULL;
  mf_geometry *g = allocate(context, options, method, given.distribution);
  if (g && given.nodes)
    given.nodes = g->owned_nodes = mf_duplicate(context, given.nodes, given.count, sizeof(int64_t));
  if (g && given.cells) {
    g->owned_cells = mf_copy_cell_list(context, given.cells), given.cells = &g->owned_cells;
    given.points = given.cells->samples ? given.cells->centres : given.cells->points;
    g->method = !method && mf_may_follow_cells(&g->options) ? &mf_hermite_elements : g->method;
  } else if (g && given.points) {
    given.points = g->owned_points =
        mf_duplicate(context, given.points, given.count * given.dimension, sizeof(double));
  }
  if (g && !mf_failed(context) && take_weights(context, g, &given) &&
      take_globe(context, g, &given)) {
    g->given = given, g->given.distribution = NULL, g->samples = samples;
    bool *usable = given.cells ? mf_find_samples_of_cells(context, given.cells) : NULL;
    const bool is_built = !mf_failed(context) && build(context, g, NULL, usable, given.cells);
    free(usable);
    if (is_built)
      return g;
  }
  mf_geometry_destroy(g);
  return NULL;
}

mf_status mf_geometry_create(mf_context *context, const mf_options *options, int dimension,
                             int64_t count, const double *points, mf_geometry **geometry) {
  if (MF_BEGIN_MAKING(context, geometry) &&
      mf_require(context, dimension >= 1 && dimension <= 3, MF_INVALID_ARGUMENT,
                 "The dimension is %d. Use 1, 2 or 3.", dimension) &&
      mf_require(context, points || count <= 0, MF_INVALID_ARGUMENT, "The points are null."))
    *geometry =
        mf_geometry_of(context, options, NULL,
                       (mf_positions){.dimension = dimension, .count = count, .points = points});
  return mf_end(context);
}

mf_status mf_geometry_create_grid(mf_context *context, const mf_options *options,
                                  const mf_grid *grid, mf_geometry **geometry) {
  const int64_t count = MF_BEGIN_MAKING(context, geometry) ? mf_grid_check(context, grid) : 0;
  if (count > 0)
    *geometry = mf_geometry_of(context, options, NULL, (mf_positions){3, count, .grid = *grid});
  return mf_end(context);
}
