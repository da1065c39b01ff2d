#include "field/validation/folds.h"

#include "field/setup/check_options.h"
#include "field/setup/create.h"

mf_geometry *mf_geometry_to_validate(mf_context *context, const mf_options *options,
                                     const mf_method_table *method, const mf_samples *s) {
  mf_options own;
  if (!mf_require(
          context,
          s && s->points && s->values && s->count > 0 && s->dimension >= 1 && s->dimension <= 3,
          MF_INVALID_ARGUMENT, "Validation needs samples with values, in 1 to 3 dimensions.") ||
      !mf_options_accept(context, options, &own))
    return NULL;
  own.scores_all = true;
  double *points = mf_allocate(context, s->count * s->dimension, sizeof *points);
  for (int64_t i = 0; points && i < s->count * s->dimension; ++i)
    points[i] = isfinite(s->values[i / s->dimension]) ? s->points[i] : NAN;
  mf_geometry *g = points ? mf_geometry_of(context, &own, method,
                                           (mf_positions){s->dimension, s->count, .points = points})
                          : NULL;
  free(points);
  if (!g || mf_require(context, g->sites > 1, MF_INVALID_DATA,
                       "Leaving a sample out needs at least 2 distinct samples with values."))
    return g;
  mf_geometry_destroy(g);
  return NULL;
}

mf_field *mf_fit_without(mf_context *context, const mf_folding *f, int32_t fold) {
  const int64_t count = f->geometry->given.count;
  double *values = mf_allocate(context, count, sizeof *values);
  for (int64_t i = 0; values && i < count; ++i)
    values[i] = mf_is_in_fold(f, i, fold) ? NAN : f->values[i];
  const int warnings = context->warning_count;
  mf_field *field =
      values ? mf_field_of(context, f->geometry, 1, &(mf_array){NULL, 1, values}) : NULL;
  context->warning_count = fold > 0 ? warnings : context->warning_count; /* they would repeat */
  free(values);
  return field;
}

bool mf_predict_fold(mf_context *context, const mf_folding *f, int32_t fold, const mf_field *field,
                     double *residuals) {
  const mf_positions *given = &f->geometry->given;
  int64_t count = 0;
  for (int64_t i = 0; i < given->count; ++i)
    count += mf_is_in_fold(f, i, fold);
  double *points = mf_allocate(context, count, sizeof(double[4]));
  if (!points)
    return false;
  double *predicted = points + 3 * count;
  for (int64_t i = 0, k = 0; i < given->count; ++i)
    for (int a = 0; mf_is_in_fold(f, i, fold) && a < given->dimension; ++a)
      points[k++] = given->points[i * given->dimension + a];
  mf_context inner;
  if (mf_nest(context, context->span.to, context->span.to, &inner) &&
      mf_adopt(context, &inner,
               mf_field_evaluate(&inner, field, count, points, &(mf_output){.values = predicted})))
    for (int64_t i = 0; i < given->count; ++i)
      if (mf_is_in_fold(f, i, fold))
        residuals[i] = f->values[i] - *predicted++;
  free(points);
  return !mf_failed(context);
}

mf_errors mf_summarise(int64_t count, const double *residuals) {
  mf_errors e = {0};
  for (int64_t i = 0; i < count; ++i)
    if (!isnan(residuals[i]))
      ++e.count, e.largest = fmax(e.largest, fabs(residuals[i]));
  for (int64_t i = 0; e.largest > 0 && i < count; ++i)
    if (!isnan(residuals[i]))
      e.rms += pow(residuals[i] / e.largest, 2) / (double)e.count,
          e.mean += fabs(residuals[i]) / (double)e.count;
  e.rms = e.largest * sqrt(e.rms);
  return e;
}
