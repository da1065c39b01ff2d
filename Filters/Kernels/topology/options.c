#include "topology/options.h"

#include "base/options.h"
#include "surface/implicit/scalar.h"

static const mf_topology_options defaults = {
    .smooth = 1, .separatrix_limit = 5000, .threshold = -1};

MF_DEFINE_OPTIONS(mf_topology_options, defaults)
MF_DEFINE_SETTER(mf_topology_options, int, array)
MF_DEFINE_SETTER(mf_topology_options, int, component)
MF_DEFINE_SETTER(mf_topology_options, int, resolution)
MF_DEFINE_SETTER(mf_topology_options, int, extrapolate)
MF_DEFINE_SETTER(mf_topology_options, int, smooth)
MF_DEFINE_SETTER(mf_topology_options, double, threshold)
MF_DEFINE_SETTER(mf_topology_options, mf_value_scale, value_scale)

void mf_topology_options_set_types(mf_topology_options *options, unsigned types) {
  if (options)
    options->hidden_types = ~types;
}

void mf_topology_options_set_boundary(mf_topology_options *options, int boundary) {
  if (options)
    options->hides_boundary = !boundary;
}

void mf_topology_options_set_separatrix_limit(mf_topology_options *options, int limit) {
  if (options)
    options->separatrix_limit = limit;
}

const mf_topology_options *mf_topology_options_check(mf_context *context,
                                                     const mf_topology_options *options,
                                                     const mf_field *field) {
  const mf_topology_options *o = options ? options : &defaults;
  const bool possible =
      (!field || (mf_check_not_distributed(context, field) &&
                  mf_field_check(context, field, o->array, o->component) &&
                  mf_require(context, field->arrays[o->array].transform.kind == MF_VALUE_NUMBER,
                             MF_INVALID_ARGUMENT,
                             "Angles and categories have no order, and so no critical points. "
                             "Choose another array, or treat '%s' as numbers.",
                             field->arrays[o->array].name))) &&
      mf_require(context, (unsigned)o->value_scale <= MF_SCALE_LOGARITHMIC, MF_INVALID_ARGUMENT,
                 "There is no value scale number %d.", (int)o->value_scale) &&
      mf_require(context, o->resolution >= 0, MF_INVALID_ARGUMENT,
                 "The resolution is %d. Use 1 or more, or 0 for automatic.", o->resolution) &&
      mf_require(context, o->separatrix_limit >= 0, MF_INVALID_ARGUMENT,
                 "The separatrix limit is %d. Use 0 or more.", o->separatrix_limit) &&
      mf_require(context, o->threshold <= 1, MF_INVALID_ARGUMENT,
                 "The persistence threshold is %g. It is a share of the range: use 0 to 1, or -1 "
                 "for automatic.",
                 o->threshold);
  return possible ? o : NULL;
}
