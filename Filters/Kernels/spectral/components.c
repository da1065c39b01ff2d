/* Each component is an eigenproblem of its own, with one zero mode that is known. Solved together,
 * equal components would give eigenvalues with more copies than Lanczos finds. */
#include "spectral/solvers/eigenproblem.h"
#include "spectral/solvers/panels.h"
#include "spectral/spectrum.h"

#include "base/containers/sort.h"

/* Up to this size LAPACK is the fastest; from that one on, and so many pairs, blocks are. */
enum { TINY = 200, LARGE = 5000, MANY = 12 };

typedef struct {
  mf_spectrum *s;
  int32_t *starts, *sites, *place; /* the sites by component, and each one's place within its own */
  double *areas;
  int wanted;          /* of each component, with its zero mode */
  double *eigenvalues; /* of a component from its start on */
  double **rows;
} parts;

static int count_of(const parts *all, int32_t component) {
  const int32_t size = all->starts[component + 1] - all->starts[component];
  return size < all->wanted ? size : all->wanted;
}

static bool has_many_copies(const mf_eigenproblem *p) {
  for (int j = MF_PANEL - 1; j < p->count; ++j)
    if (p->thetas[j] > (1 - 1e-6) * p->thetas[j - MF_PANEL + 1])
      return true;
  return false;
}

static bool solve(mf_context *context, mf_eigensolver solver, mf_eigenproblem *p) {
  const int32_t size = p->mass->size;
  if (size <= TINY || p->count > size / 4)
    return mf_solve_densely(context, p);
  const mf_span span = context->span;
  mf_enter_span(context, span, 0, 0.15);
  if (!(p->factor = mf_cholesky_create(context, p->stiffness, p->shift, p->mass)))
    return false;
  mf_enter_span(context, span, 0.15, 0.9);
  const bool by_blocks = solver == MF_EIGENSOLVER_AUTOMATIC && size >= LARGE && p->count >= MANY &&
                         mf_solve_by_blocks(context, p);
  mf_enter_span(context, span, 0.15, 0.9);
  if (by_blocks ? has_many_copies(p) : !mf_failed(context) && mf_solve_by_arpack(context, p)) {
    mf_enter_span(context, span, 0.9, 1);
    mf_add_missed_copies(context, p);
  }
  mf_cholesky_destroy(p->factor);
  return !mf_failed(context);
}

/* Leaves the component's own functions in its sites' rows. */
static bool solve_component(mf_context *context, mf_eigensolver solver, const parts *all,
                            int32_t component) {
  const mf_laplacian *l = all->s->laplacian;
  const int32_t first = all->starts[component], size = all->starts[component + 1] - first;
  mf_sparse stiffness = {0}, mass = {0};
  /* By Weyl's law eigenvalue k is about 4 pi k / area. */
  mf_eigenproblem p = {&stiffness,
                       &mass,
                       (1 + 0.1 * all->wanted) / all->areas[component],
                       NULL,
                       count_of(all, component),
                       all->eigenvalues + first,
                       all->rows + first};
  if (mf_sparse_part(context, &l->stiffness, size, all->sites + first, all->place, &stiffness) &&
      mf_sparse_part(context, &l->mass, size, all->sites + first, all->place, &mass) &&
      solve(context, solver, &p))
    for (int j = 0; j < p.count; ++j)
      p.thetas[j] = fmax(0, 1 / p.thetas[j] - p.shift);
  mf_sparse_free(&stiffness);
  mf_sparse_free(&mass);
  return !mf_failed(context);
}

/* Moves the functions with the least eigenvalues to their columns. `order` lists them by the places
 * of those. */
static void merge(const parts *all, const int32_t *order, double *own) {
  const mf_spectrum *s = all->s;
  const int32_t *components = s->laplacian->components, zeros = mf_zero_modes(s);
  for (int j = zeros; j < s->count; ++j)
    s->eigenvalues[j] = all->eigenvalues[order[j - zeros]];
  for (int32_t site = 0; zeros > 1 && site < mf_size_of(s->laplacian); ++site) {
    double *row = mf_modes_at(s, site);
    const int32_t first = all->starts[components[site]], count = count_of(all, components[site]);
    memcpy(own, row, sizeof *own * (size_t)count);
    for (int j = zeros; j < s->count; ++j) {
      const int32_t index = order[j - zeros] - first;
      row[j] = index > 0 && index < count ? own[index] : 0;
    }
  }
}

/* The constant, and then each component against all that follow it. */
static void write_zero_modes(const parts *all) {
  const mf_spectrum *s = all->s;
  const mf_laplacian *l = s->laplacian;
  for (int j = 0; j < mf_zero_modes(s); ++j) {
    double rest = 0;
    for (int32_t component = j; component < l->component_count; ++component)
      rest += all->areas[component];
    const double own = j > 0 ? all->areas[j - 1] : 0;
    const double here = sqrt(rest / (own * (own + rest))),
                 later = j > 0 ? -here * own / rest : 1 / sqrt(rest);
    for (int32_t site = 0; site < mf_size_of(l); ++site)
      mf_modes_at(s, site)[j] = l->components[site] >= j       ? later
                                : l->components[site] == j - 1 ? here
                                                               : 0;
  }
}

static void sort_sites(const parts *all) {
  const mf_laplacian *l = all->s->laplacian;
  for (int32_t site = 0; site < mf_size_of(l); ++site) {
    all->place[site] = all->starts[l->components[site] + 1]++;
    all->areas[l->components[site]] += l->areas[site];
  }
  for (int32_t component = 0; component < l->component_count; ++component)
    all->starts[component + 1] += all->starts[component];
  for (int32_t site = 0; site < mf_size_of(l); ++site) {
    const int32_t at = all->starts[l->components[site]] + all->place[site];
    all->sites[at] = site, all->rows[at] = mf_modes_at(all->s, site);
  }
}

bool mf_solve_components(mf_context *context, mf_eigensolver solver, mf_spectrum *s) {
  const int32_t size = mf_size_of(s->laplacian), count = s->laplacian->component_count;
  const mf_span span = context->span;
  mf_arena *arena = NULL;
  parts all = {s, .wanted = s->count - mf_zero_modes(s) + 1};
  all.starts = mf_arena_take(context, &arena, count + 1, sizeof(int32_t));
  all.sites = mf_arena_take(context, &arena, size, sizeof(int32_t));
  all.place = mf_arena_take(context, &arena, size, sizeof(int32_t));
  all.areas = mf_arena_take(context, &arena, count, sizeof(double));
  all.eigenvalues = mf_arena_take(context, &arena, size, sizeof(double));
  all.rows = mf_arena_take(context, &arena, size, sizeof(double *));
  uint64_t *keys = mf_arena_take(context, &arena, size, sizeof *keys);
  double *own = mf_arena_take(context, &arena, s->count, sizeof *own);
  if (!mf_failed(context)) {
    sort_sites(&all);
    memset(keys, -1, sizeof *keys * (size_t)size);
  }
  for (int32_t c = 0; all.wanted > 1 && c < count && !mf_failed(context); ++c) {
    mf_enter_span(context, span, (double)all.starts[c] / size, (double)all.starts[c + 1] / size);
    solve_component(context, solver, &all, c);
    for (int j = 1; j < count_of(&all, c); ++j)
      keys[all.starts[c] + j] = mf_key_of(all.eigenvalues[all.starts[c] + j]);
  }
  int32_t *order = mf_failed(context) ? NULL : mf_sort_order(context, keys, size);
  if (order && all.wanted > 1)
    merge(&all, order, own);
  if (order)
    write_zero_modes(&all);
  free(order);
  mf_arena_free(arena);
  return !mf_failed(context);
}
