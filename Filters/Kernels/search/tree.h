/* A binary tree that halves the bounding box of its points along the longest side. Its shape and
 * the order of its points depend on the set of points alone. */
#ifndef MF_SEARCH_TREE_H
#define MF_SEARCH_TREE_H

#include "base/memory.h"
#include "search/box.h"

enum {
  /* Halving 3 axes from a unit box down to MF_COINCIDENT takes about 100 levels. */
  MF_TREE_MAX_DEPTH = 128,
  MF_TREE_MAX_POINTS = 1000000000,
  MF_TREE_BUCKET = 16
};

/* Points closer than this share of the longest side are one point. */
#define MF_COINCIDENT 1e-10

typedef struct {
  mf_box box;
  int32_t begin, end;
  int32_t child; /* the first of two, or 0 in a leaf */
  float reach;   /* the greatest of its points, once mf_tree_measure_reach has run */
} mf_node;

typedef struct {
  int32_t count;
  double *x[3];
  int32_t *source; /* the caller's number for each point */
  double *reach;
  mf_node *nodes; /* the root first; the order of the others depends on the threads */
} mf_tree;

/* Makes room for `count` points, which the caller writes to x and source. */
bool mf_tree_allocate(mf_context *context, mf_tree *tree, int32_t count);
/* Reorders the points into leaves of at most `bucket`, unless they coincide. */
bool mf_tree_build(mf_context *context, mf_tree *tree, int bucket);
/* Builds the tree of the distinct points. site[source] becomes each point's place in that tree. */
bool mf_tree_build_merged(mf_context *context, mf_tree *tree, int32_t *site);
void mf_tree_free(mf_tree *tree);

static inline void mf_tree_point(const mf_tree *tree, int32_t i, double point[3]) {
  for (int a = 0; a < 3; ++a)
    point[a] = tree->x[a][i];
}

static inline double mf_tree_distance2(const mf_tree *tree, int32_t i, const double point[3]) {
  double sum = 0;
  for (int a = 0; a < 3; ++a)
    sum += (tree->x[a][i] - point[a]) * (tree->x[a][i] - point[a]);
  return sum;
}

#endif
