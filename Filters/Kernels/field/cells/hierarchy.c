/* The bounding volume hierarchies of elements and facets. */
#include "field/cells/elements.h"

enum { LEAF = 8 };

mf_node *mf_sort_into_tree(mf_context *context, const mf_nodes *nodes, int64_t count, void *records,
                           size_t size, int width) {
  mf_tree tree = {0};
  char *unsorted = mf_duplicate(context, records, count, size);
  const bool has_room = unsorted && mf_tree_allocate(context, &tree, (int32_t)count);
  for (int32_t i = 0; has_room && i < count; ++i) {
    const int32_t *corners = (const int32_t *)(unsorted + (size_t)i * size);
    mf_vector sum = {0};
    for (int c = 0; c < width; ++c)
      sum = mf_plus(sum, nodes->positions[corners[c]]);
    tree.x[0][i] = sum.x, tree.x[1][i] = sum.y, tree.x[2][i] = sum.z, tree.source[i] = i;
  }
  mf_node *sorted = NULL;
  if (has_room && mf_tree_build(context, &tree, LEAF)) {
    for (int32_t i = 0; i < count; ++i)
      memcpy((char *)records + (size_t)i * size, unsorted + (size_t)tree.source[i] * size, size);
    sorted = tree.nodes, tree.nodes = NULL;
  }
  mf_tree_free(&tree);
  free(unsorted);
  return sorted;
}

void mf_fit_tree(mf_node *tree, int32_t index, const mf_bounds *bounds) {
  mf_node *node = &tree[index];
  node->box = mf_box_empty();
  for (int32_t child = node->child; node->child && child <= node->child + 1; ++child) {
    mf_fit_tree(tree, child, bounds);
    mf_box_join(&node->box, &tree[child].box);
  }
  for (const mf_bounds *b = bounds + node->begin; !node->child && b < bounds + node->end; ++b)
    mf_box_join(&node->box,
                &(mf_box){{b->lo[0], b->lo[1], b->lo[2]}, {b->hi[0], b->hi[1], b->hi[2]}});
}

mf_bounds mf_bounds_around(const mf_box *box) {
  const double rounding = 3e-7; /* of coordinates up to 2 */
  mf_bounds bounds;
  for (int a = 0; a < 3; ++a)
    bounds.lo[a] = (float)(box->lo[a] - rounding), bounds.hi[a] = (float)(box->hi[a] + rounding);
  return bounds;
}
