#include "field/setup/find_sites.h"

#include "base/ties.h"
#include "field/distributed/halo.h"
#include "field/frames/lattice.h"
#include "field/geometry/ranks.h"
#include "field/sampling/plan.h"
#include "search/distributed/distribute.h"

#include <float.h>

/* The trend has no slope along a direction in which the sites' standard deviation is below this
 * share of their box. */
static const double THINNEST_TREND = MF_OFF_TIES_BY(0.025, 0.0001);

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
    if (k > 0 && !(spread.variance[k] > pow(THINNEST_TREND * width, 2)))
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
  g->listed = count;
  return g->is_lattice = !g->distribution || mf_distribute_lattice(context, g, count);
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

static bool index_in_frame(mf_context *context, mf_geometry *g, const mf_positions *given) {
  place_samples(g, given);
  if (!mf_index_sites_with_radii(context, g, given->count))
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
  return index_in_frame(context, g, given);
}

bool mf_find_sites(mf_context *context, mf_geometry *g, const mf_geometry *whole,
                   const bool *usable) {
  const mf_positions *given = whole ? &whole->given : &g->given;
  g->frame = (mf_frame){.unit = 1};
  mf_options_metric(given->globe && given->globe->is_whole ? &(mf_options){.scales = {1, 1, 1}}
                                                           : &g->options,
                    g->frame.row);
  g->counts_steps = whole && whole->is_lattice;
  if (g->counts_steps)
    g->frame = whole->frame; /* a grid with gaps is still measured in its steps */
  return !whole && !given->points && takes_lattices(g, given)
             ? take_grid(context, g)
             : find_sites(context, g, given, usable);
}

bool mf_find_sites_in_metric(mf_context *context, mf_geometry *g, const mf_positions *given,
                             const mf_geometry *plain) {
  bool *usable = mf_find_usable(context, plain, given->count);
  if (usable && allocate_sites(context, g, given)) {
    list_samples(context, g, given, usable);
    place_samples(g, given);
  }
  free(usable);
  return !mf_failed(context) &&
         mf_frame_stretch(context, mf_team_of(g), &g->tree, g->options.metric.map, &g->frame) &&
         index_in_frame(context, g, given);
}
