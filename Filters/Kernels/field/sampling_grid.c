/* An image's size is needed before the field is fitted, so its metric is estimated from some of the
 * samples. */
#include "meshless/sampling_grid.h"

#include "base/containers/hash.h"
#include "base/containers/sort.h"
#include "base/ties.h"
#include "field/choice/metric.h"
#include "field/frames/grid.h"
#include "field/geometry/channel.h"
#include "field/methods/list.h"
#include "field/setup/check_options.h"
#include "field/setup/create.h"
#include "field/stretch.h"
#include "search/distributed/distribute.h"

enum { ESTIMATED_FROM = 30000, HASHED_CELLS = 1024 };

/* A short side gets at most this many times the nodes of the longest. */
static const double MOST_NODES = 3;

typedef struct {
  const mf_team *team;
  const mf_piece *piece;
  const mf_array *array; /* may be null */
  mf_box box;
  double share; /* of the samples that is taken */
} subset;

static double value_at(const subset *s, int64_t sample) {
  return s->array ? s->array->values[sample * s->array->components] : 0;
}

static bool is_usable(const subset *s, int64_t sample) {
  const double *x = s->piece->points + 3 * sample;
  return isfinite(x[0] + x[1] + x[2] + value_at(s, sample));
}

/* By a hash that does not change when the samples are moved, scaled, shuffled or spread over ranks.
 */
static bool is_taken(const subset *s, int64_t sample) {
  if (!is_usable(s, sample))
    return false;
  uint64_t key = 0;
  for (int a = 0; a < 3; ++a) {
    const double side = mf_box_side(&s->box, a),
                 offset = s->piece->points[3 * sample + a] - s->box.lo[a];
    key =
        2 * HASHED_CELLS * key +
        (uint64_t)(side > 0 && side < INFINITY ? offset / side * HASHED_CELLS + MF_CELL_SHIFT : 0);
  }
  return mf_hash_uniform(key ^ mf_key_of(value_at(s, sample))) < s->share;
}

/* The points of all ranks, followed by their values. */
static double *gather(mf_context *context, subset *s, int64_t *total) {
  int64_t usable = 0, taken = 0, next = 0;
  s->box = mf_box_empty();
  for (int64_t i = 0; i < s->piece->count; ++i)
    if (is_usable(s, i))
      mf_box_add(&s->box, s->piece->points + 3 * i), ++usable;
  mf_reduce_box(context, s->team, &s->box);
  s->share = ESTIMATED_FROM / fmax(1, (double)mf_team_count(context, s->team, usable, NULL));
  for (int64_t i = 0; i < s->piece->count && !mf_failed(context); ++i)
    taken += is_taken(s, i);
  *total = mf_team_count(context, s->team, taken, &next);
  double *all = mf_allocate_zeroed(context, 4 * *total, sizeof *all);
  for (int64_t i = 0; !mf_failed(context) && i < s->piece->count; ++i)
    if (is_taken(s, i)) {
      memcpy(all + 3 * next, s->piece->points + 3 * i, sizeof(double[3]));
      all[3 * *total + next++] = value_at(s, i);
    }
  mf_reduce(context, s->team, MF_REDUCE_SUM, all, 4 * *total);
  return all;
}

static bool plan_nothing(mf_context *context, mf_geometry *geometry) {
  (void)geometry;
  return !mf_failed(context);
}

static void stretch_for(mf_context *context, const mf_options *options, mf_positions given,
                        const double *values, const mf_vector sides[3], double stretch[3]) {
  const mf_method_table *named = mf_method_table_of(options->method);
  const mf_method_table unplanned = {.adapts_metric = named->adapts_metric,
                                     .uses_lattices = named->uses_lattices || !given.points,
                                     .plan = plan_nothing};
  mf_geometry *g = mf_geometry_of(context, options, &unplanned, given);
  mf_matrix map = mf_identity();
  mf_channel channel = {.weight = 1};
  if (g && values && mf_may_choose_metric(g) &&
      mf_channel_load(context, g, &g->given, &(mf_array){NULL, 1, values}, &channel))
    mf_choose_field_metric(context, &(mf_trial_data){g, &channel, .channel_count = 1}, &map);
  if (!mf_failed(context))
    mf_stretch_sides(g, map, sides, MOST_NODES, stretch);
  free(channel.values);
  mf_geometry_destroy(g);
}

static void estimate_stretch(mf_context *context, mf_options *options, subset s,
                             const double bounds[6], double stretch[3]) {
  const mf_vector sides[3] = {
      {bounds[1] - bounds[0], 0, 0}, {0, bounds[3] - bounds[2], 0}, {0, 0, bounds[5] - bounds[4]}};
  options->weights = NULL, options->coordinate_system = MF_CARTESIAN;
  if (s.piece->grid) {
    options->regression_plane = 0;
    stretch_for(context, options,
                (mf_positions){3, mf_grid_check(context, s.piece->grid), .grid = *s.piece->grid},
                NULL, sides, stretch);
    return;
  }
  int64_t count = 0;
  double *all = gather(context, &s, &count);
  if (!mf_failed(context) && count > 0)
    stretch_for(context, options, (mf_positions){3, count, .points = all},
                s.array ? all + 3 * count : NULL, sides, stretch);
  free(all);
}

mf_status mf_grid_for_samples(mf_context *context, const mf_options *options, const mf_team *team,
                              const mf_piece *piece, const mf_array *array, const double bounds[6],
                              const int64_t nodes[3], mf_grid *grid) {
  mf_options accepted;
  if (!mf_begin(context) ||
      !mf_require(
          context,
          piece && bounds && nodes && grid && piece->count >= 0 &&
              (piece->count == 0 || piece->grid || piece->points) &&
              (!array || (array->components > 0 && (array->values || piece->count == 0))),
          MF_INVALID_ARGUMENT,
          "A grid for samples needs those, its bounds, its node counts and a place for it.") ||
      (team && !mf_check_team(context, team)) || !mf_options_accept(context, options, &accepted))
    return mf_end(context);
  context->warning_count = 0; /* the fit gives those about the options */
  const int64_t count = mf_team_count(context, team, piece->count, NULL);
  double stretch[3] = {1, 1, 1};
  if ((nodes[0] == 0) + (nodes[1] == 0) + (nodes[2] == 0) > 1)
    estimate_stretch(context, &accepted, (subset){team, piece, .array = array}, bounds, stretch);
  if (!mf_failed(context))
    mf_fill_grid(context, bounds, stretch, nodes, count, grid);
  return mf_end(context);
}
