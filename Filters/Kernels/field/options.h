#ifndef MF_FIELD_OPTIONS_H
#define MF_FIELD_OPTIONS_H

#include "meshless/options.h"

#include "base/context.h"

enum { MF_MAX_NEIGHBORS = 1000 };

struct mf_options {
  mf_method method;
  mf_kernel kernel;
  int degree, neighbors;
  double radius, shape, valid_distance;
  double scales[3];
};

/* Copies the options, or the defaults for null, if they make sense. */
bool mf_options_accept(mf_context *context, const mf_options *given, mf_options *accepted);

#endif
