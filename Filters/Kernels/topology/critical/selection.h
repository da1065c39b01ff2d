/* The inside of a set of critical points, and the steps of mf_critical_points_find. */
#ifndef MF_TOPOLOGY_CRITICAL_SELECTION_H
#define MF_TOPOLOGY_CRITICAL_SELECTION_H

#include "surface/mesh/mesh.h"
#include "topology/persistence/persistence.h"

typedef struct {
  mf_critical_point point;
  int index;
  int32_t vertex, nearest; /* where it was found, and where it lies */
  int32_t next;            /* in the chain of its vertex, or -1 */
  bool is_peak;            /* it is an end of a pair in `peaks` */
  bool is_pair;            /* it is an end of a pair in `pairs` */
  bool has_moved, is_flat, is_duplicate, is_dropped;
} mf_candidate;

struct mf_critical_points {
  MF_LIST(mf_candidate) list;
  bool *kept[2]; /* for each of the persistence's pairs, and of its peaks */
  mf_mesh *lines;
  MF_LIST(mf_separatrix) separatrices;
};

typedef struct {
  const mf_persistence *p;
  mf_critical_points *result;
  bool is_smooth;
  int32_t *first; /* for each vertex, the chain of the candidates that were found there */
  int32_t *lying; /* for each vertex, a candidate that has moved to near it, or -1 */
} mf_selection;

static inline int32_t mf_candidate_at(const mf_selection *s, int32_t vertex, int index) {
  int32_t i = s->first[vertex];
  while (i >= 0 && s->result->list.items[i].index != index)
    i = s->result->list.items[i].next;
  return i;
}

/* Moves the candidates to the field's critical points, and marks those that merge as dropped. */
bool mf_refine_candidates(mf_context *context, const mf_selection *s);

/* For each vertex, the next on its way to a minimum or a maximum that is among the candidates. */
int32_t *mf_simplified_flow(mf_context *context, const mf_selection *s, int side);

bool mf_trace_separatrices(mf_context *context, const mf_selection *s, int limit);

/* A separatrix that crosses the map's edge becomes two. */
void mf_return_to_map(mf_context *context, const mf_globe *globe, mf_critical_points *found);

#endif
