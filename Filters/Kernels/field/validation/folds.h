/* Fits without some of the samples, and predicts those. */
#ifndef MF_FIELD_VALIDATION_FOLDS_H
#define MF_FIELD_VALIDATION_FOLDS_H

#include "meshless/cross_validation.h"

#include "field/field.h"

/* What a field is measured against. Their geometries have a tree, and cost nothing more. */
extern const mf_method_table mf_nearest_sample, mf_inverse_distance;

/* The geometry of the samples that have a value, without a lattice. */
mf_geometry *mf_geometry_to_validate(mf_context *context, const mf_options *options,
                                     const mf_method_table *method, const mf_samples *samples);

/* Each site belongs to a fold. */
typedef struct {
  const mf_geometry *geometry;
  const double *values; /* for each sample */
  const int32_t *folds;
} mf_folding;

static inline bool mf_is_in_fold(const mf_folding *f, int64_t sample, int32_t fold) {
  return f->geometry->site[sample] >= 0 && f->folds[f->geometry->site[sample]] == fold;
}

mf_field *mf_fit_without(mf_context *context, const mf_folding *folding, int32_t fold);
/* Writes the residuals of the fold's samples. */
bool mf_predict_fold(mf_context *context, const mf_folding *folding, int32_t fold,
                     const mf_field *field, double *residuals);

mf_errors mf_summarise(int64_t count, const double *residuals);

#endif
