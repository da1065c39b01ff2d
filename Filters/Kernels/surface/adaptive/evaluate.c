#include "surface/adaptive/adaptive.h"

#include "search/balls.h"
#include "search/radii/radii.h"
#include "surface/adaptive/sum.h"

/* Below this sum of weights, the function fades into the one beyond. It is 1.5 at the samples. */
static const double RIM = 0.25;
/* Where only the value is asked for, the quadrics alone give it down to the first sum of weights,
 * if it is so many spacings from 0. */
static const double FAINT = 0.002, CLEAR = 1.5;

typedef struct {
  mf_finder *finder;
  int32_t *chosen;
  mf_position_group group;
} scratch;

static void *prepare(mf_context *context, const void *self, mf_arena **arena) {
  const mf_adaptive *a = self;
  scratch *s = mf_arena_take(context, arena, 1, sizeof *s);
  if (s) {
    s->finder = mf_finder_create(context, arena, a->cloud, a->beyond->neighbors);
    s->chosen = mf_arena_take(context, arena, a->centres.count, sizeof(int32_t));
  }
  return s;
}

/* Takes positions from the front while they stay close together, and sums the centres around them.
 */
static void sum_group(const mf_adaptive *a, scratch *s, int count, const mf_vector *points,
                      bool gradients) {
  const double widest = 12 * a->cloud->spacing;
  mf_box box = mf_box_empty();
  mf_position_group *group = &s->group;
  for (group->count = 0; group->count < MF_GROUP && group->count < count; ++group->count) {
    const mf_vector p = points[group->count];
    if (group->count >= MF_PAD / 2 && mf_distance(p, points[0]) > widest)
      break;
    group->x[0][group->count] = p.x, group->x[1][group->count] = p.y,
    group->x[2][group->count] = p.z;
    mf_box_add(&box, MF_TRIPLE(p));
  }
  const double middle[3] = {mf_box_middle(&box, 0), mf_box_middle(&box, 1), mf_box_middle(&box, 2)};
  const mf_balls balls = {1, .distance = 0.5 * sqrt(mf_box_diagonal2(&box))};
  const int found = mf_find_balls_holding(&a->tree, balls, middle, 0, a->tree.count, s->chosen);
  MF_DISPATCH(s->finder->isa, mf_sum_quadrics)
  (a->centres.items, s->chosen, found, gradients, group);
}

static double finish(const mf_adaptive *a, scratch *s, int i, mf_vector x, bool is_exact,
                     mf_vector *gradient) {
  const mf_position_group *g = &s->group;
  double weight = g->weights[0][i], value = g->values[0][i];
  mf_vector dweight = {g->weights[1][i], g->weights[2][i], g->weights[3][i]};
  mf_vector dvalue = {g->values[1][i], g->values[2][i], g->values[3][i]};

  const bool is_clear =
      !is_exact && weight > FAINT && fabs(value) > CLEAR * a->cloud->spacing * weight;
  if (weight < RIM && !is_clear) {
    mf_vector slope;
    const double beyond = mf_mls_evaluate(a->beyond, s->finder, x, (mf_vector){0}, &slope),
                 t = 1 - weight / RIM;
    const mf_vector dextra = mf_times(-3 * t * t, dweight);
    const double extra = RIM * t * t * t;
    weight += extra, value += extra * beyond;
    dweight = mf_plus(dweight, dextra);
    dvalue = mf_along(mf_along(dvalue, beyond, dextra), extra, slope);
  }
  *gradient = mf_times(1 / weight, mf_along(dvalue, -value / weight, dweight));
  return value / weight;
}

static void evaluate(const void *self, void *memory, int count, const mf_vector *points,
                     double *values, mf_vector *gradients) {
  scratch *s = memory;
  for (int first = 0; first < count; first += s->group.count) {
    sum_group(self, s, count - first, points + first, gradients != NULL);
    for (int i = first; i < first + s->group.count; ++i)
      values[i] = finish(self, s, i - first, points[i], gradients != NULL,
                         gradients ? &gradients[i] : &(mf_vector){0});
  }
}

mf_implicit mf_adaptive_implicit(const mf_adaptive *adaptive) {
  return (mf_implicit){adaptive, prepare, evaluate};
}
