/* Tells terrain from closed shapes and volumes. */
#ifndef MESHLESS_HEIGHT_FIELD_H
#define MESHLESS_HEIGHT_FIELD_H

#include "meshless/context.h"

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Sets *result to 1 if the points spread over an area and their z varies as a function of x and y,
 * and else to 0. z may have another unit. With `allows_cover`, any layer that is much wider than it
 * is high counts too, such as a forest seen from the air. */
MF_API mf_status mf_is_height_field(mf_context *context, int64_t count, const double *points,
                                    int allows_cover, int *result);

#ifdef __cplusplus
}
#endif
#endif
