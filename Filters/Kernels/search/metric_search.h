/* A best-first nearest-neighbour search in any linear metric, with filters that skip some points.
 * It takes about ten times as long as mf_find_nearest. */
#ifndef MF_SEARCH_METRIC_SEARCH_H
#define MF_SEARCH_METRIC_SEARCH_H

#include "base/algebra/matrix.h"
#include "search/tree.h"

enum { MF_MOST_FOUND = 256, MF_SEARCH_QUEUE = 4096 };

typedef struct {
  mf_vector centre;
  mf_matrix metric; /* the length of an offset d is |metric d| */
  int wanted;       /* up to MF_MOST_FOUND */

  /* The filters, each of which is off at 0. They skip the points that lie: */
  double limit;    /* beyond this distance; */
  double hole;     /* nearer than this, in the plain metric; */
  double thinning; /* nearer to a point already found than this share of their own distance; */
  double cone;     /* in a direction whose cosine with that of one already found is above this; */
  mf_vector axis;  /* in the double cone of offsets d with |axis . d| > |d|, in the plain metric */
} mf_metric_query;

/* A thread's working memory, and the result. */
typedef struct {
  int count;
  int32_t index[MF_MOST_FOUND];    /* the nearest first */
  mf_vector offset[MF_MOST_FOUND]; /* from the centre, times the metric */
  double distance[MF_MOST_FOUND];

  int queued;
  struct mf_queued {
    double distance2;
    int32_t item;     /* a point i, or node n as -1 - n */
    bool is_measured; /* a leaf, whose distance is that of its nearest point */
  } queue[MF_SEARCH_QUEUE];
} mf_metric_search;

/* False if the search met blocks that this rank lacks. It has then requested a few of them, and
 * must be repeated after the next fetch. */
bool mf_search_in_metric(const mf_tree *tree, const mf_metric_query *query,
                         mf_metric_search *search);

static inline mf_vector mf_tree_vector(const mf_tree *tree, int32_t i) {
  return (mf_vector){tree->x[0][i], tree->x[1][i], tree->x[2][i]};
}

#endif
