#include "contour/tracer.h"

static void describe(const mf_tracer *t, mf_curve_point *s) {
  const mf_hits *hits = &t->finder->hits;
  const int nearest = mf_find_around(t->finder, s->x, MF_TRACER_NEIGHBORS);
  s->nearest = hits->index[nearest];
  s->gap = sqrt(hits->distance2[nearest]);
  s->spacing = mf_trusted_spacing(t->cloud, s->nearest);
  s->inside = s->gap < 0.25 * s->spacing ||
              (s->gap < 2 * s->spacing && mf_is_surrounded(t->finder, s->x, s->normal));
}

bool mf_tracer_project(const mf_tracer *t, mf_vector x, mf_vector side, double limit,
                       mf_curve_point *s) {
  const mf_cloud *cloud = t->cloud;
  const mf_vector start = x;
  for (int step = 0; step < 16 && mf_distance(x, start) <= limit; ++step) {
    mf_vector dg, df;
    double f = 0, g = 0;
    t->surface->evaluate(t->surface->self, t->surface_scratch, 1, &x, &g, &dg);
    const mf_vector world = mf_cloud_to_world(cloud, x);
    t->function->evaluate(t->function->self, t->scratch, 1, &world, &f, &df);
    f -= t->level->level;
    df = mf_times(cloud->size, df);
    const mf_vector along = mf_cross(dg, df);
    const double determinant = mf_inner(along, along);
    if (!(determinant > 1e-16 * mf_inner(dg, dg) * mf_inner(df, df)))
      return false;
    /* The shortest move that zeroes both linearised equations. */
    const mf_vector move = mf_times(
        -1 / determinant, mf_along(mf_times(g, mf_cross(df, along)), f, mf_cross(along, dg)));
    /* Far from the origin, the coordinates' own rounding may be more than the tolerance. */
    const double floor = 2.3e-16 * mf_norm(world) / cloud->size * mf_norm(df);
    if (fabs(f) <= fmax(t->level->tolerance, floor) && mf_norm(move) < fmax(1e-4 * limit, 1e-15)) {
      *s = (mf_curve_point){.x = x, .normal = mf_unit(dg), .tangent = mf_unit(along)};
      describe(t, s);
      return mf_inner(dg, side) > 0;
    }
    x = mf_plus(x, move);
  }
  return false;
}

/* At a saddle the curve turns a corner. Going straight on would run against the tangent there. */
static bool turn_corner(const mf_tracer *t, const mf_curve_point *from, double sign, double step,
                        mf_curve_point *to) {
  static const double angles[] = {0, 0.8, -0.8, 1.57, -1.57, 2.3, -2.3};
  const mf_vector ahead = mf_times(sign, from->tangent), left = mf_cross(from->normal, ahead);
  for (size_t i = 0; i < sizeof angles / sizeof *angles; ++i) {
    const mf_vector heading = mf_along(mf_times(cos(angles[i]), ahead), sin(angles[i]), left);
    if (mf_tracer_project(t, mf_along(from->x, step, heading), from->normal, 0.7 * step, to) &&
        sign * mf_inner(to->tangent, mf_unit(mf_minus(to->x, from->x))) > 0.3)
      return true;
  }
  return false;
}

bool mf_tracer_advance(const mf_tracer *t, const mf_curve_point *from, double sign, double *step,
                       mf_curve_point *to) {
  const double shortest = 1e-3 * from->spacing;
  const double longest = fmin(*step, 0.8 * from->spacing);
  for (int halvings = 0; (*step = ldexp(longest, -halvings)) >= shortest; ++halvings) {
    if (!mf_tracer_project(t, mf_along(from->x, sign * *step, from->tangent), from->normal,
                           0.25 * *step, to))
      continue;
    const double turn = mf_distance(to->tangent, from->tangent), sagitta = *step * turn / 8;
    if (turn < 0.45 && (sagitta <= t->tolerance || *step < 2 * shortest)) {
      *step *= turn < 0.2 && 2.3 * sagitta < t->tolerance ? 1.5 : 1;
      return true;
    }
  }
  /* Longer strides cross the jumps of a local method, and the creases of a rough surface. */
  static const double strides[] = {0.004, 0.016, 0.064, 0.25, 0.5, 1, 2};
  for (size_t i = 0; i < sizeof strides / sizeof *strides; ++i) {
    *step = strides[i] * from->spacing;
    if (turn_corner(t, from, sign, *step, to))
      return true;
  }
  return false;
}
