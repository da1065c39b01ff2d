/* A position is surrounded if it lies within the spread of the sites around it: its Mahalanobis
 * distance from their weighted mean is small. That is a rounded form of their convex hull, and so
 * is as thin as they are, whatever the radius. */
#include "field/sampling/footprint.h"

#include "base/ties.h"
#include "field/jets/jet_block.h"
#include "search/chunks_lanes.h"

enum { RUN = 2 * MF_CHUNK, MASSES = 128 };

/* The squared Mahalanobis distance. The face of an evenly filled slab has 3. */
static const double SURROUNDED = MF_OFF_TIES_10(4.5);
/* Sites in a node narrower than this share of the radius count as one, however many they are. */
static const double CLUMP = MF_OFF_TIES(0.5);

/* Some sites, as if they were spread evenly over a box. */
typedef struct {
  double weight, middle[3], variance[3];
} mass;

/* Of the sites around each position, about it: the weight; x, y, z; xx, xy, xz, yy, yz, zz. */
typedef struct {
  const mf_tree *tree;
  double radius;
  int count;
  mf_box box;
  int place[RUN];
  int mass_count;
  mass masses[MASSES]; /* that are still to be added */
  double x[3][RUN + MF_PAD], moments[MF_JET_SIZE][RUN + MF_PAD];
} run;

static void add_masses(run *r) {
  const double sharpness = 1 / (r->radius * r->radius);
  for (int i = 0; i < r->count; i += MF_LANES) {
    const mf_vec x[3] = {mf_load(r->x[0] + i), mf_load(r->x[1] + i), mf_load(r->x[2] + i)};
    mf_vec sums[MF_JET_SIZE];
    MF_UNROLLED_FOR (int slot = 0; slot < MF_JET_SIZE; ++slot)
      sums[slot] = mf_load(r->moments[slot] + i);
    for (const mass *m = r->masses; m < r->masses + r->mass_count; ++m) {
      const mf_vec d[3] = {m->middle[0] - x[0], m->middle[1] - x[1], m->middle[2] - x[2]};
      const mf_vec weight =
          m->weight *
          mf_max(1 - sharpness * (d[0] * d[0] + d[1] * d[1] + d[2] * d[2]), mf_splat(0));
      sums[0] += weight;
      MF_UNROLLED_FOR (int a = 0; a < 3; ++a) {
        sums[MF_GRADIENT + a] += weight * d[a];
        sums[mf_hessian_slot(a, a)] += weight * m->variance[a];
        MF_UNROLLED_FOR (int b = a; b < 3; ++b)
          sums[mf_hessian_slot(a, b)] += weight * d[a] * d[b];
      }
    }
    MF_UNROLLED_FOR (int slot = 0; slot < MF_JET_SIZE; ++slot)
      mf_store(r->moments[slot] + i, sums[slot]);
  }
  r->mass_count = 0;
}

static void add_mass(run *r, const mf_box *box, double weight) {
  mass *m = &r->masses[r->mass_count];
  m->weight = weight;
  for (int a = 0; a < 3; ++a)
    m->middle[a] = mf_box_middle(box, a),
    m->variance[a] = mf_box_side(box, a) * mf_box_side(box, a) / 12;
  r->mass_count += mf_box_distance2(&r->box, m->middle) < r->radius * r->radius;
  if (r->mass_count == MASSES)
    add_masses(r);
}

static void add_node(run *r, const mf_node *node) {
  if (mf_boxes_distance2(&node->box, &r->box) >= r->radius * r->radius)
    return;
  const double width = sqrt(mf_box_diagonal2(&node->box)) / (CLUMP * r->radius);
  if (width <= 1) {
    add_mass(r, &node->box, 0.5 + 0.5 * width);
  } else if (node->child > 0) {
    add_node(r, &r->tree->nodes[node->child]);
    add_node(r, &r->tree->nodes[node->child + 1]);
  } else {
    for (int32_t i = node->begin; !node->child && i < node->end; ++i) {
      mf_box point;
      mf_tree_point(r->tree, i, point.lo), mf_tree_point(r->tree, i, point.hi);
      add_mass(r, &point, mf_lesser(1, width / (node->end - node->begin)));
    }
  }
}

/* mean^T covariance^-1 mean, by elimination. */
static mf_vec mahalanobis2(const run *r, int i) {
  const double least = 1e-12 * r->radius * r->radius; /* the variance across flat samples */
  const mf_vec weight = mf_load(r->moments[0] + i), inverse = 1 / (weight + 1e-300);
  mf_vec mean[3], c[3][3], sum = mf_keep(weight <= 0, mf_splat(INFINITY));
  for (int a = 0; a < 3; ++a)
    mean[a] = mf_load(r->moments[MF_GRADIENT + a] + i) * inverse;
  for (int a = 0; a < 3; ++a)
    for (int b = a; b < 3; ++b)
      c[a][b] = mf_load(r->moments[mf_hessian_slot(a, b)] + i) * inverse - mean[a] * mean[b];
  for (int a = 0; a < 3; ++a) {
    const mf_vec pivot = 1 / mf_max(c[a][a], mf_splat(least));
    sum += mean[a] * mean[a] * pivot;
    for (int b = a + 1; b < 3; ++b) {
      mean[b] -= c[a][b] * pivot * mean[a];
      for (int k = b; k < 3; ++k)
        c[b][k] -= c[a][b] * pivot * c[a][k];
    }
  }
  return sum;
}

static void judge(run *r, unsigned char *valid) {
  for (int i = 0; i < r->count; i += MF_LANES)
    for (int slot = 0; slot < MF_JET_SIZE; ++slot)
      mf_store(r->moments[slot] + i, mf_splat(0));
  for (int a = 0; a < 3; ++a)
    mf_store(r->x[a] + r->count, mf_splat(0));
  add_node(r, r->tree->nodes);
  add_masses(r);
  for (int i = 0; i < r->count; i += MF_LANES) {
    const unsigned inside = mf_at_most(mahalanobis2(r, i), mf_splat(SURROUNDED));
    for (int lane = 0; lane < MF_LANES && i + lane < r->count; ++lane)
      valid[r->place[i + lane]] = inside >> (unsigned)lane & 1U;
  }
  r->count = 0, r->box = mf_box_empty();
}

void MF_TUNED(mf_mark_surrounded)(const mf_geometry *g, double radius, mf_places places,
                                  unsigned char *valid) {
  run r;
  r.tree = &g->tree, r.radius = radius, r.count = r.mass_count = 0, r.box = mf_box_empty();
  const double thickness = mf_radius_holding(g, MF_RADIUS_NEIGHBORS);
  for (int i = 0; i < places.count; ++i) {
    if (places.height2[i] > thickness * thickness)
      continue;
    const double u[3] = {places.u[0][i], places.u[1][i], places.u[2][i]};
    if (r.count > 0 &&
        mf_box_distance2(&r.box, u) > radius * radius) /* they would share no sites */
      judge(&r, valid);
    mf_box_add(&r.box, u);
    for (int a = 0; a < 3; ++a)
      r.x[a][r.count] = u[a];
    r.place[r.count++] = i;
    if (r.count == RUN)
      judge(&r, valid);
  }
  if (r.count > 0)
    judge(&r, valid);
}
