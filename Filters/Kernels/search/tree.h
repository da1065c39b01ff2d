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
  MF_TREE_BUCKET = 16,
  MF_ABSENT = -1
};

/* Points closer than this share of the longest side are one point. */
#define MF_COINCIDENT 1e-10

typedef struct {
  mf_box box;
  int32_t begin, end;
  /* The first of two; 0 in a leaf; MF_ABSENT if only other ranks hold the subtree. */
  int32_t child;
  float max_radius; /* the greatest neighbour radius of its points */
} mf_node;

typedef struct {
  int32_t count;
  double *x[3];
  int32_t *source;         /* the caller's number for each point */
  double *neighbor_radius; /* for each point: see radii/radii.h */
  mf_node *nodes;          /* the root first; the order of the others depends on the threads */
  struct mf_top_tree *top; /* null in a single process: see top_tree.h */
} mf_tree;

/* Makes room for `count` points, which the caller writes to x and source. */
bool mf_tree_allocate(mf_context *context, mf_tree *tree, int32_t count);
/* Reorders the points into leaves of at most `bucket`, unless they coincide. */
bool mf_tree_build(mf_context *context, mf_tree *tree, int bucket);
/* Builds the tree of the distinct points. site[source] becomes each point's place in that tree. */
bool mf_tree_build_merged(mf_context *context, mf_tree *tree, int32_t *site);
void mf_tree_free(mf_tree *tree);
/* Sets `max_radius` of a node and of all below it, from the neighbour radii of their points. */
float mf_update_max_radius(const mf_tree *tree, mf_node *node);

static inline double mf_coincident2(const mf_box *root) {
  const double distance = MF_COINCIDENT * mf_box_longest_side(root);
  return distance * distance;
}

/* The point that stands for a node where it is too small to tell its points apart. */
static inline int32_t mf_middle_of(const mf_node *node) {
  return node->begin + (node->end - node->begin) / 2;
}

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
