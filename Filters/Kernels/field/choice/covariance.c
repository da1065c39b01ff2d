#include "field/choice/covariance.h"

#include "base/containers/sort.h"
#include "base/ties.h"
#include "field/geometry/ranks.h"

#include <lapacke.h>

enum { FEWEST_SITES = 12, BLOCK = 350, MOST_BLOCKS = 3, MOST_GATHERED = BLOCK * MOST_BLOCKS };

/* The range, in the unit of a shape, and the nugget over the sill: both as logarithms to base 2. */
typedef struct {
  double range, nugget;
  double cost; /* the negative logarithm of the likelihood */
} guess;

static const double SHORTEST_RANGE = -5, LEAST_NUGGET = -10, MOST_NUGGET = 4;

struct mf_likelihood {
  mf_context *context;
  mf_kernel kernel;
  double unit, longest_range;
  mf_sampling sampling;

  /* The blocks number their sites among the gathered ones. */
  int count, channel_count, block_count, stride;
  double *values; /* [channel][count] */
  mf_stencil blocks[MOST_BLOCKS];
  double *matrix, *damping, *right;
};

/* Among many even samples, smoothing does as well. */
bool mf_may_krige(const mf_geometry *g) {
  const mf_options *o = &g->options;
  return g->method->can_krige && o->kernel == MF_KERNEL_AUTOMATIC &&
         o->smoothing == MF_SMOOTHING_AUTOMATIC && o->degree <= 0 && o->neighbors == 0 &&
         o->metric.step_limit == 0 && !g->is_lattice && g->sites >= FEWEST_SITES &&
         (g->sites <= MF_MOST_KRIGED_AS_ONE || (g->holdouts && !g->method->is_global));
}

double mf_unit_of_shape(const mf_geometry *g) {
  return sqrt(mf_box_diagonal2(&g->box) / mf_sharpness(1, g->frame.rank, (int)g->sites)) / 2;
}

static mf_basis basis_of(const mf_likelihood *l, guess at) {
  return (mf_basis){l->kernel, .shape = -exp2(at.range) * l->unit,
                    .smoothing = exp2(at.nugget / 4)};
}

/* With C = L L^T, u = L^-1 1 and z = L^-1 f, adds to each channel's squares the part of z that is
 * not along u. Returns log det L + log |u|. */
static double add_block(const mf_likelihood *l, const mf_stencil *s, mf_basis basis,
                        double *squares) {
  const mf_radial radial = {l->kernel, .sharpness = pow(basis.shape, -2)};
  const int n = s->count;
  mf_fill_damping(basis, l->sampling, s, l->damping);
  for (int j = 0; j < n; ++j) {
    double *column = l->matrix + (ptrdiff_t)j * l->stride;
    MF_DISPATCH(l->context->isa, mf_kernel_row)(&radial, s->x, j, j, n, column);
    column[j] += l->damping[j];
  }
  if (LAPACKE_dpotrf_work(LAPACK_COL_MAJOR, 'L', n, l->matrix, l->stride) != 0)
    return INFINITY;
  double *u = l->right, *z = l->right + n, determinant = 0, uu = 0;
  for (int i = 0; i < n; ++i)
    u[i] = 1, determinant += log(l->matrix[(ptrdiff_t)i * l->stride + i]);
  LAPACKE_dtrtrs_work(LAPACK_COL_MAJOR, 'L', 'N', 'N', n, 1, l->matrix, l->stride, u, n);
  for (int i = 0; i < n; ++i)
    uu += u[i] * u[i];
  for (int c = 0; c < l->channel_count; ++c) {
    double uz = 0, zz = 0;
    for (int i = 0; i < n; ++i)
      z[i] = l->values[c * l->count + s->site[i]];
    LAPACKE_dtrtrs_work(LAPACK_COL_MAJOR, 'L', 'N', 'N', n, 1, l->matrix, l->stride, z, n);
    for (int i = 0; i < n; ++i)
      uz += u[i] * z[i], zz += z[i] * z[i];
    squares[c] += zz - uz * uz / uu;
  }
  return determinant + log(uu) / 2;
}

/* Each channel has the sill that suits it best. */
static guess judge(const mf_likelihood *l, guess at) {
  at.cost = INFINITY;
  if (at.range < SHORTEST_RANGE || at.range > l->longest_range || at.nugget < LEAST_NUGGET ||
      at.nugget > MOST_NUGGET || !mf_progress(l->context, 0))
    return at;
  double *squares = l->right + (ptrdiff_t)2 * BLOCK, determinant = 0, freedom = 0;
  memset(squares, 0, sizeof *squares * (size_t)l->channel_count);
  for (int b = 0; b < l->block_count; ++b) {
    determinant += add_block(l, &l->blocks[b], basis_of(l, at), squares);
    freedom += l->blocks[b].count - 1;
  }
  at.cost = 0;
  for (int c = 0; c < l->channel_count; ++c)
    at.cost += squares[c] > 0 ? determinant + freedom * log(squares[c]) / 2 : 0;
  return at;
}

/* Costs closer than this differ by too little to matter. */
static const double SAME_COST = MF_OFF_TIES_BY(0.01, 0.00013);

static bool improves(guess next, guess best) { return next.cost < best.cost - SAME_COST; }

/* A pattern search. The last two moves follow the ridge on which the variogram's slope stays. */
static guess descend(const mf_likelihood *l, guess best) {
  static const double moves[6][2] = {{1, 0}, {-1, 0}, {0, 1}, {0, -1}, {1, -1}, {-1, 1}};
  for (int halvings = 0; halvings < 3; ++halvings)
    for (int m = 0, failed = 0; failed < 6;) {
      const double step = ldexp(2, -halvings);
      const guess next = judge(
          l, (guess){best.range + step * moves[m][0], .nugget = best.nugget + step * moves[m][1]});
      if (improves(next, best))
        best = next, failed = 0;
      else
        m = (m + 1) % 6, ++failed;
    }
  return best;
}

/* Fills the columns x, y, z, weight and values for the blocks' sites that this rank owns. */
static void gather(const mf_trial_data *data, int64_t all, mf_likelihood *l, double *columns) {
  const mf_geometry *g = data->geometry;
  for (int b = 0, row = 0; b < l->block_count; ++b) {
    const int64_t first = (2 * b + 1) * all / (2LL * l->block_count) * g->sites / all;
    mf_stencil *s = &l->blocks[b];
    for (s->count = 0; s->count < l->count / l->block_count; ++row) {
      const int64_t site = first + s->count;
      s->site[s->count++] = row;
      for (int k = 0; k < 4 + l->channel_count && mf_owns_site(g, site); ++k)
        columns[k * l->count + row] = k < 3    ? g->tree.x[k][site]
                                      : k == 3 ? mf_weight_of(g, site)
                                               : data->channels[k - 4].values[site];
    }
  }
}

mf_likelihood *mf_likelihood_create(mf_context *context, mf_arena **arena,
                                    const mf_trial_data *data) {
  const mf_geometry *g = data->geometry;
  const int64_t all = (g->sites + BLOCK - 1) / BLOCK;
  mf_likelihood *l = mf_arena_take(context, arena, 1, sizeof *l);
  if (!l)
    return NULL;
  *l = (mf_likelihood){context, .unit = mf_unit_of_shape(g), .channel_count = data->channel_count,
                       all < MOST_BLOCKS ? (int)all : MOST_BLOCKS, mf_padded(BLOCK) + MF_PAD};
  l->longest_range = log2(2 * sqrt(mf_box_diagonal2(&g->box)) / l->unit);
  l->count = l->block_count * (int)(g->sites / all);
  l->matrix = mf_arena_take(context, arena, (int64_t)l->stride * BLOCK, sizeof(double));
  l->damping = mf_arena_take(context, arena, BLOCK, sizeof(double));
  l->right = mf_arena_take(context, arena, 2 * BLOCK + l->channel_count, sizeof(double));
  const int64_t size = (4LL + l->channel_count) * l->count;
  double *columns = mf_arena_take(context, arena, size, sizeof(double));
  for (int b = 0; b < l->block_count; ++b)
    mf_stencil_prepare(context, arena, g->frame.rank, BLOCK, &l->blocks[b]);
  if (mf_failed(context))
    return NULL;
  gather(data, all, l, columns);
  if (!mf_reduce(context, mf_team_of(g), MF_REDUCE_SUM, columns, size))
    return NULL;
  const ptrdiff_t n = l->count;
  for (int b = 0; b < l->block_count; ++b) {
    l->blocks[b].zoom = 1;
    mf_stencil_gather(&l->blocks[b], &(mf_tree){.x = {columns, columns + n, columns + 2 * n}});
  }
  l->sampling = (mf_sampling){g->spacing, g->usual_weight, g->weights ? columns + 3 * n : NULL};
  l->values = columns + 4 * n;
  return l;
}

/* Equal values share a rank. The quantiles are Tukey's approximation of the normal ones. */
static void score_ranks(mf_context *context, int count, double *values) {
  uint64_t keys[MOST_GATHERED];
  for (int i = 0; i < count; ++i)
    keys[i] = mf_key_of(values[i]);
  int32_t *order = mf_sort_order(context, keys, count);
  for (int first = 0, end = 0; order && first < count; first = end) {
    while (end < count && values[order[end]] <= values[order[first]] + 1e-9)
      ++end;
    const double share = (first + end + 1.0) / (2 * count + 2);
    for (int i = first; i < end; ++i)
      values[order[i]] = pow(share, 0.14) - pow(1 - share, 0.14);
  }
  free(order);
}

void mf_take_normal_scores(mf_likelihood *l) {
  for (int c = 0; c < l->channel_count; ++c)
    score_ranks(l->context, l->count, l->values + (ptrdiff_t)c * l->count);
}

mf_covariance mf_fit_covariance(mf_likelihood *l, mf_kernel kernel) {
  l->kernel = kernel;
  guess best = {.cost = INFINITY};
  for (int range = -3; range <= 3; range += 2) {
    const guess next = judge(l, (guess){range, .nugget = -3});
    best = improves(next, best) ? next : best;
  }
  best = descend(l, best);
  return (mf_covariance){basis_of(l, best), -best.cost};
}
