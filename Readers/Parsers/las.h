/* LiDAR points in ASPRS LAS 1.0 to 1.4, point formats 0 to 10. */
#ifndef MF_PARSERS_LAS_H
#define MF_PARSERS_LAS_H

#include "dataset.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct {
  int class_count; /* 0 takes all classes */
  const int *classes;
  int64_t stride; /* takes every n-th point of those classes */
  mf_portion portion;
  bool keeps_withheld; /* points that are flagged as not to be used */
} mf_las_options;

mf_status mf_read_las(mf_context *context, const char *path, const mf_las_options *options,
                      mf_dataset *dataset);

/* Sets present[c] if a point is of class c. Reads all points. */
mf_status mf_list_las_classes(mf_context *context, const char *path, bool present[256]);

enum { MF_LAS_CLASS_NAME = 24 };
/* Such as "Ground" or "Class 64". */
void mf_name_las_class(int code, char name[MF_LAS_CLASS_NAME]);

/* True for compressed files too, so that reading them can say what to do. */
bool mf_is_las(mf_context *context, const char *path);

#ifdef __cplusplus
}
#endif
#endif
