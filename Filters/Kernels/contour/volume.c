/* Iso-surfaces. A block is seeded if the level lies within the range that the field may take in it.
 * That range comes from values and gradients at the block's corners, and at the samples inside it
 * where these are too close for the corners to see what they resolve. */
#include "contour/contouring.h"

#include "field/distributed/halo.h"
#include "field/geometry/ranks.h"
#include "field/geometry/sites.h"
#include "surface/meshing/polygoniser.h"
#include "surface/meshing/rim.h"

enum { RUN = 1 << 17 };

typedef struct {
  mf_polygoniser polygoniser;
  float (*ranges)[2]; /* for each block */
  mf_vector *points, *gradients;
  double *values;
} survey;

static void widen(const survey *s, const int block[3], double value, double margin) {
  float *range = s->ranges[mf_block_number(&s->polygoniser, block)];
  margin += 1e-6 * fabs(value); /* for the rounding to float */
  range[0] = (float)mf_lesser(range[0], value - margin);
  range[1] = (float)mf_greater(range[1], value + margin);
}

static int tiles_along(const mf_polygoniser *p, int axis) {
  return (p->end[axis] - p->first[axis]) / 8 + 1;
}

/* Corners are listed in tiles, so that a batch of them is compact. False if there is none there. */
static bool corner_at(const mf_polygoniser *p, int64_t index, int corner[3]) {
  int64_t tile = index / 512;
  bool exists = true;
  for (int a = 0; a < 3; ++a) {
    const int tiles = tiles_along(p, a);
    corner[a] = p->first[a] + (int)(8 * (tile % tiles) + (index >> 3 * a & 7));
    tile /= tiles;
    exists &= corner[a] <= p->end[a];
  }
  return exists;
}

static void spread_corner(const survey *s, const int corner[3], int64_t i) {
  const mf_polygoniser *p = &s->polygoniser;
  const mf_vector g = s->gradients[i];
  /* Every point of a block is within half a block of a corner along each axis. */
  const double margin = 0.5 * MF_BLOCK_CELLS *
                        (fabs(g.x) * p->step[0] + fabs(g.y) * p->step[1] + fabs(g.z) * p->step[2]);
  for (int around = 0; around < 8; ++around) {
    int block[3];
    bool heads_in[2] = {false, false};
    for (int a = 0; a < 3; ++a) {
      block[a] = corner[a] - (around >> a & 1);
      heads_in[(MF_TRIPLE(g)[a] > 0) != (around >> a & 1)] = true;
    }
    /* The field falls or rises into a block only along the axes that point into it. */
    for (int up = 0; up < 2 && mf_owns_grid_block(p, block); ++up)
      widen(s, block, s->values[i] + heads_in[up] * (up ? margin : -margin), 0);
  }
}

static bool survey_corners(mf_context *context, const survey *s) {
  const mf_polygoniser *p = &s->polygoniser;
  const int64_t total = 512LL * tiles_along(p, 0) * tiles_along(p, 1) * tiles_along(p, 2);
  for (int64_t first = 0; first < total; first += RUN) {
    const int64_t end = first + RUN < total ? first + RUN : total;
    int64_t count = 0;
    int corner[3];
    for (int64_t i = first; i < end; ++i)
      if (corner_at(p, i, corner)) {
        for (int a = 0; a < 3; ++a)
          corner[a] =
              MF_BLOCK_CELLS * corner[a] < p->cells[a] ? MF_BLOCK_CELLS * corner[a] : p->cells[a];
        s->points[count++] = mf_node_position(p, corner);
      }
    mf_step(context, 0.2 * (double)first / (double)total, 0.2 * (double)end / (double)total);
    if (!mf_implicit_evaluate(context, p->function, count, s->points, s->values, s->gradients))
      return false;
    count = 0;
    for (int64_t i = first; i < end; ++i)
      if (corner_at(p, i, corner))
        spread_corner(s, corner, count++);
  }
  return true;
}

static double spacing_at(const mf_geometry *g, double unit, int64_t site) {
  return unit * (g->is_lattice ? 1 : g->tree.neighbor_radius[site] / 1.42);
}

/* The next site from this one on that the rank holds. */
static int64_t next_held(const mf_decomposition *blocks, int32_t *block, int64_t site) {
  while (blocks && *block < blocks->count &&
         (site >= blocks->start[*block + 1] || !blocks->held[*block]))
    site = blocks->start[++*block];
  return site;
}

static bool survey_samples(mf_context *context, const mf_geometry *g, const survey *s) {
  const mf_polygoniser *p = &s->polygoniser;
  const mf_decomposition *blocks = mf_decomposition_of(g);
  const mf_placement placement = mf_placement_of(&g->frame);
  const double unit = fmin(fmin(mf_norm(placement.axes[0]), mf_norm(placement.axes[1])),
                           mf_norm(placement.axes[2]));
  const double width = MF_BLOCK_CELLS * fmax(fmax(p->step[0], p->step[1]), p->step[2]);
  double widest = 0;
  for (int64_t k = 0; k < mf_own_count(blocks, g->sites); ++k) {
    const double spacing = spacing_at(g, unit, mf_own_item(blocks, k));
    widest = mf_greater(widest, spacing < width ? spacing : 0);
  }
  widest = mf_team_max(context, p->team, widest);
  int32_t block = 0;
  for (int64_t site = next_held(blocks, &block, 0); site < g->sites && widest > 0;) {
    int64_t count = 0;
    int at[3];
    for (; site < g->sites && count < RUN; site = next_held(blocks, &block, site + 1))
      if (spacing_at(g, unit, site) < width) {
        mf_block_at(p, s->points[count] = mf_site_position(g, &placement, site), at);
        count += mf_owns_grid_block(p, at);
      }
    mf_step(context, 0.2, 0.3 - 0.1 * (double)(g->sites - site) / (double)g->sites);
    if (!mf_implicit_evaluate(context, p->function, count, s->points, s->values, s->gradients))
      return false;
    for (int64_t i = 0; i < count; ++i) {
      mf_block_at(p, s->points[i], at);
      widen(s, at, s->values[i], 0.5 * widest * mf_norm(s->gradients[i]));
    }
  }
  return !mf_failed(context);
}

static bool seed(mf_context *context, survey *s, double level) {
  mf_polygoniser *p = &s->polygoniser;
  /* In bars of 4 x 4 blocks, so that consecutive blocks are close. */
  for (int k0 = p->first[2]; k0 < p->end[2]; k0 += 4)
    for (int j0 = p->first[1]; j0 < p->end[1]; j0 += 4)
      for (int i = p->first[0]; i < p->end[0]; ++i)
        for (int n = 0; n < 16; ++n) {
          const int block[3] = {i, j0 + n % 4, k0 + n / 4};
          const float *range =
              mf_owns_grid_block(p, block) ? s->ranges[mf_block_number(p, block)] : NULL;
          if (range && range[0] <= level && level <= range[1] && !mf_seed_block(context, p, block))
            return false;
        }
  return true;
}

/* Of this rank's blocks; empty if it has none. */
static mf_box box_of_blocks(const mf_polygoniser *p) {
  mf_box box = mf_box_empty();
  for (int a = 0; a < 3 && mf_owns_grid_block(p, p->first); ++a) {
    box.lo[a] = p->origin[a] + p->step[a] * MF_BLOCK_CELLS * p->first[a];
    box.hi[a] = p->origin[a] + p->step[a] * fmin(MF_BLOCK_CELLS * p->end[a], p->cells[a]);
  }
  return box;
}

static bool keep_near(mf_context *context, const mf_team *team, const mf_contouring *c) {
  unsigned char *near = mf_allocate(context, c->mesh->points.count, 1);
  const bool kept = near &&
                    mf_scalar_mark_near(context, &c->scalar, c->mesh->points.count,
                                        c->mesh->points.items, near) &&
                    mf_cut_mesh(context, team, c->mesh, near);
  free(near);
  return kept;
}

bool mf_contour_volume(mf_context *context, const mf_contouring *c) {
  const mf_box *box = &c->domain->box;
  const mf_geometry *g = c->scalar.field->arrays[c->scalar.array].geometry;
  survey s = {0};
  const double cell = mf_box_longest_side(box) / c->resolution, *stretch = c->domain->stretch;
  mf_polygoniser_open(context, &c->function, box,
                      (double[3]){cell / stretch[0], cell / stretch[1], cell / stretch[2]},
                      g->distribution, &s.polygoniser);
  const mf_box own = box_of_blocks(&s.polygoniser);
  mf_check_region(context, g, &own);
  c->mesh->has_keys = true;
  const int64_t blocks = mf_block_number(&s.polygoniser, s.polygoniser.end);
  s.ranges = mf_allocate(context, blocks, sizeof *s.ranges);
  s.points = mf_allocate(context, RUN, sizeof *s.points);
  s.gradients = mf_allocate(context, RUN, sizeof *s.gradients);
  s.values = mf_allocate(context, RUN, sizeof *s.values);
  for (int64_t i = 0; s.ranges && i < blocks; ++i)
    s.ranges[i][0] = INFINITY, s.ranges[i][1] = -INFINITY;
  bool ok = !mf_failed(context) && (mf_box_is_empty(&own) || survey_corners(context, &s)) &&
            (c->scalar.field->whole->given.globe || survey_samples(context, g, &s));
  for (int i = 0; ok && i < c->level_count; ++i)
    ok = mf_step(context, 0.3 + 0.65 * i / c->level_count, 0.3 + 0.65 * (i + 1) / c->level_count) &&
         seed(context, &s, c->levels[i].level) &&
         mf_polygonise(context, &s.polygoniser, &c->levels[i], c->mesh) &&
         mf_end_level(context, c, i);
  mf_polygoniser_close(&s.polygoniser);
  free(s.ranges);
  free(s.points);
  free(s.gradients);
  free(s.values);
  return ok && mf_step(context, 0.95, 1) &&
         (c->extrapolate || keep_near(context, mf_team_of(g), c)) &&
         mf_label_by_keys(context, mf_team_of(g), c->mesh);
}
