/* Nearest points for a run of queries that step along x. One search of the tree copies the points
 * of a strip, which then answers the next queries alone. */
#ifndef MF_SEARCH_STRIP_H
#define MF_SEARCH_STRIP_H

#include "search/neighbors.h"

enum { MF_STRIP_ROOM = 512 };

/* A zeroed strip is empty. */
typedef struct {
  mf_box box; /* all the tree's points in it are copied */
  int count;
  int32_t index[MF_STRIP_ROOM + MF_PAD];
  double x[3][MF_STRIP_ROOM + MF_PAD];
} mf_strip;

/* mf_find_nearest for a query without a limit, whose weights are at least 1. The hits need room
 * for MF_STRIP_ROOM more. */
void mf_find_along(mf_isa isa, const mf_tree *tree, int rank, mf_query query, mf_strip *strip,
                   mf_hits *hits);

#endif
