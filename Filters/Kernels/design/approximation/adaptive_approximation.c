#include "meshless/adaptive_approximation.h"

#include "meshless/model.h"

#include "base/options.h"
#include "design/approximation/approximator.h"
#include "design/features.h"
#include "design/simplices.h"
#include "field/field.h"
#include "field/setup/check_options.h"
#include "field/setup/create.h"

struct mf_approximation_options {
  double threshold, tolerance;
  int center_limit;
};

static const mf_approximation_options defaults = {.threshold = -1, .center_limit = 2000};

MF_DEFINE_OPTIONS(mf_approximation_options, defaults)
MF_DEFINE_SETTER(mf_approximation_options, double, threshold)
MF_DEFINE_SETTER(mf_approximation_options, double, tolerance)
MF_DEFINE_SETTER(mf_approximation_options, int, center_limit)

enum { FIRST_CENTRES = 30, REPAIRS = 4, SPARED = 5 /* percent of the centres, for repairs */ };

static const double DEFAULT_TOLERANCE = 1e-3;
/* Critical points are held in place unless that moves a denoised function by more than that and
 * this share of the noise, or raises the error of another by more than this factor. */
static const double MOST_SHIFT = 0.35, MOST_LOSS = 1.25;

typedef struct {
  mf_approximator a;
  const mf_approximation_options *o;
  mf_goal goal;
  mf_critical_points *features;

  int64_t held;       /* the first so many features */
  int64_t persistent; /* the points above the threshold: more than those, where that is local */
  double threshold;   /* as a share of the range */
  mf_rbf_sum sum;
} job;

/* Without the rounding at a fixed vertex. */
static double fitted_value(const mf_approximator *a, int32_t point) {
  const double residual = a->residuals[point];
  return a->values[point] - (a->marks[point].is_fixed && fabs(residual) < 1e-7 ? 0 : residual);
}

/* Global RBF on the centres or, with `is_whole`, on all samples with the kernel that suits them. */
static mf_field *make_field(mf_context *context, const job *j, const char *name, bool is_whole) {
  const mf_approximator *a = &j->a;
  const mf_points *centres = is_whole ? &a->samples : &a->centres;
  mf_options options;
  mf_options_accept(context, NULL, &options);
  options.method = MF_METHOD_GLOBAL_RBF;
  if (!is_whole) {
    options.kernel = MF_KERNEL_CUBIC, options.degree = 1;
    options.valid_distance = 1.5 * mf_widest_gap(a) * a->p->complex->diagonal;
  }
  mf_vector *points = mf_allocate(context, centres->count, sizeof *points);
  double *values = mf_allocate(context, centres->count, sizeof *values);
  for (int64_t i = 0; points && values && i < centres->count; ++i) {
    const int32_t v = centres->items[i];
    points[i] = mf_point_position(a, v);
    values[i] = a->p->lowest + a->p->range * (is_whole ? a->values[v] : fitted_value(a, v));
  }
  const mf_positions positions = {3, centres->count, .points = (double *)points};
  mf_geometry *g = mf_failed(context) ? NULL : mf_geometry_of(context, &options, NULL, positions);
  mf_field *field = g ? mf_field_of(context, g, 1, &(mf_array){name, 1, values}) : NULL;
  if (field && !is_whole)
    field->arrays->error = j->sum.report.rms_error * a->p->range;
  mf_geometry_destroy(g);
  free(points), free(values);
  return field;
}

/* The star of a noisy function would bring ripples of its own, so it is flattened to the
 * differences that the approximation has there. */
static void hold_star(mf_context *context, job *j, int32_t vertex) {
  mf_approximator *a = &j->a;
  double given = 0, fitted = 0;
  mf_star_load_neighbors(a->star, vertex);
  for (const int32_t *v = a->star->neighbors; v < a->star->neighbors + a->star->count; ++v)
    if (j->goal.is_noisy && mf_is_present(a->p, *v))
      given += fabs(a->values[*v] - a->values[vertex]),
          fitted += fabs(fitted_value(a, *v) - fitted_value(a, vertex));
  mf_fix_star(context, a, vertex, fitted < given ? fmax(1e-3, fitted / given) : 1);
}

static bool spread_up_to(mf_context *context, job *j, int64_t count) {
  return !mf_failed(context) &&
         mf_spread_centres(context, &j->a,
                           (count < j->goal.limit ? count : j->goal.limit) - j->a.centres.count);
}

/* The most persistent first, with up to so many equalities. Each takes up one centre. */
static void hold_features(mf_context *context, job *j, int64_t room) {
  mf_approximator *a = &j->a;

  for (; j->held < j->features->list.count && !mf_failed(context); ++j->held) {
    const mf_candidate *c = &j->features->list.items[j->held];
    mf_star_load_neighbors(a->star, c->vertex);
    if (a->equalities.count + 1 + a->star->count > room)
      break;
    if (j->goal.is_noisy && j->sum.report.end != MF_ONLY_NOISE_LEFT)
      mf_fix_value(context, a,
                   c->vertex); /* the sum is close enough to keep most types by itself */
    else if (!j->goal.is_noisy || c->point.is_on_boundary)
      hold_star(context, j, c->vertex);
    else if (!a->marks[c->vertex].is_fixed)
      mf_fix_zero_gradient(context, a, c->vertex);
  }
}

static bool has_point(const mf_critical_points *points, const mf_candidate *c) {
  for (int64_t i = 0; i < points->list.count; ++i)
    if (points->list.items[i].vertex == c->vertex && points->list.items[i].index == c->index)
      return true;
  return false;
}

/* A held feature that is no longer critical gets its star fixed. Where the approximation has added
 * features it overshoots, and is fixed to the input. Returns the number of these faults. */
static int64_t mend(mf_context *context, job *j, const mf_critical_points *all,
                    const mf_critical_points *features) {
  mf_approximator *a = &j->a;
  const int64_t added = features->list.count - j->persistent;
  int64_t lost = 0;
  for (const mf_candidate *c = j->features->list.items; c < j->features->list.items + j->held;
       ++c) {
    const bool is_lost = !has_point(all, c);
    lost += is_lost;
    mf_star_load_neighbors(a->star, c->vertex);
    if (is_lost && a->centres.count + a->star->count < j->goal.limit)
      hold_star(context, j, c->vertex);
  }
  for (int64_t i = 0;
       added > 0 && j->held > 0 && i < features->list.count && a->centres.count < j->goal.limit;
       ++i)
    mf_fix_value(context, a, features->list.items[i].vertex);
  return lost + (added > 0 ? added : 0) + j->features->list.count - j->held;
}

/* Counts the critical points of the approximator's present sum, and prepares their repair. Returns
 * the number of faults. */
static int64_t review(mf_context *context, job *j, mf_rbf_sum *sum) {
  mf_approximator *a = &j->a;
  const int32_t count = a->p->complex->count;
  double *values = mf_failed(context) ? NULL : mf_allocate(context, count, sizeof *values);
  for (int32_t v = 0; values && v < count; ++v)
    values[v] = fitted_value(a, v);
  mf_persistence *p = values ? mf_persistence_at_vertices(context, a->p->complex, values) : NULL;
  mf_critical_points *all = mf_features_of(context, p, 0),
                     *features = p && all
                                     ? mf_features_of(context, p, fmin(1, j->threshold / p->range))
                                     : NULL;
  int64_t faults = 0;
  if (features) {
    sum->report.critical[1] = all->list.count, sum->report.persistent[1] = features->list.count;
    sum->held = j->held;
    faults = mend(context, j, all, features);
  }
  mf_critical_points_destroy(features), mf_critical_points_destroy(all);
  mf_persistence_destroy(p);
  free(values);
  return faults;
}

/* `plain` has the residuals of the first sum, and the approximator those of the new one. */
static bool is_affordable(const job *j, const mf_approximation_report *first, const double *plain,
                          const mf_approximation_report *r) {
  const mf_approximator *a = &j->a;
  if (first->end != MF_ONLY_NOISE_LEFT)
    return r->largest_error <= fmax(j->goal.tolerance, (first->end != MF_TOLERANCE_MET) *
                                                           MOST_LOSS * first->largest_error);
  double squares = 0;
  for (const int32_t *v = a->samples.items; v < a->samples.items + a->samples.count; ++v)
    squares += pow(a->residuals[*v] - plain[*v], 2);
  return sqrt(squares / (double)a->samples.count) <=
         MOST_SHIFT * first->rms_error + DEFAULT_TOLERANCE;
}

/* Fits again while there are new equalities, and keeps the affordable sum with the fewest faults.
 */
static void repair(mf_context *context, job *j, int64_t known, int64_t fewest) {
  mf_approximator *a = &j->a;
  const mf_approximation_report first = j->sum.report;
  double *plain = mf_duplicate(context, a->residuals, a->count, sizeof *plain);
  bool has_left = false; /* the best sum */
  for (int round = 0; round <= REPAIRS && a->equalities.count != known && !mf_failed(context);
       ++round) {
    mf_rbf_sum next = {0};
    mf_goal goal = j->goal;
    goal.limit -= SPARED * goal.limit / 100 * (REPAIRS - round) / REPAIRS;
    known = a->equalities.count;
    const bool pays =
        mf_grow_sum(context, a, goal, &next) && is_affordable(j, &first, plain, &next.report);
    const int64_t faults = pays ? review(context, j, &next) : INT64_MAX;
    has_left = faults >= fewest;
    mf_rbf_sum_free(has_left ? &next : &j->sum);
    if (!has_left)
      j->sum = next, fewest = faults;
  }
  j->sum.report.end = first.end == MF_ONLY_NOISE_LEFT ? first.end : j->sum.report.end;
  if (!mf_failed(context) && (has_left || a->centres.count != j->sum.count))
    mf_return_to_sum(context, a, &j->sum);
  free(plain);
}

/* A clean function has its features held from the start. A noisy one is first fitted freely, which
 * tells what holding them costs. */
static bool search(mf_context *context, job *j) {
  mf_approximator *a = &j->a;
  const int64_t limit = j->goal.limit;
  if (!j->goal.is_noisy)
    hold_features(context, j, limit / 2);
  if (!spread_up_to(context, j, FIRST_CENTRES + a->equalities.count) ||
      !mf_grow_sum(context, a, j->goal, &j->sum))
    return false;
  const int64_t known = a->equalities.count, faults = review(context, j, &j->sum);
  if (j->goal.is_noisy && !mf_failed(context)) {
    const int64_t needed = (2 + a->p->complex->dimension) * j->features->list.count + a->star->room;
    const int64_t room = needed < limit / 3 ? needed : limit / 3;
    mf_drop_centres(a, limit - SPARED * limit / 100 - room);
    const int64_t before = a->centres.count;
    hold_features(context, j, limit - before < limit / 2 ? limit - before : limit / 2);
    spread_up_to(context, j, before + a->equalities.count);
  }
  repair(context, j, known, faults);
  return !mf_failed(context);
}

/* Few rough samples are best described by themselves. */
static mf_field *interpolate_all(mf_context *context, job *j, const char *name) {
  mf_approximator *a = &j->a;
  mf_field *field = make_field(context, j, name, true);
  const mf_scalar scalar = {field, .batch = MF_IMPLICIT_BATCH};
  const mf_implicit function = mf_scalar_implicit(&scalar);
  mf_vector *points = field ? mf_allocate(context, a->count, sizeof *points) : NULL;
  for (int32_t v = 0; points && v < a->count; ++v)
    points[v] = mf_point_position(a, v);
  if (points && mf_implicit_evaluate(context, &function, a->count, points, a->residuals, NULL)) {
    const mf_scalar_units units = mf_units_of(&scalar);
    for (int32_t v = 0; v < a->count; ++v)
      a->residuals[v] = a->values[v] -
                        (units.offset + units.scale * a->residuals[v] - a->p->lowest) / a->p->range;
    mf_measure_errors(a, &j->sum.report);
    j->sum.report.end =
        j->sum.report.largest_error <= j->goal.tolerance ? MF_TOLERANCE_MET : MF_NO_PROGRESS;
    j->held = 0;
    review(context, j, &j->sum);
    j->sum.held = j->features->list.count;
  }
  free(points);
  return field;
}

static void warn(mf_context *context, const job *j, const mf_field *field) {
  static const char *const causes[] = {
      "", "What is left is noise, and more centres would bring back its ripples",
      "The limit of centres is reached: raise it",
      "More centres no longer help, as at a crease or a jump"};
  const mf_approximation_report *r = &j->sum.report;
  const long long centres = mf_field_sample_count(field), bytes = mf_model_size(field),
                  array_bytes = 8 * j->a.samples.count;
  if (r->end != MF_TOLERANCE_MET && (j->o->tolerance > 0 || r->end != MF_ONLY_NOISE_LEFT))
    mf_warn(context,
            "The tolerance is not met: the error is %.3g of the range with %lld centres. %s.",
            r->largest_error, centres, causes[r->end]);
  if (r->persistent[1] > r->persistent[0])
    mf_warn(context,
            "The result has %lld critical points, the input %lld. Lower the tolerance or raise the "
            "threshold.",
            (long long)r->persistent[1], (long long)r->persistent[0]);
  if (j->sum.held < j->features->list.count && r->end != MF_ONLY_NOISE_LEFT)
    mf_warn(context,
            "Only %lld of %lld critical points are held in place. Raise the threshold or the limit "
            "of centres.",
            (long long)j->sum.held, (long long)j->features->list.count);
  if (bytes >= array_bytes)
    mf_warn(context,
            "The model takes %lld bytes, and the array only %lld. Raise the tolerance if you want "
            "it smaller.",
            bytes, array_bytes);
}

static int64_t count_above(mf_context *context, const mf_persistence *p, double threshold) {
  mf_critical_points *points = mf_features_of(context, p, threshold);
  const int64_t count = points ? points->list.count : 0;
  mf_critical_points_destroy(points);
  return count;
}

static mf_field *approximate(mf_context *context, job *j, const char *name) {
  const mf_approximator *a = &j->a;
  const int64_t critical = count_above(context, a->p, 0);
  j->persistent = count_above(context, a->p, j->threshold);
  /* Beyond half of the bare samples, least squares would swing between close ones. */
  const int64_t most =
      a->first_sample > 0 ? (a->samples.count + 1) / 2 + a->rank : a->samples.count;
  j->goal = (mf_goal){j->o->tolerance > 0 ? j->o->tolerance : DEFAULT_TOLERANCE,
                      most < j->o->center_limit ? most : j->o->center_limit,
                      .is_noisy = critical > 3 * j->features->list.count + 10};
  if (mf_failed(context) || !search(context, j) || !mf_step(context, 0.9, 1))
    return NULL;
  mf_approximation_report *r = &j->sum.report;
  const bool takes_all = a->first_sample > 0 && a->samples.count <= j->o->center_limit &&
                         r->end >= MF_CENTER_LIMIT_REACHED;
  mf_field *field =
      takes_all ? interpolate_all(context, j, name) : make_field(context, j, name, false);
  r->threshold = j->threshold, r->critical[0] = critical, r->persistent[0] = j->persistent;
  if (!mf_failed(context))
    warn(context, j, field);
  return field;
}

mf_status mf_approximate(mf_context *context, const mf_persistence *p,
                         const mf_approximation_options *options, const char *name,
                         mf_approximation_report *report, mf_field **field) {
  job j = {.o = options ? options : &defaults};
  const mf_status bad = MF_INVALID_ARGUMENT;
  if (!MF_BEGIN_MAKING(context, field) ||
      !mf_require(context, p && report, bad, "The persistence or the report is null.") ||
      !mf_require(context, !p->complex->globe, bad,
                  "An approximation needs Cartesian coordinates.") ||
      !mf_require(context, j.o->tolerance >= 0, bad,
                  "The tolerance is %g. Use a share of the range, or 0 for the default.",
                  j.o->tolerance) ||
      !mf_require(context, j.o->center_limit >= 10 && j.o->center_limit <= 10000, bad,
                  "The limit of centres is %d. Use 10 to 10000.", j.o->center_limit) ||
      !mf_check_varies(context, p) || !mf_step(context, 0, 0))
    return mf_end(context);
  j.threshold = j.o->threshold < 0 ? p->automatic_threshold : j.o->threshold;
  j.features = mf_features_of(context, p, j.o->threshold);
  mf_field *made =
      j.features && mf_approximator_open(context, p, &j.a) ? approximate(context, &j, name) : NULL;
  if (mf_failed(context))
    mf_field_destroy(made);
  else
    *report = j.sum.report, *field = made;
  mf_rbf_sum_free(&j.sum);
  mf_approximator_close(&j.a);
  mf_critical_points_destroy(j.features);
  return mf_end(context);
}
