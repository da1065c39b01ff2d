/* A spline of the points' heights over their plane. */
#include "fits/fitting.h"

#include "surface/cloud/cloud.h"

static void drop_unused(mf_context *context, mf_mesh *mesh) {
  unsigned char *all = mf_failed(context) ? NULL : mf_allocate(context, mesh->points.count, 1);
  if (all)
    mf_mesh_keep_points(context, mesh, memset(all, 1, (size_t)mesh->points.count));
  free(all);
}

enum { FEWEST_AROUND = 32, MOST_AROUND = 2048 };

/* By its nearest points, or by more if those lie on one scan line. */
static bool is_surrounded(mf_finder *finder, mf_vector x) {
  const double thin = 0.02; /* the variance across a line over that along it */
  for (int wanted = FEWEST_AROUND;; wanted *= 4) {
    mf_find_around(finder, x, wanted);
    if (mf_is_surrounded(finder, x, (mf_vector){0, 0, 1}))
      return true;
    mf_moments moments = {0};
    double variances[3];
    for (int i = 0; i < finder->hits.count; ++i)
      mf_moments_add(&moments, 1, mf_minus(mf_site(finder->cloud, finder->hits.index[i]), x));
    mf_moments_normal(&moments, variances);
    if (wanted == MOST_AROUND || variances[1] > thin * variances[2])
      return false;
  }
}

/* The footprint reaches a little beyond the points, and a patch ends with them. */
static void keep_surrounded(mf_context *context, mf_fitting *f, int64_t count, const double *places,
                            unsigned char *valid) {

  mf_cloud cloud = {0};
  mf_vector *flat = mf_arena_take(context, &f->arena, f->count, sizeof *flat);
  for (int64_t i = 0; flat && i < f->count; ++i)
    flat[i] = (mf_vector){f->points[i].x, f->points[i].y, 0};
  mf_finder *finder = flat && mf_cloud_create(context, f->count, flat, NULL, &cloud)
                          ? mf_finder_create(context, &f->arena, &cloud, MOST_AROUND)
                          : NULL;
  for (int64_t i = 0; finder && i < count && !mf_failed(context); ++i) {
    const mf_vector x =
        mf_cloud_from_world(&cloud, (mf_vector){places[2 * i], places[2 * i + 1], 0});
    valid[i] = valid[i] && is_surrounded(finder, x);
  }
  mf_cloud_free(&cloud);
}

/* On a grid over the points' box. */
static void make_meshes(mf_context *context, mf_fitting *f, const mf_field *field,
                        const mf_box *box) {
  int64_t nodes[2];
  for (int a = 0; a < 2; ++a)
    nodes[a] = (int64_t)fmax(128, fmin(3 * f->report.splines[a], 1024));
  const int64_t count = nodes[0] * nodes[1];
  double *places = mf_arena_take(context, &f->arena, count, sizeof(double[7]));
  if (!places)
    return;
  const mf_output at = {places + 2 * count, places + 3 * count, NULL,
                        (unsigned char *)(places + 6 * count), places + 5 * count};
  for (int64_t i = 0; i < count; ++i)
    for (int a = 0; a < 2; ++a) {
      const int64_t node = a ? i / nodes[0] : i % nodes[0];
      places[2 * i + a] = box->lo[a] + mf_box_side(box, a) * (double)node / (double)(nodes[a] - 1);
    }
  if (mf_evaluate_offsets(context, field, count, places, at))
    keep_surrounded(context, f, count, places, at.valid);
  for (int sheet = 0; sheet < 3; ++sheet) {
    mf_mesh *mesh = sheet ? f->band : f->fit;
    const double errors = (double[]){0, -MF_BAND, MF_BAND}[sheet];
    for (int64_t i = 0; i < count && !mf_failed(context); ++i)
      mf_add_fit_node(context, f,
                      (mf_vector){places[2 * i], places[2 * i + 1],
                                  at.values[i] + errors * at.standard_errors[i]},
                      (mf_vector){-at.gradients[2 * i], -at.gradients[2 * i + 1], 1},
                      at.standard_errors[i], mesh);
    mf_add_quads(context, sheet == 2 ? count : 0, nodes[0], nodes[1], at.valid, mesh);
  }
  drop_unused(context, f->fit), drop_unused(context, f->band);
}

static void fit_heights(mf_context *context, mf_fitting *f) {
  double *places = mf_arena_take(context, &f->arena, f->count, sizeof(double[4]));
  if (!places)
    return;
  double *heights = places + 2 * f->count, *weights = heights + f->count;
  mf_box box = mf_box_empty();
  for (int64_t i = 0; i < f->count; ++i) {
    const mf_vector x = f->points[i];
    places[2 * i] = x.x, places[2 * i + 1] = x.y, heights[i] = x.z;
    weights[i] = f->options.weights && i < f->options.weight_count ? f->options.weights[i] : 1;
    if (!isnan(x.x))
      mf_box_add(&box, MF_TRIPLE(x));
  }
  mf_field *field =
      mf_fit_offsets(context, f, f->count, places, &(mf_array){"the heights", 1, heights},
                     f->options.weights ? weights : NULL);
  for (int64_t i = 0; i < 2 * f->count; ++i)
    places[i] = isnan(places[i]) ? 0 : places[i];
  if (field &&
      mf_evaluate_offsets(context, field, f->count, places, (mf_output){.values = f->errors})) {
    for (int64_t i = 0; i < f->count; ++i)
      f->errors[i] = fabs(f->errors[i] - heights[i]);
    make_meshes(context, f, field, &box);
  }
  mf_field_destroy(field);
}

mf_status mf_fit_patch(mf_context *context, const mf_options *options, int64_t count,
                       const double *points, mf_mesh **patch, mf_mesh **band) {
  mf_fitting f;
  if (!MF_BEGIN_MAKING(context, patch) || !MF_BEGIN_MAKING(context, band))
    return mf_end(context);
  if (mf_begin_fit(context, options, 2, count, points, &f))
    fit_heights(context, &f);
  return mf_end_fit(context, &f, patch, band);
}
