#include "topology/critical/flow_line.h"

enum { CIRCLE = 8, MOST_STEPS = 100000 };
static const double STRIDE = 0.6, SHORTEST = 0.02; /* in cells */

/* Where the flow of the quadratic model, x' = sense (g + H x), is at a time. It is exact in a
 * narrow valley too, where explicit steps would zigzag. */
static mf_vector flow_at(const mf_jet *jet, const mf_eigensystem *system, mf_vector slopes,
                         double sense, double time) {
  double along[3];
  for (int a = 0; a < 3; ++a) {
    const double growth = fmin(sense * system->values[a] * time, 50);
    along[a] = sense * MF_TRIPLE(slopes)[a] * time * (growth != 0 ? expm1(growth) / growth : 1);
  }
  return mf_combine(jet->frame, mf_combine(system->vectors, mf_vector_of(along)));
}

/* A step along that flow of about this length, or to its end if that is nearer. */
static mf_vector follow(int dimension, const mf_jet *jet, double sense, double length) {
  mf_vector slopes, step = {0};
  const mf_eigensystem system = mf_jet_in_space(dimension, jet, &slopes);
  const mf_vector speed = mf_combine(jet->frame, mf_combine(system.vectors, slopes));
  double lo = 0, hi = INFINITY, time = length / (mf_norm(speed) + 1e-150);
  for (int i = 0; i < 24; ++i) {
    step = flow_at(jet, &system, slopes, sense, time);
    if (fabs(mf_norm(step) - length) < 0.2 * length)
      break;
    *(mf_norm(step) < length ? &lo : &hi) = time;
    time = hi < INFINITY ? (lo + hi) / 2 : 3 * time;
  }
  return mf_times(fmin(1, 1.2 * length / (mf_norm(step) + 1e-150)), step);
}

mf_vector mf_saddle_direction(const mf_walker *w, int side) {
  const int dimension = w->p->complex->dimension;
  const mf_jet jet = mf_walker_look(w, (mf_vector){0});
  const mf_eigensystem system = mf_jet_in_space(dimension, &jet, &(mf_vector){0});
  return mf_unit(mf_combine(jet.frame, system.vectors[side == MF_UP ? dimension - 1 : 0]));
}

void mf_follow_gradient(mf_context *context, mf_walker *w, int side, mf_vector away,
                        mf_polyline *line) {
  const double sense = side == MF_UP ? 1 : -1;
  const int64_t first = line->count;
  mf_jet jet = mf_walker_look(w, (mf_vector){0});
  double length = STRIDE / 2;
  for (int i = 0; i < MOST_STEPS && length > SHORTEST && !mf_failed(context); ++i) {
    const mf_vector step = line->count == first && mf_norm(away) > 0
                               ? mf_times(length, away)
                               : follow(w->p->complex->dimension, &jet, sense, length);
    const mf_jet next = mf_walker_look(w, step);
    /* The gradient must still point onwards, or the step has crossed the valley. */
    if (!(sense * (next.value - jet.value) > 0) ||
        (sense * mf_inner(next.gradient, step) < -0.3 * fabs(mf_inner(jet.gradient, step)))) {
      length /= 2;
      continue;
    }
    const int32_t vertex = w->chart.vertex;
    if (!mf_walker_advance(w, step) ||
        !MF_PUSH(context, *line, (mf_line_point){next.x, mf_jet_value(w, &next), false}))
      break;
    /* Charts differ slightly in their values, so a line could circle between them. */
    const mf_line_point *last = &line->items[line->count - 1];
    if (line->count - first > CIRCLE && !(sense * (last->value - last[-CIRCLE].value) > 0))
      break;
    jet = w->chart.vertex == vertex ? next : mf_walker_look(w, (mf_vector){0});
    length = mf_norm(step) < SHORTEST ? 0 : fmin(STRIDE, 2 * length);
  }
}
