#include "field/methods/spline/knots.h"

#include "base/algebra/vector.h"
#include "base/ties.h"

/* Rounds a number of intervals to the nearest. */
static const double ROUNDING = MF_OFF_TIES_BY(0.5, 0.0137);

/* The caller's axis that an axis of the frame runs most nearly along. */
static int nearest_axis(const mf_frame *frame, int axis) {
  int best = 0;
  for (int a = 1; a < 3; ++a)
    best = fabs(frame->row[axis][a]) > MF_BEYOND_ROUNDING * fabs(frame->row[axis][best]) ? a : best;
  return best;
}

mf_knots mf_knots_of(const mf_geometry *g, mf_basis basis, int axis) {
  if (axis >= g->frame.rank)
    return (mf_knots){.count = 1, .hi = 1};
  const mf_frame *frame = &g->frame;
  const int own = nearest_axis(frame, axis), given = g->options.knot_counts[own];
  mf_knots k = {basis.degree, g->options.splines[own], .lo = g->box.lo[axis],
                .hi = g->box.hi[axis]};
  if (given > 0) {
    k.given = g->options.knots[own], k.count = given + k.degree + 1;
    k.scale = mf_norm(mf_vector_of(frame->row[axis]));
    k.offset = mf_frame_coordinate(frame, axis, 0, 0, 0);
  } else if (k.count == 0) {
    k.count = k.degree + (int32_t)fmax(1, fmin((k.hi - k.lo) / basis.cell + ROUNDING, 1e6));
  }
  return k;
}

static inline double knot(const mf_knots *k, int32_t i) {
  if (i <= k->degree || i >= k->count)
    return i <= k->degree ? k->lo : k->hi;
  return k->given ? k->offset + k->scale * k->given[i - k->degree - 1]
                  : k->lo + (k->hi - k->lo) / (k->count - k->degree) * (i - k->degree);
}

bool mf_check_knots(mf_context *context, const mf_geometry *g, int degree) {
  for (int axis = 0; axis < g->frame.rank; ++axis) {
    const mf_knots k = mf_knots_of(g, (mf_basis){.degree = degree, .cell = 1}, axis);
    const char name = "xyz"[nearest_axis(&g->frame, axis)];
    if (k.count <= degree)
      return mf_fail(context, MF_INVALID_ARGUMENT,
                     "There are %d splines along %c, and degree %d needs at least %d.", k.count,
                     name, degree, degree + 1);
    for (int32_t i = degree + 1; k.given && i < k.count; ++i)
      if (!(knot(&k, i) > k.lo && knot(&k, i) < k.hi && knot(&k, i) >= knot(&k, i - 1) &&
            knot(&k, i) > knot(&k, i - degree - 1)))
        return mf_fail(context, MF_INVALID_ARGUMENT,
                       "The knot %g along %c is out of place. Give ascending knots between %g and "
                       "%g, without those, and none more than %d times.",
                       k.given[i - degree - 1], name, (k.lo - k.offset) / k.scale,
                       (k.hi - k.offset) / k.scale, degree + 1);
  }
  return true;
}

double mf_knot_average(const mf_knots *k, int32_t i) {
  if (k->degree == 0)
    return (knot(k, i) + knot(k, i + 1)) / 2;
  double sum = 0;
  for (int j = 1; j <= k->degree; ++j)
    sum += knot(k, i + j);
  return sum / k->degree;
}

/* The last knot that is not above x, among those that start an interval. */
static int32_t interval_of(const mf_knots *k, double x) {
  int32_t lo = k->degree, hi = k->count - 1;
  if (!k->given)
    return lo + (int32_t)mf_lesser((x - k->lo) / (k->hi - k->lo) * (k->count - lo), hi - lo);
  while (lo < hi)
    if (knot(k, (lo + hi + 1) / 2) <= x)
      lo = (lo + hi + 1) / 2;
    else
      hi = (lo + hi + 1) / 2 - 1;
  return lo;
}

/* Cox and de Boor's recurrence, with the product rule for the derivatives. */
void mf_splines_at(const mf_knots *k, double x, int order, mf_splines *s) {
  x = mf_greater(k->lo, mf_lesser(x, k->hi));
  const int32_t interval = interval_of(k, x);
  double t[2 * MF_MAX_SPLINE_DEGREE + 1];
  for (int j = 0; j < 2 * k->degree; ++j)
    t[j] = knot(k, interval - k->degree + 1 + j);
  s->first = interval - k->degree;
  s->weights[0][0] = 1, s->weights[1][0] = s->weights[2][0] = 0;
  for (int degree = 1; degree <= k->degree; ++degree) {
    double carried[3] = {0};
    for (int j = 0; j < degree; ++j) {
      const double left = t[k->degree - degree + j], right = t[k->degree + j],
                   over = 1 / (right - left);
      for (int d = order; d >= 0; --d) {
        const double own = s->weights[d][j] * over,
                     lower = d > 0 ? d * s->weights[d - 1][j] * over : 0;
        s->weights[d][j] = carried[d] + (right - x) * own - lower;
        carried[d] = (x - left) * own + lower;
      }
    }
    for (int d = 0; d <= order; ++d)
      s->weights[d][degree] = carried[d];
  }
}
