/* A search along one scale at a time, for the least error of a Linear fit at samples left out. A
 * sample on a line is told by its neighbours there whatever the scales, so whole lines are left
 * out. */
#include "field/validation/folds.h"

#include "base/algebra/small.h"
#include "base/containers/sets.h"
#include "field/setup/check_options.h"
#include "search/neighbors.h"

#include <string.h>

enum { MOST = 3000, FOLDS = 4, FEWEST_LINES = 5, LINKS = 4 };

typedef struct {
  mf_options options;
  int32_t count;
  mf_vector points[MOST]; /* along the turned axes */
  double values[MOST], residuals[MOST];
  int32_t lines[MOST], folds[MOST];
  mf_box box;
} search;

/* Takes evenly spread samples, in an order that their positions decide. */
static void thin_out(const mf_geometry *g, const mf_samples *samples, search *s) {
  mf_vector axes[3];
  mf_options_metric(&s->options, (double(*)[3])axes);
  s->box = mf_box_empty();
  s->count = g->sites < MOST ? (int32_t)g->sites : MOST;
  for (int64_t i = 0; i < s->count; ++i) {
    const int64_t sample = g->tree.source[i * g->sites / s->count];
    double x[3] = {0};
    memcpy(x, samples->points + sample * samples->dimension,
           sizeof *x * (size_t)samples->dimension);
    s->points[i] = mf_apply(axes, mf_minus(mf_vector_of(x), mf_vector_of(g->frame.origin)));
    s->values[i] = samples->values[sample];
    mf_box_add(&s->box, MF_TRIPLE(s->points[i]));
  }
}

static bool is_flat(const search *s, int axis) {
  return mf_box_side(&s->box, axis) <= 1e-9 * mf_box_longest_side(&s->box);
}

/* Numbers the lines, and is true if there are enough of them and none holds too much. */
static bool are_lines(const search *s, int32_t *lines) {
  int32_t sizes[MOST] = {0}, most = 0;
  const int32_t count = mf_sets_number(lines, s->count);
  for (int32_t i = 0; i < s->count; ++i)
    most = ++sizes[lines[i]] > most ? sizes[lines[i]] : most;
  return count >= FEWEST_LINES && 4 * count <= s->count && 3 * most <= s->count;
}

/* Samples that differ along one axis only. */
static bool find_columns(const search *s, int axis, int32_t *lines) {
  for (int32_t i = 0; i < s->count; ++i) {
    lines[i] = i;
    for (int32_t j = 0; j < i && lines[i] == i; ++j) {
      const mf_vector d = mf_minus(s->points[i], s->points[j]);
      bool same = lines[j] == j;
      for (int a = 0; same && a < 3; ++a)
        same = a == axis || is_flat(s, a) || fabs(MF_TRIPLE(d)[a]) < 1e-6 * mf_box_side(&s->box, a);
      lines[i] = same ? j : i;
    }
  }
  return are_lines(s, lines);
}

/* Samples that hang together by their nearest neighbours, as along bent drill holes. */
static bool find_chains(mf_context *context, const mf_geometry *g, const search *s,
                        int32_t *lines) {
  mf_arena *arena = NULL;
  mf_hits hits = mf_hits_create(context, &arena, LINKS + 1);
  int32_t *sets = mf_sets_create(context, g->sites);
  for (int32_t site = 0; sets && site < g->sites && !mf_failed(context); ++site) {
    double centre[3];
    mf_tree_point(&g->tree, site, centre);
    const mf_query query = mf_query_off_ties(centre, LINKS + 1, 0);
    MF_DISPATCH(context->isa, mf_find_nearest)(&g->tree, &query, &hits);
    for (int k = 0; k < hits.count; ++k)
      mf_unite(sets, site, hits.index[k]);
  }
  for (int64_t i = 0; sets && i < s->count; ++i)
    for (lines[i] = 0; mf_set_of(sets, (int32_t)(lines[i] * g->sites / s->count)) !=
                       mf_set_of(sets, (int32_t)(i * g->sites / s->count));)
      ++lines[i];
  free(sets);
  mf_arena_free(arena);
  return !mf_failed(context) && are_lines(s, lines);
}

static void find_lines(mf_context *context, const mf_geometry *g, search *s) {
  int found = 0; /* a grid has columns along every axis, and no gaps between them */
  for (int axis = 0; axis < 3; ++axis)
    if (!is_flat(s, axis) && find_columns(s, axis, s->folds) && ++found)
      memcpy(s->lines, s->folds, sizeof s->lines);
  if (found > 1 || (found == 0 && !find_chains(context, g, s, s->lines)))
    for (int32_t i = 0; i < s->count; ++i)
      s->lines[i] = i;
}

static double loss_of(mf_context *context, search *s, const double scales[3]) {
  mf_options_set_axis_scales(&s->options, scales[0], scales[1], scales[2]);
  mf_geometry *g = mf_geometry_to_validate(
      context, &s->options, NULL, &(mf_samples){3, s->count, (double *)s->points, s->values});
  for (int32_t i = 0; g && i < s->count; ++i)
    s->folds[g->site[i]] = s->lines[i] % FOLDS;
  const mf_folding f = {g, s->values, s->folds};
  for (int32_t fold = 0; g && fold < FOLDS && !mf_failed(context); ++fold) {
    mf_field *field = mf_fit_without(context, &f, fold);
    if (field)
      mf_predict_fold(context, &f, fold, field, s->residuals);
    mf_field_destroy(field);
  }
  mf_geometry_destroy(g);
  const mf_errors errors = mf_summarise(s->count, s->residuals);
  return sqrt(errors.rms) * sqrt(errors.mean);
}

/* Takes other scales if they win by more than chance. */
static bool improve(mf_context *context, search *s, const double other[3], double scales[3],
                    double *least) {
  const double loss = loss_of(context, s, other);
  if (mf_failed(context) || !(loss * (1.01 + 0.3 / sqrt(s->count)) < *least))
    return false;
  memcpy(scales, other, sizeof(double[3]));
  *least = loss;
  return true;
}

static void descend(mf_context *context, search *s, double scales[3]) {
  enum { ROUNDS = 4, MOST_STEPS = 8 };
  double least = loss_of(context, s, scales), even[3] = {1, 1, 1};
  for (int a = 0; a < 3; ++a)
    even[a] = is_flat(s, a) ? 1 : mf_box_longest_side(&s->box) / mf_box_side(&s->box, a);
  improve(context, s, even, scales, &least);
  for (int i = 0;
       i < 3 * ROUNDS && mf_step(context, (double)i / (3 * ROUNDS), (double)i / (3 * ROUNDS));
       ++i) {
    const int axis = 2 - i % 3;
    const double factor = (double[ROUNDS]){4, 4, 2, 1.4}[i / 3];
    for (int direction = 1, steps = 0; !is_flat(s, axis) && direction >= -1 && steps == 0;
         direction -= 2)
      for (bool moved = true; moved && steps < MOST_STEPS; steps += moved) {
        double other[3] = {scales[0], scales[1], scales[2]};
        other[axis] *= pow(factor, direction);
        moved = improve(context, s, other, scales, &least);
      }
  }
  for (int a = 2; a >= 0; --a)
    scales[a] = is_flat(s, a) ? 1 : scales[a] / scales[is_flat(s, 0)];
}

mf_status mf_estimate_axis_scales(mf_context *context, const mf_options *options,
                                  const mf_samples *samples, double scales[3]) {
  search *s = mf_begin(context) && mf_require(context, scales, MF_INVALID_ARGUMENT,
                                              "The place for the scales is null.")
                  ? mf_allocate_zeroed(context, 1, sizeof *s)
                  : NULL;
  if (s && scales && mf_options_accept(context, options, &s->options) && mf_step(context, 0, 0)) {
    mf_options_set_axis_scales(&s->options, scales[0] = 1, scales[1] = 1, scales[2] = 1);
    mf_geometry *g = mf_geometry_to_validate(context, &s->options, &mf_nearest_sample, samples);
    if (g && g->frame.rank > 1 && g->sites >= 4 * FOLDS) {
      thin_out(g, samples, s);
      find_lines(context, g, s);
      mf_options_accept(context, NULL, &s->options);
      s->options.kernel = MF_KERNEL_LINEAR, s->options.degree = 0;
      descend(context, s, scales);
    }
    mf_geometry_destroy(g);
  }
  free(s);
  return mf_end(context);
}
