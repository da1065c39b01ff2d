/* The nearest point of the border, for a vector of neighbouring positions at a time. */
#include "base/lanes.h"
#include "field/cells/locator.h"

typedef struct {
  mf_vec x[3];
  mf_vec distance2, facet, point[3]; /* the nearest so far */
} packet;

MF_INLINE mf_vec choose(mf_mask where, mf_vec yes, mf_vec no) {
  return mf_keep(where, yes) + mf_keep(~where, no);
}

MF_INLINE mf_vec along(const mf_vec d[3], mf_vector v) {
  return d[0] * v.x + d[1] * v.y + d[2] * v.z;
}

/* `gap` leads from a point of the facet to the position. A tie goes to the first facet. */
MF_INLINE void offer(packet *p, mf_mask is_on_facet, const mf_vec gap[3], double facet) {
  const mf_vec distance2 = gap[0] * gap[0] + gap[1] * gap[1] + gap[2] * gap[2];
  const mf_mask wins = is_on_facet & ((distance2 < p->distance2) |
                                      ((distance2 == p->distance2) & (facet < p->facet)));
  p->distance2 = choose(wins, distance2, p->distance2),
  p->facet = choose(wins, mf_splat(facet), p->facet);
  MF_UNROLLED_FOR (int a = 0; a < 3; ++a)
    p->point[a] = choose(wins, p->x[a] - gap[a], p->point[a]);
}

MF_INLINE void offer_segment(packet *p, mf_vector from, mf_vector to, double facet) {
  const mf_vector side = mf_minus(to, from);
  const mf_vec d[3] = {p->x[0] - from.x, p->x[1] - from.y, p->x[2] - from.z};
  const mf_vec s =
      mf_min(mf_max(along(d, side) * (1 / mf_inner(side, side)), mf_splat(0)), mf_splat(1));
  offer(p, s >= 0, (mf_vec[3]){d[0] - s * side.x, d[1] - s * side.y, d[2] - s * side.z}, facet);
}

MF_INLINE void offer_triangle(packet *p, mf_vector a, mf_vector b, mf_vector c, double facet) {
  const mf_vector u = mf_minus(b, a), v = mf_minus(c, a), n = mf_cross(u, v);
  const mf_vec d[3] = {p->x[0] - a.x, p->x[1] - a.y, p->x[2] - a.z};
  const double inverse = 1 / mf_inner(n, n);
  const mf_vec s = along(d, mf_cross(v, n)) * inverse, t = along(d, mf_cross(n, u)) * inverse,
               height = along(d, n) * inverse;
  offer(p, (s >= 0) & (t >= 0) & (s + t <= 1),
        (mf_vec[3]){height * n.x, height * n.y, height * n.z}, facet);
}

static void offer_facet(packet *p, const mf_elements *e, int32_t number) {
  const int32_t *nodes = e->facets.items[number].nodes;
  const mf_vector *x = e->nodes.positions;
  const int size = mf_size_of_facet(&e->facets.items[number]);
  packet q = *p;
  for (int c = 2; c < size; ++c)
    offer_triangle(&q, x[nodes[0]], x[nodes[c - 1]], x[nodes[c]], number);
  for (int c = size == 2; c < size; ++c)
    offer_segment(&q, x[nodes[c]], x[nodes[(c + 1) % size]], number);
  if (size == 4)
    offer_segment(&q, x[nodes[0]], x[nodes[2]], number);
  *p = q;
}

MF_INLINE mf_vec distance2_to(const packet *p, const mf_box *box) {
  mf_vec sum = {0};
  MF_UNROLLED_FOR (int a = 0; a < 3; ++a) {
    const mf_vec gap = mf_max(mf_max(box->lo[a] - p->x[a], p->x[a] - box->hi[a]), mf_splat(0));
    sum += gap * gap;
  }
  return sum;
}

static void search(packet *p, const mf_elements *e, const mf_node *node) {
  for (int32_t i = node->begin; !node->child && i < node->end; ++i) {
    const mf_bounds *b = &e->facet_bounds[i];
    if (mf_at_most(distance2_to(p, &(mf_box){{b->lo[0], b->lo[1], b->lo[2]},
                                             {b->hi[0], b->hi[1], b->hi[2]}}),
                   p->distance2))
      offer_facet(p, e, i);
  }
  if (!node->child)
    return;
  const mf_node *children = &e->facet_tree[node->child];
  const mf_vec distance2[2] = {distance2_to(p, &children[0].box),
                               distance2_to(p, &children[1].box)};
  for (int turn = 0, side = distance2[1][0] < distance2[0][0]; turn < 2; ++turn, side = !side)
    if (mf_at_most(distance2[side], p->distance2))
      search(p, e, &children[side]);
}

void MF_TUNED(mf_find_nearest_facets)(mf_locator *l) {
  const mf_elements *e = l->elements;
  for (int i = 0; i < l->outside_count; i += MF_LANES) {
    const int32_t *places = l->outside + i;
    const int count = l->outside_count - i < MF_LANES ? l->outside_count - i : MF_LANES;
    packet p = {.distance2 = mf_splat(INFINITY)};
    for (int a = 0; a < 3; ++a)
      for (int lane = 0; lane < MF_LANES; ++lane)
        p.x[a][lane] = l->x[a][places[lane < count ? lane : 0]];
    search(&p, e, e->facet_tree);
    for (int lane = 0; lane < count; ++lane) {
      const mf_facet *facet = &e->facets.items[l->facet[places[lane]] = (int32_t)p.facet[lane]];
      l->valid[places[lane]] = (unsigned char)mf_validity_near(
          e, facet, (mf_vector){p.x[0][lane], p.x[1][lane], p.x[2][lane]},
          (mf_vector){p.point[0][lane], p.point[1][lane], p.point[2][lane]});
      for (int a = 0; a < 3; ++a)
        l->nearest[a][places[lane]] = p.point[a][lane];
    }
  }
}
