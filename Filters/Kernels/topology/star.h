/* The neighbours of a vertex, and its link: the faces opposite it in its cells. */
#ifndef MF_TOPOLOGY_STAR_H
#define MF_TOPOLOGY_STAR_H

#include "topology/complex.h"

/* The link's parts are given by their places in these lists. */
typedef struct {
  const mf_complex *complex;
  int room; /* the most that any list can hold */
  int count, edge_count, triangle_count;
  int32_t *neighbors;    /* -1 beyond the border of a grid */
  double *nearness;      /* 1 / the distance to each */
  int32_t *ends;         /* edge e joins ends[2 e] and ends[2 e + 1] */
  int32_t *first, *next; /* for each neighbour, the chain of its places in `ends`, up to -1 */
  int32_t (*triangles)[3];
  int32_t (*sides)[2]; /* the triangles at each edge, or -1 */
  bool overlaps;       /* some edge has more than two */

  int32_t *slots; /* hash tables of the neighbours and the edges */
  unsigned slot_count;
  int codes[14]; /* on a grid, each neighbour's step: bit a is +1 along axis a, bit 3 + a is -1 */
  int32_t offsets[14];
} mf_star;

mf_star *mf_star_create(mf_context *context, mf_arena **arena, const mf_complex *c);

/* The first fills in only `count` and `neighbors`. */
void mf_star_load_neighbors(mf_star *star, int32_t vertex);
void mf_star_load(mf_star *star, int32_t vertex);

/* The mean length of a loaded star's edges. */
static inline double mf_star_size(const mf_star *star) {
  double sum = 0;
  for (int i = 0; i < star->count; ++i)
    sum += 1 / star->nearness[i];
  return sum / star->count;
}

#endif
