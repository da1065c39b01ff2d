#include "meshless/curve_fit.h"

#include "base/small.h"
#include "field/field.h"
#include "field/geometry/grid.h"
#include "surface/mesh.h"

static const double BAND = 1.96;

/* The frame's first `dimension` axes carry the spline, and the others its heights. */
typedef struct {
  int dimension;
  mf_vector centre, axes[3];
  int64_t count;
  double *places, *heights, *weights;
  mf_box box; /* of the samples, in the frame */

  mf_output at; /* the nodes, in one block */
} fitting;

static bool is_finite(mf_vector x) { return mf_norm(x) < 1e150; }

static bool find_frame(mf_context *context, int64_t count, const mf_vector *points, fitting *f) {
  int64_t finite = 0;
  for (int64_t i = 0; points && i < count; ++i)
    if (is_finite(points[i]))
      f->centre = mf_along(f->centre, 1.0 / (double)++finite, mf_minus(points[i], f->centre));
  mf_vector scatter[3] = {{0}};
  for (int64_t i = 0; finite > 0 && i < count; ++i)
    for (int a = 0; is_finite(points[i]) && a < 3; ++a) {
      const mf_vector d = mf_minus(points[i], f->centre);
      scatter[a] = mf_along(scatter[a], MF_TRIPLE(d)[a], d);
    }
  const mf_eigensystem system = mf_eigensystem_of(3, scatter);
  for (int a = 0; a < 2; ++a) {
    const mf_vector axis = system.vectors[2 - a];
    f->axes[a] =
        mf_times(copysign(1, mf_inner(axis, (mf_vector){1, 0.7548776662, 0.5698402910})), axis);
  }
  f->axes[2] = mf_cross(f->axes[0], f->axes[1]);
  return mf_require(context, system.values[3 - f->dimension] > 1e-12 * system.values[2],
                    MF_INVALID_DATA, "The points span no %s. Check the input.",
                    f->dimension == 1 ? "curve" : "surface");
}

/* Appends the ends, beyond which samples are left out. */
static bool take_samples(mf_context *context, const mf_options *o, int64_t count,
                         const mf_vector *points, const mf_vector *ends, fitting *f) {
  const int d = f->dimension;
  double range[2] = {-INFINITY, INFINITY};
  for (int k = 0; ends && k < 2; ++k)
    range[k] = mf_inner(f->axes[0], mf_minus(ends[k], f->centre));
  f->count = count + 2;
  f->places = mf_allocate(context, f->count, sizeof(double[4]));
  if (!f->places || !mf_require(context, fabs(range[1] - range[0]) > 0, MF_INVALID_ARGUMENT,
                                "The two ends do not lie apart along the curve. Move one of them."))
    return false;
  f->heights = f->places + d * f->count, f->weights = f->places + 3 * f->count;
  f->box = mf_box_empty();
  for (int64_t i = 0; i < f->count; ++i) {
    const mf_vector x = i < count ? points[i] : ends ? ends[i - count] : (mf_vector){NAN, NAN, NAN};
    const mf_vector u = mf_apply(f->axes, mf_minus(x, f->centre));
    const bool counts = is_finite(x) && (i >= count || (u.x > range[0]) == (u.x < range[1]));
    for (int a = 0; a < 3; ++a)
      *(a < d ? &f->places[i * d + a] : &f->heights[i * (3 - d) + a - d]) =
          counts ? MF_TRIPLE(u)[a] : NAN;
    f->weights[i] = o->weights && i < o->weight_count ? o->weights[i] : 1;
    if (counts)
      mf_box_add(&f->box, MF_TRIPLE(u));
  }
  return true;
}

static mf_grid lay_out(const mf_field *field, const fitting *f) {
  mf_grid grid = {.nodes = {1, 1, 1}};
  for (int a = 0; a < f->dimension; ++a) {
    const double wanted = (f->dimension == 1 ? 8 : 3) * mf_field_splines(field, 0, a);
    grid.nodes[a] = (int64_t)(f->dimension == 1 ? fmax(256, wanted) : fmax(64, fmin(wanted, 1024)));
    grid.origin[a] = f->box.lo[a];
    grid.step[a][a] = mf_box_side(&f->box, a) / (double)(grid.nodes[a] - 1);
  }
  return grid;
}

static bool evaluate(mf_context *context, const mf_field *field, const mf_grid *grid, fitting *f) {
  const int64_t count = grid->nodes[0] * grid->nodes[1];
  double *block = mf_allocate(context, count, sizeof(double[7]));
  if (!block)
    return false;
  f->at = (mf_output){block, block + 2 * count, NULL, (unsigned char *)(block + 6 * count),
                      block + 4 * count};
  mf_context inner;
  return mf_nest(context, 0.8, 1, &inner) &&
         mf_adopt(context, &inner, mf_field_evaluate_grid(&inner, field, grid, &f->at));
}

/* Adds the nodes, moved by so many standard errors. */
static void add_nodes(mf_context *context, const fitting *f, const mf_grid *grid, double errors,
                      mf_mesh *mesh) {
  const int d = f->dimension, heights = 3 - d;
  for (int64_t i = 0; i < grid->nodes[0] * grid->nodes[1] && !mf_failed(context); ++i) {
    double u[3] = {0};
    mf_grid_node(grid, i % grid->nodes[0], i / grid->nodes[0], 0, u);
    for (int a = 0; a < heights; ++a)
      u[d + a] = f->at.values[i * heights + a];
    u[d] += errors * f->at.standard_errors[i * heights];
    const mf_vector normal = {-(d - 1) * f->at.gradients[2 * i],
                              -(d - 1) * f->at.gradients[2 * i + 1], 1};
    (void)(MF_PUSH(context, mesh->points,
                   mf_plus(f->centre, mf_combine(f->axes, mf_vector_of(u)))) &&
           MF_PUSH(context, mesh->normals, mf_unit(mf_combine(f->axes, normal))) &&
           MF_PUSH(context, mesh->levels, f->at.standard_errors[i * heights]));
  }
}

/* Joins rows of points into triangles, where `valid`, if it is given, has all their corners. */
static void add_quads(mf_context *context, int64_t first, int64_t width, int64_t rows,
                      const unsigned char *valid, mf_mesh *mesh) {
  for (int64_t i = 0; i < width * (rows - 1); ++i) {
    const int64_t corners[6] = {i, i + 1, i + width + 1, i, i + width + 1, i + width};
    if (i % width == width - 1 ||
        (valid && !(valid[i] && valid[i + 1] && valid[i + width] && valid[i + width + 1])))
      continue;
    for (int c = 0; c < 6 && !mf_failed(context); ++c)
      (void)MF_PUSH(context, mesh->corners, first + corners[c]);
  }
}

static void drop_unused(mf_context *context, mf_mesh *mesh) {
  unsigned char *all = mf_failed(context) ? NULL : mf_allocate(context, mesh->points.count, 1);
  if (all)
    mf_mesh_keep_points(context, mesh, memset(all, 1, (size_t)mesh->points.count));
  free(all);
}

static void make_meshes(mf_context *context, const fitting *f, const mf_grid *grid, mf_mesh *fit,
                        mf_mesh *band) {
  const int64_t width = grid->nodes[0], rows = grid->nodes[1];
  add_nodes(context, f, grid, 0, fit);
  add_nodes(context, f, grid, -BAND, band);
  add_nodes(context, f, grid, BAND, band);
  if (f->dimension == 1) {
    for (int64_t i = 0; i < width && !mf_failed(context); ++i)
      (void)MF_PUSH(context, fit->corners, i);
    (void)MF_PUSH(context, fit->starts, width);
    add_quads(context, 0, width, 2, NULL, band);
    return;
  }
  for (int k = 0; k < 3; ++k)
    add_quads(context, k == 2 ? width * rows : 0, width, rows, f->at.valid, k ? band : fit);
  drop_unused(context, fit);
  drop_unused(context, band);
}

static void fit_spline(mf_context *context, mf_options *o, fitting *f, mf_mesh *fit,
                       mf_mesh *band) {
  mf_options_set_weights(o, f->count, o->weights ? f->weights : NULL);
  mf_options_set_axis_scales(o, 1, 1, 1);
  mf_options_set_axis_rotation(o, 0, 0, 0);
  mf_geometry *g = mf_step(context, 0, 0.2)
                       ? mf_geometry_of(context, o, NULL,
                                        (mf_positions){f->dimension, f->count, .points = f->places})
                       : NULL;
  mf_field *field =
      g && mf_step(context, 0.2, 0.8)
          ? mf_field_of(context, g, 1, &(mf_array){"the heights", 3 - f->dimension, f->heights})
          : NULL;
  if (field) {
    const mf_grid grid = lay_out(field, f);
    if (evaluate(context, field, &grid, f))
      make_meshes(context, f, &grid, fit, band);
    const double error = mf_field_estimated_error(field, 0);
    if (error > 0.08 * mf_box_side(&f->box, 0) && !mf_field_filters_outliers(field, 0))
      mf_warn(context,
              "The points lie %.3g from the fit, which is much for their extent. If they "
              "fold over their own %s, fit a part at a time.",
              error, f->dimension == 1 ? "line" : "plane");
  }
  mf_field_destroy(field);
  mf_geometry_destroy(g);
}

static mf_status run(mf_context *context, const mf_options *options, fitting f, int64_t count,
                     const double *points, bool fixes_ends, const double *ends, mf_mesh **fit,
                     mf_mesh **band) {
  mf_options o;
  if (!MF_BEGIN_MAKING(context, fit) || !MF_BEGIN_MAKING(context, band) ||
      !mf_options_accept(context, options, &o))
    return mf_end(context);
  o.method = MF_METHOD_SPLINE_QUASI_INTERPOLANT, o.fixes_ends = fixes_ends;
  mf_mesh *meshes[2] = {mf_mesh_create(context, f.dimension), mf_mesh_create(context, 2)};
  if (meshes[0] && meshes[1] && find_frame(context, count, (const mf_vector *)points, &f) &&
      take_samples(context, &o, count, (const mf_vector *)points,
                   fixes_ends ? (const mf_vector *)ends : NULL, &f))
    fit_spline(context, &o, &f, meshes[0], meshes[1]);
  free(f.places);
  free(f.at.values);
  mf_mesh_finish(context, meshes[0], fit);
  if (mf_mesh_finish(context, meshes[1], band) != MF_OK)
    mf_mesh_destroy(*fit), *fit = NULL;
  return mf_end(context);
}

mf_status mf_fit_curve(mf_context *context, const mf_options *options, int64_t count,
                       const double *points, int fixes_ends, const double ends[6], mf_mesh **curve,
                       mf_mesh **band) {
  return run(context, options, (fitting){.dimension = 1}, count, points, fixes_ends, ends, curve,
             band);
}

mf_status mf_fit_patch(mf_context *context, const mf_options *options, int64_t count,
                       const double *points, mf_mesh **patch, mf_mesh **band) {
  return run(context, options, (fitting){.dimension = 2}, count, points, false, NULL, patch, band);
}
