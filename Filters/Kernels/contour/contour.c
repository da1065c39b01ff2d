#include "meshless/contour.h"

#include "base/options.h"
#include "contour/contouring.h"
#include "field/geometry/ranks.h"
#include "surface/meshing/polygoniser.h"

#include <float.h>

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
  if (mf_is_label(&field->arrays[o->array].transform))
    return mf_fail(
        context, invalid,
        "'%s' holds labels, which have no smooth borders. Resample it, and apply Threshold.",
        field->arrays[o->array].name);
  const mf_distribution *distribution = field->arrays[o->array].geometry->distribution;
  if (distribution && (domain->form != MF_IN_VOLUME || distribution->resolution == 0))
    return mf_fail(
        context, invalid,
        "Ranks contour a field together only in a volume, and if they have named no regions.");
  if (domain->form == MF_ON_CLOUD && !domain->surface)
    return mf_fail(context, invalid, "This domain needs all the samples in one process.");
  const int most = domain->form == MF_IN_VOLUME ? MF_MAX_RESOLUTION : 16384;
  return mf_require(context, o->resolution >= 0 && o->resolution <= most, invalid,
                    "The resolution is %d. Use 1 to %d, or 0 for automatic.", o->resolution,
                    most) &&
         mf_require(context, o->tolerance >= 1e-9, invalid,
                    "The tolerance is %g. Use at least 1e-9.", o->tolerance);
}

/* In the function's units. */
static double level_of(const mf_contouring *c, double given) {
  const mf_scalar *s = &c->scalar;
  const mf_transform *t = &s->field->arrays[s->array].transform;
  const mf_scalar_units units = mf_units_of(s);
  const double level = t->kind == MF_VALUE_ANGLE      ? 0
                       : t->kind == MF_VALUE_CATEGORY ? 0.5
                       : t->is_logarithmic            ? log(fmax(given, DBL_TRUE_MIN))
                                                      : given;
  return (level - units.offset) / units.scale - LOWERED;
}

static void run(mf_context *context, mf_contouring *c) {
  if (mf_units_of(&c->scalar).scale == 0 || c->level_count == 0)
    return;
  atomic_llong jumps = 0;
  c->function = mf_scalar_implicit(&c->scalar);
  c->levels = mf_allocate(context, c->level_count, sizeof *c->levels);
  for (int i = 0; c->levels && i < c->level_count; ++i)
    c->levels[i] = (mf_level){&c->function, level_of(c, c->given[i]), ROOT_TOLERANCE, &jumps};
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

/* An angle's contour is where the sine of the difference is 0, and the cosine positive. A class's
 * is where its indicator is a half. So each level has a function of its own. */
static void add_level_alone(mf_context *context, mf_contouring c, const double *given) {
  const mf_transform *t = &c.scalar.field->arrays[c.scalar.array].transform;
  mf_mesh *whole = c.mesh;
  while (c.scalar.component < t->class_count && t->classes[c.scalar.component] != *given)
    ++c.scalar.component;
  if (t->kind == MF_VALUE_CATEGORY && c.scalar.component == t->class_count)
    return;
  c.scalar.angle = *given, c.given = given, c.level_count = 1;
  c.mesh = mf_mesh_create(context, whole->dimension);
  if (!c.mesh)
    return;
  const mf_span span = context->span;
  run(context, &c);
  mf_enter_span(context, span, 1, 1);
  const int64_t count = c.mesh->points.count;
  double *cosines = t->kind == MF_VALUE_ANGLE ? mf_allocate(context, count, sizeof *cosines) : NULL;
  c.scalar.angle -= 90, c.function = mf_scalar_implicit(&c.scalar);
  if (!mf_failed(context) &&
      (!cosines ||
       mf_implicit_evaluate(context, &c.function, count, c.mesh->points.items, cosines, NULL)))
    mf_mesh_append(context, whole, c.mesh, cosines);
  free(cosines);
  mf_mesh_destroy(c.mesh);
}

mf_status mf_contour(mf_context *context, const mf_field *field, const mf_domain *domain,
                     const mf_contour_options *options, int level_count, const double *levels,
                     mf_mesh **mesh) {
  const mf_contour_options *o = options ? options : &defaults;
  if (!MF_BEGIN_MAKING(context, mesh) || !check(context, field, domain, o, level_count, levels))
    return mf_end(context);
  mf_contouring c = {
      .domain = domain,
      .scalar = {field, o->array, o->component, MF_IMPLICIT_BATCH, .keeps_logarithm = true},
      .resolution = o->resolution ? o->resolution : domain->resolution,
      .tolerance = o->tolerance * domain->diagonal,
      .extrapolate = o->extrapolate,
      .follows_cells = domain->elements && !o->resolution && !o->extrapolate,
      .level_count = level_count,
      .given = levels,
      .mesh = mf_mesh_create(context, domain->form == MF_IN_VOLUME ? 2 : 1)};
  const bool is_number = field->arrays[o->array].transform.kind == MF_VALUE_NUMBER;
  if (c.mesh && is_number)
    run(context, &c);
  for (int i = 0; c.mesh && !is_number && i < level_count && !mf_failed(context); ++i) {
    mf_enter_span(context, (mf_span){0, 1}, (double)i / level_count, (i + 1.0) / level_count);
    add_level_alone(context, c, &levels[i]);
  }
  return mf_mesh_finish(context, c.mesh, mesh);
}
