#include "field/frames/frame.h"

#include "base/containers/quantile.h"
#include "base/ties.h"
#include "search/distributed/distribute.h"
#include "search/top_tree.h"

#include <lapacke.h>
#include <string.h>

/* A later axis must be this much longer to be preferred, so that rounding does not choose. */
static const double CLEARLY_LONGER = MF_OFF_TIES_BY(1, 0.01371);

static double dot(const double a[3], const double b[3]) {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

void mf_frame_append(mf_frame *frame, double map[3][3], const double offset[3]) {
  const mf_frame before = *frame;
  for (int a = 0; a < 3; ++a) {
    frame->shift[a] = dot(map[a], before.shift) + dot(map[a], offset);
    for (int b = 0; b < 3; ++b)
      frame->row[a][b] = dot(map[a], (double[3]){before.row[0][b], before.row[1][b], //
                                                 before.row[2][b]});
  }
}

/* Fills basis[first] to basis[end - 1] with the coordinate axes, made orthonormal to the earlier
 * rows and to `avoid`. Unlike principal axes, these do not swing when two variances are equal. */
static void complete_basis(double basis[3][3], int first, int end, double (*avoid)[3],
                           int avoided) {
  for (int row = first; row < end; ++row) {
    double best = 0;
    for (int a = 0; a < 3; ++a) {
      double v[3] = {a == 0, a == 1, a == 2};
      for (int k = 0; k < row + avoided; ++k) {
        const double *w = k < row ? basis[k] : avoid[k - row], along = dot(v, w);
        for (int b = 0; b < 3; ++b)
          v[b] -= along * w[b];
      }
      const double length = sqrt(dot(v, v));
      if (length > CLEARLY_LONGER * best) {
        best = length;
        for (int b = 0; b < 3; ++b)
          basis[row][b] = v[b] / length;
      }
    }
  }
}

bool mf_frame_of_grid(mf_context *context, const mf_grid *grid, mf_frame *frame, int64_t nodes[3]) {
  /* steps = r q, with r lower triangular and q orthonormal. The frame's rows are r^-T q. */
  double q[3][3] = {{0}}, r[3][3] = {{0}}, longest = 0;
  int rank = 0;
  nodes[0] = nodes[1] = nodes[2] = 1;
  for (int axis = 0; axis < 3; ++axis) {
    if (grid->nodes[axis] == 1)
      continue;
    const double *step = grid->step[axis];
    memcpy(q[rank], step, sizeof q[rank]);
    for (int k = 0; k < rank; ++k) {
      r[rank][k] = dot(q[rank], q[k]);
      for (int b = 0; b < 3; ++b)
        q[rank][b] -= r[rank][k] * q[k][b];
    }
    r[rank][rank] = sqrt(dot(q[rank], q[rank]));
    if (!(r[rank][rank] > 1e-6 * sqrt(dot(step, step))))
      return mf_fail(context, MF_INVALID_DATA,
                     "The grid's step along axis %d is zero or parallel to another. Give the image "
                     "a spacing that is not 0.",
                     axis);
    for (int b = 0; b < 3; ++b)
      q[rank][b] /= r[rank][rank];
    longest = mf_greater(longest, sqrt(dot(step, step)));
    nodes[rank++] = grid->nodes[axis];
  }
  complete_basis(q, rank, 3, NULL, 0);
  *frame = (mf_frame){.rank = rank, .unit = rank ? 1 / longest : 1};
  memcpy(frame->origin, grid->origin, sizeof frame->origin);
  for (int a = 2; a >= 0; --a)
    for (int b = 0; b < 3; ++b) {
      double sum = q[a][b];
      for (int k = a + 1; k < rank; ++k)
        sum -= r[k][a] * frame->row[k][b];
      frame->row[a][b] = a < rank ? sum / r[a][a] : sum * frame->unit;
    }
  return true;
}

bool mf_measure_spread(mf_context *context, const mf_team *team, const mf_tree *points,
                       mf_spread *spread) {
  const mf_decomposition *blocks = mf_tree_decomposition(points);
  const int64_t own = mf_own_count(blocks, points->count);
  const double count = (double)mf_team_count(context, team, own, NULL);
  mf_fixed_sum sums[3] = {0}, products[3][3] = {{0}};
  for (int a = 0; a < 3; ++a)
    for (int64_t k = 0; k < own; ++k)
      mf_fixed_sum_add(&sums[a], points->x[a][mf_own_item(blocks, k)]);
  if (!mf_reduce_fixed_sums(context, team, sums, 3, spread->mean))
    return false;
  for (int a = 0; a < 3; ++a)
    spread->mean[a] /= count;
  for (int a = 0; a < 3; ++a)
    for (int b = 0; b <= a; ++b) {
      mf_fixed_sum sum = 0;
      for (int64_t k = 0; k < own; ++k) {
        const int64_t i = mf_own_item(blocks, k);
        mf_fixed_sum_add(&sum,
                         (points->x[a][i] - spread->mean[a]) * (points->x[b][i] - spread->mean[b]));
      }
      products[a][b] = products[b][a] = sum;
    }
  double covariance[3][3], variance[3], work[16];
  if (!mf_reduce_fixed_sums(context, team, (mf_fixed_sum *)products, 9, (double *)covariance))
    return false;
  if (LAPACKE_dsyev_work(LAPACK_COL_MAJOR, 'V', 'U', 3, covariance[0], 3, variance, work, 16))
    return mf_fail(context, MF_NUMERICAL_FAILURE, "The samples' principal axes did not converge.");
  for (int a = 0; a < 3; ++a) {
    spread->variance[a] = variance[2 - a] / count;
    memcpy(spread->axis[a], covariance[2 - a], sizeof spread->axis[a]);
  }
  return true;
}

static mf_box box_along(mf_context *context, const mf_team *team, const mf_tree *points,
                        double axes[3][3]) {
  mf_box box = mf_box_empty();
  for (int32_t i = 0; i < points->count; ++i) {
    double x[3];
    mf_tree_point(points, i, x);
    mf_box_add(&box, (double[3]){dot(axes[0], x), dot(axes[1], x), dot(axes[2], x)});
  }
  mf_reduce_box(context, team, &box);
  return box;
}

/* How much of an axis the points fill. A stray point lengthens their box, but not this. */
static double occupied_length(mf_context *context, const mf_team *team, const mf_tree *points,
                              const double axis[3]) {
  enum { MOST = 256 };
  int64_t before = 0;
  const int64_t total = mf_team_count(context, team, points->count, &before);
  const int count = total < MOST ? (int)total : MOST;
  double along[MOST];
  for (int i = 0; i < count; ++i) {
    const int64_t point = i * total / count - before;
    double x[3] = {0};
    if (point >= 0 && point < points->count)
      mf_tree_point(points, (int32_t)point, x);
    along[i] = dot(axis, x);
  }
  mf_reduce(context, team, MF_REDUCE_SUM, along, count);
  return count < 8 ? INFINITY
                   : mf_lesser(mf_quantile(along, count, 0.45) - mf_quantile(along, count, 0.1),
                               mf_quantile(along, count, 0.9) - mf_quantile(along, count, 0.55));
}

bool mf_frame_fit(mf_context *context, const mf_team *team, const mf_tree *points, double noise,
                  bool flattens, mf_frame *frame) {
  mf_spread spread;
  if (!mf_measure_spread(context, team, points, &spread))
    return false;
  mf_box box = box_along(context, team, points, spread.axis);
  const double flat = mf_lesser(MF_FLAT * mf_box_side(&box, 0),
                                1e-3 * occupied_length(context, team, points, spread.axis[0])) +
                      noise + MF_COINCIDENT / 100;
  int rank = 3 - flattens;
  while (rank > 0 && mf_box_side(&box, rank - 1) <= flat)
    --rank;

  double map[3][3] = {{0}}, corner[3] = {0};
  complete_basis(map, 0, rank, spread.axis + rank, 3 - rank);
  complete_basis(map, rank, 3, NULL, 0);
  box = box_along(context, team, points, map);
  const double longest = rank ? mf_box_longest_side(&box) : 1;
  for (int a = 0; a < 3; ++a)
    for (int b = 0; b < 3; ++b) {
      corner[b] += box.lo[a] * map[a][b];
      map[a][b] /= longest / (flattens && a == 2 ? MF_FLAT : 1);
    }
  mf_frame_append(frame, map, corner);
  frame->rank = rank;
  frame->unit /= longest;
  return !mf_failed(context);
}

bool mf_frame_stretch(mf_context *context, const mf_team *team, const mf_tree *points,
                      mf_matrix map, mf_frame *frame) {
  const mf_box box = box_along(context, team, points, map.at);
  const mf_matrix inverse = mf_inverse(map);
  const mf_vector corner = mf_map(&inverse, mf_vector_of(box.lo));
  map = mf_scaled(frame->rank, 1 / mf_box_longest_side(&box), map);
  mf_frame_append(frame, map.at, MF_TRIPLE(corner));
  frame->unit /= mf_box_longest_side(&box);
  return !mf_failed(context);
}
