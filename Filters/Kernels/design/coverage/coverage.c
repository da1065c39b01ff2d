/* Patane's coverage value (Section 4): the share of the cells that some level set crosses. */
#include "meshless/level_set_coverage.h"

#include "design/simplices.h"

static double measure_of(const mf_complex *c, const mf_simplex *s) {
  mf_vector sides[3] = {{0}};
  for (int k = 0; k < c->dimension; ++k)
    sides[k] = mf_times(1 / c->diagonal, mf_minus(mf_vertex_position(c, s->corners[k + 1]),
                                                  mf_vertex_position(c, s->corners[0])));
  const mf_vector normal = mf_cross(sides[0], sides[1]);
  return c->dimension == 2 ? mf_norm(normal) : fabs(mf_inner(normal, sides[2]));
}

mf_status mf_level_set_coverage(mf_context *context, const mf_persistence *p,
                                double coverage[MF_HALVINGS], int *optimal) {
  if (!mf_begin(context) ||
      !mf_require(context, p && coverage && optimal, MF_INVALID_ARGUMENT,
                  "The persistence or a place for a result is null.") ||
      !mf_check_varies(context, p))
    return mf_end(context);
  const int64_t count = mf_simplex_count(p->complex);
  double first_crossed[MF_HALVINGS + 1] = {0}, total = 0;
  for (int64_t i = 0; i < count && (i % 65536 || mf_progress(context, (double)i / (double)count));
       ++i) {
    mf_simplex s;
    if (!mf_load_simplex(p, i, &s))
      continue;
    int k = 0;
    for (int parts = 2; k < MF_HALVINGS && mf_first_level(&s, parts) > mf_last_level(&s, parts);
         parts *= 2)
      ++k;
    const double measure = measure_of(p->complex, &s);
    first_crossed[k] += measure, total += measure;
  }
  if (!mf_require(context, total > 0, MF_INVALID_DATA,
                  "No cell with values at all its corners has any size."))
    return mf_end(context);
  for (int k = 0; k < MF_HALVINGS; ++k)
    coverage[k] = fmin(1, (k ? coverage[k - 1] : 0) + first_crossed[k] / total);
  *optimal = 2;
  for (int k = 0; coverage[k] < coverage[MF_HALVINGS - 1] - 1e-4; ++k)
    *optimal *= 2;
  return mf_end(context);
}
