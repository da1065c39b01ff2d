#include "field/frames/globe.h"

#include "base/algebra/small.h"
#include "base/ties.h"
#include "field/jets/dual.h"

static const double RADIUS = 180 / M_PI;
/* The cosine of the farthest from its middle that a region reaches. The scale is a sixth off there.
 */
static const double REGION = MF_OFF_TIES(0.7);
/* The logarithm of the ratio of a shell's radii. It is thick, so that its curvature matters little.
 */
static const double THICKNESS = 0.5;
/* This keeps the projection finite at the far side. */
static const double FAR_SIDE = 1e-9;

static mf_vector direction_of(mf_vector place) {
  const double longitude = remainder(place.x, 360) / RADIUS, latitude = place.y / RADIUS;
  return (mf_vector){cos(latitude) * cos(longitude), cos(latitude) * sin(longitude), sin(latitude)};
}

bool mf_fit_globe(mf_context *context, int64_t count, const mf_vector *places, double stretch,
                  mf_globe *globe) {
  mf_box box = mf_box_empty(), directions = box;
  for (int64_t i = 0; i < count; ++i)
    if (isfinite(places[i].x + places[i].y + places[i].z)) {
      const mf_vector direction = direction_of(places[i]);
      mf_box_add(&box, MF_TRIPLE(places[i])), mf_box_add(&directions, MF_TRIPLE(direction));
    }
  if (box.lo[1] < -90.001 || box.hi[1] > 90.001 || box.lo[0] < -721 || box.hi[0] > 721)
    return mf_fail(context, MF_INVALID_DATA,
                   "x and y are no longitudes and latitudes. Swap them, or set CoordinateSystem to "
                   "Cartesian.\nx runs from %g to %g and y from %g to %g.",
                   box.lo[0], box.hi[0], box.lo[1], box.hi[1]);
  const mf_vector middle = {mf_box_middle(&directions, 0), mf_box_middle(&directions, 1),
                            mf_box_middle(&directions, 2)};
  const mf_vector up = mf_norm(middle) > 0.1 ? mf_unit(middle) : (mf_vector){1, 0, 0};
  const mf_vector east =
      hypot(up.x, up.y) > 1e-6 ? mf_unit((mf_vector){-up.y, up.x, 0}) : mf_perpendicular(up);
  const double height = mf_box_side(&box, 2);
  *globe = (mf_globe){false,
                      {east, mf_cross(up, east), up},
                      height > 0 ? fmin(THICKNESS * stretch, 4) / height : 0,
                      box};
  for (int64_t i = 0; i < count; ++i)
    globe->is_whole |= mf_inner(direction_of(places[i]), up) < REGION;
  return true;
}

/* The sphere's radius, with its derivatives by z. It is tame far from the samples. */
static void find_radius(const mf_globe *globe, double z, double radius[3]) {
  const double exponent = globe->growth > 0 ? globe->growth * (z - globe->box.hi[2]) : 0;
  const double growth = fabs(exponent) < 30 ? globe->growth : 0;
  radius[0] = RADIUS * exp(fmax(-30, fmin(exponent, 30)));
  radius[1] = growth * radius[0], radius[2] = growth * radius[1];
}

mf_vector mf_embed(const mf_globe *globe, mf_vector place) {
  if (!globe)
    return place;
  const mf_vector direction = direction_of(place);
  if (globe->is_whole) {
    double radius[3];
    find_radius(globe, place.z, radius);
    return mf_times(isfinite(place.z) ? radius[0] : NAN, direction);
  }
  const mf_vector d = mf_apply(globe->axes, direction);
  const double zoom = 2 * RADIUS / (1 + FAR_SIDE + d.z);
  return (mf_vector){zoom * d.x, zoom * d.y, place.z};
}

static double first_longitude(const mf_globe *globe) {
  const mf_box *box = &globe->box;
  return box->lo[0] >= -180 && box->hi[0] <= 180 && box->lo[0] < 0 ? -180
         : box->lo[0] >= 0 && box->hi[0] <= 360                    ? 0
                                                                   : box->lo[0];
}

mf_box mf_map_box(const mf_globe *globe) {
  mf_box box = globe->box;
  if (mf_box_side(&box, 0) > 180)
    box.lo[0] = first_longitude(globe), box.hi[0] = box.lo[0] + 360, box.lo[1] = -90,
    box.hi[1] = 90;
  return box;
}

mf_vector mf_place_of(const mf_globe *globe, mf_vector x) {
  mf_vector d = x;
  double z = globe->box.hi[2] + (globe->growth > 0 ? log(mf_norm(x) / RADIUS) / globe->growth : 0);
  if (!globe->is_whole) {
    const double u = x.x / (2 * RADIUS), v = x.y / (2 * RADIUS);
    d = mf_combine(globe->axes, (mf_vector){2 * u, 2 * v, 1 - u * u - v * v}), z = x.z;
  }
  const mf_box map = mf_map_box(globe);
  const double middle = mf_box_middle(&map, 0);
  return (mf_vector){middle + remainder(RADIUS * atan2(d.y, d.x) - middle, 360),
                     RADIUS * atan2(d.z, hypot(d.x, d.y)), z};
}

/* The cosine, or a quarter turn later the sine, of one coordinate. */
static mf_dual wave_of(double degrees, int axis, int quarters) {
  mf_dual angle = {{0}};
  angle.at[MF_GRADIENT + axis] = 1 / RADIUS;
  const double x = degrees / RADIUS - quarters * M_PI / 2;
  return mf_dual_through((double[3]){cos(x), -sin(x), -cos(x)}, angle);
}

/* mf_embed with its derivatives. */
static void embed_jets(const mf_globe *globe, mf_vector place, mf_dual x[3]) {
  const mf_dual parallel = wave_of(place.y, 1, 0), z = {{place.z, 0, 0, 1}};
  const mf_dual d[3] = {mf_dual_times(parallel, wave_of(place.x, 0, 0)),
                        mf_dual_times(parallel, wave_of(place.x, 0, 1)), wave_of(place.y, 1, 1)};
  double radius[3];
  find_radius(globe, place.z, radius);
  for (int a = 0; a < 3; ++a) {
    const mf_vector axis = globe->axes[a];
    x[a] = globe->is_whole
               ? mf_dual_times(d[a], mf_dual_through(radius, z))
               : mf_dual_along(
                     mf_dual_along(mf_dual_along((mf_dual){{0}}, axis.x, d[0]), axis.y, d[1]),
                     axis.z, d[2]);
  }
  if (globe->is_whole)
    return;
  x[2].at[0] += 1 + FAR_SIDE;
  const mf_dual zoom = mf_dual_along((mf_dual){{0}}, 2 * RADIUS, mf_dual_power(x[2], -1));
  x[0] = mf_dual_times(x[0], zoom), x[1] = mf_dual_times(x[1], zoom), x[2] = z;
}

void mf_pull_back(const mf_globe *globe, mf_vector place, mf_vector *gradient,
                  mf_vector hessian[3]) {
  mf_dual x[3], f = {{0}};
  embed_jets(globe, place, x);
  for (int a = 0; a < 3; ++a)
    x[a].at[0] = 0, f = mf_dual_along(f, MF_TRIPLE(*gradient)[a], x[a]);
  for (int k = 0; hessian && k < 9; ++k)
    f = mf_dual_along(f, MF_TRIPLE(hessian[k / 3])[k % 3] / 2, mf_dual_times(x[k / 3], x[k % 3]));
  *gradient = mf_vector_of(f.at + MF_GRADIENT);
  for (int a = 0; hessian && a < 3; ++a)
    hessian[a] = (mf_vector){f.at[mf_hessian_slot(a, 0)], f.at[mf_hessian_slot(a, 1)],
                             f.at[mf_hessian_slot(a, 2)]};
}
