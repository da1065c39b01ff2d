/* From the jets of channels back to those of their array. */
#ifndef MF_FIELD_VALUES_DECODE_H
#define MF_FIELD_VALUES_DECODE_H

#include "field/block.h"
#include "field/values/transform.h"

/* For each position, the greatest indicator so far, and its class. */
typedef struct {
  double *greatest, *value;
} mf_ballot;

/* The row has the array's component, less the offset and over the scale. */
typedef struct {
  int component; /* -1 while the array's next channels are needed */
  double offset, scale;
} mf_decoded;

/* Call this for an array's channels in turn. `channel` is one of a part's, and its row is changed.
 */
mf_decoded mf_decode(const mf_transform *transform, const mf_channel *channel,
                     const mf_block *block, int row, mf_ballot ballot);

/* Turns a row of logarithms into their values over a divisor. */
void mf_exponentiate(const mf_channel *channel, const mf_block *block, int row, double divisor);

#endif
