/* Uneven samples in the unit box, one kind for each way in which the default field adapts. */
#ifndef TESTING_SURVEYS_H
#define TESTING_SURVEYS_H

#include "support.h"

typedef enum {
  LINES,       /* levels */
  NOISY_LINES, /* levels, the finest with a rough kernel */
  WELLS,       /* a metric for the whole field */
  WALL,        /* a metric for each patch */
  BAY,         /* even patches, and levels in a void */
  SURVEY_KINDS
} survey_kind;

typedef struct {
  cloud points, between; /* in 3D; all but the wells lie at z = 0.5 */
  double *values, *truth;
} survey;

survey make_survey(survey_kind kind, int count);

#endif
