/* Meshes in the Object File Format, as text or binary. */
#ifndef MF_PARSERS_OFF_H
#define MF_PARSERS_OFF_H

#include "dataset.h"

#ifdef __cplusplus
extern "C" {
#endif

mf_status mf_read_off(mf_context *context, const char *path, mf_dataset *dataset);
bool mf_is_off(mf_context *context, const char *path);

#ifdef __cplusplus
}
#endif
#endif
