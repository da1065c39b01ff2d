/* The surface of Patane and Spagnuolo, Local Approximation of Scalar Functions on 3D Shapes and
 * Volumetric Data, 2.3, as the zero level of a signed function: 0 at the nearest samples, and
 * plus or minus a small distance along their normals. Samples of confidence 1 are interpolated.
 * The others are fitted by least squares, with a weight that falls with their confidence. */
#include "field/systems/solver.h"
#include "surface/surface.h"

#include <string.h>

enum { NEIGHBORS = 12, ROWS = 3 * NEIGHBORS };

typedef struct {
  mf_finder *finder;
  mf_solver solver;
  mf_jet_block one;
  int count;
  int32_t sites[NEIGHBORS];
  double values[ROWS], damping[ROWS], coefficients[ROWS + 4];
  mf_kernel_form form;
} neighborhood;

static void *prepare(mf_context *context, const void *self, mf_arena **arena) {
  neighborhood *n = mf_arena_take(context, arena, 1, sizeof *n);
  if (!n)
    return NULL;
  n->finder = mf_finder_create(context, arena, &((const mf_surface *)self)->scan.cloud, NEIGHBORS);
  mf_solver_prepare(context, arena,
                    (mf_solver_plan){.rank = 3, .centres = ROWS, .count = ROWS, .degree = 1},
                    &n->solver);
  n->one = mf_jet_block_create(context, arena, 1, 1, 1);
  n->one.count = 1;
  return n;
}

static void fit(const mf_surface *surface, neighborhood *n, const mf_expansion *expansion) {
  const mf_cloud *cloud = &surface->scan.cloud;
  mf_stencil *s = &n->solver.stencil;
  const mf_vector centre = mf_site(cloud, n->sites[0]);
  double radius = 0;
  for (int i = 0; i < n->count; ++i)
    radius = fmax(radius, mf_distance(mf_site(cloud, n->sites[i]), centre));
  memcpy(s->centre, &centre, sizeof s->centre);
  s->zoom = 1 / radius;
  s->count = s->centres = 3 * n->count;
  s->growth = 1;
  s->damping = n->damping;
  for (int row = 0; row < s->count; ++row) {
    const int32_t site = n->sites[row / 3];
    const double offset = (row % 3 - 1) * 0.15 * cloud->tree.neighbor_radius[site],
                 confidence = surface->confidences[site];
    const mf_vector x = mf_times(
        s->zoom, mf_minus(mf_along(mf_site(cloud, site), offset, cloud->normals[site]), centre));
    s->x[0][row] = x.x, s->x[1][row] = x.y, s->x[2][row] = x.z;
    s->site[row] = row;
    n->values[row] = offset;
    /* The points beside a sample only give the sign, and cross where the surface is thin. */
    n->damping[row] = 0.3 * (1 - confidence) / fmax(confidence, 1e-6) + (offset != 0) * 0.003;
  }
  mf_solver_forget(&n->solver);
  mf_solver_fit(&n->solver, (mf_basis){MF_KERNEL_CUBIC, .degree = 1}, false,
                &(mf_channel){.values = n->values}, expansion);
}

/* Sorts the hits into n->sites. False if those were there already. */
static bool take_hits(neighborhood *n) {
  const mf_hits *hits = &n->finder->hits;
  bool changed = n->count != hits->count;
  n->count = hits->count;
  for (int i = 0; i < hits->count; ++i) {
    int rank = 0;
    for (int j = 0; j < hits->count; ++j)
      rank += hits->index[j] < hits->index[i];
    changed |= n->sites[rank] != hits->index[i];
    n->sites[rank] = hits->index[i];
  }
  return changed;
}

static void evaluate(const void *self, void *scratch, int count, const mf_vector *points,
                     double *values, mf_vector *gradients) {
  neighborhood *n = scratch;
  const mf_stencil *s = &n->solver.stencil;
  const mf_expansion expansion = {1, 4, 0, &n->form, n->coefficients};
  for (int i = 0; i < count; ++i) {
    mf_find_around(n->finder, points[i], NEIGHBORS);
    if (take_hits(n))
      fit(self, n, &expansion);
    for (int a = 0; a < 3; ++a)
      n->one.x[a][0] = (MF_TRIPLE(points[i])[a] - s->centre[a]) * s->zoom;
    MF_DISPATCH(n->solver.isa, mf_expansion_evaluate)(&expansion, s, &n->one);
    values[i] = n->one.jets[0];
    if (gradients)
      gradients[i] = (mf_vector){*mf_jet_row(&n->one, 0, 1), *mf_jet_row(&n->one, 0, 2),
                                 *mf_jet_row(&n->one, 0, 3)};
  }
}

mf_implicit mf_local_rbf_surface(const mf_surface *surface) {
  return (mf_implicit){surface, prepare, evaluate};
}
