/* Evaluates a whole field at one batch of nearby positions, and writes the caller's outputs. */
#ifndef MF_FIELD_BATCH_H
#define MF_FIELD_BATCH_H

#include "field/field.h"

typedef struct {
  mf_isa isa;
  const mf_field *field;
  const mf_output *outputs;

  /* The caller fills these three. */
  int count;
  double *x[3];
  int64_t *target; /* each position's place in the outputs */

  double *u[3], *height2; /* in the frame of the current geometry */
  unsigned char *near;
  mf_block block;
  void **scratch; /* for each part */
} mf_batch;

mf_batch *mf_batch_create(mf_context *context, mf_arena **arena, const mf_field *field,
                          const mf_output *outputs, int capacity);

/* Adds to replaced[part] the positions at which the method took a safer kernel. */
void mf_batch_evaluate(mf_batch *batch, atomic_llong *replaced);

#endif
