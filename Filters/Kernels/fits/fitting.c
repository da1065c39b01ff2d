#include "fits/fitting.h"

#include "base/algebra/small.h"
#include "base/containers/quantile.h"
#include "base/ties.h"
#include "field/setup/check_options.h"
#include "field/setup/create.h"
#include "surface/cloud/cloud.h"

static bool is_finite(mf_vector x) { return mf_norm(x) < 1e150; }

static bool find_frame(mf_context *context, int64_t count, const mf_vector *points, mf_fitting *f) {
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
        mf_times(copysign(1, mf_inner(axis, (mf_vector){1, MF_GENERIC_Y, MF_GENERIC_Z})), axis);
  }
  f->axes[2] = mf_cross(f->axes[0], f->axes[1]);
  return mf_require(context, system.values[3 - f->dimension] > 1e-12 * system.values[2],
                    MF_INVALID_DATA, "The points span no %s. Check the input.",
                    f->dimension == 1 ? "curve" : "surface");
}

bool mf_begin_fit(mf_context *context, const mf_options *options, int dimension, int64_t count,
                  const double *points, mf_fitting *f) {
  *f = (mf_fitting){dimension, .count = count, .fit = mf_mesh_create(context, dimension),
                    .band = mf_mesh_create(context, 2)};
  if (mf_failed(context) || !mf_options_accept(context, options, &f->options) ||
      !find_frame(context, count, (const mf_vector *)points, f))
    return false;
  f->options.method = MF_METHOD_SPLINE_QUASI_INTERPOLANT;
  mf_options_set_axis_scales(&f->options, 1, 1, 1);
  mf_options_set_axis_rotation(&f->options, 0, 0, 0);
  f->points = mf_arena_take(context, &f->arena, count + 2, sizeof *f->points);
  f->errors = mf_arena_take(context, &f->arena, count, sizeof *f->errors);
  for (int64_t i = 0; f->points && i < count; ++i) {
    const mf_vector x = mf_vector_of(points + 3 * i);
    const bool counts = is_finite(x) && (!f->options.weights || i >= f->options.weight_count ||
                                         f->options.weights[i] > 0);
    f->points[i] = counts ? mf_into_frame(f, x) : (mf_vector){NAN, NAN, NAN};
  }
  return !mf_failed(context);
}

mf_field *mf_fit_offsets(mf_context *context, mf_fitting *f, int64_t count, const double *places,
                         const mf_array *offsets, const double *weights) {
  mf_options options = f->options;
  mf_options_set_weights(&options, count, weights);
  mf_geometry *g = mf_step(context, 0.2, 0.3)
                       ? mf_geometry_of(context, &options, NULL,
                                        (mf_positions){f->dimension, count, .points = places})
                       : NULL;
  mf_field *field = g && mf_step(context, 0.3, 0.8) ? mf_field_of(context, g, 1, offsets) : NULL;
  mf_geometry_destroy(g);
  if (field) {
    f->report.degree = mf_field_degree(field, 0),
    f->report.neighbors = mf_field_neighbors(field, 0);
    f->report.filters_outliers = mf_field_filters_outliers(field, 0);
    for (int a = 0; a < f->dimension; ++a)
      f->report.splines[a] = mf_field_splines(field, 0, a);
  }
  return field;
}

bool mf_evaluate_offsets(mf_context *context, const mf_field *field, int64_t count,
                         const double *places, mf_output output) {
  mf_context inner;
  return mf_nest(context, 0.8, 0.8, &inner) &&
         mf_adopt(context, &inner, mf_field_evaluate(&inner, field, count, places, &output));
}

bool mf_add_fit_node(mf_context *context, const mf_fitting *f, mf_vector x, mf_vector normal,
                     double standard_error, mf_mesh *mesh) {
  return MF_PUSH(context, mesh->points, mf_plus(f->centre, mf_combine(f->axes, x))) &&
         MF_PUSH(context, mesh->normals, mf_unit(mf_combine(f->axes, normal))) &&
         MF_PUSH(context, mesh->levels, standard_error);
}

void mf_add_quads(mf_context *context, int64_t first, int64_t width, int64_t rows,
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

/* True if the points around one form a thin line or sheet that the fit passes by. Noise and
 * outliers do not. */
static bool is_missed(const mf_fitting *f, mf_finder *finder, int32_t site) {
  enum { AROUND = 16 };
  const double thin = 0.15; /* the variance across over that along */
  const mf_cloud *cloud = finder->cloud;
  const int wanted = AROUND * f->dimension;
  mf_moments moments = {0};
  double variances[3], errors[2 * AROUND];
  mf_find_around(finder, mf_site(cloud, site), wanted);
  for (int i = 0; i < finder->hits.count; ++i) {
    const int32_t other = finder->hits.index[i];
    mf_moments_add(&moments, 1, mf_minus(mf_site(cloud, other), mf_site(cloud, site)));
    errors[i] = f->errors[cloud->tree.source[other]] / cloud->size;
  }
  const mf_vector normal = mf_moments_normal(&moments, variances);
  const double across = variances[2 - f->dimension], along = variances[3 - f->dimension];
  return across < thin * along && along > thin * variances[2] && finder->hits.count == wanted &&
         mf_quantile(errors, wanted, 0.5) * (f->dimension == 2 ? fabs(normal.z) : 1) >
             2 * sqrt(across) + 0.1 * sqrt(along);
}

/* True if a node of a curve is far from the points, for how close those are to each other. */
static bool strays(const mf_fitting *f, mf_finder *finder, mf_vector node) {
  enum { AROUND = 16 };
  const mf_vector x = mf_cloud_from_world(finder->cloud, mf_into_frame(f, node));
  const mf_vector nearest =
      mf_site(finder->cloud, finder->hits.index[mf_find_around(finder, x, 1)]);
  mf_find_around(finder, nearest, AROUND);
  return mf_distance(x, nearest) > 2 * sqrt(finder->farthest2);
}

/* Of the points that are missed, or of a curve's nodes that stray. */
static double missed_share(mf_context *context, mf_fitting *f) {
  enum { TRIED = 1000, MOST_AROUND = 32 };
  mf_cloud cloud = {0};
  for (int64_t i = 0; i < f->count; ++i)
    f->points[i].x = isnan(f->errors[i]) ? NAN : f->points[i].x;
  mf_finder *finder = mf_cloud_create(context, f->count, f->points, NULL, &cloud)
                          ? mf_finder_create(context, &f->arena, &cloud, MOST_AROUND)
                          : NULL;
  double missed = 0, tried = 1e-9;
  for (int32_t site = 0; finder && !mf_failed(context) && site < cloud.tree.count;
       site += 1 + cloud.tree.count / TRIED)
    missed += is_missed(f, finder, site), tried += 1;
  double strayed = 0;
  for (int64_t i = 0;
       finder && f->dimension == 1 && i < f->fit->points.count && !mf_failed(context); ++i)
    strayed += strays(f, finder, f->fit->points.items[i]) / (double)f->fit->points.count;
  mf_cloud_free(&cloud);
  return fmax(strayed, missed / tried);
}

static void judge(mf_context *context, mf_fitting *f) {
  /* Shares of the points, and of their extent. */
  const double few = 0.01, near = 0.08;
  double squares = 0, lo = INFINITY, hi = -INFINITY;
  for (int64_t i = 0; i < f->count; ++i)
    if (!isnan(f->errors[i])) {
      squares += f->errors[i] * f->errors[i], ++f->report.used;
      f->report.largest_error = mf_greater(f->report.largest_error, f->errors[i]);
      lo = mf_lesser(lo, f->points[i].x), hi = mf_greater(hi, f->points[i].x);
    }
  f->report.rms_error = sqrt(squares / fmax(1, (double)f->report.used));
  if ((f->report.rms_error > near * (hi - lo) && !f->report.filters_outliers) ||
      (f->report.used > 0 && missed_share(context, f) > few))
    mf_warn(context,
            "The fit does not follow the points everywhere. If they %s, fit a part at a time.",
            f->dimension == 1 ? "cross, branch or form several curves" : "fold over their plane");
}

mf_status mf_end_fit(mf_context *context, mf_fitting *f, mf_mesh **fit, mf_mesh **band) {
  if (!mf_failed(context)) {
    judge(context, f);
    f->fit->report = mf_duplicate(context, &f->report, 1, sizeof f->report);
  }
  mf_arena_free(f->arena);
  mf_mesh_finish(context, f->fit, fit);
  if (mf_mesh_finish(context, f->band, band) != MF_OK)
    mf_mesh_destroy(*fit), *fit = NULL;
  return mf_end(context);
}

const mf_fit_report *mf_fit_report_of(const mf_mesh *fit) { return fit->report; }
