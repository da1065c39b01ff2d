#include "field/values/transform.h"

#include "field/geometry/method.h"
#include "field/geometry/ranks.h"

/* The indicators of all samples take at most so many numbers. */
static const double MOST_INDICATORS = 1 << 25;

static void find_range(mf_context *context, mf_sampled s, double range[2]) {
  const int n = s.array->components;
  double lo = INFINITY, hi = -INFINITY;
  for (int64_t i = 0; i < s.whole->given.count; ++i)
    for (int c = 0; c < n && mf_is_used(s, i); ++c)
      lo = mf_lesser(lo, s.array->values[i * n + c]),
      hi = mf_greater(hi, s.array->values[i * n + c]);
  range[0] = mf_team_min(context, mf_team_of(s.whole), lo);
  range[1] = mf_team_max(context, mf_team_of(s.whole), hi);
}

/* The place of a value among ascending ones, or where it belongs. */
static int place_of(const double *sorted, int count, double value) {
  int place = 0;
  while (place < count && sorted[place] < value)
    ++place;
  return place;
}

/* Up to one more than MF_MOST_CLASSES of this rank's distinct values, ascending. */
static int list_own_classes(mf_sampled s, double *own) {
  int count = 0;
  for (int64_t i = 0; i < s.whole->given.count && count <= MF_MOST_CLASSES; ++i) {
    const double value = s.array->values[i];
    const int place = place_of(own, count, value);
    if (!mf_is_used(s, i) || (place < count && own[place] == value))
      continue;
    memmove(own + place + 1, own + place, sizeof *own * (size_t)(count++ - place));
    own[place] = value;
  }
  return count;
}

/* Values that hardly repeat are labels. So are those of cells, each of which fills its cell. */
static int find_classes(mf_context *context, mf_sampled s, double *classes) {
  const mf_geometry *g = s.geometry;
  double own[MF_MOST_CLASSES + 1];
  const int own_count = list_own_classes(s, own);
  int count = 0;
  for (int next = 0; !mf_failed(context); ++count) {
    const double least =
        mf_team_min(context, mf_team_of(g), next < own_count ? own[next] : INFINITY);
    if (least == INFINITY)
      break;
    if (count == MF_MOST_CLASSES)
      return 0;
    classes[count] = least, next += next < own_count && own[next] == least;
  }
  const bool fills_cells = g->method->follows_cells && g->elements->centres;
  const bool repeat =
      count == 1 || (2LL * count <= g->sites && count * (double)g->samples <= MOST_INDICATORS);
  return repeat && !fills_cells ? count : 0;
}

static bool check(mf_context *context, mf_sampled s, const mf_transform *t) {
  return mf_require(context, (unsigned)t->kind <= MF_VALUE_ANGLE, MF_INVALID_ARGUMENT,
                    "There is no kind of value number %d.", (int)t->kind) &&
         mf_require(context, !t->is_logarithmic || t->range[0] > 0, MF_INVALID_DATA,
                    "'%s' has values down to %g, which have no logarithm. Leave that array out, "
                    "or set the value scale to Automatic.",
                    s.array->name ? s.array->name : "The array", t->range[0]) &&
         mf_require(context,
                    !t->is_logarithmic || t->bounds != MF_BOUNDS_MANUAL || t->limits[1] > 0,
                    MF_INVALID_ARGUMENT, "A logarithmic scale needs an upper bound above 0.");
}

bool mf_complete_transform(mf_context *context, mf_sampled s, mf_transform *t) {
  const int components = s.array->components;
  find_range(context, s, t->range);
  t->class_count =
      t->kind == MF_VALUE_CATEGORY && components == 1 ? find_classes(context, s, t->classes) : 0;
  t->channel_count = t->kind == MF_VALUE_ANGLE ? 2 * components
                     : t->class_count          ? t->class_count
                                               : components;
  return !mf_failed(context) && check(context, s, t);
}

bool mf_choose_transform(mf_context *context, mf_sampled s, mf_value_kind kind, mf_transform *t) {
  const mf_options *o = &s.geometry->options;
  const bool is_number = kind == MF_VALUE_NUMBER;
  *t = (mf_transform){kind,
                      is_number && o->value_scale == MF_SCALE_LOGARITHMIC,
                      is_number && o->value_bounds != MF_BOUNDS_AUTOMATIC ? o->value_bounds
                                                                          : MF_BOUNDS_NONE,
                      {o->manual_bounds[0], o->manual_bounds[1]},
                      .error_factor = kind == MF_VALUE_ANGLE ? 180 / M_PI : 1};
  if (!mf_complete_transform(context, s, t))
    return false;
  if (t->bounds == MF_BOUNDS_MANUAL && (t->range[0] < t->limits[0] || t->range[1] > t->limits[1]))
    mf_warn(context,
            "'%s' runs from %g to %g, and is cut off at the manual bounds. Widen them to meet "
            "every sample.",
            s.array->name ? s.array->name : "The array", t->range[0], t->range[1]);
  if (!is_number || !s.geometry->method->adapts_values || o->kernel != MF_KERNEL_AUTOMATIC)
    return true;
  if (o->value_bounds == MF_BOUNDS_AUTOMATIC && t->range[0] >= 0)
    t->bounds = MF_BOUNDS_MANUAL, t->limits[0] = 0, t->limits[1] = INFINITY;
  if (o->value_scale == MF_SCALE_AUTOMATIC && t->range[0] > 0 &&
      (t->bounds != MF_BOUNDS_MANUAL || t->limits[1] > 0))
    t->is_logarithmic = mf_prefers_logarithm(context, s, t);
  return !mf_failed(context);
}

bool mf_transform_is_sane(const mf_transform *t) {
  return (t->kind == MF_VALUE_NUMBER || (!t->is_logarithmic && t->bounds == MF_BOUNDS_NONE)) &&
         (t->bounds != MF_BOUNDS_MANUAL || t->limits[0] < t->limits[1]) && t->error_factor >= 0;
}

mf_array mf_encode(mf_context *context, const mf_transform *t, const mf_array *array, int64_t count,
                   double **owned) {
  *owned = NULL;
  if (t->kind != MF_VALUE_ANGLE && !t->is_logarithmic && t->class_count == 0)
    return *array;
  double *to = *owned = mf_allocate(context, count * t->channel_count, sizeof *to);
  for (int64_t i = 0; to && i < count * array->components; ++i) {
    const double value = array->values[i];
    if (t->is_logarithmic) {
      to[i] = log(value);
    } else if (t->kind == MF_VALUE_ANGLE) {
      const double radians = fmod(value, 360) * (M_PI / 180);
      to[2 * i] = cos(radians), to[2 * i + 1] = sin(radians);
    }
    for (int k = 0; k < t->class_count; ++k)
      to[i * t->class_count + k] = !isfinite(value) ? NAN : value == t->classes[k] ? 1.0 : 0.0;
  }
  return (mf_array){array->name, t->channel_count, to};
}
