#include "support.h"

#include "allocations.h"
#include "meshless/shape_function.h"
#include "meshless/spectral_extension.h"

#include <pthread.h>

static mf_laplacian_options *settings;

static mf_laplacian *laplacian_of(cloud points) {
  mf_laplacian *laplacian = NULL;
  assert_int_equal(mf_laplacian_create(ctx, NULL, points.count, points.x, 0, NULL, &laplacian),
                   MF_OK);
  return laplacian;
}

enum { PAIRS = 12 };

typedef struct {
  mf_context *context;
  const mf_laplacian *laplacian;
  mf_eigensolver solver;
  double eigenvalues[PAIRS], *functions;
} solving;

static void *solve(void *argument) {
  solving *s = argument;
  mf_spectrum *spectrum = NULL;
  if (mf_spectrum_compute(s->context, s->laplacian, PAIRS, s->solver, &spectrum) == MF_OK) {
    for (int j = 0; j < PAIRS; ++j)
      s->eigenvalues[j] = mf_spectrum_eigenvalue(spectrum, j);
    mf_spectrum_functions(spectrum, 0, PAIRS, s->functions);
  }
  mf_spectrum_destroy(spectrum);
  return NULL;
}

DEFINE_TEST(block_lanczos_agrees_with_arpack_on_any_instructions_and_threads) {
  enum { N = 5000 };
  mf_laplacian *laplacian = laplacian_of(sphere_cloud(N));
  solving expected = {ctx, laplacian, MF_EIGENSOLVER_ARPACK, {0}, doubles(N * PAIRS)};
  solve(&expected);
  assert_at_most(fabs(expected.eigenvalues[PAIRS - 1] - 12), 0.1);
  for (int isa = 0; isa <= (int)mf_best_isa(); ++isa) {
    solving found = {ctx, laplacian, MF_EIGENSOLVER_AUTOMATIC, {0}, doubles(N * PAIRS)};
    ctx->isa = (mf_isa)isa;
    mf_context_set_threads(ctx, 1 + isa);
    solve(&found);
    assert_at_most(max_difference(found.eigenvalues, expected.eigenvalues, PAIRS), 1e-11);
    assert_at_most(max_difference(found.functions, expected.functions, N * PAIRS), 1e-7);
  }
  mf_laplacian_destroy(laplacian);
}

DEFINE_TEST(two_threads_can_use_arpack_at_once) {
  enum { N = 500 };
  mf_laplacian *laplacian = laplacian_of(sphere_cloud(N));
  solving runs[3];
  pthread_t threads[2];
  for (int i = 0; i < 3; ++i)
    runs[i] =
        (solving){mf_context_create(), laplacian, MF_EIGENSOLVER_ARPACK, {0}, doubles(N * PAIRS)};
  solve(&runs[2]);
  for (int i = 0; i < 2; ++i)
    assert_int_equal(pthread_create(&threads[i], NULL, solve, &runs[i]), 0);
  for (int i = 0; i < 2; ++i) {
    pthread_join(threads[i], NULL);
    assert_at_most(max_difference(runs[i].functions, runs[2].functions, N * PAIRS), 1e-9);
  }
  assert_true(runs[2].eigenvalues[1] > 1.9);
  for (int i = 0; i < 3; ++i)
    mf_context_destroy(runs[i].context);
  mf_laplacian_destroy(laplacian);
}

static int solve_too(double fraction, void *user) {
  (void)fraction;
  solve(user);
  return 0;
}

DEFINE_TEST(a_progress_callback_can_use_arpack) {
  enum { N = 300 };
  mf_laplacian *laplacian = laplacian_of(sphere_cloud(N));
  solving outer = {ctx, laplacian, MF_EIGENSOLVER_ARPACK, {0}, doubles(N * PAIRS)}, inner = outer;
  inner.context = mf_context_create(), inner.functions = doubles(N * PAIRS);
  mf_context_set_progress(ctx, solve_too, &inner);
  solve(&outer);
  mf_context_set_progress(ctx, NULL, NULL);
  assert_true(outer.eigenvalues[1] > 1.9);
  assert_at_most(max_difference(inner.eigenvalues, outer.eigenvalues, PAIRS), 1e-9);
  mf_context_destroy(inner.context);
  mf_laplacian_destroy(laplacian);
}

static int cancel_halfway(double fraction, void *user) {
  (void)user;
  return fraction > 0.4;
}

DEFINE_TEST(a_cancelled_solve_leaves_arpack_usable) {
  mf_laplacian *laplacian = laplacian_of(sphere_cloud(500));
  mf_spectrum *spectrum = NULL;
  mf_context_set_progress(ctx, cancel_halfway, NULL);
  assert_int_equal(mf_spectrum_compute(ctx, laplacian, 4, MF_EIGENSOLVER_ARPACK, &spectrum),
                   MF_CANCELLED);
  mf_context_set_progress(ctx, NULL, NULL);
  assert_int_equal(mf_spectrum_compute(ctx, laplacian, 4, MF_EIGENSOLVER_ARPACK, &spectrum), MF_OK);
  assert_at_most(fabs(mf_spectrum_eigenvalue(spectrum, 3) - 2), 0.05);
  mf_spectrum_destroy(spectrum);
  mf_laplacian_destroy(laplacian);
}

typedef struct {
  cloud points;
  int64_t triangles;
  const mf_laplacian *laplacian;
  double *values;
} job;

static mf_status make_laplacian(void *argument) {
  const job *j = argument;
  const int64_t corners[] = {0, 1, 2, 0, 1, 3, 0, 2, 3, 1, 2, 3, 5, 6, 6};
  mf_laplacian *laplacian = NULL;
  mf_solid *solid = NULL;
  mf_status status = mf_laplacian_create(ctx, settings, j->points.count, j->points.x, j->triangles,
                                         corners, &laplacian);
  if (!status && j->triangles)
    status = mf_solid_create(ctx, laplacian, &solid);
  if (!status && j->triangles)
    status = mf_solid_mark(ctx, solid, 30, j->points.x, (unsigned char[30]){0});
  mf_solid_destroy(solid);
  mf_laplacian_destroy(laplacian);
  return status;
}

static mf_status use_spectrum(void *argument) {
  const job *j = argument;
  mf_spectrum *spectrum = NULL;
  const int64_t source = 3;
  mf_status status = mf_spectrum_compute(ctx, j->laplacian, 3, MF_EIGENSOLVER_AUTOMATIC, &spectrum);
  status = status ? status : mf_biharmonic_distance(ctx, spectrum, 1, &source, j->values);
  status = status ? status : mf_harmonic_field(ctx, j->laplacian, 1, &source, NULL, j->values);
  j->values[0] = NAN;
  status =
      status ? status
             : mf_spectrum_project(ctx, spectrum, &(mf_array){NULL, 1, j->values}, j->values, NULL);
  mf_spectrum_destroy(spectrum);
  return status;
}

static mf_status extend(void *argument) {
  const job *j = argument;
  mf_field *field = NULL;
  const mf_status status =
      mf_extend_harmonically(ctx, j->laplacian, &(mf_array){NULL, 1, j->values}, 4, &field);
  mf_field_destroy(field);
  return status;
}

DEFINE_TEST(a_failed_allocation_gives_a_status_and_no_leak) {
  mf_context_set_threads(ctx, 1);
  for (int weights = 0; weights < 3; ++weights) {
    mf_laplacian_options_set_weights(settings, (mf_laplacian_weights)weights);
    fail_each_allocation(make_laplacian,
                         &(job){sphere_cloud(60), weights == 1 ? 0 : 5, NULL, NULL});
  }
  for (int count = 40; count < 300; count += 180) {
    const cloud points = sphere_cloud(count);
    mf_laplacian *laplacian = laplacian_of(points);
    job j = {points, 0, laplacian, doubles(count)};
    fail_each_allocation(use_spectrum, &j);
    if (count == 40)
      fail_each_allocation(extend, &j);
    mf_laplacian_destroy(laplacian);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      TEST(block_lanczos_agrees_with_arpack_on_any_instructions_and_threads),
      TEST(two_threads_can_use_arpack_at_once), TEST(a_progress_callback_can_use_arpack),
      TEST(a_cancelled_solve_leaves_arpack_usable),
      TEST(a_failed_allocation_gives_a_status_and_no_leak)};
  settings = mf_laplacian_options_create();
  mf_laplacian_options_set_consistent(settings, 1);
  const int failed = cmocka_run_group_tests(tests, NULL, NULL);
  mf_laplacian_options_destroy(settings);
  return failed;
}
