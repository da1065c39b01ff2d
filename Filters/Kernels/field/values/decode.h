/* From the jets of channels back to those of their array. */
#ifndef MF_FIELD_VALUES_DECODE_H
#define MF_FIELD_VALUES_DECODE_H

#include "field/jets/jet_block.h"
#include "field/values/transform.h"

/* For each position, the greatest indicator so far, and its class. */
typedef struct {
  double *greatest, *value;
} mf_argmax;

/* What a row holds after mf_decode: (this component of the array - offset) / scale. */
typedef struct {
  int component; /* -1 while the array's next channels are needed */
  double offset, scale;
} mf_decoded;

/* Call this for each of an array's channels in turn. It changes the channel's row of the block in
 * place. */
mf_decoded mf_decode(const mf_transform *transform, const mf_channel *channel,
                     const mf_jet_block *block, int row, mf_argmax argmax);

/* Turns a row of logarithms into their values over a divisor. */
void mf_exponentiate(const mf_channel *channel, const mf_jet_block *block, int row, double divisor);

#endif
