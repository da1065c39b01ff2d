#include "base/ties.h"
#include "spectral/spectrum.h"

#include <stdio.h>

void mf_spectrum_destroy(mf_spectrum *s) {
  if (!s)
    return;
  free(s->eigenvalues);
  free(s->residuals);
  free(s->functions);
  free(s);
}

/* On a symmetric shape a function is equally large in several places. This slight tilt picks one.
 */
static double tilt_at(const mf_spectrum *s, int32_t site) {
  return 1 + 1e-3 * mf_inner(mf_site(&s->laplacian->cloud, site),
                             (mf_vector){1, MF_GENERIC_Y, MF_GENERIC_Z});
}

/* Turns the functions from `first` to `end`, which share an eigenvalue, so that the first alone has
 * a value where they are largest together. It takes a Householder reflection. */
static void turn_copies(const mf_spectrum *s, int first, int end, double *mirror) {
  const int32_t size = mf_size_of(s->laplacian);
  double most = 0, length = 0;
  for (int32_t site = 0; site < size; ++site) {
    const double *row = mf_modes_at(s, site);
    double square = 0;
    for (int j = first; j < end; ++j)
      square += row[j] * row[j];
    if (square * tilt_at(s, site) > most) {
      most = square * tilt_at(s, site), length = sqrt(square);
      memcpy(mirror + first, row + first, sizeof *row * (size_t)(end - first));
    }
  }
  mirror[first] += copysign(length, mirror[first]);
  for (int32_t site = 0; site < size; ++site) {
    double *row = mf_modes_at(s, site), along = 0;
    for (int j = first; j < end; ++j)
      along += row[j] * mirror[j] / (length * fabs(mirror[first]));
    for (int j = first; j < end; ++j)
      row[j] -= along * mirror[j];
  }
}

/* Makes the choice among equal eigenvalues, and the signs, depend on the shape alone. */
static void make_repeatable(const mf_spectrum *s, double *scratch) {
  const int32_t size = mf_size_of(s->laplacian);
  for (int first = mf_zero_modes(s); first < s->count; ++first) {
    int end = first + 1;
    while (end < s->count && s->eigenvalues[end] < (1 + 1e-11) * s->eigenvalues[first])
      ++end;
    if (end > first + 1)
      turn_copies(s, first, end, scratch);
  }
  memset(scratch, 0, sizeof *scratch * (size_t)s->count);
  for (int32_t site = 0; site < size; ++site) {
    const double *row = mf_modes_at(s, site), tilt = sqrt(tilt_at(s, site));
    for (int j = 0; j < s->count; ++j)
      scratch[j] = fabs(row[j]) * tilt > fabs(scratch[j]) ? row[j] * tilt : scratch[j];
  }
  for (int32_t site = 0; site < size; ++site)
    for (int j = 0; j < s->count; ++j)
      mf_modes_at(s, site)[j] *= copysign(1, scratch[j]);
}

static void measure_residuals(const mf_spectrum *s, double *misfit) {
  const mf_laplacian *l = s->laplacian;
  for (int32_t site = 0; site < mf_size_of(l); ++site) {
    memset(misfit, 0, sizeof *misfit * (size_t)s->count);
    for (int is_mass = 0; is_mass < 2; ++is_mass) {
      const mf_sparse *a = is_mass ? &l->mass : &l->stiffness;
      for (int64_t k = a->starts[site]; k < a->starts[site + 1]; ++k) {
        const double *row = mf_modes_at(s, a->columns[k]), entry = a->values[k];
        for (int j = 0; j < s->count; ++j)
          misfit[j] += entry * row[j] * (is_mass ? -s->eigenvalues[j] : 1);
      }
    }
    for (int j = 0; j < s->count; ++j)
      s->residuals[j] += misfit[j] * misfit[j] / l->areas[site];
  }
  for (int j = 0; j < s->count; ++j)
    s->residuals[j] = sqrt(s->residuals[j]) / (s->eigenvalues[j] + 1 / s->area);
}

static bool check(mf_context *context, const mf_laplacian *l, int count, mf_eigensolver solver) {
  char what[96];
  (void)snprintf(what, sizeof what, "Ask for fewer eigenfunctions: finding %d of them", count);
  return mf_require(context, l && (unsigned)solver <= MF_EIGENSOLVER_ARPACK, MF_INVALID_ARGUMENT,
                    "A spectrum needs a Laplacian and a known solver.") &&
         mf_require(context, count >= 1 && count <= mf_size_of(l), MF_INVALID_ARGUMENT,
                    "The number of eigenfunctions is %d, and the surface has %d distinct points. "
                    "Ask for 1 to %d.",
                    count, mf_size_of(l), mf_size_of(l)) &&
         mf_fits_machine(context, 24.0 * count * mf_size_of(l), what);
}

mf_status mf_spectrum_compute(mf_context *context, const mf_laplacian *l, int count,
                              mf_eigensolver solver, mf_spectrum **spectrum) {
  mf_spectrum *s = MF_BEGIN_MAKING(context, spectrum) && check(context, l, count, solver)
                       ? mf_allocate_zeroed(context, 1, sizeof *s)
                       : NULL;
  if (!s)
    return mf_end(context);
  *s = (mf_spectrum){l,
                     count,
                     0,
                     mf_allocate_zeroed(context, count, sizeof(double)),
                     mf_allocate_zeroed(context, count, sizeof(double)),
                     mf_allocate(context, (int64_t)count * mf_size_of(l), sizeof(double))};
  for (int32_t site = 0; site < mf_size_of(l); ++site)
    s->area += l->areas[site];
  double *scratch = mf_allocate(context, count, sizeof *scratch);
  if (mf_step(context, 0, 1) && mf_solve_components(context, solver, s)) {
    make_repeatable(s, scratch);
    measure_residuals(s, scratch);
    *spectrum = s;
  } else {
    mf_spectrum_destroy(s);
  }
  free(scratch);
  return mf_end(context);
}

int mf_spectrum_count(const mf_spectrum *s) { return s->count; }

double mf_spectrum_eigenvalue(const mf_spectrum *s, int index) {
  return s->eigenvalues[index] / s->laplacian->cloud.size / s->laplacian->cloud.size;
}

double mf_spectrum_residual(const mf_spectrum *s, int index) { return s->residuals[index]; }

void mf_spectrum_functions(const mf_spectrum *s, int first, int count, double *values) {
  const mf_laplacian *l = s->laplacian;
  mf_prefer_huge_pages(values, sizeof *values * (size_t)(l->given * count));
  for (int64_t i = 0; i < l->given; ++i)
    for (int j = 0; j < count; ++j)
      *values++ = l->nearest[i] < 0 ? 0 : mf_modes_at(s, l->nearest[i])[first + j] / l->cloud.size;
}
