#include "field/geometry/geometry.h"

#include "field/geometry/footprint.h"
#include "field/geometry/gap.h"
#include "field/geometry/grid.h"
#include "field/geometry/holdouts.h"
#include "field/geometry/lattice.h"
#include "field/geometry/on_cells.h"
#include "field/geometry/sites.h"
#include "field/methods/hermite/hermite.h"
#include "field/shared/share.h"
#include "search/shared/crown.h"

#include <float.h>
#include <string.h>

void mf_geometry_destroy(mf_geometry *geometry) {
  if (!geometry || --geometry->references > 0)
    return;
  if (geometry->plan)
    geometry->method->free_plan(geometry->plan);
  mf_tree_free(&geometry->tree);
  for (int h = 0; h < 2; ++h)
    mf_hop_close(&geometry->hops[h]);
  for (int i = 0; i < MF_KEPT_SUBSETS; ++i)
    mf_geometry_destroy(geometry->subsets[i]), mf_geometry_destroy(geometry->variants[i]);
  mf_share_free(geometry->share);
  mf_geometry_destroy(geometry->on_cells), mf_geometry_destroy(geometry->twin);
  mf_elements_destroy(geometry->elements);
  mf_cell_list_free(&geometry->owned_cells);
  free(geometry->site);
  free(geometry->owned_nodes);
  free(geometry->owned_points);
  free(geometry->owned_weights);
  free(geometry->weights);
  free(geometry->radii);
  free(geometry->holdouts);
  free(geometry);
}

mf_geometry *mf_geometry_share(const mf_geometry *geometry) {
  mf_geometry *shared = (mf_geometry *)geometry; /* only the count changes */
  ++shared->references;
  return shared;
}

void mf_given_position(const mf_positions *given, int64_t i, double x[3]) {
  const int64_t *n = given->grid.nodes;
  const int64_t node = given->nodes ? given->nodes[i] : i;
  if (!given->points)
    mf_grid_node(&given->grid, node % n[0], node / n[0] % n[1], node / (n[0] * n[1]), x);
  else
    for (int a = 0; a < 3; ++a)
      x[a] = a < given->dimension ? given->points[i * given->dimension + a] : 0;
}

void mf_position_of(const mf_positions *given, int64_t i, double x[3]) {
  mf_given_position(given, i, x);
  if (given->globe) {
    const mf_vector embedded = mf_embed(given->globe, mf_vector_of(x));
    x[0] = embedded.x, x[1] = embedded.y, x[2] = embedded.z;
  }
}

/* Lists the usable samples in the tree, and returns their box. */
static mf_box list_samples(mf_context *context, mf_geometry *g, const mf_positions *given,
                           const bool *usable) {
  mf_box box = mf_box_empty();
  g->tree.count = 0;
  for (int64_t i = 0; i < given->count; ++i) {
    double x[3];
    mf_position_of(given, i, x);
    g->site[i] = -1;
    if ((!usable || usable[i]) && (!given->weights || given->weights[i] > 0) && isfinite(x[0]) &&
        isfinite(x[1]) && isfinite(x[2])) {
      g->tree.source[g->tree.count++] = (int32_t)i;
      mf_box_add(&box, x);
    }
  }
  g->skipped = g->samples - mf_team_count(context, mf_team_of(g), g->tree.count, NULL);
  mf_reduce_box(context, mf_team_of(g), &box);
  return box;
}

static void place_samples(mf_geometry *g, const mf_positions *given) {
  for (int32_t i = 0; i < g->tree.count; ++i) {
    double x[3];
    mf_position_of(given, g->tree.source[i], x);
    for (int a = 0; a < 3; ++a)
      g->tree.x[a][i] = a < g->frame.rank ? mf_frame_coordinate(&g->frame, a, x[0], x[1], x[2]) : 0;
  }
}

/* Moves the frame's origin to the box and scales it to about 1. Returns the coordinates' rounding
 * error in it, or a negative number if they are too large to work with. */
static double start_frame(mf_frame *frame, const mf_box *box) {
  double size = 0, noise = 0;
  for (int a = 0; a < 3; ++a)
    for (int b = 0; b < 3; ++b) {
      const double weight = fabs(frame->row[a][b]), side = mf_box_side(box, b);
      size = mf_greater(size, weight * side);
      if (side > 0)
        noise = mf_greater(noise, weight * mf_greater(fabs(box->lo[b]), fabs(box->hi[b])));
    }
  if (!(noise < 1e150) || (size > 0 && size < 1e-150))
    return -1;
  const double zoom = size > 0 ? 1 / size : 1;
  for (int a = 0; a < 3; ++a) {
    frame->origin[a] = box->lo[a];
    frame->shift[a] = 0;
    for (int b = 0; b < 3; ++b)
      frame->row[a][b] *= zoom;
  }
  frame->rank = 3;
  frame->unit *= zoom;
  return 4 * DBL_EPSILON * noise * zoom;
}

/* The inverse covariance, without directions in which the sites are so much thinner than their
 * box that a slope along them would run wild inside it. */
static bool prepare_trend(mf_context *context, mf_geometry *g) {
  mf_spread spread;
  if (!mf_measure_spread(context, mf_team_of(g), &g->tree, &spread))
    return false;
  for (int k = 0; k < g->frame.rank; ++k) {
    const double *axis = spread.axis[k];

    double width = 0;
    for (int a = 0; a < 3; ++a)
      width += fabs(axis[a]) * mf_box_side(&g->box, a);
    if (k > 0 && !(spread.variance[k] > pow(0.0251 * width, 2)))
      continue;
    for (int a = 0; a < 3; ++a)
      for (int b = 0; b < 3; ++b)
        g->trend_matrix[a][b] += axis[a] * axis[b] / spread.variance[k];
  }
  return true;
}

/* A lattice's patches share one matrix, and only some of its nodes are scored. */
static bool takes_lattices(const mf_geometry *g, const mf_positions *given) {
  return g->method->uses_lattices && !given->globe && !given->weights && !g->options.scores_all &&
         !g->options.regression_plane;
}

/* The frame and the nodes are set, and `site`, unless each sample is its own. False, without a
 * failure, if it turns out that two ranks have the same node. */
static bool take_lattice(mf_context *context, mf_geometry *g, int64_t count) {
  g->is_lattice = true;
  g->sites = g->nodes[0] * g->nodes[1] * g->nodes[2];
  for (int a = 0; a < 3; ++a)
    g->box.hi[a] = (double)(g->nodes[a] - 1);
  g->hop_count = 1;
  g->hops[0] = (mf_hop){.count = count, .places = g->site, .room = g->sites};
  return g->is_lattice = !g->share || mf_share_lattice(context, g, count);
}

static bool take_grid(mf_context *context, mf_geometry *g) {
  const mf_positions *given = &g->given;
  g->site = given->nodes ? mf_allocate(context, given->count, sizeof *g->site) : NULL;
  if (mf_failed(context) || !mf_frame_of_grid(context, &given->grid, &g->frame, g->nodes))
    return false;
  for (int64_t i = 0; g->site && i < given->count; ++i)
    g->site[i] = (int32_t)given->nodes[i];
  return (g->samples == g->nodes[0] * g->nodes[1] * g->nodes[2] &&
          take_lattice(context, g, given->count)) ||
         mf_fail(context, MF_INVALID_DATA, "The ranks do not have each of the grid's nodes once.");
}

bool mf_plant_tree(mf_context *context, mf_geometry *g, int64_t count) {
  const int32_t listed = g->tree.count;
  if (g->share ? !mf_share_tree(context, g) : !mf_tree_build_merged(context, &g->tree, g->site))
    return false;
  g->sites = g->tree.count;
  if (!g->share)
    g->hops[0] = (mf_hop){{0}, count, g->site, g->sites, g->sites < listed}, g->hop_count = 1;
  return true;
}

bool mf_plant_sites(mf_context *context, mf_geometry *g, int64_t count) {
  const mf_span whole = context->span;
  mf_enter_span(context, whole, 0, 0.3);
  if (!mf_plant_tree(context, g, count))
    return false;
  mf_enter_span(context, whole, 0.3, 1);
  return mf_tree_measure_reach(context, &g->tree);
}

static bool plant_in_frame(mf_context *context, mf_geometry *g, const mf_positions *given) {
  place_samples(g, given);
  if (!mf_plant_sites(context, g, given->count))
    return false;
  g->box = g->tree.nodes[0].box;
  return prepare_trend(context, g);
}

static bool allocate_sites(mf_context *context, mf_geometry *g, const mf_positions *given) {
  g->site = mf_allocate_zeroed(context, given->count, sizeof(int32_t));
  return g->site && mf_tree_allocate(context, &g->tree, (int32_t)given->count);
}

/* Its extent is more than rounding, in the other coordinates and in its own. */
static int find_flat_axis(const mf_frame *frame, const mf_box *box) {
  for (int a = 0; a < 3; ++a) {
    const double side = mf_box_side(box, a);
    const double scaled =
        side * mf_norm((mf_vector){frame->row[0][a], frame->row[1][a], frame->row[2][a]});
    if (scaled < MF_FLAT && scaled > 1e-13 &&
        side > 1e-3 * fmax(fabs(box->lo[a]), fabs(box->hi[a])))
      return 1 + a;
  }
  return 0;
}

/* On entry the frame says how distances are measured. */
static bool find_sites(mf_context *context, mf_geometry *g, const mf_positions *given,
                       const bool *usable) {
  if (!allocate_sites(context, g, given))
    return false;
  const mf_box box = list_samples(context, g, given, usable);
  if (mf_failed(context))
    return false;
  if (g->skipped == g->samples)
    return mf_fail(context, MF_INVALID_DATA,
                   "No sample has finite coordinates and a finite value%s. Check the input.",
                   given->weights ? " and a weight above 0" : "");
  const double noise = start_frame(&g->frame, &box);
  if (noise < 0)
    return mf_fail(context, MF_INVALID_DATA,
                   "The coordinates are beyond 1e150, or span less than 1e-150. Scale them.");
  place_samples(g, given);
  const mf_frame plain = g->frame;
  if (takes_lattices(g, given) &&
      mf_find_lattice(context, mf_team_of(g), &g->tree, noise, &g->frame, g->nodes, g->site) &&
      take_lattice(context, g, given->count)) {
    mf_tree_free(&g->tree);
    return true;
  }
  g->frame = plain;
  if (mf_failed(context) ||
      (!g->method->keeps_space && !mf_frame_fit(context, mf_team_of(g), &g->tree, noise,
                                                g->options.regression_plane, &g->frame)))
    return false;
  g->flat_axis = g->frame.rank < 3 ? find_flat_axis(&plain, &box) : 0;
  return plant_in_frame(context, g, given);
}

bool mf_plan_geometry(mf_context *context, mf_geometry *g, const mf_geometry *source) {
  const mf_span span = context->span;
  mf_enter_span(context, span, 0, 0);
  const bool is_surveyed = g->is_lattice || g->method->follows_cells ||
                           (mf_find_remote_sites(context, g) && mf_measure_gap(context, g) &&
                            mf_draw_holdouts(context, g, source));
  context->span = span;
  return is_surveyed && g->method->plan(context, g);
}

static bool build(mf_context *context, mf_geometry *g, const mf_geometry *whole, const bool *usable,
                  bool has_cells) {
  const mf_positions *given = whole ? &whole->given : &g->given;
  g->frame = (mf_frame){.unit = 1};
  mf_options_metric(given->globe && given->globe->is_whole ? &(mf_options){.scales = {1, 1, 1}}
                                                           : &g->options,
                    g->frame.row);
  g->counts_steps = whole && whole->is_lattice;
  if (g->counts_steps)
    g->frame = whole->frame; /* a grid with gaps is still measured in its steps */
  const mf_span span = context->span;
  mf_enter_span(context, span, 0, 0.5);
  if (!whole && !given->points && takes_lattices(g, given) ? !take_grid(context, g)
                                                           : !find_sites(context, g, given, usable))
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
    return mf_share_footprint(context, g);
  mf_enter_span(context, span, planned, 1);
  return mf_attach_elements(context, g, whole);
}

static mf_geometry *allocate(mf_context *context, const mf_options *options,
                             const mf_method_table *method, const mf_share *share) {
  mf_options accepted;
  if (!mf_options_accept(context, options, &accepted))
    return NULL;
  mf_geometry *g = mf_allocate_zeroed(context, 1, sizeof *g);
  if (g) {
    g->references = 1;
    g->options = accepted;
    g->method = method ? method : mf_method_table_of(accepted.method);
    g->share = mf_share_like(context, share);
  }
  return g;
}

mf_geometry *mf_geometry_subset(mf_context *context, const mf_geometry *whole, const bool *usable) {
  const bool has_cells = whole->elements && mf_fills_cells(context, whole->given.cells, usable);
  mf_geometry *g = allocate(context, &whole->options,
                            whole->elements && !has_cells ? NULL : whole->method, whole->share);
  if (g)
    g->options.scores_all = false, g->samples = whole->samples;
  if (g && !mf_failed(context) && build(context, g, whole, usable, has_cells))
    return g;
  mf_geometry_destroy(g);
  return NULL;
}

bool *mf_find_usable(mf_context *context, const mf_geometry *g, int64_t count) {
  bool *usable = mf_allocate(context, count, sizeof *usable);
  for (int64_t i = 0; usable && i < count; ++i)
    usable[i] = g->site[i] >= 0;
  return usable;
}

mf_geometry *mf_bare_twin(mf_context *context, const mf_geometry *whole, mf_geometry *geometry) {
  if (geometry->twin)
    return geometry->twin;
  bool *usable = mf_find_usable(context, geometry, whole->samples);
  mf_geometry *g = usable ? allocate(context, &whole->options, NULL, NULL) : NULL, *none = NULL;
  if (g)
    g->samples = whole->samples, g->is_twin = true,
    g->elements = mf_elements_share(geometry->elements);
  if (!g || !build(context, g, whole, usable, false) ||
      !atomic_compare_exchange_strong(&geometry->twin, &none, g))
    mf_geometry_destroy(g);
  free(usable);
  return mf_failed(context) ? NULL : geometry->twin;
}

mf_geometry *mf_geometry_like(mf_context *context, const mf_geometry *other) {
  mf_geometry *g = allocate(context, &other->options, other->method, other->share);
  if (!g || mf_failed(context)) {
    mf_geometry_destroy(g);
    return NULL;
  }
  g->frame = other->frame, g->box = other->box, g->samples = other->samples;
  g->spacing = other->spacing, g->usual_weight = other->usual_weight;
  if (g->share)
    g->share->resolution = 0; /* it wants what the other has found that it wants */
  return g;
}

static bool build_variant(mf_context *context, mf_geometry *g, const mf_positions *given,
                          const mf_geometry *plain) {
  bool *usable = mf_find_usable(context, plain, given->count);
  if (usable && allocate_sites(context, g, given)) {
    list_samples(context, g, given, usable);
    place_samples(g, given);
  }
  free(usable);
  const mf_span span = context->span;
  mf_enter_span(context, span, 0, 0.6);
  if (mf_failed(context) ||
      !mf_frame_stretch(context, mf_team_of(g), &g->tree, g->options.metric.map, &g->frame) ||
      !plant_in_frame(context, g, given))
    return false;
  mf_enter_span(context, span, 0.6, 1);
  return mf_weigh_sites(context, given, g) &&
         mf_plan_geometry(context, g, mf_is_thin(plain) ? NULL : plain) &&
         (!mf_is_thin(plain) || mf_share_footprint(context, g));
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
  const int64_t samples =
      mf_team_count(context, given.share ? &given.share->team : NULL, given.count, NULL);
  if (!mf_require(context, samples > 0, MF_INVALID_DATA, "There are no samples to fit.") ||
      !mf_require(context, samples <= MF_TREE_MAX_POINTS, MF_TOO_LARGE,
                  "There are %lld samples, and the limit is %d. Thin them out.", (long long)samples,
                  MF_TREE_MAX_POINTS))
    return NULL;
  mf_geometry *g = allocate(context, options, method, given.share);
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
    g->given = given, g->given.share = NULL, g->samples = samples;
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

bool mf_keep_factors(mf_context *context, mf_geometry *g, double bytes) {
  g->factor_bytes = g->factor_bytes > 0 ? g->factor_bytes : bytes;
  return !g->method->keep_factors || g->method->keep_factors(context, g);
}

mf_status mf_geometry_expect_fits(mf_context *context, mf_geometry *geometry, double bytes) {
  if (mf_begin(context) && mf_require(context, geometry && bytes >= 1, MF_INVALID_ARGUMENT,
                                      "This needs a geometry, and some bytes."))
    mf_keep_factors(context, geometry, fmin(bytes, mf_machine_bytes() / 8));
  return mf_end(context);
}

mf_status mf_geometry_create_grid(mf_context *context, const mf_options *options,
                                  const mf_grid *grid, mf_geometry **geometry) {
  const int64_t count = MF_BEGIN_MAKING(context, geometry) ? mf_grid_check(context, grid) : 0;
  if (count > 0)
    *geometry = mf_geometry_of(context, options, NULL, (mf_positions){3, count, .grid = *grid});
  return mf_end(context);
}
