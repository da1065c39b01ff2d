#include "field/choice/covariance.h"

#include <lapacke.h>

/* Each position that is evaluated takes a kernel for every site. */
enum { FEWEST_SITES = 12, MOST_SITES = 2000 };
/* The likelihood is that of a few compact blocks of sites, as if they were independent. */
enum { BLOCK = 350, MOST_BLOCKS = 3 };

/* The range, in the unit of a shape, and the nugget over the sill: both as logarithms to base 2. */
typedef struct {
  double range, nugget;
  double cost; /* the negative logarithm of the likelihood */
} guess;

static const double SHORTEST_RANGE = -5, LEAST_NUGGET = -10, MOST_NUGGET = 4;

typedef struct {
  mf_context *context;
  const mf_contest *contest;
  mf_kernel kernel;
  int block_count, stride;
  mf_stencil blocks[MOST_BLOCKS];
  double *matrix, *slack, *right;
  double longest_range;
} likelihood;

bool mf_may_krige(const mf_geometry *g) {
  const mf_options *o = &g->options;
  return g->method->can_krige && o->kernel == MF_KERNEL_AUTOMATIC &&
         o->smoothing == MF_SMOOTHING_AUTOMATIC && o->degree <= 0 && o->neighbors == 0 &&
         o->metric.step_limit == 0 && !g->is_lattice && g->sites >= FEWEST_SITES &&
         g->sites <= MOST_SITES;
}

/* The width of a shape of 1 in the system of all sites, in the frame. */
static double unit_of(const mf_geometry *g) {
  return sqrt(mf_box_diagonal2(&g->box) / mf_sharpness(1, g->frame.rank, (int)g->sites)) / 2;
}

mf_basis mf_basis_for_stencil(const mf_geometry *g, mf_basis basis, const mf_stencil *stencil) {
  if (mf_is_kriging(g, basis))
    basis.shape *=
        unit_of(g) * stencil->zoom * sqrt(mf_sharpness(1, stencil->rank, stencil->centres));
  return basis;
}

static mf_basis basis_of(mf_kernel kernel, guess at) {
  return (mf_basis){kernel, .shape = exp2(at.range), .smoothing = exp2(at.nugget / 4)};
}

/* With C = L L^T, u = L^-1 1 and z = L^-1 f, adds to each channel's squares the part of z that is
 * not along u. Returns log det L + log |u|. */
static double add_block(const likelihood *l, const mf_stencil *s, mf_basis basis, double *squares) {
  const mf_geometry *g = l->contest->geometry;
  const mf_radial radial = {l->kernel, .sharpness = pow(basis.shape * unit_of(g), -2)};
  const int n = s->count;
  mf_fill_slack(basis, mf_sampling_of(g), s, l->slack);
  for (int j = 0; j < n; ++j) {
    double *column = l->matrix + (ptrdiff_t)j * l->stride;
    MF_DISPATCH(l->context->isa, mf_kernel_row)(&radial, s->x, j, j, n, column);
    column[j] += l->slack[j];
  }
  if (LAPACKE_dpotrf_work(LAPACK_COL_MAJOR, 'L', n, l->matrix, l->stride) != 0)
    return INFINITY;
  double *u = l->right, *z = l->right + n, determinant = 0, uu = 0;
  for (int i = 0; i < n; ++i)
    u[i] = 1, determinant += log(l->matrix[(ptrdiff_t)i * l->stride + i]);
  LAPACKE_dtrtrs_work(LAPACK_COL_MAJOR, 'L', 'N', 'N', n, 1, l->matrix, l->stride, u, n);
  for (int i = 0; i < n; ++i)
    uu += u[i] * u[i];
  for (int c = 0; c < l->contest->channel_count; ++c) {
    double uz = 0, zz = 0;
    for (int i = 0; i < n; ++i)
      z[i] = l->contest->channels[c].values[s->site[i]];
    LAPACKE_dtrtrs_work(LAPACK_COL_MAJOR, 'L', 'N', 'N', n, 1, l->matrix, l->stride, z, n);
    for (int i = 0; i < n; ++i)
      uz += u[i] * z[i], zz += z[i] * z[i];
    squares[c] += zz - uz * uz / uu;
  }
  return determinant + log(uu) / 2;
}

/* Each channel has the sill that suits it best. */
static guess judge(const likelihood *l, guess at) {
  at.cost = INFINITY;
  if (at.range < SHORTEST_RANGE || at.range > l->longest_range || at.nugget < LEAST_NUGGET ||
      at.nugget > MOST_NUGGET || !mf_progress(l->context, 0))
    return at;
  double *squares = l->right + (ptrdiff_t)2 * BLOCK, determinant = 0, freedom = 0;
  memset(squares, 0, sizeof *squares * (size_t)l->contest->channel_count);
  for (int b = 0; b < l->block_count; ++b) {
    determinant += add_block(l, &l->blocks[b], basis_of(l->kernel, at), squares);
    freedom += l->blocks[b].count - 1;
  }
  at.cost = 0;
  for (int c = 0; c < l->contest->channel_count; ++c)
    at.cost += squares[c] > 0 ? determinant + freedom * log(squares[c]) / 2 : 0;
  return at;
}

/* Costs closer than this differ by too little to matter. */
static bool improves(guess next, guess best) { return next.cost < best.cost - 0.01013; }

/* A pattern search. The last two moves follow the ridge on which the variogram's slope stays. */
static guess descend(const likelihood *l, guess best) {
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

static bool prepare(mf_context *context, mf_arena **arena, likelihood *l) {
  const mf_geometry *g = l->contest->geometry;
  const int64_t all = (g->sites + BLOCK - 1) / BLOCK;
  l->block_count = all < MOST_BLOCKS ? (int)all : MOST_BLOCKS;
  l->stride = mf_padded(BLOCK) + MF_PAD;
  l->matrix = mf_arena_take(context, arena, (int64_t)l->stride * BLOCK, sizeof(double));
  l->slack = mf_arena_take(context, arena, BLOCK, sizeof(double));
  l->right = mf_arena_take(context, arena, 2 * BLOCK + l->contest->channel_count, sizeof(double));
  l->longest_range = log2(2 * sqrt(mf_box_diagonal2(&g->box)) / unit_of(g));
  for (int b = 0; b < l->block_count; ++b) {
    mf_stencil *s = &l->blocks[b];
    mf_stencil_prepare(context, arena, g->frame.rank, BLOCK, s);
    const int64_t block = (2 * b + 1) * all / (2LL * l->block_count);
    for (int64_t site = block * g->sites / all;
         !mf_failed(context) && site < (block + 1) * g->sites / all; ++site)
      s->site[s->count++] = (int32_t)site;
    s->zoom = 1;
    if (!mf_failed(context))
      mf_stencil_gather(s, &g->tree);
  }
  return !mf_failed(context);
}

mf_covariance mf_fit_covariance(mf_context *context, const mf_contest *contest, mf_kernel kernel) {
  mf_arena *arena = NULL;
  likelihood l = {context, contest, .kernel = kernel};
  guess best = {.cost = INFINITY};
  if (prepare(context, &arena, &l)) {
    for (int range = -3; range <= 3; range += 2) {
      const guess next = judge(&l, (guess){range, .nugget = -3});
      best = improves(next, best) ? next : best;
    }
    best = descend(&l, best);
  }
  mf_arena_free(arena);
  return (mf_covariance){basis_of(kernel, best), -best.cost};
}
