#include "field/sampling/holdouts.h"

#include "base/ties.h"
#include "field/geometry/ranks.h"
#include "field/geometry/sites.h"
#include "field/sampling/footprint.h"
#include "field/sampling/gap.h"
#include "search/distributed/distribute.h"
#include "search/metric_search.h"
#include "search/neighbors.h"

enum { BATCH = 256, MOST_BATCHES = 32, HOLDOUTS = 768 };

/* Without gaps, there are holdouts if positions in the footprint are on average this many times as
 * far from a sample as a sample is from the next. Random samples have 1, and a square or cubic grid
 * has 0.4 to 0.5. */
static const double UNEVEN = MF_OFF_TIES(1.6), UNEVEN_IF_ORDERED = MF_OFF_TIES(0.6);
/* A line goes on at both ends of a hole in it, which tells more than one line at that distance
 * does. So along lines the hole is this many times as wide. */
static const double ALONG_LINES = 2;

/* Sites lie in lines if more than this share of them do. Of random ones, a sixth seem to. */
static const double IN_LINES = 0.5;

static mf_box box_without_remote_sites(mf_context *context, const mf_geometry *g) {
  if (!g->footprint_radii)
    return g->box;
  mf_box box = mf_box_empty();
  for (int64_t k = 0; k < mf_own_site_count(g); ++k) {
    const int32_t site = (int32_t)mf_own_site(g, k);
    if (g->footprint_radii[site] == g->tree.neighbor_radius[site])
      mf_box_add(&box, MF_TRIPLE(mf_tree_vector(&g->tree, site)));
  }
  mf_reduce_box(context, mf_team_of(g), &box);
  return box;
}

/* Positions that fill the box evenly, by steps of irrational lengths. */
static void draw_in_box(const mf_box *box, int first, mf_site_probe *probes) {
  static const double strides[3] = {0.8191725134, 0.6710436067, 0.5497004779};
  for (int i = 0; i < BATCH; ++i) {
    double x[3];
    for (int a = 0; a < 3; ++a)
      x[a] = box->lo[a] + fmod(0.5 + (first + i + 1) * strides[a], 1) * mf_box_side(box, a);
    probes[i].position = mf_vector_of(x);
  }
}

typedef struct {
  double mean; /* from a site to the next */
  double lined_share;
} steps;

static steps steps_at(mf_isa isa, const mf_geometry *g, int32_t site, mf_hits *hits) {
  mf_query query = mf_query_off_ties(MF_TRIPLE(mf_tree_vector(&g->tree, site)), 2, 0);
  query.hole = mf_hole_of(g, mf_holdout_alone(site));
  MF_DISPATCH(isa, mf_find_nearest)(&g->tree, &query, hits);
  const mf_vector centre = mf_vector_of(query.hole.centre),
                  ahead = mf_minus(mf_tree_vector(&g->tree, hits->index[0]), centre),
                  behind = mf_minus(mf_tree_vector(&g->tree, hits->index[1]), centre);
  return (steps){fmin(fmin(mf_norm(ahead), mf_norm(behind)), mf_footprint_radii(g)[site]),
                 mf_is_in_line(mf_unit(ahead), mf_unit(behind))};
}

/* A rank holds the neighbours of its own sites. */
static steps measure_steps(mf_context *context, const mf_geometry *g) {
  steps each[BATCH] = {{0}}, all = {0};
  mf_arena *arena = NULL;
  mf_hits hits = mf_hits_create(context, &arena, 2);
  for (int i = 0; i < BATCH && !mf_failed(context); ++i)
    if (mf_owns_site(g, mf_spread_site(g, i, BATCH)))
      each[i] = steps_at(context->isa, g, mf_spread_site(g, i, BATCH), &hits);
  mf_arena_free(arena);
  mf_reduce(context, mf_team_of(g), MF_REDUCE_SUM, (double *)each, 2 * (int64_t)BATCH);
  for (int i = 0; i < BATCH; ++i)
    all.mean += each[i].mean / BATCH, all.lined_share += each[i].lined_share / BATCH;
  return all;
}

static bool is_ordered(const mf_geometry *g, steps s) {
  return g->frame.rank > 1 && (g->local_dimension < g->frame.rank || s.lined_share > IN_LINES);
}

static bool is_uneven(mf_context *context, const mf_geometry *g, const mf_site_probe *probes,
                      int count) {
  double sum = 0;
  for (int i = 0; i < count; ++i)
    sum += probes[i].distance;
  const steps s = measure_steps(context, g);
  return count >= BATCH / 16 &&
         sum > (is_ordered(g, s) ? UNEVEN_IF_ORDERED : UNEVEN) * count * s.mean;
}

static int draw(mf_context *context, const mf_geometry *g, mf_site_probe *probes) {
  const mf_box box = box_without_remote_sites(context, g);
  int count = 0;
  for (int batch = 0; batch < MOST_BATCHES && count < HOLDOUTS; ++batch) {
    draw_in_box(&box, batch * BATCH, probes + count);
    if (!mf_find_nearest_sites(context, g, BATCH, probes + count))
      return 0;
    count += mf_keep_in_footprint(context, g, BATCH, probes + count);
    if (batch == 0 && g->gap == 0 && !is_uneven(context, g, probes, count))
      return 0;
    if (MOST_BATCHES * count < (batch + 1) * HOLDOUTS / 4)
      break;
  }
  /* The samples fill little of their box, as a slanted strip does. */
  if (count < HOLDOUTS / 4)
    count = mf_probe_chords(context, g, 1, HOLDOUTS, probes)
                ? mf_keep_in_footprint(context, g, HOLDOUTS, probes)
                : 0;
  return count < HOLDOUTS ? count : HOLDOUTS;
}

static int take_over(mf_context *context, const mf_geometry *g, const mf_geometry *source,
                     mf_site_probe *probes) {
  const mf_placement placement = mf_placement_of(&source->frame);
  for (int i = 0; i < source->holdout_count; ++i) {
    const mf_vector x = mf_place(&placement, MF_TRIPLE(source->holdouts[i].position));
    double u[3] = {0};
    for (int a = 0; a < g->frame.rank; ++a)
      u[a] = mf_frame_coordinate(&g->frame, a, x.x, x.y, x.z);
    probes[i].position = mf_vector_of(u);
  }
  return mf_find_nearest_sites(context, g, source->holdout_count, probes) ? source->holdout_count
                                                                          : 0;
}

bool mf_draw_holdouts(mf_context *context, mf_geometry *g, const mf_geometry *source) {
  const bool takes_over = source && source->holdouts;
  const bool is_one_surface = g->gap == 0 && g->local_dimension == 2 && g->frame.rank == 3;
  if (g->options.scores_all || g->frame.rank == 0 || g->sites <= 2 * MF_RADIUS_NEIGHBORS ||
      (is_one_surface && !takes_over))
    return !mf_failed(context);
  mf_site_probe *probes = mf_allocate(context, HOLDOUTS + BATCH, sizeof *probes);
  const int count = !probes      ? 0
                    : takes_over ? take_over(context, g, source, probes)
                                 : draw(context, g, probes);
  g->is_ordered = count > 0 && is_ordered(g, measure_steps(context, g));
  const double widening = g->is_ordered ? ALONG_LINES : 1;
  g->holdouts = count >= HOLDOUTS / 16 ? mf_allocate(context, count, sizeof *g->holdouts) : NULL;
  for (; g->holdouts && g->holdout_count < count; ++g->holdout_count) {
    const mf_site_probe *probe = &probes[g->holdout_count];
    const mf_holdout alone = mf_holdout_alone((int32_t)probe->site);
    g->holdouts[g->holdout_count] =
        (mf_holdout){alone.site, fmax(alone.radius, widening * probe->distance), probe->position};
  }
  free(probes);
  return !mf_failed(context);
}
