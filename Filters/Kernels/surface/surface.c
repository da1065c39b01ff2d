#include "surface/surface.h"

#include "base/options.h"

struct mf_surface_options {
  mf_surface_method method;
  double sparsity, minimum_support;
  mf_domain_kind domain;
  int detail, remove_outliers;
};

/* The standard deviations of normals, in radians. Estimated ones only repeat what the positions
 * say. */
static const double GIVEN_TILT = 0.1, ESTIMATED_TILT = 0.4;

#define DEFAULTS(domain)                                                                           \
  { MF_SURFACE_ADAPTIVE_RBF, 2e-6, 0, domain, true, true }
static const mf_surface_options defaults = DEFAULTS(MF_DOMAIN_AUTOMATIC);
const mf_surface_options mf_options_for_sheet = DEFAULTS(MF_DOMAIN_SURFACE);

MF_DEFINE_OPTIONS(mf_surface_options, defaults)
MF_DEFINE_SETTER(mf_surface_options, mf_surface_method, method)
MF_DEFINE_SETTER(mf_surface_options, double, sparsity)
MF_DEFINE_SETTER(mf_surface_options, double, minimum_support)
MF_DEFINE_SETTER(mf_surface_options, int, detail)
MF_DEFINE_SETTER(mf_surface_options, mf_domain_kind, domain)
MF_DEFINE_SETTER(mf_surface_options, int, remove_outliers)

void mf_surface_destroy(mf_surface *surface) {
  if (!surface)
    return;
  mf_adaptive_free(&surface->adaptive);
  mf_scan_free(&surface->scan);
  mf_particles_free(&surface->particles);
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
  s->confidences = mf_allocate_zeroed(context, s->scan.cloud.tree.count, sizeof(double));
  for (int64_t i = 0; s->confidences && i < count; ++i)
    if (s->scan.cloud.site[i] >= 0)
      s->confidences[s->scan.cloud.site[i]] =
          fmax(s->confidences[s->scan.cloud.site[i]], confidences ? confidences[i] : 1);
  return s->confidences != NULL;
}

static void report(mf_context *context, const mf_scan_input *in, const mf_scan *scan) {
  if (scan->is_volume && in->kind == MF_DOMAIN_AUTOMATIC)
    mf_warn(context, "The points fill a volume, so this is its free surface. If they are a scan, "
                     "set the domain to Surface.");
  if (scan->outliers > 0)
    mf_warn(context, "%lld points lie far from the surface, and are left out as outliers.%s",
            (long long)scan->outliers,
            scan->outliers > in->count / 8 ? " So many may be a sparse part of it, or vegetation: "
                                             "to keep them, turn off the removal of outliers."
                                           : "");
  if (scan->missing == scan->cloud.tree.count)
    mf_warn(context, "The points have no normals, so these are estimated.");
  else if (scan->missing + scan->turned > 0)
    mf_warn(context,
            "The normals are repaired: %lld were missing or zero, and %lld pointed the wrong way.",
            (long long)scan->missing, (long long)scan->turned);
}

static bool fit_function(mf_context *context, const mf_surface_options *o, mf_surface *s) {
  mf_cloud *cloud = &s->scan.cloud;
  if (s->scan.is_volume) {
    s->function = mf_particles_implicit(&s->particles);
    return mf_step(context, 0.4, 1) && mf_particles_create(context, cloud, &s->particles);
  }
  s->mls = mf_mls_of(cloud, 0, o->method != MF_SURFACE_MLS);
  if (o->method != MF_SURFACE_ADAPTIVE_RBF) {
    s->function = o->method == MF_SURFACE_MLS ? mf_mls_implicit(&s->mls) : mf_local_rbf_surface(s);
    return true;
  }
  s->adaptive =
      (mf_adaptive){.cloud = cloud,
                    .confidences = s->confidences,
                    .beyond = &s->mls,
                    .sparsity = o->sparsity,
                    .minimum_support = o->minimum_support,
                    .tilt = 2 * s->scan.missing < cloud->tree.count ? GIVEN_TILT : ESTIMATED_TILT};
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
  const mf_scan_input in = {
      count,       (const mf_vector *)points, (const mf_vector *)normals,
      confidences, options->domain,           .keeps_outliers = !options->remove_outliers};
  const bool fitted = s && mf_step(context, 0, 0.4) && mf_read_scan(context, &in, &s->scan) &&
                      take_confidences(context, s, count, confidences) &&
                      fit_function(context, options, s);
  if (fitted)
    report(context, &in, &s->scan);
  else
    mf_surface_destroy(s);
  *surface = fitted ? s : NULL;
  return mf_end(context);
}

double mf_surface_noise(const mf_surface *surface) {
  const mf_cloud *cloud = &surface->scan.cloud;
  return surface->scan.is_volume ? 0 : cloud->noise * cloud->spacing * cloud->size;
}

const char *mf_surface_domain_name(const mf_surface *surface) {
  return mf_scan_name(&surface->scan);
}
int64_t mf_surface_outlier_count(const mf_surface *surface) { return surface->scan.outliers; }
const unsigned char *mf_surface_outliers(const mf_surface *surface) {
  return surface->scan.is_outlier;
}

int64_t mf_surface_center_count(const mf_surface *surface) {
  return surface->adaptive.centres.count;
}

void mf_surface_centers(const mf_surface *surface, double *points, double *radii) {
  const mf_cloud *cloud = &surface->scan.cloud;
  for (int64_t i = 0; i < surface->adaptive.centres.count; ++i) {
    const mf_centre *c = &surface->adaptive.centres.items[i];
    ((mf_vector *)points)[i] = mf_cloud_to_world(cloud, mf_centre_point(c));
    radii[i] = cloud->size * mf_support_of(c);
  }
}

int mf_surface_resolution(const mf_surface *surface) {
  const mf_box *box = &surface->scan.cloud.tree.nodes[0].box;
  if (surface->scan.is_volume)
    return (int)fmax(64, fmin(5 * mf_box_longest_side(box) / surface->particles.radius, 1024));
  /* A small cloud can afford finer cells, which its thin parts need. */
  const double spacings = mf_box_longest_side(box) / surface->scan.cloud.spacing;
  return (int)fmax(fmax(64, fmin(4 * spacings, 256)), fmin(spacings, 1024));
}
