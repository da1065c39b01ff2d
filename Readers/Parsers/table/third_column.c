#include "table/third_column.h"

#include "base/algebra/vector.h"
#include "base/containers/hash.h"

enum { MOST_POINTS = 3000, NEIGHBORS = 8, FEWEST_FOR_SHAPE = 50 };

typedef struct {
  mf_vector position;
  double rank; /* in [0, 1), and the same for rows with the same x and y */
} point;

typedef struct {
  point points[MOST_POINTS];
  int count;
  double share; /* the points of lower rank are kept */
  mf_slice cells[MF_MAX_COLUMNS];
} sample;

static double rank_of(mf_slice x, mf_slice y) {
  uint64_t hash = 0;
  for (const char *c = x.begin; c < x.end; ++c)
    hash = 131 * hash + (unsigned char)*c;
  for (const char *c = y.begin; c < y.end; ++c)
    hash = 137 * hash + (unsigned char)*c;
  return mf_hash_uniform(hash);
}

static void thin(sample *s) {
  s->share *= 0.7;
  int kept = 0;
  for (int i = 0; i < s->count; ++i)
    if (s->points[i].rank < s->share)
      s->points[kept++] = s->points[i];
  s->count = kept;
}

/* Keeps a share of the places x, y, each with all its rows. */
static void take_sample(mf_context *context, mf_table_source source, const int columns[3],
                        sample *s) {
  const mf_layout *layout = source.layout;
  const mf_span span = context->span;
  mf_enter_span(context, span, 0, 0);
  mf_text text = {0};
  mf_slice line;
  s->count = 0, s->share = 1;
  mf_open_table(context, source.path, source.options, layout->first_line, &text);
  while (!mf_failed(context) && mf_text_take_line(context, &text, &line)) {
    int filled = 0;
    mf_split_record(line, layout->delimiter, layout->width, s->cells, &filled);
    const double rank =
        filled > columns[2] ? rank_of(s->cells[columns[0]], s->cells[columns[1]]) : 1;
    while (s->count == MOST_POINTS)
      thin(s);
    double x[3] = {NAN, NAN, NAN};
    for (int a = 0; a < 3 && rank < s->share; ++a)
      mf_read_cell(s->cells[columns[a]], layout->columns[columns[a]].decimal, &x[a]);
    if (isfinite(x[0] + x[1] + x[2]))
      s->points[s->count++] = (point){{x[0], x[1], x[2]}, rank};
  }
  mf_text_close(&text);
  context->span = span;
}

typedef struct {
  int shares_place, is_copy, repeats_z; /* with a point before it */
  int stacked;                          /* its nearest in x and y is no neighbour in space */
  int flat;                             /* its neighbours in space lie near a plane */
} tally;

/* For a covariance with eigenvalues 1, 1 and e, det * trace / (sum of principal minors)^2 is about
 * 2 e. So this asks for a thickness under a sixth of the width. */
static bool is_flat(const mf_vector offsets[NEIGHBORS]) {
  mf_vector mean = {0}, c[3] = {{0}};
  for (int k = 0; k < NEIGHBORS; ++k)
    mean = mf_along(mean, 1.0 / NEIGHBORS, offsets[k]);
  for (int k = 0; k < NEIGHBORS; ++k) {
    const mf_vector d = mf_along(offsets[k], -1, mean);
    c[0] = mf_along(c[0], d.x, d), c[1] = mf_along(c[1], d.y, d), c[2] = mf_along(c[2], d.z, d);
  }
  const double minors = mf_cross(c[1], c[2]).x + mf_cross(c[2], c[0]).y + mf_cross(c[0], c[1]).z;
  return mf_inner(c[0], mf_cross(c[1], c[2])) * (c[0].x + c[1].y + c[2].z) < 0.06 * minors * minors;
}

static void examine(const sample *s, int i, tally *t) {
  mf_vector nearest[NEIGHBORS] = {{0}};
  double distance2[NEIGHBORS], across2 = INFINITY, partner2 = 0;
  for (int k = 0; k < NEIGHBORS; ++k)
    distance2[k] = INFINITY;
  bool shares_place = false, is_copy = false, repeats_z = false;
  for (int j = 0; j < s->count; ++j) {
    const mf_vector d = mf_along(s->points[j].position, -1, s->points[i].position);
    const double flat2 = d.x * d.x + d.y * d.y, full2 = flat2 + d.z * d.z;
    if (j < i)
      shares_place |= flat2 == 0, is_copy |= full2 == 0, repeats_z |= d.z == 0;
    if (full2 > 0 && flat2 < across2)
      across2 = flat2, partner2 = full2;
    int k = NEIGHBORS;
    for (; full2 > 0 && k > 0 && full2 < distance2[k - 1]; --k)
      if (k < NEIGHBORS)
        distance2[k] = distance2[k - 1], nearest[k] = nearest[k - 1];
    if (k < NEIGHBORS)
      distance2[k] = full2, nearest[k] = d;
  }
  t->shares_place += shares_place, t->is_copy += is_copy, t->repeats_z += repeats_z;
  t->stacked += partner2 > distance2[NEIGHBORS - 1];
  t->flat += is_flat(nearest);
}

/* The extent in z over the greater of the other two. */
static double aspect_of(const sample *s) {
  double lo[3] = {INFINITY, INFINITY, INFINITY}, hi[3] = {-INFINITY, -INFINITY, -INFINITY};
  for (int i = 0; i < s->count; ++i) {
    const mf_vector p = s->points[i].position;
    for (int a = 0; a < 3; ++a)
      lo[a] = fmin(lo[a], (double[]){p.x, p.y, p.z}[a]),
      hi[a] = fmax(hi[a], (double[]){p.x, p.y, p.z}[a]);
  }
  return (hi[2] - lo[2]) / fmax(hi[0] - lo[0], hi[1] - lo[1]);
}

static mf_third_column judge(const sample *s) {
  const int n = s->count;
  tally t = {0};
  for (int i = 0; i < n; ++i)
    examine(s, i, &t);
  /* Voxels: each place comes again at other levels, and the levels come again at other places. */
  if (n >= 8 && 2 * t.shares_place >= n && 2 * t.repeats_z >= n && t.is_copy == 0)
    return MF_THIRD_IS_Z;
  /* A value with a few levels, such as a class, would pass for as many sheets. A value in other
   * units than x and y would pass for a flat or a tall shape. */
  const double aspect = aspect_of(s);
  if (n < FEWEST_FOR_SHAPE || 10 * (n - t.repeats_z) < n || 5 * t.stacked < n || !(aspect < 10))
    return MF_THIRD_IS_VALUE;
  return 3 * t.flat > 2 * n ? MF_THIRD_IS_Z : aspect < 3 ? MF_THIRD_IS_EITHER : MF_THIRD_IS_VALUE;
}

mf_third_column mf_judge_third_column(mf_context *context, mf_table_source source,
                                      const int columns[3]) {
  sample *s = mf_allocate(context, 1, sizeof *s);
  if (s)
    take_sample(context, source, columns, s);
  const mf_third_column third = s && !mf_failed(context) ? judge(s) : MF_THIRD_IS_VALUE;
  free(s);
  return third;
}
