/* A binary tree that halves the bounding box of its points along the longest side. Its shape and
 * the order of its points depend on the set of points alone. */
#ifndef MF_SEARCH_TREE_H
#define MF_SEARCH_TREE_H

#include "base/team/pages.h"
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
  int32_t child; /* the first of two, or 0 in a leaf, or MF_ABSENT in a page that is not held */
  float reach;   /* the greatest of its points, once mf_tree_measure_reach has run */
} mf_node;

typedef struct {
  int32_t node;
  int depth;
  int32_t brought; /* of its points, by this rank */
} mf_root;

/* See shared/crown.h. */
typedef struct {
  mf_pages pages;
  mf_root *roots;   /* of the pages */
  int32_t *page_at; /* for each of the crown's nodes, which come first; -1 above the pages */
  int64_t node_count, node_capacity;
} mf_crown;

typedef struct {
  int32_t count;
  double *x[3];
  int32_t *source; /* the caller's number for each point */
  double *reach;
  mf_node *nodes;  /* the root first; the order of the others depends on the threads */
  mf_crown *crown; /* null in a tree of one process */
} mf_tree;

/* Makes room for `count` points, which the caller writes to x and source. */
bool mf_tree_allocate(mf_context *context, mf_tree *tree, int32_t count);
/* Reorders the points into leaves of at most `bucket`, unless they coincide. */
bool mf_tree_build(mf_context *context, mf_tree *tree, int bucket);
/* Builds the tree of the distinct points. site[source] becomes each point's place in that tree. */
bool mf_tree_build_merged(mf_context *context, mf_tree *tree, int32_t *site);
void mf_tree_free(mf_tree *tree);
/* Sets the reach of a node and of those below it, from that of their points. */
float mf_gather_reach(const mf_tree *tree, mf_node *node);

/* The steps of those, for a tree that ranks share. */
mf_node mf_tree_node(const mf_tree *tree, int32_t begin, int32_t end);
bool mf_can_split(const mf_box *box, int depth, double coincident2);
/* Moves the points of a node's lower half to its front, and returns their end. */
int32_t mf_tree_partition(const mf_tree *tree, const mf_node *node);
/* Grows the pages that are held and still absent. Without sources, their points are in order. */
bool mf_tree_grow_pages(mf_context *context, mf_tree *tree);
/* Moves the distinct points under a node to its front, and returns their end. site[source] becomes
 * the source of the point that stands for each, until mf_tree_list_sites makes that its place. */
int32_t mf_tree_merge(mf_tree *tree, const mf_node *node, int32_t *site);
void mf_tree_list_sites(const mf_tree *tree, int32_t begin, int32_t distinct_end, int32_t end,
                        int32_t *site);

static inline double mf_coincident2(const mf_box *root) {
  const double distance = MF_COINCIDENT * mf_box_longest_side(root);
  return distance * distance;
}

static inline const mf_pages *mf_tree_pages(const mf_tree *tree) {
  return tree->crown ? &tree->crown->pages : NULL;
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
