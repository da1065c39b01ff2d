#include "meshless/contour.h"

#include "base/options.h"
#include "contour/contouring.h"
#include "surface/meshing/polygoniser.h"

struct mf_contour_options {
  int array, component, resolution, extrapolate;
  double tolerance;
};

static const mf_contour_options defaults = {.tolerance = 1e-4};

MF_DEFINE_OPTIONS(mf_contour_options, defaults)
MF_DEFINE_SETTER(mf_contour_options, int, array)
MF_DEFINE_SETTER(mf_contour_options, int, component)
MF_DEFINE_SETTER(mf_contour_options, int, resolution)
MF_DEFINE_SETTER(mf_contour_options, double, tolerance)
MF_DEFINE_SETTER(mf_contour_options, int, extrapolate)

/* As shares of the range. A level is lowered by more than the rounding at samples that equal it, so
 * that these all count as above it. */
static const double LOWERED = 2e-9, ROOT_TOLERANCE = 1e-9;

static bool check(mf_context *context, const mf_field *field, const mf_domain *domain,
                  const mf_contour_options *o, int level_count, const double *levels) {
  const mf_status invalid = MF_INVALID_ARGUMENT;
  if (!mf_require(context, field && domain && level_count >= 0 && (levels || !level_count), invalid,
                  "A contour needs a field, a domain and levels.") ||
      !mf_field_check(context, field, o->array, o->component))
    return false;
  for (int i = 0; i < level_count; ++i)
    if (!isfinite(levels[i]))
      return mf_fail(context, invalid, "Iso-value %d is %g. Use finite numbers.", i + 1, levels[i]);
  const mf_share *share = field->arrays[o->array].geometry->share;
  if (share && (domain->form != MF_IN_VOLUME || share->resolution == 0))
    return mf_fail(
        context, invalid,
        "Ranks contour a field together only in a volume, and if they have named no regions.");
  if (domain->form == MF_ON_CLOUD && domain->cloud.tree.count == 0)
    return mf_fail(context, invalid, "This domain needs all the samples in one process.");
  const int most = domain->form == MF_IN_VOLUME ? MF_MAX_RESOLUTION : 16384;
  return mf_require(context, o->resolution >= 0 && o->resolution <= most, invalid,
                    "The resolution is %d. Use 1 to %d, or 0 for automatic.", o->resolution,
                    most) &&
         mf_require(context, o->tolerance >= 1e-9, invalid,
                    "The tolerance is %g. Use at least 1e-9.", o->tolerance);
}

static void run(mf_context *context, mf_contouring *c) {
  const mf_channel *channel = mf_scalar_channel(&c->scalar);
  if (channel->scale == 0 || c->level_count == 0)
    return;
  atomic_llong jumps = 0;
  c->function = mf_scalar_implicit(&c->scalar);
  c->levels = mf_allocate(context, c->level_count, sizeof *c->levels);
  for (int i = 0; c->levels && i < c->level_count; ++i)
    c->levels[i] =
        (mf_level){&c->function, (c->given[i] - channel->offset) / channel->scale - LOWERED,
                   ROOT_TOLERANCE, &jumps};
  const mf_domain_form form = c->domain->form;
  if (c->levels)
    (c->follows_cells       ? mf_contour_elements
     : form == MF_IN_VOLUME ? mf_contour_volume
     : form == MF_ON_CLOUD  ? mf_contour_cloud
                            : mf_contour_triangles)(context, c);
  free(c->levels);
  /* A field on cells jumps at their cracks, and midway between their walls. */
  if (jumps > 0 && !c->scalar.field->arrays[c->scalar.array].geometry->method->follows_cells)
    mf_warn(
        context,
        "%lld vertices lie where the field jumps over the level, or where rounding hides it. %s",
        (long long)jumps,
        c->scalar.field->parts[0].geometry->method->fit ? "Move the data nearer to the origin."
                                                        : "Blended RBF has no jumps.");
}

mf_status mf_contour(mf_context *context, const mf_field *field, const mf_domain *domain,
                     const mf_contour_options *options, int level_count, const double *levels,
                     mf_mesh **mesh) {
  const mf_contour_options *o = options ? options : &defaults;
  if (!MF_BEGIN_MAKING(context, mesh) || !check(context, field, domain, o, level_count, levels))
    return mf_end(context);
  mf_contouring c = {.domain = domain,
                     .scalar = {field, o->array, o->component, MF_IMPLICIT_BATCH},
                     .resolution = o->resolution ? o->resolution : domain->resolution,
                     .tolerance = o->tolerance * domain->diagonal,
                     .extrapolate = o->extrapolate,
                     .follows_cells = domain->elements && !o->resolution && !o->extrapolate,
                     .level_count = level_count,
                     .given = levels,
                     .mesh = mf_mesh_create(context, domain->form == MF_IN_VOLUME ? 2 : 1)};
  if (c.mesh)
    run(context, &c);
  return mf_mesh_finish(context, c.mesh, mesh);
}
