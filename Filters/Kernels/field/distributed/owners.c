/* Divides space among the ranks, and assigns each block of sites its owner. */
#include "field/distributed/halo.h"
#include "field/geometry/ranks.h"
#include "field/geometry/sites.h"

#include <float.h>

typedef struct {
  mf_box box;
  double count;
} site_group;

/* The sites in a box, as if each group's were spread evenly over its own box. */
static double count_in(const site_group *groups, int32_t count, const mf_box *box) {
  double sum = 0;
  for (const site_group *h = groups; h < groups + count; ++h) {
    double inside = h->count;
    for (int a = 0; a < 3; ++a) {
      const double lo = mf_greater(h->box.lo[a], box->lo[a]),
                   hi = mf_lesser(h->box.hi[a], box->hi[a]);
      const double side = mf_box_side(&h->box, a);
      inside *= hi < lo ? 0 : side > 0 ? (hi - lo) / side : 1;
    }
    sum += inside;
  }
  return sum;
}

/* Halves the ranks, and cuts the box so that both halves get sites in proportion. */
static mf_box cut_tile(const site_group *groups, int32_t count, const mf_team *team, mf_box box) {
  for (int first = 0, end = team->size; end - first > 1;) {
    const int middle = (first + end) / 2, axis = mf_box_split_axis(&box);
    const double fair = count_in(groups, count, &box) * (middle - first) / (end - first);
    mf_box lower = box;
    double ends[2] = {box.lo[axis], box.hi[axis]};
    for (int step = 0; step < 24; ++step) {
      lower.hi[axis] = 0.5 * (ends[0] + ends[1]);
      ends[count_in(groups, count, &lower) > fair] = lower.hi[axis];
    }
    if (team->rank < middle)
      box.hi[axis] = lower.hi[axis], end = middle;
    else
      box.lo[axis] = lower.hi[axis], first = middle;
  }
  return box;
}

static bool divide_volume(mf_context *context, const mf_geometry *g, const mf_box *all,
                          mf_block_box *box_of, const mf_decomposition *blocks) {
  mf_distribution *distribution = g->distribution;
  const int32_t count = g->is_lattice ? 1 : blocks->count;
  site_group *groups = mf_allocate(context, count, sizeof *groups);
  if (!groups)
    return false;
  for (int32_t p = 0; p < count; ++p) {
    const mf_box box = g->is_lattice ? *all : box_of(g, p);
    groups[p] = (site_group){mf_placed_box(&g->frame, &box), mf_block_size(blocks, p)};
  }
  const mf_box volume = mf_placed_box(&g->frame, all);
  distribution->wanted = distribution->tile = cut_tile(groups, count, &distribution->team, volume);
  free(groups);
  /* A block of cells goes to the part that its centre is in. */
  const double margin =
      0.51 * MF_BLOCK_CELLS * mf_box_longest_side(&volume) / distribution->resolution;
  for (int a = 0; a < 3; ++a) {
    distribution->wanted.lo[a] -= margin, distribution->wanted.hi[a] += margin;
    distribution->tile.lo[a] =
        distribution->tile.lo[a] > volume.lo[a] ? distribution->tile.lo[a] : -INFINITY;
    distribution->tile.hi[a] =
        distribution->tile.hi[a] < volume.hi[a] ? distribution->tile.hi[a] : INFINITY;
  }
  return true;
}

/* With room for the rounding of a position. */
static mf_box loosened(const mf_box *box, double roundings) {
  mf_box loose = *box;
  for (int a = 0; a < 3; ++a) {
    const double slack = roundings * DBL_EPSILON * mf_greater(fabs(box->lo[a]), fabs(box->hi[a]));
    loose.lo[a] -= slack, loose.hi[a] += slack;
  }
  return loose;
}

static mf_box region_of(const mf_geometry *g) {
  mf_box region = mf_box_empty();
  const mf_box wanted = loosened(&g->distribution->wanted, 64);
  for (int corner = 0; corner < 8 && !mf_box_is_empty(&g->distribution->wanted); ++corner) {
    double x[3], u[3] = {0};
    mf_box_corner(&wanted, corner, x);
    for (int a = 0; a < g->frame.rank; ++a)
      u[a] = mf_frame_coordinate(&g->frame, a, x[0], x[1], x[2]);
    mf_box_add(&region, u);
  }
  return region;
}

bool mf_check_region(mf_context *context, const mf_geometry *g, const mf_box *box) {
  if (!g->distribution || mf_box_is_empty(box))
    return true;
  const mf_box wanted = loosened(&g->distribution->wanted, 16);
  bool is_inside = !mf_box_is_empty(&g->distribution->wanted);
  for (int a = 0; a < 3; ++a)
    is_inside &= box->lo[a] >= wanted.lo[a] && box->hi[a] <= wanted.hi[a];
  return mf_require(
      context, is_inside, MF_INVALID_ARGUMENT,
      "The field is wanted outside the region that this rank asked for, or at a lower "
      "resolution.");
}

typedef struct {
  mf_box region;
  double load;
} rank_load;

/* The nearest rank that has the centre in its region or, without `only_inside`, has room. Of
 * several, the least loaded; of none, -1. */
static int32_t nearest_rank(const rank_load *ranks, int size, const double centre[3], double fair,
                            bool only_inside) {
  int32_t best = -1;
  double least = INFINITY;
  for (int32_t r = 0; r < size; ++r) {
    const double distance2 =
        mf_box_is_empty(&ranks[r].region) ? DBL_MAX : mf_box_distance2(&ranks[r].region, centre);
    if ((only_inside ? distance2 == 0 : ranks[r].load < fair) &&
        (distance2 < least ||
         (distance2 == least && best >= 0 && ranks[r].load < ranks[best].load)))
      best = r, least = distance2;
  }
  return best;
}

/* A block in a rank's region will be held there anyway, so that rank owns it. The others even out
 * the load. */
static void choose_owners(const mf_geometry *g, mf_block_box *box_of, rank_load *ranks,
                          mf_decomposition *blocks) {
  const int size = g->distribution->team.size;
  const double fair = (double)blocks->start[blocks->count] / size;
  for (int only_inside = 1; only_inside >= 0; --only_inside)
    for (int32_t p = 0, last = -1; p < blocks->count; ++p) {
      if (!only_inside && blocks->owner[p] >= 0)
        continue;
      const mf_box box = box_of(g, p);
      const double centre[3] = {mf_box_middle(&box, 0), mf_box_middle(&box, 1),
                                mf_box_middle(&box, 2)};
      if (last < 0 || ranks[last].load >= fair ||
          mf_box_distance2(&ranks[last].region, centre) != 0)
        last = nearest_rank(ranks, size, centre, fair, only_inside);
      blocks->owner[p] = last;
      if (last >= 0)
        ranks[last].load += mf_block_size(blocks, p);
    }
}

bool mf_assign_owners(mf_context *context, mf_geometry *g, const mf_box *all, mf_block_box *box_of,
                      mf_decomposition *blocks) {
  mf_distribution *distribution = g->distribution;
  if (distribution->resolution > 0 && !divide_volume(context, g, all, box_of, blocks))
    return false;
  distribution->region = region_of(g);
  rank_load *ranks = mf_allocate_zeroed(context, distribution->team.size, sizeof *ranks);
  if (!ranks)
    return false;
  ranks[distribution->team.rank].region = mf_box_clamped(&distribution->region, all, all);
  if (mf_reduce(context, &distribution->team, MF_REDUCE_SUM, (double *)ranks,
                distribution->team.size * (int64_t)(sizeof *ranks / sizeof(double))))
    choose_owners(g, box_of, ranks, blocks);
  free(ranks);
  return !mf_failed(context);
}
