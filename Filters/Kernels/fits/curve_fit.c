/* A spline of the points' offsets from a guide. */
#include "fits/fitting.h"

#include "base/containers/sort.h"
#include "fits/guide.h"

/* A guide that turns less than this from the principal axis, in degrees, is replaced by that. */
static const double GENTLE_TURN = 35;
/* As shares of a closed curve's length: how far the samples are repeated beyond either end, and
 * over what its end fades into its start. */
static const double REPEATED = 0.25, FADE = 0.1;

typedef struct {
  mf_fitting *f;
  mf_guide guide;
  double from, to; /* the places of the curve's start and end */
  double *places;  /* of the points, and after them of two ends; NaN for one that is left out */
  mf_field *spline;
  /* Of the points that are used, by rising place: that, and their errors along the band. */
  int64_t used;
  double *sorted_places, *sorted_errors;
} job;

static bool is_gentle(const mf_guide *guide) {
  bool gentle = !guide->is_closed;
  for (int64_t i = 1; i < guide->nodes.count; ++i) {
    const mf_guide_node *node = &guide->nodes.items[i];
    gentle &= fabs(node->x.x - node[-1].x.x) >
              cos(GENTLE_TURN * M_PI / 180) * (node->place - node[-1].place);
  }
  return gentle;
}

/* Knots that the user gives lie along the principal axis. */
static bool choose_guide(mf_context *context, const mf_fitting *f, mf_guide *guide) {
  if (f->options.knot_counts[0] == 0 && !mf_find_guide(context, f->count, f->points, guide))
    return false;
  if (!is_gentle(guide))
    return true;
  guide->nodes.count = 0, guide->share = 1, guide->window = 0;
  return mf_extend_guide(context, guide, (mf_vector){0}, 0) &&
         mf_extend_guide(context, guide, (mf_vector){1, 0, 0}, 0);
}

/* Of a closed guide, the longer way from the start to the end. Samples beyond them are left out. */
static bool cut_at_ends(mf_context *context, job *c) {
  const int64_t count = c->f->count;
  const double length = mf_guide_length(&c->guide);
  c->from = c->places[count], c->to = c->places[count + 1];
  if (c->guide.is_closed && fabs(c->to - c->from) < length / 2)
    c->to = c->places[count + 1] -= copysign(length, c->to - c->from);
  const double lo = fmin(c->from, c->to), hi = fmax(c->from, c->to);
  for (int64_t i = 0; i < count; ++i) {
    if (c->guide.is_closed)
      c->places[i] -= length * floor((c->places[i] - lo) / length);
    c->places[i] = c->places[i] > lo && c->places[i] < hi ? c->places[i] : NAN;
  }
  return mf_require(context, hi > lo, MF_INVALID_ARGUMENT,
                    "The two ends do not lie apart along the curve. Move one of them.");
}

static bool place_points(mf_context *context, const double *ends, job *c) {
  mf_fitting *f = c->f;
  const int64_t count = f->count + 2;
  for (int64_t k = 0; k < 2; ++k)
    f->points[f->count + k] =
        ends ? mf_into_frame(f, mf_vector_of(ends + 3 * k)) : (mf_vector){NAN, NAN, NAN};
  c->places = mf_arena_take(context, &f->arena, count, sizeof(double));
  if (!c->places || !mf_project_on_guide(context, &c->guide, count, f->points, c->places))
    return false;
  if (ends)
    return cut_at_ends(context, c);
  c->from = INFINITY, c->to = -INFINITY;
  for (int64_t i = 0; i < f->count; ++i)
    c->from = fmin(c->from, c->places[i]), c->to = fmax(c->to, c->places[i]);
  f->report.is_closed = c->guide.is_closed && !f->options.fixes_ends;
  if (f->report.is_closed)
    c->from = 0, c->to = mf_guide_length(&c->guide);
  return true;
}

static double weight_of(const mf_fitting *f, int64_t point) {
  return f->options.weights && point < f->options.weight_count ? f->options.weights[point] : 1;
}

static bool fit_spline(mf_context *context, job *c) {
  mf_fitting *f = c->f;
  const int64_t points = f->count + 2, most = points * (1 + f->report.is_closed);
  double *places = mf_arena_take(context, &f->arena, most, sizeof(double[2]));
  mf_vector *offsets = mf_arena_take(context, &f->arena, most, sizeof *offsets);
  if (mf_failed(context))
    return false;
  double *weights = places + most;
  int64_t count = 0;
  for (int64_t k = 0; k < most; ++k) {
    const int64_t i = k % points;
    const double place = c->places[i], turns = k < points ? 0 : place < c->to / 2 ? 1 : -1;
    if (isnan(place) || (k >= points && fmin(place, c->to - place) > REPEATED * c->to))
      continue;
    places[count] = place + turns * c->to, weights[count] = weight_of(f, i);
    offsets[count++] = mf_minus(f->points[i], mf_guide_at(&c->guide, place).x);
  }
  /* A plain mean over a third of the guide's window already follows more detail than that does. */
  f->options.least_window = (int)fmin(MF_MAX_NEIGHBORS, c->guide.window / c->guide.share / 3);
  const double repeats = 1 + 2 * REPEATED * f->report.is_closed;
  f->options.splines[0] = (int)fmin(1e6, round(f->options.splines[0] * repeats));
  c->spline =
      mf_fit_offsets(context, f, count, places, &(mf_array){"the offsets", 3, (double *)offsets},
                     f->options.weights ? weights : NULL);
  f->report.splines[0] = (int)round(f->report.splines[0] / repeats);
  return c->spline != NULL;
}

/* The band lies in the plane of the first two principal axes, where the curve lets it. */
static mf_vector band_direction(const job *c, double place) {
  const double step = 1e-3 * fabs(c->to - c->from);
  const mf_vector tangent = mf_unit(
      mf_minus(mf_guide_at(&c->guide, place + step).x, mf_guide_at(&c->guide, place - step).x));
  return fabs(tangent.z) < 0.999 ? mf_unit((mf_vector){-tangent.y, tangent.x, 0})
                                 : (mf_vector){1, 0, 0};
}

static bool measure_errors(mf_context *context, job *c) {
  mf_fitting *f = c->f;
  uint64_t *keys = mf_arena_take(context, &f->arena, f->count, sizeof *keys);
  mf_vector *offsets = mf_arena_take(context, &f->arena, f->count, sizeof *offsets);
  c->sorted_places = mf_arena_take(context, &f->arena, f->count + 1, sizeof(double));
  c->sorted_errors = mf_arena_take(context, &f->arena, f->count + 1, sizeof(double));
  for (int64_t i = 0; i < f->count && !mf_failed(context); ++i) {
    keys[i] = isnan(c->places[i]) ? UINT64_MAX : mf_key_of(c->places[i]);
    c->used += !isnan(c->places[i]), f->errors[i] = NAN;
  }
  int32_t *order = mf_failed(context) ? NULL : mf_sort_order(context, keys, f->count);
  for (int64_t k = 0; order && k < c->used; ++k)
    c->sorted_places[k] = c->places[order[k]];
  if (order && mf_evaluate_offsets(context, c->spline, c->used, c->sorted_places,
                                   (mf_output){.values = (double *)offsets}))
    for (int64_t k = 0; k < c->used; ++k) {
      const int32_t i = order[k];
      const mf_vector error =
          mf_minus(f->points[i], mf_plus(mf_guide_at(&c->guide, c->places[i]).x, offsets[k]));
      f->errors[i] = mf_norm(error);
      c->sorted_errors[k] = mf_inner(error, band_direction(c, c->places[i])) *
                            sqrt(weight_of(f, i) / c->spline->whole->usual_weight);
    }
  free(order);
  return !mf_failed(context);
}

/* Noise carries points past an end: 0.4 deviations' worth, or 0.15 of those within three before it.
 */
static void trim_ends(job *c) {
  for (int end = 0; end < 2 && c->used > 0; ++end) {
    const double sense = end ? -1 : 1;
    const double noise = mf_local_scatter(c->sorted_errors, c->used, end * (c->used - 1), false);
    int64_t beyond = 0;
    for (; beyond < c->used / 10; ++beyond) {
      const double place = c->sorted_places[end ? c->used - 1 - beyond : beyond];
      const int64_t inner = mf_first_from(c->sorted_places, c->used, place + sense * 3 * noise);
      *(end ? &c->to : &c->from) = place;
      if ((double)beyond + 0.5 > 0.15 * (double)((end ? c->used - inner : inner) - beyond))
        break;
    }
  }
}

/* `own` is the spline's for a noise of 1. Where the guide follows the points more closely than the
 * spline does, the guide's variance stays in the fit. */
static double standard_error(const job *c, double place, double own, double given_noise) {
  const double guide = mf_guide_at(&c->guide, place).variance, spline = own * own;
  const double variance =
      own < 1e-9 ? 0 /* at a fixed end */ : spline + fmax(0, guide - spline / c->guide.share);
  if (given_noise > 0 || c->used == 0)
    return given_noise * sqrt(variance);
  const int64_t nearest = mf_first_from(c->sorted_places, c->used, place);
  /* The errors are smaller than the noise by what the fit has taken up. */
  return mf_local_scatter(c->sorted_errors, c->used, nearest, c->f->report.is_closed) *
         sqrt(variance / (1 - fmin(variance, 0.5)));
}

static void make_meshes(mf_context *context, const job *c, double given_noise) {
  mf_fitting *f = c->f;
  const bool is_closed = f->report.is_closed;
  const int64_t count =
      (int64_t)fmax(fmax(256, 8 * f->report.splines[0]), (double)c->guide.nodes.count);
  const int64_t faded = is_closed ? (int64_t)(FADE * (double)count) : 0, all = count + faded;
  double *places = mf_arena_take(context, &f->arena, all, sizeof *places);
  mf_vector *offsets = mf_arena_take(context, &f->arena, 2 * all, sizeof *offsets);
  if (mf_failed(context))
    return;
  mf_vector *errors = offsets + all;
  for (int64_t i = 0; i < all; ++i)
    places[i] = c->from + (c->to - c->from) * (double)i / (double)(count - !is_closed);
  mf_evaluate_offsets(
      context, c->spline, all, places,
      (mf_output){.values = (double *)offsets, .standard_errors = (double *)errors});
  for (int64_t i = 0; i < faded; ++i)
    offsets[i] = mf_along(offsets[i], 0.5 + 0.5 * cos(M_PI * (double)i / (double)faded),
                          mf_minus(offsets[count + i], offsets[i]));
  for (int64_t i = 0; i < count && !mf_failed(context); ++i)
    errors[i].x = standard_error(c, places[i], errors[i].y, given_noise);
  for (int row = 0; row < 3; ++row)
    for (int64_t k = 0; k < count + (row > 0 && is_closed) && !mf_failed(context); ++k) {
      const int64_t i = k % count;
      const mf_vector x = mf_plus(mf_guide_at(&c->guide, places[i]).x, offsets[i]);
      mf_add_fit_node(context, f,
                      mf_along(x, (double[]){0, -MF_BAND, MF_BAND}[row] * errors[i].x,
                               band_direction(c, places[i])),
                      (mf_vector){0, 0, 1}, errors[i].x, row ? f->band : f->fit);
    }
  for (int64_t i = 0; i < count + is_closed && !mf_failed(context); ++i)
    (void)MF_PUSH(context, f->fit->corners, i % count);
  (void)MF_PUSH(context, f->fit->starts, count + is_closed);
  mf_add_quads(context, 0, count + is_closed, 2, NULL, f->band);
}

mf_status mf_fit_curve(mf_context *context, const mf_options *options, int64_t count,
                       const double *points, int fixes_ends, const double ends[6], mf_mesh **curve,
                       mf_mesh **band) {
  mf_fitting f;
  job c = {.f = &f};
  if (!MF_BEGIN_MAKING(context, curve) || !MF_BEGIN_MAKING(context, band))
    return mf_end(context);
  if (mf_begin_fit(context, options, 1, count, points, &f)) {
    const double noise = f.options.noise;
    f.options.fixes_ends = fixes_ends, f.options.noise = 1;
    if (mf_step(context, 0, 0) && choose_guide(context, &f, &c.guide) &&
        place_points(context, fixes_ends ? ends : NULL, &c) && fit_spline(context, &c) &&
        measure_errors(context, &c)) {
      f.report.is_curved = c.guide.nodes.count > 2;
      if (f.report.is_curved && !f.report.is_closed && !fixes_ends)
        trim_ends(&c);
      make_meshes(context, &c, noise);
    }
  }
  mf_field_destroy(c.spline);
  free(c.guide.nodes.items);
  return mf_end_fit(context, &f, curve, band);
}
