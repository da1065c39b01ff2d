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

  const mf_globe *globe;  /* null if x is where the field is fitted */
  double *embedded[3];    /* x, or where the globe takes it */
  double *u[3], *height2; /* in the frame of the current geometry */
  bool clamped;
  unsigned char *near;
  mf_block block;
  void **scratch;       /* for each part */
  void **error_scratch; /* likewise, for standard errors */
  double *errors;
  mf_ballot ballot;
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

/* Call after filling x, before the next three. */
void mf_batch_embed(mf_batch *batch);

/* The derivatives by x of a row of the block at position i. The Hessian may be null. */
void mf_batch_read(const mf_batch *batch, const mf_frame *frame, int row, int i,
                   mf_vector *gradient, mf_vector hessian[3]);

/* Fills the block with one part's jets, in its frame and within their bounds. `anew` may be false
 * if the part before had the same geometry. Returns the positions at which the method took a safer
 * kernel. */
int mf_batch_evaluate_part(mf_batch *batch, int64_t index, bool anew);

/* Fills `near`. */
void mf_batch_mark_near(mf_batch *batch, const mf_geometry *geometry);

/* Evaluates all parts and writes the outputs. Adds each part's count of safer kernels to
 * replaced[part]. */
void mf_batch_evaluate(mf_batch *batch, const mf_output *outputs, atomic_llong *replaced);

#endif
