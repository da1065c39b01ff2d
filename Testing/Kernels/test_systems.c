/* The tuned solvers against LAPACK on the plain, textbook system, with each instruction set. */
#include "support.h"

#include "field/systems/solver.h"

#include <lapacke.h>

enum { MOST = 128 };

static double plain_kernel(const mf_radial *radial, double r) {
  const double s = r * sqrt(radial->sharpness);
  const double values[] = {0,
                           -r,
                           r > 0 ? r * r * log(r) : 0,
                           pow(r, 3),
                           -pow(r, 5),
                           exp(-s * s),
                           -sqrt(1 + s * s),
                           1 / sqrt(1 + s * s),
                           pow(fmax(1 - s, 0), 4) * (4 * s + 1)};
  return values[radial->kernel] + radial->r4 * pow(r, 4) - radial->r2 * r * r;
}

/* The kernels at the centres and then the monomials, at sample i. */
static void plain_row(const mf_stencil *s, const mf_radial *radial, int terms, int i, double *row) {
  for (int j = 0; j < s->centres; ++j)
    row[j] = plain_kernel(radial, hypot(hypot(s->x[0][i] - s->x[0][j], s->x[1][i] - s->x[1][j]),
                                        s->x[2][i] - s->x[2][j]));
  for (int t = 0; t < terms; ++t) {
    const int *power = s->monomials[t].exponent;
    row[s->centres + t] =
        pow(s->x[0][i], power[0]) * pow(s->x[1][i], power[1]) * pow(s->x[2][i], power[2]);
  }
}

/* Least squares over the samples but one, subject to P^T lambda = 0, by dgglse. A sample that is
 * left out loses its kernel too. With as many centres as samples, this interpolates. */
static double *plain_fit(const mf_stencil *s, const mf_radial *radial, int terms, const double *f,
                         int left_out) {
  const int size = s->centres + terms, conditions = terms + (left_out >= 0);
  double *a = doubles(s->count * size), *b = doubles(conditions * size), *c = doubles(s->count);
  for (int i = 0; i < s->count; ++i) {
    double *row = a + (ptrdiff_t)i * size;
    plain_row(s, radial, terms, i, row);
    for (int t = 0; i < s->centres && t < terms; ++t)
      b[t * size + i] = row[s->centres + t];
    c[i] = i == left_out ? 0 : f[i];
    if (i == left_out) {
      memset(row, 0, sizeof(double) * (size_t)size);
      b[terms * size + i] = 1;
    }
  }
  double *solution = doubles(size);
  assert_int_equal(LAPACKE_dgglse(LAPACK_ROW_MAJOR, s->count, size, conditions, a, size, b, size, c,
                                  doubles(conditions), solution),
                   0);
  return solution;
}

static double plain_value(const mf_stencil *s, const mf_radial *radial, int terms, int i,
                          const double *coefficients) {
  double row[MOST], sum = 0;
  plain_row(s, radial, terms, i, row);
  for (int j = 0; j < s->centres + terms; ++j)
    sum += row[j] * coefficients[j];
  return sum;
}

/* A stencil of random samples, with one more after them to compare at. */
static void fill_stencil(mf_stencil *s, int centres, int count) {
  s->count = count;
  s->centres = s->interpolated = centres;
  s->scored = 3;
  s->zoom = 1;
  s->growth = 1e3;
  for (int i = 0; i <= count; ++i) {
    s->site[i] = i;
    for (int a = 0; a < s->rank; ++a)
      s->x[a][i] =
          s->rank == 1 ? (i * 7 % (count + 1) + 0.5 * uniform()) / count - 0.5 : uniform() - 0.5;
  }
}

static void check_basis(mf_basis basis, int rank, int centres, int count) {
  mf_arena *arena = NULL;
  mf_solver solver = {0};
  mf_solver_prepare(ctx, &arena,
                    (mf_solver_plan){rank, centres, count + 1, basis.degree, .least_squares = true},
                    &solver);
  const mf_stencil *s = &solver.stencil;
  fill_stencil(&solver.stencil, centres, count);
  const mf_channel channel = {.weight = 1, .values = random_cloud(1, count).x};
  mf_kernel_form form;
  const mf_expansion fitted = {1, mf_stored_terms(rank, basis.degree), basis.shape, &form,
                               doubles(MOST)};
  mf_solver_fit(&solver, basis, false, &channel, &fitted);
  const mf_radial radial = mf_radial_of(form, basis.shape, rank, centres);
  const int terms = mf_term_count(rank, basis.degree);
  assert_false(form.completed);

  mf_jet_block block = mf_jet_block_create(ctx, &arena, 1, 0, 1);
  block.count = 1;
  for (int a = 0; a < 3; ++a)
    block.x[a][0] = s->x[a][count];
  MF_DISPATCH(ctx->isa, mf_expansion_evaluate)(&fitted, s, &block);
  const double expected =
      plain_value(s, &radial, terms, count, plain_fit(s, &radial, terms, channel.values, -1));
  assert_at_most(fabs(block.jets[0] - expected), 1e-8 * fmax(1, fabs(expected)));

  if (centres == count) {
    double squares = 0;
    for (int i = 0; i < s->scored; ++i)
      squares +=
          pow(plain_value(s, &radial, terms, i, plain_fit(s, &radial, terms, channel.values, i)) -
                  channel.values[i],
              2);
    assert_at_most(fabs(mf_solver_leave_out(&solver, basis, &channel, 1).squares / squares - 1),
                   1e-6);
  }
  mf_arena_free(arena);
}

static void check_all_bases(int extra) {
  for (int isa = 0; isa <= (int)mf_best_isa(); ++isa)
    for (mf_kernel kernel = MF_KERNEL_LINEAR; kernel <= MF_KERNEL_WENDLAND; ++kernel)
      for (int rank = 1; rank <= 3; ++rank)
        for (int degree = mf_kernel_least_degree(kernel); degree <= 3; ++degree) {
          ctx->isa = (mf_isa)isa;
          const int centres = rank == 1 ? 9 : 11 * rank + (int)(12 * uniform());
          const double shape = kernel == MF_KERNEL_WENDLAND ? 4 : 0.5;
          check_basis((mf_basis){kernel, degree, .shape = shape}, rank, centres, centres + extra);
        }
}

DEFINE_TEST(interpolation_and_its_leave_one_out_errors_match_lapack) { check_all_bases(0); }
DEFINE_TEST(least_squares_matches_lapack) { check_all_bases(21); }

/* On the unit ball, kernel(x, y) - kernel(x, o) - kernel(o, y) + kernel(o, o) must have a Cholesky
 * factor. */
DEFINE_TEST(completed_kernels_are_positive_definite) {
  enum { N = 300 };
  const cloud points = sphere_cloud(N + 1);
  for (int i = 0; i < 3 * N / 2; ++i)
    points.x[i] *= 0.2 + 0.8 * (i / 3 % 7) / 7.0;
  for (mf_kernel kernel = MF_KERNEL_THIN_PLATE; kernel <= MF_KERNEL_QUINTIC; ++kernel) {
    const mf_radial radial =
        mf_radial_of((mf_kernel_form){.kernel = (unsigned char)kernel, .completed = true}, 0, 3, N);
    double(*a)[N + 1] = (void *)doubles((N + 1) * (N + 1));
    for (int i = N; i >= 0; --i)
      for (int j = N; j >= 0; --j) {
        const double *x = point_of(points, i), *y = point_of(points, j);
        a[i][j] = plain_kernel(&radial, hypot(hypot(x[0] - y[0], x[1] - y[1]), x[2] - y[2]));
        a[i][j] -= i < N && j < N ? a[i][N] + a[N][j] : 0;
      }
    assert_int_equal(LAPACKE_dpotrf(LAPACK_ROW_MAJOR, 'L', N, a[0], N + 1), 0);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {TEST(interpolation_and_its_leave_one_out_errors_match_lapack),
                                     TEST(least_squares_matches_lapack),
                                     TEST(completed_kernels_are_positive_definite)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
