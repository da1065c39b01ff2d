#include "surface/surface.h"

#include "base/options.h"
#include "surface/normals.h"

struct mf_surface_options {
  mf_surface_method method;
  double sparsity, minimum_support;
  int detail;
};

static const mf_surface_options defaults = {MF_SURFACE_ADAPTIVE_RBF, 2e-6, 0, true};

MF_DEFINE_OPTIONS(mf_surface_options, defaults)
MF_DEFINE_SETTER(mf_surface_options, mf_surface_method, method)
MF_DEFINE_SETTER(mf_surface_options, double, sparsity)
MF_DEFINE_SETTER(mf_surface_options, double, minimum_support)
MF_DEFINE_SETTER(mf_surface_options, int, detail)

void mf_surface_destroy(mf_surface *surface) {
  if (!surface)
    return;
  mf_adaptive_free(&surface->adaptive);
  mf_cloud_free(&surface->cloud);
  free(surface->confidences);
  free(surface);
}

static bool check(mf_context *context, const mf_surface_options *o, int64_t count,
                  const double *confidences) {
  for (int64_t i = 0; confidences && i < count; ++i)
    if (confidences[i] < 0 || confidences[i] > 1)
      return mf_fail(context, MF_INVALID_DATA,
                     "Point %lld has a confidence of %g. Scale the confidences to run from 0 to 1.",
                     (long long)i, confidences[i]);
  return mf_require(context, (unsigned)o->method <= MF_SURFACE_LOCAL_RBF, MF_INVALID_ARGUMENT,
                    "There is no method number %d.", (int)o->method) &&
         mf_require(context, o->sparsity >= 0 && o->sparsity <= 1, MF_INVALID_ARGUMENT,
                    "The sparsity is %g. Use 0 to 1; 2e-6 is usual.", o->sparsity) &&
         mf_require(context, o->minimum_support >= 0 && o->minimum_support <= 1,
                    MF_INVALID_ARGUMENT,
                    "The minimum support is %g. Use a share of the diagonal, or 0 for automatic.",
                    o->minimum_support);
}

/* Coincident samples are as sure as the surest. */
static bool take_confidences(mf_context *context, mf_surface *s, int64_t count,
                             const double *confidences) {
  s->confidences = mf_allocate_zeroed(context, s->cloud.tree.count, sizeof(double));
  for (int64_t i = 0; s->confidences && i < count; ++i)
    if (s->cloud.site[i] >= 0)
      s->confidences[s->cloud.site[i]] =
          fmax(s->confidences[s->cloud.site[i]], confidences ? confidences[i] : 1);
  return s->confidences != NULL;
}

/* A point far from all others stands for no surface, but would stretch the box, which sets the
 * cells and the supports. If there are any, the cloud is made again without them. */
static bool drop_strays(mf_context *context, mf_cloud *cloud, int64_t count, const double *points) {
  double *kept = mf_allocate(context, count, sizeof *kept);
  int64_t strays = 0;
  for (int64_t i = 0; kept && i < count; ++i) {
    const int32_t site = cloud->site[i];
    kept[i] = site >= 0 && sqrt(cloud->areas[site]) < 4 * mf_trusted_spacing(cloud, site);
    strays += site >= 0 && kept[i] == 0;
  }
  if (strays > 0 && cloud->tree.count - strays > MF_LINKS) {
    mf_warn(context, "%lld points lie far from all others, and are left out.", (long long)strays);
    mf_cloud_free(cloud);
    if (mf_cloud_create(context, count, (const mf_vector *)points, kept, cloud))
      mf_cloud_link(context, cloud);
  }
  free(kept);
  return !mf_failed(context);
}

static bool fit_function(mf_context *context, const mf_surface_options *o, mf_surface *s) {
  s->mls = mf_mls_of(&s->cloud, 0, o->method != MF_SURFACE_MLS);
  if (o->method != MF_SURFACE_ADAPTIVE_RBF) {
    s->function = o->method == MF_SURFACE_MLS ? mf_mls_implicit(&s->mls) : mf_local_rbf_surface(s);
    return true;
  }
  s->adaptive = (mf_adaptive){.cloud = &s->cloud,
                              .confidences = s->confidences,
                              .beyond = &s->mls,
                              .sparsity = o->sparsity,
                              .minimum_support = o->minimum_support};
  s->function = mf_adaptive_implicit(&s->adaptive);
  return mf_step(context, 0.4, 0.85) && mf_choose_centres(context, &s->adaptive) &&
         mf_step(context, 0.85, 1) && (!o->detail || mf_fit_detail(context, &s->adaptive));
}

mf_status mf_surface_fit(mf_context *context, const mf_surface_options *options, int64_t count,
                         const double *points, const double *normals, const double *confidences,
                         mf_surface **surface) {
  if (!MF_BEGIN_MAKING(context, surface))
    return mf_end(context);
  options = options ? options : &defaults;
  mf_surface *s = check(context, options, count, confidences)
                      ? mf_allocate_zeroed(context, 1, sizeof *s)
                      : NULL;
  const bool fitted =
      s && mf_step(context, 0, 0.05) &&
      mf_cloud_create(context, count, (const mf_vector *)points, confidences, &s->cloud) &&
      mf_step(context, 0.05, 0.2) && mf_cloud_link(context, &s->cloud) &&
      mf_step(context, 0.2, 0.2) && drop_strays(context, &s->cloud, count, points) &&
      mf_step(context, 0.2, 0.4) &&
      mf_cloud_take_normals(context, &s->cloud, count, (const mf_vector *)normals) &&
      take_confidences(context, s, count, confidences) && fit_function(context, options, s);
  if (!fitted)
    mf_surface_destroy(s);
  *surface = fitted ? s : NULL;
  return mf_end(context);
}

double mf_surface_noise(const mf_surface *s) {
  return s->cloud.noise * s->cloud.spacing * s->cloud.size;
}
int64_t mf_surface_center_count(const mf_surface *surface) {
  return surface->adaptive.centres.count;
}

int mf_surface_resolution(const mf_surface *surface) {
  const mf_box *box = &surface->cloud.tree.nodes[0].box;
  /* A small cloud can afford finer cells, which its thin parts need. */
  const double spacings = mf_box_longest_side(box) / surface->cloud.spacing;
  return (int)fmax(fmax(64, fmin(4 * spacings, 256)), fmin(spacings, 1024));
}
