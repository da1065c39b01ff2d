/* The inside of a complex: a grid, whose simplices are implied, or a list of cells. */
#ifndef MF_TOPOLOGY_COMPLEX_H
#define MF_TOPOLOGY_COMPLEX_H

#include "meshless/persistence.h"

#include "field/geometry/sites.h"
#include "surface/domain.h"
#include "surface/surface.h"

struct mf_complex {
  mf_domain_form form;
  int dimension, resolution;
  int32_t count; /* of vertices */
  int64_t given; /* the points that values may be given at; 0 for bare samples */
  double diagonal;

  /* A grid's axes have more than one node each. Node (i, j, k) is placed at its three ticks. */
  int32_t nodes[3];
  mf_placement placement;
  double *ticks[3];

  mf_cloud vertices;
  mf_cells cells;
  const mf_globe *globe; /* the field's, if the vertices are where that takes places */
  mf_globe owned_globe;
  mf_surface *surface; /* under a cloud, of which the cells are the polygons */
};

static inline bool mf_is_grid(const mf_complex *c) { return c->cells.size == 0; }

static inline void mf_node_of(const mf_complex *c, int32_t vertex, int32_t node[3]) {
  node[0] = vertex % c->nodes[0], vertex /= c->nodes[0];
  node[1] = vertex % c->nodes[1], node[2] = vertex / c->nodes[1];
}

static inline mf_vector mf_vertex_position(const mf_complex *c, int32_t vertex) {
  if (!mf_is_grid(c))
    return mf_cloud_to_world(&c->vertices, mf_site(&c->vertices, vertex));
  int32_t node[3];
  mf_node_of(c, vertex, node);
  return mf_place(&c->placement,
                  (double[3]){c->ticks[0][node[0]], c->ticks[1][node[1]], c->ticks[2][node[2]]});
}

/* The vertices, in an order that keeps each run of them close together. */
int32_t *mf_compact_order(mf_context *context, const mf_complex *c);

/* A grid with the ticks 0, 1, 2, ... along the first `dimension` axes. */
bool mf_complex_make_grid(mf_context *context, int dimension, const double nodes[3],
                          mf_placement placement, mf_complex *c);
bool mf_complex_make_cells(mf_context *context, int64_t point_count, const double *points,
                           int dimension, int64_t cell_count, const int64_t *corners,
                           mf_complex *c);

/* The start and the end of a call that makes a complex. */
mf_complex *mf_complex_begin(mf_context *context, mf_complex **result);
mf_status mf_complex_finish(mf_context *context, mf_complex *made, mf_complex **result);

#endif
