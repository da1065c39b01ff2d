#include "meshless/adaptive_approximation.h"

#include "base/options.h"
#include "design/approximator.h"
#include "design/features.h"
#include "design/simplices.h"
#include "field/field.h"

struct mf_approximation_options {
  double threshold, tolerance;
  int center_limit;
};

static const mf_approximation_options defaults = {.threshold = -1, .center_limit = 2000};

MF_DEFINE_OPTIONS(mf_approximation_options, defaults)
MF_DEFINE_SETTER(mf_approximation_options, double, threshold)
MF_DEFINE_SETTER(mf_approximation_options, double, tolerance)
MF_DEFINE_SETTER(mf_approximation_options, int, center_limit)

enum { FIRST_CENTRES = 40, REPAIRS = 4, PATIENCE = 6 };

typedef struct {
  mf_approximator a;
  const mf_approximation_options *o;
  const char *name;
  mf_critical_points *features;
  bool is_noisy;
  mf_approximation_report report;
  mf_field *field;
} job;

/* Sets the report's errors. Returns the residuals' correlation between neighbours. */
static double measure(job *j) {
  const mf_approximator *a = &j->a;
  const int64_t count = a->by_place.count, stride = 1 + count / 20000;
  double squares = 0, largest = 0, products = 0, own = 1e-300;
  for (int64_t i = 0; i < count; ++i) {
    const double r = a->residuals[a->by_place.items[i]];
    squares += r * r, largest = fmax(largest, fabs(r));
    if (i % stride == 0)
      mf_star_load_neighbors(a->star, a->by_place.items[i]);
    for (int k = 0; i % stride == 0 && k < a->star->count; ++k)
      if (mf_is_present(a->p, a->star->neighbors[k]))
        products += r * a->residuals[a->star->neighbors[k]], own += r * r;
  }
  j->report.largest_error = largest, j->report.rms_error = sqrt(squares / (double)count);
  return products / own;
}

static bool grow(mf_context *context, job *j) {
  mf_approximator *a = &j->a;
  const double tolerance = j->o->tolerance > 0 ? j->o->tolerance : 1e-3;
  const int64_t spared = j->is_noisy ? j->o->center_limit / 20 : 0; /* for repairs */
  double least = INFINITY, last_score = INFINITY;
  for (int idle = 0; mf_fit_centres(context, a); ++idle) {
    const double correlation = measure(j), error = j->report.largest_error;
    const int64_t count = a->centres.count, room = j->o->center_limit - spared - count;
    if (error < 0.97 * least)
      least = error, idle = 0;
    /* Generalised cross-validation: centres that only fit noise do not lower this. */
    const double score =
        j->report.rms_error / (1 - 0.999 * (double)count / (double)a->by_place.count);
    const bool is_white = correlation < 0.1 || (correlation < 0.5 && score > 0.96 * last_score) ||
                          j->report.end == MF_ONLY_NOISE_LEFT;
    last_score = score;
    j->report.end = error <= 0.999 * tolerance ? MF_TOLERANCE_MET
                    : j->is_noisy && is_white  ? MF_ONLY_NOISE_LEFT
                    : room <= 0                ? MF_CENTER_LIMIT_REACHED
                                               : MF_NO_PROGRESS;
    const double done = 0.1 + 0.8 * (double)count / (double)(count + 500);
    if (j->report.end != MF_NO_PROGRESS || (idle > PATIENCE && !j->is_noisy) ||
        !mf_step(context, done, done))
      break;
    /* The largest residuals of a noisy function are noise, and say nothing about where it bends. */
    const int64_t more = (int64_t)fmin((double)room, 10 + 0.3 * (double)count);
    if (j->report.rms_error > 0.03 * error && j->is_noisy)
      mf_spread_centres(context, a, more);
    else
      mf_refine_centres(context, a, more, 0.8 * tolerance);
    if (a->centres.count == count)
      break;
  }
  return !mf_failed(context);
}

static bool make_field(mf_context *context, job *j) {
  const mf_approximator *a = &j->a;
  const int64_t count = a->centres.count;
  mf_options options;
  mf_options_accept(context, NULL, &options);
  options.method = MF_METHOD_GLOBAL_RBF, options.kernel = MF_KERNEL_CUBIC, options.degree = 1;
  options.valid_distance = 1.5 * mf_widest_gap(a) * a->p->complex->diagonal;
  mf_vector *points = mf_allocate(context, count, sizeof *points);
  double *values = mf_allocate(context, count, sizeof *values);
  for (int64_t i = 0; points && values && i < count; ++i) {
    const int32_t v = a->centres.items[i];
    points[i] = mf_vertex_position(a->p->complex, v);
    values[i] = a->p->values[v] - (a->marks[v].is_fixed ? 0 : a->p->range * a->residuals[v]);
  }
  mf_geometry *g = mf_failed(context)
                       ? NULL
                       : mf_geometry_of(context, &options, NULL,
                                        (mf_positions){3, count, .points = (double *)points});
  j->field = g ? mf_field_of(context, g, 1, &(mf_array){j->name, 1, values}) : NULL;
  if (j->field)
    j->field->arrays->error = j->report.rms_error * a->p->range;
  mf_geometry_destroy(g);
  free(points);
  free(values);
  return j->field != NULL;
}

static int64_t count_features(mf_context *context, const mf_persistence *p, double threshold) {
  mf_critical_points *points = mf_features_of(context, p, threshold);
  const int64_t count = points ? points->list.count : 0;
  mf_critical_points_destroy(points);
  return count;
}

/* Where the approximation has added a feature, it overshoots. So it is held to the input there. */
static void hold_back(mf_context *context, job *j, const mf_critical_points *features) {
  for (int64_t i = 0; i < features->list.count && j->a.centres.count < j->o->center_limit; ++i)
    mf_fix_value(context, &j->a, features->list.items[i].vertex);
}

/* Counts the approximation's critical points. A feature that is no longer among them gets its star
 * fixed. True if anything was repaired. */
static bool review(mf_context *context, job *j, bool may_repair) {
  mf_approximator *a = &j->a;
  const int64_t before = a->centres.count + 2 * a->equalities.count, count = a->p->complex->count;
  double *values = mf_allocate(context, count, sizeof *values);
  for (int64_t v = 0; values && v < count; ++v)
    values[v] = a->values[v] - (a->marks[v].is_fixed ? 0 : a->residuals[v]);
  mf_persistence *p = values ? mf_persistence_at_vertices(context, a->p->complex, values) : NULL;
  mf_critical_points *all = mf_features_of(context, p, 0);
  if (p && all) {
    j->report.critical[1] = all->list.count;
    mf_critical_points *features =
        mf_features_of(context, p, fmin(1, j->report.threshold / p->range));
    j->report.persistent[1] = features ? features->list.count : 0;
    if (features && may_repair && j->report.persistent[1] > j->report.persistent[0])
      hold_back(context, j, features);
    mf_critical_points_destroy(features);
  }
  for (int64_t i = 0; all && may_repair && i < j->features->list.count; ++i) {
    const mf_candidate *c = &j->features->list.items[i];
    bool is_kept = false;
    for (const mf_candidate *d = all->list.items; d < all->list.items + all->list.count; ++d)
      is_kept |= d->vertex == c->vertex && d->index == c->index;
    if (!is_kept && a->centres.count + a->star->room <= j->o->center_limit)
      mf_fix_star(context, a, c->vertex);
  }
  mf_critical_points_destroy(all);
  mf_persistence_destroy(p);
  free(values);
  return a->centres.count + 2 * a->equalities.count != before && !mf_failed(context);
}

static bool keep_features(mf_context *context, job *j) {
  mf_approximator *a = &j->a;
  const mf_candidate *first = j->features->list.items, *end = first + j->features->list.count;
  j->report.persistent[0] = j->features->list.count;
  j->report.critical[0] = count_features(context, a->p, 0);
  j->is_noisy = j->report.critical[0] > 3 * j->report.persistent[0] + 10;
  for (const mf_candidate *c = first; c < end && !mf_failed(context); ++c)
    if (!j->is_noisy || c->point.is_on_boundary)
      mf_fix_star(context, a, c->vertex);
  for (const mf_candidate *c = first; c < end && !mf_failed(context); ++c)
    if (!a->marks[c->vertex].is_fixed)
      mf_fix_level(context, a, c->vertex);
  /* Each equality takes up one centre. */
  const int64_t needed = 2 * a->equalities.count - a->centres.count + FIRST_CENTRES;
  return !mf_failed(context) &&
         mf_require(context, needed <= j->o->center_limit, MF_TOO_LARGE,
                    "The %lld persistent critical points need %lld centres, and the limit is %d. "
                    "Raise the persistence threshold or the limit.",
                    (long long)j->features->list.count, (long long)needed, j->o->center_limit) &&
         mf_spread_centres(context, a, needed - a->centres.count);
}

static void warn(mf_context *context, const job *j) {
  static const char *const causes[] = {
      "", "What is left is noise, and more centres would bring back its ripples",
      "The limit of centres is reached: raise it",
      "More centres no longer help, as at a crease or a jump"};
  const mf_approximation_report *r = &j->report;
  if (r->end != MF_TOLERANCE_MET && (j->o->tolerance > 0 || r->end != MF_ONLY_NOISE_LEFT))
    mf_warn(context,
            "The tolerance is not met: the error is %.3g of the range with %lld centres. %s.",
            r->largest_error, (long long)j->a.centres.count, causes[r->end]);
  if (r->persistent[1] > r->persistent[0])
    mf_warn(context,
            "The approximation has %lld critical points above the threshold, and the input %lld. "
            "Lower the tolerance or raise the threshold.",
            (long long)r->persistent[1], (long long)r->persistent[0]);
}

mf_status mf_approximate(mf_context *context, const mf_persistence *p,
                         const mf_approximation_options *options, const char *name,
                         mf_approximation_report *report, mf_field **field) {
  job j = {.o = options ? options : &defaults, .name = name};
  const mf_status bad = MF_INVALID_ARGUMENT;
  if (!MF_BEGIN_MAKING(context, field) ||
      !mf_require(context, p && report, bad, "The persistence or the report is null.") ||
      !mf_require(context, !p->complex->globe, bad,
                  "An approximation needs Cartesian coordinates.") ||
      !mf_require(context, j.o->tolerance >= 0, bad,
                  "The tolerance is %g. Use a share of the range, or 0 for the default.",
                  j.o->tolerance) ||
      !mf_require(context, j.o->center_limit <= 10000, bad,
                  "The limit of centres is %d. Use at most 10000.", j.o->center_limit) ||
      !mf_check_varies(context, p) || !mf_step(context, 0, 0))
    return mf_end(context);
  j.report.threshold = j.o->threshold < 0 ? p->automatic_threshold : j.o->threshold;
  j.features = mf_features_of(context, p, j.report.threshold);
  const bool is_open =
      j.features && mf_approximator_open(context, p, &j.a) && keep_features(context, &j);
  for (int round = 0; is_open && grow(context, &j) && review(context, &j, round < REPAIRS);)
    ++round;
  if (is_open && mf_step(context, 0.9, 1) && make_field(context, &j)) {
    warn(context, &j);
    *report = j.report, *field = j.field;
  }
  mf_approximator_close(&j.a);
  mf_critical_points_destroy(j.features);
  return mf_end(context);
}
