/* The L-curve from one factor. Seen from the constraints, A is a small matrix S, and a mode of it
 * with the eigenvalue s keeps epsilon / (s + epsilon) of its part of b. Lanczos's method on
 * (S + shift)^-1 finds the modes that b has. */
#include "design/fields/design.h"

#include "base/algebra/cholesky.h"

#include <lapacke.h>

enum { STEPS = 40, RUNGS = 160 };
static const double SHIFT = 1e4;

typedef struct {
  int count;
  double stiffness[STEPS], share[STEPS]; /* of b's sum of squares */
} modes;

/* Makes the vector after the first `count` a unit one at right angles to them. Returns its length
 * before scaling, and gives its part along the last. */
static double orthonormalise(int64_t size, double *basis, int count, double *along_last) {
  double *next = basis + count * size, length = 0;
  for (int j = 0; j < 2 * count; ++j) {
    const double *other = basis + j % count * size;
    double along = 0;
    for (int64_t i = 0; i < size; ++i)
      along += other[i] * next[i];
    for (int64_t i = 0; i < size; ++i)
      next[i] -= along * other[i];
    *along_last += j % count == count - 1 ? along : 0;
  }
  for (int64_t i = 0; i < size; ++i)
    length = hypot(length, next[i]);
  for (int64_t i = 0; length > 0 && i < size; ++i)
    next[i] /= length;
  return length;
}

static modes find_modes(mf_context *context, const mf_designer *d, mf_cholesky *factor,
                        double *basis, double *x) {
  const mf_constraint *c = d->constraints.items;
  const int64_t size = d->constraints.count;
  double diagonal[STEPS] = {0}, beside[STEPS], vectors[STEPS * STEPS], work[2 * STEPS];
  for (int64_t i = 0; i < size; ++i)
    basis[i] = 1 / sqrt((double)size), basis[size + i] = c[i].value;
  modes m = {0};
  double length = orthonormalise(size, basis, 1, &(double){0}); /* a constant costs nothing */
  for (; length > 1e-14 / SHIFT && m.count < STEPS && m.count + 1 < size; ++m.count) {
    double *last = basis + (m.count + 1) * size;
    memset(x, 0, sizeof *x * (size_t)mf_size_of(d->l));
    for (int64_t i = 0; i < size; ++i)
      x[c[i].site] = last[i];
    if (!mf_cholesky_solve(context, factor, x))
      return (modes){0};
    for (int64_t i = 0; i < size; ++i)
      last[size + i] = x[c[i].site];
    length = beside[m.count] = orthonormalise(size, basis, m.count + 2, &diagonal[m.count]);
  }
  if (LAPACKE_dstev_work(LAPACK_COL_MAJOR, 'V', m.count, diagonal, beside, vectors, STEPS, work))
    m.count = 0;
  for (int64_t j = 0; j < m.count; ++j) {
    m.stiffness[j] = fmax(1 / fmax(diagonal[j], 1e-30) - SHIFT, 0);
    m.share[j] = pow(vectors[j * STEPS], 2);
  }
  return m;
}

/* The logarithms of the misfit, relative to b, and of the root of the energy. */
static mf_vector point_at(const modes *m, double epsilon) {
  double misfit = 1e-300, energy = 1e-300;
  for (int j = 0; j < m->count; ++j) {
    const double s = m->stiffness[j];
    misfit += m->share[j] * pow(s / (s + epsilon), 2);
    energy += m->share[j] * s * pow(epsilon / (s + epsilon), 2);
  }
  return (mf_vector){log(misfit) / 2, log(energy) / 2, 0};
}

/* The sharpest corner with a misfit between 10% and a millionth. Constraints that are smooth
 * already give a curve without one, and then the misfit is a thousandth. */
static double corner_of(const modes *m) {
  double best = 0, plain = 1, sharpest = 0.1;
  for (int rung = 0; rung < RUNGS; ++rung) {
    const double epsilon = pow(10, rung / 10.0);
    const mf_vector here = point_at(m, epsilon);
    const mf_vector in = mf_minus(here, point_at(m, epsilon / 1.25)),
                    out = mf_minus(point_at(m, epsilon * 1.25), here);
    const double curvature =
        -2 * mf_cross(in, out).z / (mf_norm(in) * mf_norm(out) * mf_norm(mf_plus(in, out)));
    plain = here.x > log(1e-3) ? epsilon : plain;
    if (here.x < log(0.1) && here.x > log(1e-6) && curvature > sharpest)
      sharpest = curvature, best = epsilon;
  }
  return best > 0 ? best : plain;
}

double mf_find_corner(mf_context *context, const mf_designer *d, const mf_sparse *a,
                      const mf_sparse *mask) {
  double *basis = mf_allocate(context, (STEPS + 2) * d->constraints.count + a->size, sizeof *basis);
  mf_cholesky *factor = basis ? mf_cholesky_create(context, a, SHIFT, mask) : NULL;
  const modes m = factor ? find_modes(context, d, factor, basis + a->size, basis) : (modes){0};
  mf_cholesky_destroy(factor);
  free(basis);
  return corner_of(&m);
}
