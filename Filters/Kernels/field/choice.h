/* Chooses the kernel, degree and shape that the options leave open, by leave-one-out error. */
#ifndef MF_FIELD_CHOICE_H
#define MF_FIELD_CHOICE_H

#include "field/method.h"

typedef struct {
  mf_basis basis;
  double error; /* RMS, as a share of the array's widest range; -1 if there are too few samples */
} mf_choice;

/* One basis for all the channels of an array. */
bool mf_choose_basis(mf_context *context, const mf_geometry *geometry, const mf_channel *channels,
                     int count, mf_choice *choice);

#endif
