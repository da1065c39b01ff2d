#include "base/ties.h"
#include "topology/critical/walker.h"

#include <float.h>

/* Newton's step, turned to climb along the `index` least eigenvectors and to fall along the others,
 * and damped to stay within the radius. */
static mf_vector propose(int dimension, int index, const mf_jet *jet, double radius,
                         bool *is_full) {
  const mf_eigensystem system = mf_eigensystem_of(dimension, jet->hessian);
  const mf_vector slopes = mf_apply(system.vectors, jet->gradient);
  double damping = 0;
  for (;;) {
    double along[3] = {0};
    for (int a = 0; a < 3 && a < dimension; ++a)
      along[a] =
          (a < index ? 1 : -1) * MF_TRIPLE(slopes)[a] / (fabs(system.values[a]) + damping + 1e-150);
    if (!(mf_norm(mf_vector_of(along)) > radius)) {
      *is_full = damping == 0;
      return mf_combine(system.vectors, mf_vector_of(along));
    }
    damping = damping > 0 ? 2 * damping : mf_norm(slopes) / radius / 256;
  }
}

mf_outcome mf_newton(mf_walker *w, int index, double max_move, mf_jet *jet) {
  enum { MOST_STEPS = 60 };
  const int dimension = w->p->complex->dimension;
  const double sense = index == 0 ? -1 : index == dimension; /* in which the value must change */
  const mf_chart first = w->chart;
  /* Far from the origin, the coordinates' own rounding may be more than the tolerance. */
  const double tolerance = 1e-5 + 8 * DBL_EPSILON * mf_norm(first.origin) / mf_norm(first.axes[0]);
  double radius = 0.5;
  for (int i = 0; i < MOST_STEPS && radius > tolerance; ++i) {
    bool is_full = false;
    const mf_vector step = propose(dimension, index, jet, radius, &is_full);
    const double length = mf_norm(step);
    if (!(length <= radius * MF_BEYOND_ROUNDING))
      return MF_LOST;
    const mf_jet next = mf_walker_look(w, step);
    const mf_vector change = mf_apply(jet->hessian, step);
    const bool is_last = is_full && length < tolerance;
    const bool is_foreseen = mf_distance(next.gradient, mf_plus(jet->gradient, change)) <=
                             0.5 * fmax(mf_norm(jet->gradient), mf_norm(change));
    radius = is_foreseen ? fmin(1, fmax(radius, 2 * length)) : length / 2.5;
    if (is_last ||
        (sense != 0 && length > 1e-3 ? sense * (next.value - jet->value) > 0 : is_foreseen)) {
      const int32_t vertex = w->chart.vertex;
      if (!mf_walker_advance(w, step) || mf_norm(mf_chart_coordinates(&first, next.x)) > max_move)
        return MF_LOST;
      *jet = w->chart.vertex == vertex ? next : mf_walker_look(w, (mf_vector){0});
      if (is_last)
        return MF_STATIONARY;
    } else {
      radius = length / 2.5;
    }
  }
  return MF_STALLED;
}
