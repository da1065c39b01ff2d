/* Chooses the metric in which an array is fitted, by the errors at samples that are held out. The
 * plain metric is kept unless another is clearly better. */
#ifndef MF_FIELD_CHOICE_METRIC_H
#define MF_FIELD_CHOICE_METRIC_H

#include "field/choice/trials.h"

/* Metrics are compared with the kernel that fails nowhere, and with a plane, so that a trend does
 * not count as a direction. The stencils are thinned so much that they see across any gap. */
#define MF_METRIC_BASIS ((mf_basis){MF_KERNEL_LINEAR, .degree = 1})
#define MF_METRIC_THINNING 0.4513

/* True if the options and the samples leave the metric open. */
bool mf_may_choose_metric(const mf_geometry *geometry);

/* One for the whole field, as for layers or mixed units: a map of the frame that keeps volumes. */
bool mf_choose_field_metric(mf_context *context, const mf_contest *contest, mf_matrix *map);

/* Whether each patch should instead have the metric of the samples around it, as on a curved grid.
 * If so, it replaces `metric`. */
bool mf_choose_patch_metrics(mf_context *context, const mf_contest *contest, mf_metric *metric);

#endif
