/* Chooses the metric in which an array is fitted, by the errors at samples that are held out. The
 * plain metric is kept unless another is clearly better. */
#ifndef MF_FIELD_CHOICE_METRIC_H
#define MF_FIELD_CHOICE_METRIC_H

#include "base/ties.h"
#include "field/choice/trials.h"

/* Metrics are compared with the Linear kernel, which never fails, plus a plane, so that a trend is
 * not mistaken for anisotropy. The stencils are thinned so much that they span any gap. */
#define MF_METRIC_BASIS ((mf_basis){MF_KERNEL_LINEAR, .degree = 1})
#define MF_METRIC_THINNING MF_OFF_TIES(0.45)

/* True if the options and the samples leave the metric open. */
bool mf_may_choose_metric(const mf_geometry *geometry);

/* Chooses one metric for the whole field, as layers or mixed units need. `map` acts on the frame
 * and preserves volumes. */
bool mf_choose_field_metric(mf_context *context, const mf_trial_data *data, mf_matrix *map);

/* Replaces `metric` if it is clearly better to give each patch the metric of the samples around it,
 * as on a curved grid. */
bool mf_choose_patch_metrics(mf_context *context, const mf_trial_data *data, mf_metric *metric);

#endif
