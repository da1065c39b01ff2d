/* A list of positions is cut into chunks, which are compact if neighbours in the list are close. A
 * test of a chunk's box then spares most tests of its positions. */
#ifndef MF_SEARCH_CHUNKS_LANES_H
#define MF_SEARCH_CHUNKS_LANES_H

#include "base/lanes.h"
#include "search/box.h"

/* Of the positions from `begin`, a multiple of MF_LANES, to `end`. */
static inline mf_box mf_box_of_positions(double *const x[3], int begin, int end) {
  mf_box box;
  for (int a = 0; a < 3; ++a) {
    mf_vec lo = mf_splat(x[a][begin]), hi = lo;
    int i = begin;
    for (; i + MF_LANES <= end; i += MF_LANES)
      lo = mf_min(lo, mf_load(x[a] + i)), hi = mf_max(hi, mf_load(x[a] + i));
    box.lo[a] = -mf_largest(-lo), box.hi[a] = mf_largest(hi);
    for (; i < end; ++i)
      box.lo[a] = mf_lesser(box.lo[a], x[a][i]), box.hi[a] = mf_greater(box.hi[a], x[a][i]);
  }
  return box;
}

#endif
