/* The inside of a persistence, and the steps that compute it.
 *
 * Vertices enter in the order of their values, each with the simplices of which it is the highest
 * corner. Within those, a spanning forest of the lower link cancels all but a few (after Robins,
 * Wood and Sheppard). Union-find pairs what is left with the minima and, by duality, with the
 * maxima. Only the rest needs a matrix reduction. */
#ifndef MF_TOPOLOGY_PERSISTENCE_PERSISTENCE_H
#define MF_TOPOLOGY_PERSISTENCE_PERSISTENCE_H

#include "base/containers/list.h"
#include "surface/implicit/scalar.h"
#include "topology/options.h"
#include "topology/star.h"

enum { MF_DOWN, MF_UP };

/* As a share of the range, the least persistence that counts as a feature. */
#define MF_LEAST_FEATURE 0.01

/* A critical simplex, which joins two components of its vertex's link. Each end is a vertex in one
 * of the two. The vertex count, as an end, stands for the outside of the domain. */
typedef struct {
  int32_t vertex, rank;
  int32_t ends[2];
  int32_t edges[2]; /* those of the simplex that meet at the vertex */
  /* Set by the sweep: the extremum that it cancels, or -1. That lies beyond ends[0]. */
  int32_t extremum;
} mf_critical_simplex;

typedef MF_LIST(mf_critical_simplex) mf_critical_simplices;

bool mf_sort_simplices(mf_context *context, mf_critical_simplices *list); /* by rank */

/* The place of the first simplex whose vertex has at least this rank in the order of the values. */
static inline int64_t mf_first_of_rank(const mf_critical_simplices *simplices, int32_t rank) {
  int64_t lo = 0, hi = simplices->count;
  while (lo < hi)
    if (simplices->items[(lo + hi) / 2].rank < rank)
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
} mf_vertex_pair;

typedef MF_LIST(mf_vertex_pair) mf_vertex_pairs;

struct mf_persistence {
  const mf_complex *complex;
  mf_scalar scalar; /* its field may be null */
  int64_t skipped, merged;
  /* The range of the samples; the extreme values of the vertices. */
  double range, lowest, highest;
  double floor;        /* see mf_floor_at */
  bool is_logarithmic; /* ripples are judged by the ratio of their values, all positive */
  double spacing;      /* of the samples, in cells */
  double ringing;      /* how far the field passes the value at which the samples are clamped */
  double automatic_threshold;

  /* For each vertex. */
  double *values;
  int32_t *ranks;   /* in the order of the values, or -1 if it is left out */
  int32_t *flow[2]; /* its steepest neighbour down and up, or itself */
  bool *on_border;

  /* By rank: the simplices that join lower links, and those that join upper links. */
  mf_critical_simplices saddles[2];
  /* The most persistent first. With a border, `peaks` pairs the maxima by their prominence, which
   * the sets below a level do not see. */
  mf_vertex_pairs pairs, peaks;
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
/* Sets `flow`, `on_border` and `saddles`. It also lists the edges and the triangles that nothing
 * cancels, except on a manifold surface, which does not need them. */
bool mf_examine_links(mf_context *context, mf_persistence *p, mf_edges *edges,
                      mf_critical_simplices *triangles);
/* Pairs the triangles that have no extremum with open edges. */
bool mf_close_loops(mf_context *context, mf_persistence *p, mf_edges *edges,
                    const mf_critical_simplices *triangles);
/* Marks the features, and sets the spacing. */
bool mf_choose_threshold(mf_context *context, mf_persistence *p);

/* The most persistent first, and otherwise as they are. */
bool mf_sort_pairs(mf_context *context, mf_vertex_pairs *list);

/* A difference up to this from a value is rounding. That of a logarithmic field shrinks with it. */
static inline double mf_floor_at(const mf_persistence *p, double value) {
  const mf_scalar *s = &p->scalar;
  return s->field && s->field->arrays[s->array].transform.is_logarithmic
             ? p->floor * fmin(1, 100 * fabs(value) / p->range)
             : p->floor;
}

/* Adds a pair, unless its persistence is only rounding. */
static inline bool mf_add_pair(mf_context *context, const mf_persistence *p, mf_vertex_pairs *list,
                               int index, int32_t birth, int32_t death) {
  const double persistence =
      birth < 0 || death < 0 ? INFINITY : p->values[death] - p->values[birth];
  return persistence <= mf_floor_at(p, death < 0 ? 0 : p->values[death]) ||
         MF_PUSH(
             context, *list,
             (mf_vertex_pair){persistence, {birth, death}, index, .is_peak = list == &p->peaks});
}

static inline bool mf_is_present(const mf_persistence *p, int32_t vertex) {
  return vertex >= 0 && p->ranks[vertex] >= 0;
}

#endif
