/* How an array's values become the channels that a method fits: as they are, as logarithms, as the
 * cosine and sine of an angle, or as one indicator for each class. */
#ifndef MF_FIELD_VALUES_TRANSFORM_H
#define MF_FIELD_VALUES_TRANSFORM_H

#include "meshless/values.h"

#include "field/geometry/geometry.h"
#include "field/settings/basis.h"

enum { MF_MOST_CLASSES = 64 };

typedef struct {
  /* A model records these. */
  mf_value_kind kind;
  bool is_logarithmic;
  mf_value_bounds bounds; /* not automatic */
  double limits[2];       /* the manual ones */
  double error_factor;    /* from an error of the channels to one in the array's units */
  int channel_count;

  /* These follow from the samples. */
  double range[2]; /* over all components */
  int class_count; /* 0 for labels, which are taken from the nearest sample */
  double classes[MF_MOST_CLASSES];
} mf_transform;

/* An array with the geometry of the samples at which it has values. */
typedef struct {
  const mf_geometry *whole, *geometry;
  const mf_array *array;
} mf_sampled;

static inline bool mf_is_used(mf_sampled s, int64_t sample) {
  return !s.geometry->site || s.geometry->site[sample] >= 0;
}

static inline bool mf_is_label(const mf_transform *t) {
  return t->kind == MF_VALUE_CATEGORY && t->class_count == 0;
}

/* This function and the next are collective. */

/* Makes the choices that the options leave open. */
bool mf_choose_transform(mf_context *context, mf_sampled samples, mf_value_kind kind,
                         mf_transform *transform);
/* Fills what follows from the samples, and fails if they do not suit the rest. */
bool mf_complete_transform(mf_context *context, mf_sampled samples, mf_transform *transform);

/* False for one that no options give. */
bool mf_transform_is_sane(const mf_transform *transform);

/* The channels' values at `count` samples. If that needs a new array, *owned points to it and the
 * caller frees it. */
mf_array mf_encode(mf_context *context, const mf_transform *transform, const mf_array *array,
                   int64_t count, double **owned);

/* True if positive values span many decades, given max / min and the mean of log(max / value). */
bool mf_spans_decades(double ratio, double mean_depth);
/* In scale.c. The first is true if fitting the logarithm predicts a positive array clearly better.
 * The second gives the error_factor for such a fit. */
bool mf_prefers_logarithm(mf_context *context, mf_sampled samples, const mf_transform *transform);
double mf_logarithmic_error_factor(mf_context *context, mf_geometry *support, mf_basis basis,
                                   const mf_transform *transform, mf_channel *channels);

#endif
