/* The stencil of a node or a cell: the samples that are a few edges away. It never crosses a wall.
 */
#ifndef MF_FIELD_METHODS_HERMITE_RINGS_H
#define MF_FIELD_METHODS_HERMITE_RINGS_H

#include "field/cells/elements.h"

/* Rings 0 and 1 are the samples of the elements at the node: those at the ends of its edges, and
 * the others. Ring 2 is two edges away, and all that are farther count as ring 3. */
enum { MF_RINGS = 4, MF_MOST_IN_RINGS = 192 };

typedef struct {
  const mf_elements *elements;
  const double *values; /* of a channel, for each node or each sample at a cell; NaN if unknown */

  int count;
  int32_t samples[MF_MOST_IN_RINGS];
  unsigned char rings[MF_MOST_IN_RINGS];

  int32_t stamp, *node_stamps, *sample_stamps; /* equal to `stamp` once met */
  int visited_count;
  int32_t visited[4 * MF_MOST_IN_RINGS];
} mf_rings;

void mf_rings_prepare(mf_context *context, mf_arena **arena, const mf_elements *elements,
                      int64_t sample_count, const double *values, mf_rings *rings);

/* Gathers whole rings, without the sample `left_out`, until they hold about `wanted`. */
void mf_gather_rings(mf_rings *rings, int32_t node, int32_t left_out, int wanted);

static inline mf_vector mf_sample_position(const mf_elements *e, int32_t sample) {
  return (e->centres ? e->centres : e->nodes.positions)[sample];
}

#endif
