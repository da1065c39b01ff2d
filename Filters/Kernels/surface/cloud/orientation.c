/* Each link votes on whether its ends agree. Clusters of sites merge, the surest first, by the sum
 * of all votes between them, so that no single link across a crease or a thin part decides. */
#include "surface/cloud/orientation.h"

#include "base/containers/list.h"
#include "base/containers/sets.h"

typedef struct {
  int32_t a, b;
  float vote, doubt; /* the sums of the votes, and of what they could have been */
} bond;

typedef struct {
  mf_cloud *cloud;
  int32_t *parent;
  bool *flipped; /* against the parent */
  MF_LIST(bond) bonds;
} merging;

/* A normal carried along the circular arc between two sites is mirrored in the plane between them.
 * That holds around a crease, and from one side of a thin part to the other. */
static double vote_of(const mf_cloud *cloud, int32_t a, int32_t b, double *weight) {
  const mf_vector d = mf_minus(mf_site(cloud, b), mf_site(cloud, a)), m = cloud->normals[a],
                  n = cloud->normals[b];
  const double area = 0.5 * (cloud->areas[a] + cloud->areas[b]), length2 = mf_inner(d, d);
  /* Noise tilts short links, so what it could explain of their rise is not believed. */
  const double blurred2 = length2 + 8 * cloud->noise * cloud->noise * area;
  const double rise_a = mf_inner(d, m), rise_b = mf_inner(d, n);
  const double agreement = mf_inner(m, n) - 2 * rise_a * rise_b / blurred2;
  *weight = 1 / pow(1 + length2 / area, 2);
  return *weight * agreement * fabs(agreement);
}

static int32_t root_of(merging *m, int32_t i, bool *flipped) {
  *flipped = false;
  while (m->parent[i] != i) {
    const int32_t parent = m->parent[i];
    m->flipped[i] ^= m->flipped[parent];
    m->parent[i] = m->parent[parent];
    *flipped ^= m->flipped[i];
    i = m->parent[i];
  }
  return i;
}

static void join(merging *m, int32_t a, int32_t b, bool opposed) {
  bool flipped_a = false, flipped_b = false;
  a = root_of(m, a, &flipped_a), b = root_of(m, b, &flipped_b);
  if (a != b) {
    m->parent[a > b ? a : b] = a > b ? b : a;
    m->flipped[a > b ? a : b] = flipped_a ^ flipped_b ^ opposed;
  }
}

static double sureness(const bond *b) { return fabsf(b->vote) / (b->doubt + 0.05); }

/* Renames the bonds' ends to their clusters, and adds up those between the same two. */
static bool contract(mf_context *context, merging *m, int32_t *starts, int32_t *place) {
  const int32_t sites = m->cloud->tree.count;
  bond *bonds = m->bonds.items;
  int64_t count = 0;
  memset(starts, 0, sizeof *starts * ((size_t)sites + 1));
  for (int64_t i = 0; i < m->bonds.count; ++i) {
    bool flipped_a = false, flipped_b = false;
    const int32_t a = root_of(m, bonds[i].a, &flipped_a), b = root_of(m, bonds[i].b, &flipped_b);
    if (a == b)
      continue;
    bonds[count] = (bond){a < b ? a : b, a < b ? b : a,
                          flipped_a ^ flipped_b ? -bonds[i].vote : bonds[i].vote, bonds[i].doubt};
    ++starts[bonds[count++].a + 1];
  }
  bond *sorted = mf_allocate(context, count, sizeof *sorted);
  if (!sorted)
    return false;
  for (int32_t i = 0; i < sites; ++i)
    starts[i + 1] += starts[i];
  for (int64_t i = 0; i < count; ++i)
    sorted[starts[bonds[i].a]++] = bonds[i];
  m->bonds.count = 0;
  for (int64_t i = 0; i < count; ++i) {
    const bond *next = &sorted[i];
    bond *same = &bonds[place[next->b]];
    if (place[next->b] < m->bonds.count && same->a == next->a && same->b == next->b) {
      same->vote += next->vote, same->doubt += next->doubt;
    } else {
      place[next->b] = (int32_t)m->bonds.count;
      bonds[m->bonds.count++] = *next;
    }
  }
  free(sorted);
  return true;
}

/* In each round every cluster joins its surest neighbour, if that is sure enough. */
static bool merge_clusters(mf_context *context, merging *m) {
  const int32_t sites = m->cloud->tree.count;
  int32_t *best = mf_allocate(context, sites + 1, sizeof *best),
          *place = mf_allocate_zeroed(context, sites, sizeof *place);
  for (int round = 0; !mf_failed(context) && m->bonds.count > 0; ++round) {
    const bond *bonds = m->bonds.items;
    const double enough = 0.75 - 0.05 * round;
    memset(best, -1, sizeof *best * (size_t)sites);
    for (int32_t i = 0; i < m->bonds.count; ++i)
      for (int end = 0; end < 2 && sureness(&bonds[i]) >= enough; ++end) {
        int32_t *held = &best[end ? bonds[i].a : bonds[i].b];
        *held = *held < 0 || fabsf(bonds[i].vote) * sureness(&bonds[i]) >
                                 fabsf(bonds[*held].vote) * sureness(&bonds[*held])
                    ? i
                    : *held;
      }
    for (int32_t i = 0; i < sites; ++i)
      if (best[i] >= 0)
        join(m, bonds[best[i]].a, bonds[best[i]].b, bonds[best[i]].vote < 0);
    if (contract(context, m, best, place))
      mf_progress(context, 1 - 1.0 / (round + 1));
  }
  free(best);
  free(place);
  return !mf_failed(context);
}

/* True unless more than a few trusted neighbours that lie side by side face opposite ways. */
static bool trusted_ones_agree(const mf_cloud *cloud, const bool *trusted) {
  int64_t checked = 0, opposed = 0;
  for (int32_t a = 0; a < cloud->tree.count; ++a)
    for (int j = 0; trusted[a] && j < cloud->link_count && j < 6; ++j) {
      const int32_t b = mf_links_of(cloud, a)[j];
      const mf_vector direction = mf_unit(mf_minus(mf_site(cloud, b), mf_site(cloud, a)));
      const double cosine = mf_inner(cloud->normals[a], cloud->normals[b]);
      if (trusted[b] && fabs(cosine) > 0.9 && fabs(mf_inner(direction, cloud->normals[a])) < 0.1)
        ++checked, opposed += cosine < 0;
    }
  return opposed <= checked / 5000;
}

static bool list_bonds(mf_context *context, merging *m, const bool *trusted) {
  const mf_cloud *cloud = m->cloud;
  for (int32_t a = 0; a < cloud->tree.count; ++a)
    for (int j = 0; j < cloud->link_count; ++j) {
      const int32_t b = mf_links_of(cloud, a)[j];
      if (trusted && trusted[a] && trusted[b]) {
        if (m->parent[a] != m->parent[b])
          join(m, a, b, false);
        continue;
      }
      bool mutual = false;
      for (int k = 0; b < a && k < cloud->link_count; ++k)
        mutual |= mf_links_of(cloud, b)[k] == a;
      double weight = 0;
      const double vote = mutual ? 0 : vote_of(cloud, a, b, &weight);
      if (!mutual && !MF_PUSH(context, m->bonds, (bond){a, b, (float)vote, (float)weight}))
        return false;
    }
  return true;
}

typedef struct {
  double area, flux, trust;
  mf_vector moment, facing;
} component;

/* The flux of the position through a closed surface is three times its volume. An open one keeps
 * the side that it was given, or else faces up, unless it is most of a closed one. */
static bool should_turn(const component *c) {
  const double outward = (c->flux - mf_inner(c->moment, c->facing) / c->area) / pow(c->area, 1.5);
  const double openness = mf_norm(c->facing) / c->area;
  if (openness < 0.1 || (c->trust == 0 && openness < 0.55 && fabs(outward) > 0.05))
    return outward < 0;
  return c->trust != 0 ? c->trust < 0 : mf_faces_down(c->facing);
}

static bool apply(mf_context *context, merging *m, const bool *trusted, int64_t *turned) {
  mf_cloud *cloud = m->cloud;
  const int32_t sites = cloud->tree.count;
  int32_t count = 0;
  for (int32_t i = 0; i < sites; ++i) { /* a parent comes before its children */
    const int32_t parent = m->parent[i];
    m->flipped[i] ^= parent != i && m->flipped[parent];
    m->parent[i] = parent == i ? count++ : m->parent[parent];
  }
  component *components = mf_allocate_zeroed(context, count, sizeof *components);
  for (int32_t i = 0; components && i < sites; ++i) {
    component *c = &components[m->parent[i]];
    const double area = cloud->areas[i], side = m->flipped[i] ? -1 : 1;
    c->area += area;
    c->flux += side * area * mf_inner(mf_site(cloud, i), cloud->normals[i]);
    c->moment = mf_along(c->moment, area, mf_site(cloud, i));
    c->facing = mf_along(c->facing, side * area, cloud->normals[i]);
    c->trust += trusted && trusted[i] ? side : 0;
  }
  for (int32_t c = 0; components && c < count; ++c)
    components[c].trust = should_turn(&components[c]);
  for (int32_t i = 0; components && i < sites; ++i)
    if (m->flipped[i] != (components[m->parent[i]].trust != 0)) {
      cloud->normals[i] = mf_times(-1, cloud->normals[i]);
      *turned += trusted && trusted[i];
    }
  free(components);
  return components != NULL;
}

/* Noise mixes the two sides of a very thin wall, and the votes then turn a few good normals. Those
 * that were wrong leave no opposite ones around them. */
static bool restore_thin_walls(mf_context *context, mf_cloud *cloud, const mf_vector *given,
                               const bool *trusted, int64_t *turned) {
  bool *is_back = mf_allocate_zeroed(context, cloud->tree.count, sizeof *is_back);
  for (int32_t i = 0; is_back && i < cloud->tree.count; ++i)
    for (int k = 0;
         trusted[i] && mf_inner(given[i], cloud->normals[i]) < 0 && k < cloud->link_count; ++k)
      for (int j = 0; j < cloud->link_count; ++j)
        is_back[i] |=
            mf_inner(cloud->normals[i],
                     cloud->normals[mf_links_of(cloud, mf_links_of(cloud, i)[k])[j]]) < -0.5;
  for (int32_t i = 0; is_back && i < cloud->tree.count; ++i)
    if (is_back[i])
      cloud->normals[i] = given[i], --*turned;
  free(is_back);
  return is_back != NULL;
}

/* A site just above another looks like the far side of a thin wall, but is alone there. */
static bool turn_loners(mf_context *context, mf_cloud *cloud, const bool *trusted,
                        int64_t *turned) {
  bool *is_alone = mf_allocate(context, cloud->tree.count, sizeof *is_alone);
  for (int32_t i = 0; is_alone && i < cloud->tree.count; ++i) {
    int allowed = trusted && trusted[i] ? 0 : cloud->link_count / 8;
    double height = 0;
    for (int k = 0; k < cloud->link_count && allowed >= 0; ++k) {
      const int32_t other = mf_links_of(cloud, i)[k];
      allowed -= mf_inner(cloud->normals[i], cloud->normals[other]) > -0.5;
      height += mf_inner(mf_minus(mf_site(cloud, i), mf_site(cloud, other)), cloud->normals[other]);
    }
    is_alone[i] = allowed >= 0 && cloud->link_count == MF_LINKS &&
                  fabs(height) / MF_LINKS < 0.7 * sqrt(cloud->areas[i]);
  }
  for (int32_t i = 0; is_alone && i < cloud->tree.count; ++i)
    if (is_alone[i])
      cloud->normals[i] = mf_times(-1, cloud->normals[i]), *turned += trusted && trusted[i];
  free(is_alone);
  return is_alone != NULL;
}

bool mf_orient_normals(mf_context *context, mf_cloud *cloud, const bool *trusted, int64_t *turned) {
  merging m = {.cloud = cloud, .parent = mf_sets_create(context, cloud->tree.count)};
  m.flipped = mf_allocate_zeroed(context, cloud->tree.count, sizeof(bool));
  const bool agree = trusted && trusted_ones_agree(cloud, trusted);
  mf_vector *given = trusted && !agree
                         ? mf_duplicate(context, cloud->normals, cloud->tree.count, sizeof *given)
                         : NULL;
  const bool done = m.parent && m.flipped && list_bonds(context, &m, agree ? trusted : NULL) &&
                    merge_clusters(context, &m) && apply(context, &m, trusted, turned) &&
                    (!given || *turned > cloud->tree.count / 100 ||
                     restore_thin_walls(context, cloud, given, trusted, turned)) &&
                    turn_loners(context, cloud, trusted, turned);
  free(given);
  free(m.parent);
  free(m.flipped);
  free(m.bonds.items);
  return done;
}
