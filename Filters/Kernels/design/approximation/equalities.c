/* What holds an approximation's critical points in place. */
#include "design/approximation/approximator.h"

#include "base/algebra/small.h"

static bool fix(mf_context *context, mf_approximator *a, int32_t v, double value) {
  return a->marks[v].is_fixed || (mf_add_centre(context, a, v) &&
                                  (a->marks[v].is_fixed = MF_PUSH(
                                       context, a->equalities, (mf_equality){v, .value = value})));
}

bool mf_fix_value(mf_context *context, mf_approximator *a, int32_t vertex) {
  return fix(context, a, vertex, a->values[vertex]);
}

bool mf_fix_zero_gradient(mf_context *context, mf_approximator *a, int32_t vertex) {
  mf_vector rows[3] = {{0}};
  double shortest = INFINITY;
  mf_star_load_neighbors(a->star, vertex);
  for (const int32_t *v = a->star->neighbors; v < a->star->neighbors + a->star->count; ++v) {
    const mf_vector edge = *v < 0 ? (mf_vector){0} : mf_minus(a->x[*v], a->x[vertex]);
    for (int k = 0; k < 3; ++k)
      rows[k] = mf_along(rows[k], MF_TRIPLE(mf_unit(edge))[k], mf_unit(edge));
    shortest = *v < 0 ? shortest : fmin(shortest, mf_norm(edge));
  }
  const mf_eigensystem e = mf_eigensystem_of(3, rows);
  for (int k = 0; k < a->p->complex->dimension; ++k)
    if (!MF_PUSH(context, a->equalities,
                 (mf_equality){vertex, .step = mf_times(shortest, e.vectors[2 - k])}))
      return false;
  return mf_fix_value(context, a, vertex);
}

bool mf_fix_star(mf_context *context, mf_approximator *a, int32_t vertex, double scale) {
  const double own = a->values[vertex];
  mf_star_load_neighbors(a->star, vertex);
  for (const int32_t *v = a->star->neighbors; v < a->star->neighbors + a->star->count; ++v)
    if (mf_is_present(a->p, *v) &&
        !fix(context, a, *v, scale < 1 ? own + scale * (a->values[*v] - own) : a->values[*v]))
      return false;
  for (int64_t i = a->equalities.count; i-- > 0;) /* the star fixes the gradient */
    if (a->equalities.items[i].vertex == vertex && mf_norm(a->equalities.items[i].step) > 0)
      a->equalities.items[i] = a->equalities.items[--a->equalities.count];
  return mf_fix_value(context, a, vertex);
}
