/* A function as a few kernels, which keep its persistent critical points and lose its ripples. */
#ifndef MESHLESS_ADAPTIVE_APPROXIMATION_H
#define MESHLESS_ADAPTIVE_APPROXIMATION_H

#include "meshless/persistence.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct mf_approximation_options mf_approximation_options;

/* Returns null when memory is short. */
MF_API mf_approximation_options *mf_approximation_options_create(void);
MF_API void mf_approximation_options_destroy(mf_approximation_options *options);
/* As mf_topology_options_set_threshold. */
MF_API void mf_approximation_options_set_threshold(mf_approximation_options *options,
                                                   double threshold);
/* The largest error, as a share of the range. The default, 0, is 1e-3 or else the noise. */
MF_API void mf_approximation_options_set_tolerance(mf_approximation_options *options,
                                                   double tolerance);
/* From 10 to 10,000, and 2000 by default. There are never more centres than samples. */
MF_API void mf_approximation_options_set_center_limit(mf_approximation_options *options,
                                                      int center_limit);

typedef enum mf_approximation_end {
  MF_TOLERANCE_MET = 0,
  MF_ONLY_NOISE_LEFT = 1,
  MF_CENTER_LIMIT_REACHED = 2,
  MF_NO_PROGRESS = 3
} mf_approximation_end;

typedef struct mf_approximation_report {
  mf_approximation_end end;
  double largest_error, rms_error, threshold; /* as shares of the range */
  /* The critical vertices before and after: all, and those above the threshold. */
  int64_t critical[2], persistent[2];
} mf_approximation_report;

/* The field is a Global RBF of one array with this name, whose samples are the centres. A tolerance
 * that is not met gives a warning. `options` and `name` may be null. */
MF_API mf_status mf_approximate(mf_context *context, const mf_persistence *persistence,
                                const mf_approximation_options *options, const char *name,
                                mf_approximation_report *report, mf_field **field);

#ifdef __cplusplus
}
#endif
#endif
