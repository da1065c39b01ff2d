/* The inside of a persistence, and the steps that compute it.
 *
 * Vertices enter in the order of their values, each with the simplices of which it is the highest
 * corner. Within those, a spanning forest of the lower link cancels all but a few (after Robins,
 * Wood and Sheppard). Union-find pairs what is left with the minima and, by duality, with the
 * maxima. Only the rest needs a matrix reduction. */
#ifndef MF_TOPOLOGY_PERSISTENCE_H
#define MF_TOPOLOGY_PERSISTENCE_H

#include "base/list.h"
#include "surface/scalar.h"
#include "topology/options.h"
#include "topology/star.h"

enum { MF_DOWN, MF_UP };

/* As a share of the range, the least persistence that counts as a feature. */
#define MF_LEAST_FEATURE 0.01

/* A simplex that joins two parts of its vertex's link. Each end is a vertex in one of them, or the
 * count of vertices for the outside. */
typedef struct {
  int32_t vertex, rank;
  int32_t ends[2];
  int32_t edges[2]; /* those of the simplex that meet at the vertex */
  /* Set by the sweep: the extremum that it cancels, or -1. That lies beyond ends[0]. */
  int32_t extremum;
} mf_bridge;

typedef MF_LIST(mf_bridge) mf_bridges;

bool mf_sort_bridges(mf_context *context, mf_bridges *list); /* by rank */

/* The place of the first bridge whose vertex has at least this rank. */
static inline int64_t mf_first_bridge(const mf_bridges *bridges, int32_t rank) {
  int64_t lo = 0, hi = bridges->count;
  while (lo < hi)
    if (bridges->items[(lo + hi) / 2].rank < rank)
      lo = (lo + hi) / 2 + 1;
    else
      hi = (lo + hi) / 2;
  return lo;
}

/* Two vertices, with the Morse indices `index` and `index` + 1. One is -1 if the other is unpaired.
 */
typedef struct {
  double persistence; /* infinite if unpaired */
  int32_t ends[2];
  int index;
  bool is_peak;
  bool is_feature; /* by the automatic threshold */
} mf_couple;

typedef MF_LIST(mf_couple) mf_couples;

struct mf_persistence {
  const mf_complex *complex;
  mf_scalar scalar; /* its field may be null */
  int64_t skipped, merged;
  double range, lowest, highest; /* the first of the samples, and the others of the vertices */
  double floor;                  /* see mf_floor_at */
  bool is_logarithmic;           /* ripples are judged by the ratio of their values, all positive */
  double spacing;                /* of the samples, in cells */
  double ringing; /* how far the field passes the value at which the samples are clamped */
  double automatic_threshold;

  /* For each vertex. */
  double *values;
  int32_t *ranks;   /* in the order of the values, or -1 if it is left out */
  int32_t *flow[2]; /* its steepest neighbour down and up, or itself */
  bool *on_border;

  mf_bridges forks[2]; /* by rank: between the parts of lower links, and of upper links */
  /* The most persistent first. With a border, `peaks` pairs the maxima by their prominence, which
   * the sets below a level do not see. */
  mf_couples pairs, peaks;
};

/* The edges, by the rank of their higher end. An edge with a parent is the newest side of a
 * triangle that has the parent as another. */
typedef struct {
  int32_t count;
  int32_t *starts; /* for each rank */
  struct mf_edge {
    int32_t lower; /* the rank of that end */
    int32_t parent;
  } * items;
} mf_edges;

/* In place of a parent: the edge joins two components, or starts a loop that is still open. */
enum { MF_EDGE_JOINS = -1, MF_EDGE_OPEN = -2 };

bool mf_take_values(mf_context *context, const mf_array *given, const mf_topology_options *options,
                    mf_persistence *p);
bool mf_rank_vertices(mf_context *context, mf_persistence *p);
/* Sets the flows, the border and the forks. Except on a manifold surface, which does not need them,
 * it also lists the edges, and the triangles that nothing cancels. */
bool mf_examine_links(mf_context *context, mf_persistence *p, mf_edges *edges,
                      mf_bridges *triangles);
/* Pairs the triangles that have no extremum with open edges. */
bool mf_close_loops(mf_context *context, mf_persistence *p, mf_edges *edges,
                    const mf_bridges *triangles);
/* Marks the features, and sets the spacing. */
bool mf_choose_threshold(mf_context *context, mf_persistence *p);

/* The most persistent first, and otherwise as they are. */
bool mf_sort_couples(mf_context *context, mf_couples *list);

/* A difference up to this from a value is rounding. That of a logarithmic field shrinks with it. */
static inline double mf_floor_at(const mf_persistence *p, double value) {
  const mf_scalar *s = &p->scalar;
  return s->field && s->field->arrays[s->array].transform.is_logarithmic
             ? p->floor * fmin(1, 100 * fabs(value) / p->range)
             : p->floor;
}

/* Adds a pair, unless its persistence is only rounding. */
static inline bool mf_add_couple(mf_context *context, const mf_persistence *p, mf_couples *list,
                                 int index, int32_t birth, int32_t death) {
  const double persistence =
      birth < 0 || death < 0 ? INFINITY : p->values[death] - p->values[birth];
  return persistence <= mf_floor_at(p, death < 0 ? 0 : p->values[death]) ||
         MF_PUSH(context, *list,
                 (mf_couple){persistence, {birth, death}, index, .is_peak = list == &p->peaks});
}

static inline bool mf_is_present(const mf_persistence *p, int32_t vertex) {
  return vertex >= 0 && p->ranks[vertex] >= 0;
}

#endif
