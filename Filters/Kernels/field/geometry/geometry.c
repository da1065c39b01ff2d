#include "field/geometry/geometry.h"

#include "field/frames/grid.h"
#include "field/geometry/method.h"
#include "field/geometry/ranks.h"

void mf_geometry_destroy(mf_geometry *geometry) {
  if (!geometry || --geometry->references > 0)
    return;
  if (geometry->plan)
    geometry->method->free_plan(geometry->plan);
  mf_tree_free(&geometry->tree);
  for (int i = 0; i < MF_KEPT_SUBSETS; ++i)
    mf_geometry_destroy(geometry->subsets[i]), mf_geometry_destroy(geometry->variants[i]);
  mf_distribution_free(geometry->distribution);
  mf_geometry_destroy(geometry->on_cells), mf_geometry_destroy(geometry->bare_geometry);
  mf_elements_destroy(geometry->elements);
  mf_cell_list_free(&geometry->owned_cells);
  free(geometry->site);
  free(geometry->owned_nodes);
  free(geometry->owned_points);
  free(geometry->owned_weights);
  free(geometry->weights);
  free(geometry->footprint_radii);
  free(geometry->holdouts);
  free(geometry);
}

mf_geometry *mf_geometry_retain(const mf_geometry *geometry) {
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

mf_geometry *mf_geometry_allocate(mf_context *context, const mf_options *options,
                                  const mf_method_table *method,
                                  const mf_distribution *distribution) {
  mf_geometry *g = mf_allocate_zeroed(context, 1, sizeof *g);
  if (g) {
    g->references = 1;
    g->options = *options;
    g->method = method;
    g->distribution = mf_distribution_like(context, distribution);
  }
  return g;
}

bool *mf_find_usable(mf_context *context, const mf_geometry *g, int64_t count) {
  bool *usable = mf_allocate(context, count, sizeof *usable);
  for (int64_t i = 0; usable && i < count; ++i)
    usable[i] = g->site[i] >= 0;
  return usable;
}

mf_geometry *mf_geometry_like(mf_context *context, const mf_geometry *other) {
  mf_geometry *g =
      mf_geometry_allocate(context, &other->options, other->method, other->distribution);
  if (!g || mf_failed(context)) {
    mf_geometry_destroy(g);
    return NULL;
  }
  g->frame = other->frame, g->box = other->box, g->samples = other->samples;
  g->spacing = other->spacing, g->usual_weight = other->usual_weight;
  if (g->distribution)
    g->distribution->resolution = 0; /* it wants what the other has found that it wants */
  return g;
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
