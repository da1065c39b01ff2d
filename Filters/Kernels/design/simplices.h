/* The triangles or tetrahedra of a complex, with a function's values as shares of its range. */
#ifndef MF_DESIGN_SIMPLICES_H
#define MF_DESIGN_SIMPLICES_H

#include "topology/persistence/persistence.h"

typedef struct {
  int32_t corners[4];
  double values[4], lo, hi;
} mf_simplex;

/* On a grid, those at the far sides of its last nodes are counted too, and are not present. */
static inline int64_t mf_simplex_count(const mf_complex *c) {
  return mf_is_grid(c) ? (int64_t)c->count * (c->dimension == 3 ? 6 : 2) : c->cells.count;
}

/* False for one that is not present. The function must not be constant. */
static inline bool mf_load_simplex(const mf_persistence *p, int64_t index, mf_simplex *s) {
  static const int orders[6][3] = {{0, 1, 2}, {1, 0, 2}, {0, 2, 1},
                                   {1, 2, 0}, {2, 0, 1}, {2, 1, 0}};
  const mf_complex *c = p->complex;
  int32_t node[3];
  if (mf_is_grid(c))
    mf_node_of(c, s->corners[0] = (int32_t)(index % c->count), node);
  else
    memcpy(s->corners, mf_corners_of(&c->cells, index), sizeof(int32_t) * (size_t)c->cells.size);
  for (int k = 0; mf_is_grid(c) && k < c->dimension; ++k) {
    const int axis = orders[index / c->count][k];
    if (node[axis] + 1 == c->nodes[axis])
      return false;
    s->corners[k + 1] =
        s->corners[k] + (int32_t[3]){1, c->nodes[0], c->nodes[0] * c->nodes[1]}[axis];
  }
  s->lo = 1, s->hi = 0;
  for (int k = 0; k <= c->dimension; ++k) {
    s->values[k] = (p->values[s->corners[k]] - p->lowest) / (p->highest - p->lowest);
    if (isnan(s->values[k]))
      return false;
    s->lo = mf_lesser(s->lo, s->values[k]), s->hi = mf_greater(s->hi, s->values[k]);
  }
  return true;
}

/* The levels j / parts with lo < j / parts <= hi, inside the range, run from first to last. */
static inline int mf_first_level(const mf_simplex *s, int parts) {
  return (int)(s->lo * parts) + 1;
}
static inline int mf_last_level(const mf_simplex *s, int parts) {
  return (int)mf_lesser(s->hi * parts, parts - 1);
}

static inline bool mf_check_varies(mf_context *context, const mf_persistence *p) {
  return mf_require(context, p->range > 0 && p->highest > p->lowest, MF_INVALID_DATA,
                    "The array is constant, and has no level sets. Choose another.");
}

#endif
