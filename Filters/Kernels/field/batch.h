/* Evaluates a whole field at one batch of nearby positions, and writes the caller's outputs. */
#ifndef MF_FIELD_BATCH_H
#define MF_FIELD_BATCH_H

#include "field/cells/locator.h"
#include "field/field.h"
#include "field/values/decode.h"

typedef struct {
  mf_isa isa;
  const mf_field *field;
  const mf_output *outputs;

  /* The caller fills these three. */
  int count;
  double *x[3];
  int64_t *target; /* each position's place in the outputs */

  const mf_globe *globe;  /* null unless x holds longitudes and latitudes */
  double *embedded[3];    /* x, or its image on the globe */
  double *u[3], *height2; /* in the frame of the current geometry */
  bool clamped;
  unsigned char *near;
  mf_jet_block block;
  void **scratch;       /* for each part */
  void **error_scratch; /* likewise, for standard errors */
  double *errors;
  mf_argmax argmax;
  bool is_grid;        /* see mf_validity */
  mf_locator *locator; /* if any array has cells */
} mf_batch;

static inline int mf_order_of(const mf_output *output) {
  return output->hessians ? 2 : output->gradients != NULL;
}

/* `order` is that of the highest derivative wanted. */
mf_batch *mf_batch_create(mf_context *context, mf_arena **arena, const mf_field *field, int order,
                          int capacity);

void mf_batch_prepare_errors(mf_context *context, mf_arena **arena, mf_batch *batch);

/* Fills `embedded`. Call it after filling x, and before the functions below. */
void mf_batch_embed(mf_batch *batch);

/* The derivatives by x of a row of the block at position i. The Hessian may be null. */
void mf_batch_read(const mf_batch *batch, const mf_frame *frame, int row, int i,
                   mf_vector *gradient, mf_vector hessian[3]);

/* Fills the block with the jets of one part, in that part's frame and within its bounds. `anew` may
 * be false if the previous part had the same geometry, whose positions are then reused. Returns the
 * number of positions at which the method fell back to a safer kernel. */
int mf_batch_evaluate_part(mf_batch *batch, int64_t index, bool anew);

/* Fills `near`, which says for each position whether it is valid. */
void mf_batch_mark_near(mf_batch *batch, const mf_geometry *geometry);

/* Evaluates all parts and writes the outputs. replaced[part] counts the fallbacks to a safer
 * kernel. */
void mf_batch_evaluate(mf_batch *batch, const mf_output *outputs, atomic_llong *replaced);

#endif
