#include "surface/cloud/ball.h"

#include "base/lanes.h"
#include "base/ties.h"

/* Fewer sites leave a quadric open, so that their normals must count more. */
static const double FEW = 15, WEIGHT_IF_FEW = 0.2;
/* Keeps a face of few sites from bending, since it reaches across the whole ball. */
static const double FLATTENING = 0.003;
/* Normals that make a wider angle than this cosine's lie on two faces. */
static const double CREASE = MF_OFF_TIES(0.8);

bool MF_TUNED(mf_find_in_ball)(mf_context *context, const mf_tree *tree, mf_vector centre,
                               double radius, mf_sites *sites) {
  const double x[3] = {centre.x, centre.y, centre.z}, radius2 = radius * radius;
  int32_t stack[MF_TREE_MAX_DEPTH + 1];
  stack[0] = 0, sites->count = 0;
  for (int top = 1; top > 0;) {
    const mf_node *node = &tree->nodes[stack[--top]];
    if (mf_box_distance2(&node->box, x) > radius2)
      continue;
    if (node->child && node->end - node->begin > 16 * MF_LANES) {
      stack[top++] = node->child + 1;
      stack[top++] = node->child;
      continue;
    }
    if (!MF_RESERVE(context, *sites, sites->count + node->end - node->begin + MF_PAD))
      return false;
    for (int32_t i = node->begin; i < node->end; i += MF_LANES) {
      mf_vec distance2 = {0};
      MF_UNROLLED_FOR (int a = 0; a < 3; ++a)
        distance2 += (mf_load(tree->x[a] + i) - x[a]) * (mf_load(tree->x[a] + i) - x[a]);
      sites->count += mf_compress_indices(sites->items + sites->count,
                                          mf_at_most(distance2, mf_splat(radius2)) &
                                              mf_lanes_before(i, node->end),
                                          mf_indices_from(i));
    }
  }
  return true;
}

typedef const double columns[3][MF_BALL_ROOM + MF_PAD];

MF_INLINE mf_vec along(columns vectors, int i, mf_vector axis) {
  return mf_load(vectors[0] + i) * axis.x + mf_load(vectors[1] + i) * axis.y +
         mf_load(vectors[2] + i) * axis.z;
}

MF_INLINE mf_vec inner(columns a, columns b, int i) {
  return mf_load(a[0] + i) * mf_load(b[0] + i) + mf_load(a[1] + i) * mf_load(b[1] + i) +
         mf_load(a[2] + i) * mf_load(b[2] + i);
}

/* Some of a ball's sites in a quadric's coordinates. */
typedef struct {
  mf_vec u, v, w, nu, nv, nw;
} local;

MF_INLINE local local_at(const mf_ball *b, int i, const mf_quadric *q) {
  const double zoom = 1 / q->radius;
  return (local){zoom * along(b->offsets, i, q->u), zoom * along(b->offsets, i, q->v),
                 zoom * along(b->offsets, i, q->w), along(b->normals, i, q->u),
                 along(b->normals, i, q->v),        along(b->normals, i, q->w)};
}

/* The equations are h(u, v) = w, and nw grad h = -(nu, nv). */
static void solve(const mf_ball *b, const double *weights, double slope_weight, double ridge,
                  mf_quadric *q) {
  enum { N = MF_QUADRIC_TERMS };
  /* Sums of the monomials up to degree 4, by degree, and up to degree 2 for the slopes. */
  mf_vec heights[15] = {{0}}, slopes[N] = {{0}}, right[N] = {{0}};
  for (int i = 0; i < b->count; i += MF_LANES) {
    const local p = local_at(b, i, q);
    mf_vec terms[15] = {mf_load(weights + i)};
    MF_UNROLLED_FOR (int degree = 1; degree <= 4; ++degree) {
      const int first = degree * (degree + 1) / 2;
      MF_UNROLLED_FOR (int k = 0; k <= degree; ++k) {
        terms[first + k] = k < degree ? terms[first - degree + k] * p.u : terms[first - 1] * p.v;
        heights[first + k] += terms[first + k];
      }
    }
    heights[0] += terms[0];
    const mf_vec a = -slope_weight * terms[0] * p.nw * p.nu,
                 c = -slope_weight * terms[0] * p.nw * p.nv;
    const mf_vec pulls[N] = {{0}, a, c, 2 * p.u * a, p.v * a + p.u * c, 2 * p.v * c};
    MF_UNROLLED_FOR (int k = 0; k < N; ++k)
      slopes[k] += terms[k] * (p.nw * p.nw), right[k] += terms[k] * p.w + pulls[k];
  }
  double h[15], s[N], r[N];
  for (int k = 0; k < 15; ++k)
    h[k] = mf_sum(heights[k]);
  for (int k = 0; k < N; ++k)
    s[k] = slope_weight * mf_sum(slopes[k]), r[k] = mf_sum(right[k]);
  mf_normal_equations equations = {
      {{h[0], h[1], h[2], h[3], h[4], h[5], r[0]},
       {0, h[3] + s[0], h[4], h[6] + 2 * s[1], h[7] + s[2], h[8], r[1]},
       {0, 0, h[5] + s[0], h[7], h[8] + s[1], h[9] + 2 * s[2], r[2]},
       {0, 0, 0, h[10] + 4 * s[3], h[11] + 2 * s[4], h[12], r[3]},
       {0, 0, 0, 0, h[12] + s[3] + s[5], h[13] + 2 * s[4], r[4]},
       {0, 0, 0, 0, 0, h[14] + 4 * s[5], r[5]}}};
  for (int k = 3; k < N; ++k)
    equations.matrix[k][k] += ridge * h[0];
  mf_quadric_solve(&equations, q);
}

typedef double row[MF_BALL_ROOM + MF_PAD];

static double effective_count(const mf_ball *b, const double *weights) {
  mf_vec totals = {0};
  for (int i = 0; i < b->count; i += MF_LANES)
    totals += mf_load(weights + i);
  return mf_sum(totals) * mf_sum(totals) / (mf_dot(weights, weights, 0, b->count) + 1e-200);
}

static mf_vector sum_of(const mf_ball *b, columns vectors, const double *weights) {
  return (mf_vector){mf_dot(vectors[0], weights, 0, b->count),
                     mf_dot(vectors[1], weights, 0, b->count),
                     mf_dot(vectors[2], weights, 0, b->count)};
}

/* `side` stands in for the mean normal where there is none. */
static void fit_face(const mf_ball *b, const double *weights, mf_vector side, double radius,
                     double slope_weight, double ridge, mf_quadric *q) {
  const double lack = mf_greater(1 - effective_count(b, weights) / FEW, 0);
  *q = mf_quadric_over(b->centre, mf_unit(mf_along(sum_of(b, b->normals, weights), 1e-100, side)),
                       radius);
  solve(b, weights, slope_weight + WEIGHT_IF_FEW * lack * lack, ridge * lack, q);
}

/* `members` has each face's share of the weights. */
static void measure(const mf_ball *b, const double *weights, row *members, mf_ball_fit *fit) {
  const mf_piecewise *shape = &fit->shape;
  mf_vec totals = {0}, heights = {0}, slopes = {0};
  for (int i = 0; i < b->count; i += MF_LANES) {
    mf_vec joined = {0};
    for (int f = shape->count - 1; f >= 0; --f) {
      const double *c = shape->faces[f].c;
      const local p = local_at(b, i, &shape->faces[f]);
      const mf_vec hu = c[1] + 2 * c[3] * p.u + c[4] * p.v, hv = c[2] + c[4] * p.u + 2 * c[5] * p.v,
                   scale = mf_inverse_sqrt(1 + hu * hu + hv * hv),
                   g = scale * (p.w - c[0] - p.u * (c[1] + c[3] * p.u + c[4] * p.v) -
                                p.v * (c[2] + c[5] * p.v));
      slopes += mf_load(members[f] + i) * (2 - 2 * scale * (p.nw - hu * p.nu - hv * p.nv));
      const double sign = f == shape->count - 1 ? 0 : shape->signs[f];
      joined = sign > 0 ? mf_max(g, joined) : sign < 0 ? mf_min(g, joined) : g;
    }
    totals += mf_load(weights + i), heights += mf_load(weights + i) * joined * joined;
  }
  const double total = mf_sum(totals) + 1e-100, radius = shape->faces[0].radius;
  fit->count = effective_count(b, weights);
  fit->heights = radius * radius * mf_sum(heights) / total;
  fit->slopes = mf_greater(mf_sum(slopes) / total, 0);
}

static void weigh(const mf_ball *b, double radius, double *weights) {
  for (int i = 0; i < b->count; i += MF_LANES) {
    const mf_vec r = mf_sqrt(inner(b->offsets, b->offsets, i)) * (1 / radius),
                 t = mf_max(1 - r, mf_splat(0));
    mf_store(weights + i, mf_load(b->weights + i) * t * t * t * t * (4 * r + 1));
  }
}

void MF_TUNED(mf_fit_smooth)(const mf_ball *b, double radius, double slope_weight,
                             mf_ball_fit *fit) {
  row weights, facing;
  weigh(b, radius, weights);
  for (int i = 0; i < b->count; i += MF_LANES)
    mf_store(facing + i,
             mf_keep(along(b->normals, i, b->side) > MF_FACING_AWAY, mf_load(weights + i)));
  fit->shape.count = 1;
  fit_face(b, facing, b->side, radius, slope_weight, 0, &fit->shape.faces[0]);
  measure(b, weights, &weights, fit);
}

/* Each further side is the normal that is furthest from the others, for its weight. A site belongs
 * to the side that is nearest to its normal. Returns their count. */
static int cluster(const mf_ball *b, const double *weights, mf_vector sides[MF_MOST_FACES],
                   row *members) {
  row nearest, misfits;
  sides[0] = b->side;
  for (int count = 1;; ++count) {
    mf_vec most = {0};
    for (int i = 0; i < b->count; i += MF_LANES) {
      const mf_vec cosine = along(b->normals, i, sides[count - 1]),
                   before = count > 1 ? mf_load(nearest + i) : mf_splat(-2);
      const mf_vec taken = mf_count_at_most(mf_splat(0), before + 1e-7, cosine); /* 1 or 0 */
      for (int f = 0; f < count - 1; ++f)
        mf_store(members[f] + i, (1 - taken) * mf_load(members[f] + i));
      mf_store(members[count - 1] + i, taken * mf_load(weights + i));
      mf_store(nearest + i, mf_max(cosine, before));
      const mf_vec excess = mf_max(CREASE - mf_load(nearest + i), mf_splat(0));
      mf_store(misfits + i, mf_load(weights + i) * excess * excess);
      most = mf_max(most, mf_load(misfits + i));
    }
    const double worst = mf_largest(most);
    if (count == MF_MOST_FACES || !(worst > 0))
      return count;
    int i = 0;
    while (i + 1 < b->count && misfits[i] < worst)
      ++i;
    sides[count] = (mf_vector){b->normals[0][i], b->normals[1][i], b->normals[2][i]};
  }
}

/* 1 if the sites of each lie behind the other face. */
static float sign_between(const mf_piecewise *shape, const mf_vector *centroids, int a, int b) {
  const mf_quadric *p = &shape->faces[a], *q = &shape->faces[b];
  return mf_quadric_at(p, mf_quadric_local(p, centroids[b]), &(mf_vector){0}) +
                     mf_quadric_at(q, mf_quadric_local(q, centroids[a]), &(mf_vector){0}) <
                 0
             ? 1
             : -1;
}

bool MF_TUNED(mf_fit_faces)(const mf_ball *b, double radius, double slope_weight,
                            mf_ball_fit *fit) {
  row weights, members[MF_MOST_FACES];
  mf_vector sides[MF_MOST_FACES], centroids[MF_MOST_FACES];
  mf_piecewise *shape = &fit->shape;
  weigh(b, radius, weights);
  if ((shape->count = cluster(b, weights, sides, members)) < 2)
    return false;
  for (int f = 0; f < shape->count; ++f) {
    fit_face(b, members[f], sides[f], radius, slope_weight, FLATTENING, &shape->faces[f]);
    double total = 1e-100;
    for (int i = 0; i < b->count; ++i)
      total += members[f][i];
    centroids[f] = mf_along(b->centre, 1 / total, sum_of(b, b->offsets, members[f]));
  }
  shape->signs[0] = sign_between(shape, centroids, 0, 1);
  if (shape->count == 3) {
    /* The face that meets both others in the same way comes first. */
    const float opposite[3] = {sign_between(shape, centroids, 1, 2),
                               sign_between(shape, centroids, 0, 2), shape->signs[0]};
    const int first = opposite[1] == opposite[2] ? 0 : opposite[0] == opposite[2] ? 1 : 2;
    shape->signs[0] = opposite[(first + 1) % 3], shape->signs[1] = opposite[first];
    const mf_quadric face = shape->faces[0];
    shape->faces[0] = shape->faces[first], shape->faces[first] = face;
    for (int i = 0; i < b->count; i += MF_LANES) {
      const mf_vec share = mf_load(members[0] + i);
      mf_store(members[0] + i, mf_load(members[first] + i)), mf_store(members[first] + i, share);
    }
  }
  measure(b, weights, members, fit);
  return true;
}
