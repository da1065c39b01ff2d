/* Cells and stencils for scattered samples. */
#include "field/methods/blended/cover.h"

#include "base/parallel.h"
#include "base/ties.h"
#include "field/distributed/halo.h"
#include "field/geometry/ranks.h"
#include "field/methods/blended/gaps.h"
#include "search/balls.h"
#include "search/distributed/halo.h"

#include <string.h>

/* The thinning (mf_query) of a stencil. It is slight among samples, where it only keeps a tight
 * clump from filling the stencil. In a void it is strong, so that the stencil gets samples from all
 * sides. */
static const double THINNING = MF_OFF_TIES(0.15), VOID_THINNING_2D = MF_OFF_TIES(0.3),
                    VOID_THINNING_3D = MF_OFF_TIES(0.6);

/* By rank: the highest degree that the usual stencil carries well. */
static const int highest_degrees[] = {0, 6, 4, 3};

typedef struct {
  const mf_geometry *geometry;
  mf_cover *cover;
  int max_honoured;
  double overlap;
  int64_t level_begin;
  bool has_levels; /* which fill the voids */
} builder;

typedef struct {
  mf_hits hits;
  int32_t *found;
  bool is_complete; /* no search has missed samples of other ranks */
} scratch;

/* A cell's child while the cell waits for samples or is to be split, and a patch's count while it
 * waits. */
enum { WAITS = -1, SPLITS = -2 };

/* The shares by which a patch in a void may overlap the next. */
static const double void_shares[] = {MF_OFF_TIES(0.55), MF_OFF_TIES(0.4), MF_OFF_TIES(0.25),
                                     MF_OFF_TIES(0.15), MF_OFF_TIES(0.05)};

static void *prepare(mf_context *context, const void *job, mf_arena **arena) {
  const builder *b = job;
  scratch *s = mf_arena_take(context, arena, 1, sizeof *s);
  if (s) {
    s->hits = mf_hits_create(context, arena, b->cover->capacity);
    s->found = mf_arena_take(context, arena, b->cover->capacity, sizeof(int32_t));
  }
  return s;
}

/* Sets the patch's support, and finds the samples in it. */
static int find_interpolated(const mf_context *context, const builder *b, scratch *s,
                             const mf_box *cell, double share, mf_patch *patch, int32_t *found) {
  const mf_geometry *g = b->geometry;
  double overlap[3];
  for (int a = 0; a < 3; ++a)
    overlap[a] = share * mf_box_side(cell, a);
  mf_patch_set_support(patch, cell, &g->box, overlap);
  const int count =
      MF_DISPATCH(context->isa, mf_find_in_box)(&g->tree, &patch->support, b->max_honoured, found);
  s->is_complete = s->is_complete &&
                   (count > b->max_honoured || mf_request_halo_for_box(&g->tree, &patch->support));
  return count;
}

/* A rank needs the patches in its region, and those that score its own samples. */
static bool matters(const mf_geometry *g, const mf_box *cell) {
  double overlap[3];
  for (int a = 0; a < 3; ++a)
    overlap[a] = void_shares[0] * mf_box_side(cell, a);
  return mf_cell_matters(g, cell, overlap) || mf_owns_any_in(&g->tree, cell);
}

/* The harmonic mean over some sites, or over the first ones if they are null. */
static double mean_radius(const mf_tree *tree, const int32_t *sites, int count) {
  double sum = 0;
  for (int i = 0; i < count; ++i)
    sum += 1 / tree->neighbor_radius[sites ? sites[i] : i];
  return count / sum;
}

static void judge_cells(mf_context *context, void *job, void *memory, int64_t begin, int64_t end) {
  const builder *b = job;
  scratch *s = memory;
  for (int64_t c = b->level_begin + begin; c < b->level_begin + end; ++c) {
    mf_cell *cell = &b->cover->cells[c];
    if (cell->child == SPLITS || !matters(b->geometry, &cell->box))
      continue;
    mf_patch patch;
    s->is_complete = true;
    const int count = find_interpolated(context, b, s, &cell->box, b->overlap, &patch, s->found);
    const double radius = 0.5 * sqrt(mf_box_diagonal2(&cell->box));
    const bool splits =
        count > b->max_honoured || (count > 0 && radius > 0 &&
                                    radius > b->geometry->options.tuning.cell_radius *
                                                 mean_radius(&b->geometry->tree, s->found, count));
    cell->has_sites = count > 0;
    cell->child = !s->is_complete ? WAITS : splits ? SPLITS : 0;
  }
}

/* Goes down level by level, until the end or until a cell has to wait. */
static void split_cells(mf_context *context, builder *b) {
  mf_cover *cover = b->cover;
  while (b->level_begin < cover->cell_count) {
    const int64_t level_end = cover->cell_count;
    if (!mf_parallel_for(context,
                         (mf_loop){level_end - b->level_begin, 128, b, prepare, judge_cells}))
      return;
    for (int64_t c = b->level_begin; c < level_end; ++c)
      if (cover->cells[c].child == WAITS)
        return;
    for (; b->level_begin < level_end; ++b->level_begin) {
      const mf_cell *cell = &cover->cells[b->level_begin];
      const int axis = mf_box_split_axis(&cell->box);
      if (cell->child && !mf_cover_split(context, cover, b->level_begin, axis,
                                         mf_box_split_position(&cell->box, axis)))
        return;
    }
  }
}

static bool is_inside(const mf_tree *tree, int32_t site, const mf_box *box) {
  bool inside = true;
  for (int a = 0; a < 3; ++a)
    inside &= (tree->x[a][site] >= box->lo[a]) & (tree->x[a][site] <= box->hi[a]);
  return inside;
}

/* A search in an ellipsoid shaped like the cell, but rounder. It passes over clumps much smaller
 * than the cell, which would fill the stencil from one side. */
static mf_query query_around(const mf_box *cell, int wanted, double thinning) {
  const double radius2 = 0.25 * mf_box_diagonal2(cell);
  const double longest = mf_box_longest_side(cell);
  mf_query query = mf_query_nearest(cell->lo, wanted, 2.5 * radius2);
  mf_box_centre_off_ties(cell, query.centre);
  for (int a = 0; longest > 0 && a < 3; ++a)
    query.weight[a] = pow(1.5 * longest / (mf_box_side(cell, a) + 0.5 * longest), 2);
  query.thinning = thinning;
  query.floor = sqrt(radius2);
  return query;
}

/* The squared distance that holds somewhat more than the wanted samples, if they are as dense as
 * in the support. A search whose guess holds too few has to start again. */
static double guess_from_density(const builder *b, const mf_box *cell, const mf_query *query,
                                 int interpolated) {
  const int rank = b->geometry->frame.rank;
  double volume = 1.4 * query->wanted / interpolated;
  for (int a = 0; a < rank; ++a)
    volume *= (1 + 2 * b->overlap) * mf_box_side(cell, a) * sqrt(query->weight[a]);
  return pow(volume / mf_ball_volume(rank), 2.0 / rank);
}

/* Beside a dense cluster the nearest samples all lie on one side. This adds the nearest of the
 * sparse samples on the other sides: those whose own neighbour radius covers the cell. */
static int add_sparse(const builder *b, const mf_query *query, double nearest2, scratch *s,
                      mf_patch *patch, int32_t *members) {
  const mf_tree *tree = &b->geometry->tree;
  const mf_balls balls = {.factor = 2.5, .least = 0.75 * sqrt(nearest2)};
  int count = mf_find_balls_holding(tree, balls, query->centre, 0, b->cover->capacity, s->found);
  s->is_complete =
      s->is_complete && mf_request_halo_for_balls(tree, balls, query->centre, query->centre);
  const int found = count;
  for (int added = 0; count > 0 && added < b->geometry->neighbors / 2; --count) {
    int best = 0;
    for (int i = 1; i < count; ++i)
      if (mf_tree_distance2(tree, s->found[i], query->centre) <
          mf_tree_distance2(tree, s->found[best], query->centre))
        best = i;
    int known = 0;
    while (known < patch->count && members[known] != s->found[best])
      ++known;
    /* A far one adds nothing but ill-conditioning. */
    if (known == patch->count && patch->count < b->cover->capacity &&
        mf_tree_distance2(tree, s->found[best], query->centre) < 16 * nearest2)
      members[patch->count++] = s->found[best], ++added;
    s->found[best] = s->found[count - 1];
  }
  return found;
}

static double add_nearest(const mf_context *context, const builder *b, const mf_query *query,
                          scratch *s, mf_patch *patch, int32_t *members) {
  const mf_tree *tree = &b->geometry->tree;
  const double farthest2 = MF_DISPATCH(context->isa, mf_find_nearest)(tree, query, &s->hits);
  s->is_complete = s->is_complete && mf_request_halo_for_nearest(tree, query, &s->hits, farthest2);
  for (int i = 0; i < s->hits.count; ++i) {
    members[patch->count] = s->hits.index[i];
    patch->count = (int16_t)(patch->count + !is_inside(tree, s->hits.index[i], &patch->support));
  }
  return farthest2;
}

/* Centres and scales the patch so that its samples and its cell lie in the unit ball. */
static void set_scale(const mf_tree *tree, const mf_box *cell, const int32_t *members,
                      mf_patch *patch) {
  double radius2 = 0.25 * mf_box_diagonal2(cell);
  for (int a = 0; a < 3; ++a)
    patch->centre[a] = mf_box_middle(cell, a);
  for (int i = 0; i < patch->count; ++i)
    radius2 = mf_greater(radius2, mf_tree_distance2(tree, members[i], patch->centre));
  patch->zoom = radius2 > 0 ? 1 / sqrt(radius2) : 1;
}

/* The stencil grows coarser with distance, so that it sees across the void. Neighbouring stencils
 * differ more here, so the weight spreads as far as it can while keeping clear of the samples. */
static void fill_void(const mf_context *context, const builder *b, scratch *s, const mf_box *cell,
                      mf_patch *patch, int32_t *members) {
  const mf_geometry *g = b->geometry;
  const double clearance = 0.1;
  size_t i = 0;
  while (i + 1 < sizeof void_shares / sizeof *void_shares &&
         find_interpolated(context, b, s, cell, void_shares[i] + clearance, patch, s->found) > 0)
    ++i;
  find_interpolated(context, b, s, cell, void_shares[i], patch, s->found);
  patch->count = 0;
  const mf_query query = query_around(cell, g->neighbors * 3 / 2,
                                      g->frame.rank < 3 ? VOID_THINNING_2D : VOID_THINNING_3D);
  add_nearest(context, b, &query, s, patch, members);
}

static bool is_reached(const mf_tree *tree, const double position[3], scratch *s) {
  const mf_balls balls = {.factor = 1};
  if (mf_find_balls_holding(tree, balls, position, 0, 1, s->found))
    return true;
  s->is_complete = s->is_complete && mf_request_halo_for_balls(tree, balls, position, position);
  return false;
}

static void fill_patch(const mf_context *context, const builder *b, scratch *s, mf_patch *patch,
                       int32_t *members) {
  const mf_geometry *g = b->geometry;
  const mf_box cell = patch->support;
  patch->count = patch->interpolated =
      (int16_t)find_interpolated(context, b, s, &cell, b->overlap, patch, members);
  if (b->has_levels && patch->interpolated == 0)
    return;
  mf_query query = query_around(&cell, g->neighbors, THINNING);
  if (patch->interpolated > 1)
    query.guess2 = guess_from_density(b, &cell, &query, patch->interpolated);
  const double nearest2 = add_nearest(context, b, &query, s, patch, members);
  const int sparse = add_sparse(b, &query, nearest2, s, patch, members);
  patch->in_void =
      patch->interpolated == 0 && sparse <= g->frame.rank && !is_reached(&g->tree, query.centre, s);
  if (patch->in_void)
    fill_void(context, b, s, &cell, patch, members);
  for (int i = 0; i < patch->interpolated; ++i) {
    const int32_t site = members[i];
    if (is_inside(&g->tree, site, &cell) && mf_is_scored(g, site, members, patch->count)) {
      members[i] = members[patch->scored];
      members[patch->scored++] = site;
    }
  }
  set_scale(&g->tree, &cell, members, patch);
}

static void fill_patches(mf_context *context, void *job, void *memory, int64_t begin, int64_t end) {
  const builder *b = job;
  const mf_cover *cover = b->cover;
  scratch *s = memory;
  for (int64_t p = begin; p < end; ++p) {
    mf_patch *patch = &cover->patches[p];
    const mf_patch blank = *patch;
    s->is_complete = true;
    if (patch->count == WAITS)
      fill_patch(context, b, s, patch, cover->members + p * cover->capacity);
    if (!s->is_complete)
      *patch = blank;
  }
}

static bool fill_all(mf_context *context, builder *b) {
  mf_cover *cover = b->cover;
  cover->members = mf_allocate(context, cover->patch_count * cover->capacity, sizeof(int32_t));
  for (mf_patch *patch = cover->patches; patch < cover->patches + cover->patch_count; ++patch)
    if (matters(b->geometry, &patch->support))
      patch->count = WAITS;
    else
      patch->support = mf_box_empty();
  do
    mf_parallel_for(context, (mf_loop){cover->patch_count, 64, b, prepare, fill_patches});
  while (mf_fetch_halo(context, b->geometry));

  return !mf_failed(context);
}

/* The far field begins beyond the box by half the neighbour radius of the densest samples near its
 * faces. */
static mf_far_field find_far_field(mf_context *context, const mf_geometry *g) {
  double margin[3] = {0};
  for (int a = 0; a < g->frame.rank; ++a) {
    margin[a] = 0.25 * mf_box_side(&g->box, a);
    for (int64_t k = 0; k < mf_own_site_count(g); ++k) {
      const int64_t i = mf_own_site(g, k);
      const double x = g->tree.x[a][i], depth = mf_lesser(x - g->box.lo[a], g->box.hi[a] - x);
      margin[a] = mf_lesser(margin[a], mf_greater(0.5 * g->tree.neighbor_radius[i], depth));
    }
    margin[a] = mf_team_min(context, mf_team_of(g), margin[a]);
  }
  return mf_far_field_around(&g->box, g->frame.rank, margin);
}

static bool plan_levels(mf_context *context, mf_geometry *g, mf_cover *cover) {
  const double margin = g->options.tuning.margin * mf_box_longest_side(&g->box);
  g->far_field = mf_far_field_around(&g->box, g->frame.rank, (double[3]){margin, margin, margin});
  if (!cover->cells)
    cover->has_even = false;
  else if (mf_mark_uneven(context, g, cover))
    mf_cover_finish(cover);
  return !mf_failed(context) && mf_plan_levels(context, g, &cover->levels);
}

bool mf_cover_cloud(mf_context *context, mf_geometry *g, mf_cover *cover) {
  enum { FEWEST = 8 };
  const mf_tuning *tuning = &g->options.tuning;
  const int rank = g->frame.rank;
  /* Smoothing reaches farther, and pooled samples are few. */
  const int most = (int)tuning->box_neighbors[rank] * (g->finest ? 2 : 1);
  /* With few samples and no outlier, every stencil can hold them all, and no seam shows between the
   * patches. */
  const bool all = rank > 1 && g->sites > most && (double)g->sites <= tuning->small_set &&
                   g->tree.nodes[0].max_radius < 8 * mean_radius(&g->tree, NULL, g->tree.count);
  const int chosen = mf_choose_neighbors(g, all ? (int)g->sites : most);
  g->neighbors = chosen < FEWEST ? FEWEST : chosen;
  g->highest_degree = g->options.neighbors ? MF_MAX_DEGREE : highest_degrees[rank];
  /* Global RBF and cross-validation take only their trials from the cover. */
  const bool may_have_levels = tuning->coarsest_sites[rank] > 0 && !g->method->is_global &&
                               !g->options.scores_all && g->sites > rank + 1;
  if (may_have_levels && g->sites > g->neighbors && mf_is_nowhere_even(context, g))
    return plan_levels(context, g, cover);
  g->far_field = find_far_field(context, g);
  cover->capacity = 2 * g->neighbors;
  /* Room for the cells of even samples, which spares copying them as they grow in number. */
  cover->cell_capacity = 12 * mf_own_site_count(g) / g->neighbors;
  cover->cells = mf_allocate(context, cover->cell_capacity, sizeof *cover->cells);
  builder b = {g, cover, 3 * g->neighbors / 4, .overlap = tuning->overlap[rank]};
  const mf_span whole = context->span;
  mf_enter_span(context, whole, 0, 0);
  mf_cover_add_cell(context, cover, &g->box);
  do
    split_cells(context, &b);
  while (mf_fetch_halo(context, g));
  b.has_levels = may_have_levels && !mf_failed(context) &&
                 ((rank > 1 && g->sites <= g->neighbors && mf_fits_one_system(g)) ||
                  mf_has_void(context, g, cover));
  context->span = whole;
  if (mf_failed(context) || !mf_cover_make_patches(context, cover) || !fill_all(context, &b) ||
      !mf_list_cloud_trials(context, g, cover))
    return false;
  mf_enter_span(context, whole, 1, 1);
  if (b.has_levels || (may_have_levels && rank > 1 && mf_is_gappy(context, g, cover)))
    return plan_levels(context, g, cover);
  mf_cover_finish(cover);
  return !mf_failed(context);
}
