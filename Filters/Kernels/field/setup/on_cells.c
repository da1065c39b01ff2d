#include "field/setup/on_cells.h"

#include "base/ties.h"
#include "field/cells/cracks.h"
#include "field/methods/hermite/hermite.h"
#include "field/setup/create.h"

/* Of the corners of the cells that have any value, at least this share must have one. */
static const double FILLED = MF_OFF_TIES(0.75);

bool mf_may_follow_cells(const mf_options *o) {
  return o->method == MF_METHOD_BLENDED_RBF && o->kernel == MF_KERNEL_AUTOMATIC && o->degree < 0 &&
         o->neighbors == 0 && o->smoothing == MF_SMOOTHING_OFF && !o->regression_plane &&
         o->scales[0] == o->scales[1] && o->scales[1] == o->scales[2];
}

bool *mf_find_samples_of_cells(mf_context *context, const mf_cell_list *cells) {
  if (!cells->samples)
    return mf_find_used_points(context, cells);
  mf_arena *arena = NULL;
  mf_cell_reader r = mf_open_cells(context, &arena, cells);
  bool *used = mf_allocate_zeroed(context, cells->sample_count, sizeof *used);
  while (used && mf_next_cell(&r))
    used[cells->samples[r.number]] = true;
  mf_arena_free(arena);
  return used;
}

bool mf_fills_cells(mf_context *context, const mf_cell_list *cells, const bool *usable) {
  mf_arena *arena = NULL;
  mf_cell_reader r = mf_open_cells(context, &arena, cells);
  double corners = 0, known = 0;
  while (!cells->samples && mf_next_cell(&r)) {
    int own = 0;
    for (int i = 0; i < r.count; ++i)
      own += usable[r.points[i]];
    corners += own > 0 ? r.count : 0, known += own;
  }
  mf_arena_free(arena);
  return known >= FILLED * corners;
}

static mf_nodes nodes_of(mf_context *context, const mf_geometry *g, int64_t points) {
  mf_nodes nodes = {g->frame, g->tree.count,
                    mf_allocate_zeroed(context, g->tree.count, sizeof(mf_vector)),
                    .of_point = mf_duplicate(context, g->site, points, sizeof(int32_t))};
  for (int32_t i = 0; nodes.positions && i < nodes.count; ++i)
    nodes.positions[i] = (mf_vector){g->tree.x[0][i], g->tree.x[1][i], g->tree.x[2][i]};
  return nodes;
}

/* The nodes are the sites of the points that the cells use, in the plain metric. */
static mf_nodes find_nodes(mf_context *context, const mf_geometry *g) {
  const mf_cell_list *cells = g->given.cells;
  if (g->method->follows_cells && !cells->samples && !g->given.weights)
    return nodes_of(context, g, cells->point_count);
  bool *used = mf_find_used_points(context, cells);
  double *points =
      used ? mf_duplicate(context, cells->points, cells->point_count, sizeof(double[3])) : NULL;
  for (int64_t i = 0; points && i < cells->point_count; ++i)
    points[3 * i] = used[i] ? points[3 * i] : NAN;
  mf_geometry *bare = points
                          ? mf_geometry_of(context, NULL, &mf_hermite_elements,
                                           (mf_positions){3, cells->point_count, .points = points,
                                                          .globe = g->given.globe})
                          : NULL;
  const mf_nodes nodes =
      bare ? nodes_of(context, bare, cells->point_count) : (mf_nodes){.count = 0};
  mf_geometry_destroy(bare);
  free(used), free(points);
  return nodes;
}

static mf_geometry *wrap(mf_context *context, const mf_geometry *g, mf_elements *elements) {
  mf_geometry *made = elements ? mf_geometry_like(context, g) : NULL;
  if (!made) {
    mf_elements_destroy(elements);
    return NULL;
  }
  made->elements = elements, made->frame = elements->nodes.frame,
  made->box = elements->facet_tree->box;
  made->sites = elements->centres ? g->samples : elements->nodes.count,
  made->neighbors = elements->has_solids ? 32 : 12;
  const double margin = g->options.tuning.margin;
  made->far_field =
      mf_far_field_around(&made->box, made->frame.rank, (double[3]){margin, margin, margin});
  return made;
}

/* Of the cells that have one of the geometry's samples. */
static mf_elements *elements_of(mf_context *context, const mf_positions *given,
                                const mf_geometry *g, mf_nodes nodes) {
  bool *is_known = mf_find_usable(context, g, g->samples);
  nodes.globe = given->globe;
  mf_elements *elements =
      mf_elements_create(context, given->cells, nodes, is_known, g->options.tuning.cell_overlap);
  free(is_known);
  if (!elements && (nodes.are_split || !g->given.cells))
    mf_require(
        context, mf_failed(context), MF_INVALID_DATA,
        "The cells in which an array has values are flat or overlap. Treat the points as bare.");
  return elements;
}

bool mf_attach_elements(mf_context *context, mf_geometry *g, const mf_geometry *whole) {
  const mf_cell_list *cells = (whole ? whole : g)->given.cells;
  const mf_span span = context->span;
  mf_enter_span(context, span, 0, 0.2);
  const mf_nodes nodes =
      whole ? mf_copy_nodes(context, cells, &whole->elements->nodes) : find_nodes(context, g);

  mf_enter_span(context, span, 0.2, 1);
  g->elements = elements_of(context, &(whole ? whole : g)->given, g, nodes);
  if (g->elements && g->method->follows_cells)
    g->on_cells = wrap(context, g, mf_elements_retain(g->elements));
  return g->elements && !mf_failed(context);
}

/* Copies of a node differ by rounding at most, and it takes their mean. */
static void load_channel(mf_context *context, const mf_geometry *g, const mf_geometry *on_cells,
                         const mf_array *array, mf_channel *channel) {
  const mf_elements *e = on_cells->elements;
  double *values = mf_allocate_zeroed(context, on_cells->sites, sizeof *values);
  int32_t *counts = mf_allocate_zeroed(context, on_cells->sites, sizeof *counts);
  double lo = INFINITY, hi = -INFINITY;
  for (int64_t i = 0; i < g->samples && !mf_failed(context); ++i) {
    const int64_t site = e->centres ? i : e->nodes.of_point[i];
    if (g->site[i] >= 0 && site >= 0 && !(channel->is_label && counts[site] > 0))
      values[site] += (array->values[i * array->components + channel->component] - values[site]) /
                      ++counts[site];
  }
  for (int64_t site = 0; site < on_cells->sites && !mf_failed(context); ++site)
    if (counts[site] > 0)
      lo = mf_lesser(lo, values[site]), hi = mf_greater(hi, values[site]);
  const double unit = hi > lo && !channel->is_label ? hi - lo : 1;
  mf_require(context, mf_failed(context) || hi - lo < 1e290, MF_INVALID_DATA,
             "The values are too far apart to compute with. Scale them.");
  for (int64_t site = 0; site < on_cells->sites && !mf_failed(context); ++site)
    values[site] = counts[site] > 0 ? (values[site] - channel->offset) / unit : NAN;
  free(channel->values), free(counts);
  channel->values = values, channel->scale = channel->is_label ? 1 : hi - lo,
  channel->lowest = (lo - channel->offset) / unit;
  channel->range[0] = lo, channel->range[1] = hi;
  memset(channel->trend, 0, sizeof channel->trend);
}

mf_geometry *mf_geometry_on_cells(mf_context *context, const mf_geometry *whole,
                                  const mf_geometry *g, const mf_array *array,
                                  mf_channel *channels) {
  const mf_nodes split =
      mf_split_at_cracks(context, whole->given.cells, &g->elements->nodes, array);
  mf_geometry *made = split.of_point
                          ? wrap(context, g, elements_of(context, &whole->given, g, split))
                          : mf_geometry_retain(g->on_cells);
  for (int c = 0; made && c < array->components; ++c)
    load_channel(context, g, made, array, &channels[c]);
  return made;
}

mf_status mf_geometry_create_cells(mf_context *context, const mf_options *options,
                                   const mf_cell_list *cells, mf_geometry **geometry) {
  if (!MF_BEGIN_MAKING(context, geometry) || !mf_check_cell_list(context, cells))
    return mf_end(context);
  const int64_t count = mf_sample_count_of(cells);
  *geometry = mf_geometry_of(context, options, NULL, (mf_positions){3, count, .cells = cells});
  if (!*geometry && !mf_failed(context)) {
    mf_warn(context, "The cells are flat, or overlap so that they have no border. The points are "
                     "treated as bare.");
    mf_step(context, 1, 1);
    *geometry = mf_geometry_of(
        context, options, NULL,
        (mf_positions){3, count, .points = cells->samples ? cells->centres : cells->points});
  }
  return mf_end(context);
}
