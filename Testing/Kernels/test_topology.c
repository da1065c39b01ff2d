#include "support.h"

#include "allocations.h"
#include "base/algebra/small.h"
#include "base/containers/sort.h"
#include "meshless/critical_points.h"

#include <lapacke.h>

static mf_topology_options *settings;

DEFINE_TEST(the_radix_sort_is_stable_and_orders_all_doubles) {
  enum { N = 3000 };
  double *values = doubles(N);
  uint64_t keys[N];
  for (int i = 0; i < N; ++i) {
    values[i] = i % 3 ? (uniform() - 0.5) * pow(10, 600 * uniform() - 300)
                      : (double[]){0.0, -0.0, INFINITY, -1, 1}[i % 5];
    keys[i] = mf_key_of(values[i]);
  }
  int32_t *order = mf_sort_order(ctx, keys, N);
  for (int i = 1; i < N; ++i)
    assert_true(values[order[i - 1]] < values[order[i]] ||
                (values[order[i - 1]] == values[order[i]] && order[i - 1] < order[i]));
  free(order);
}

DEFINE_TEST(small_eigensystems_agree_with_lapack) {
  for (int trial = 0; trial < 400; ++trial) {
    const int n = 2 + trial % 2;
    double a[3][3] = {{0}}, expected[3];
    for (int i = 0; i < n; ++i)
      for (int j = 0; j <= i; ++j)
        a[i][j] = a[j][i] = trial % 4 < 2 ? uniform() - 0.5 : floor(2 * uniform());
    const mf_vector rows[3] = {mf_vector_of(a[0]), mf_vector_of(a[1]), mf_vector_of(a[2])};
    const mf_eigensystem found = mf_eigensystem_of(n, rows);
    assert_int_equal(LAPACKE_dsyev(LAPACK_COL_MAJOR, 'N', 'U', n, (double *)a, 3, expected), 0);
    assert_at_most(max_difference(found.values, expected, n), 1e-14);
    for (int i = 0; i < n; ++i) {
      const mf_vector v = found.vectors[i];
      assert_at_most(mf_distance(mf_apply(rows, v), mf_times(expected[i], v)), 1e-14);
      assert_at_most(fabs(mf_norm(v) - 1), 1e-14);
    }
  }
}

typedef struct {
  cloud points;
  const double *values;
  const mf_field *field;
  int dimension; /* of random cells on the points; 0 for none */
  mf_critical_points **kept;
} job;

static mf_status find(void *argument) {
  enum { CELLS = 12 };
  const job *j = argument;
  int64_t corners[4 * CELLS];
  for (int i = 0; j->dimension && i < (j->dimension + 1) * CELLS; ++i) /* a chain, with a branch */
    corners[i] = i / (j->dimension + 1) + i % (j->dimension + 1) - (i == 3 * CELLS - 3);
  mf_complex *simplices = NULL;
  mf_persistence *persistence = NULL;
  mf_critical_points *points = NULL;
  mf_status status =
      j->dimension ? mf_complex_create_cells(ctx, j->points.count, j->points.x, j->dimension,
                                             CELLS - 4 * (j->dimension == 3), corners, &simplices)
                   : mf_complex_create(ctx, j->field, MF_DOMAIN_AUTOMATIC, settings, &simplices);
  const mf_array given = {"f", 1, j->values};
  if (!status)
    status = mf_persistence_compute(ctx, simplices, j->dimension ? &given : NULL, j->field,
                                    settings, &persistence);
  if (!status)
    status = mf_critical_points_find(ctx, persistence, settings, j->kept ? j->kept : &points);
  if (!status && j->points.dimension == 3)
    status = mf_critical_probability(ctx, persistence, 5, j->points.x, (double[5]){0});
  mf_critical_points_destroy(points);
  mf_persistence_destroy(persistence);
  mf_complex_destroy(simplices);
  return status;
}

static job noisy_job(cloud points, int dimension) {
  const double *values = sample(noise, points);
  return (job){points, values, fit(points, values), dimension, NULL};
}

DEFINE_TEST(any_number_of_threads_finds_the_same_points_and_lines) {
  const cloud clouds[] = {random_cloud(2, 400), random_cloud(3, 200), sphere_cloud(500)};
  for (int c = 0; c < COUNT(clouds); ++c) {
    mf_topology_options_set_resolution(settings, c == 0 ? 100 : 22);
    mf_critical_points *found[2] = {0};
    job j = noisy_job(clouds[c], 0);
    for (int i = 0; i < 2; ++i) {
      mf_context_set_threads(ctx, 1 + 2 * i);
      j.kept = &found[i];
      assert_int_equal(find(&j), MF_OK);
    }
    const mf_mesh *lines[2] = {mf_critical_points_lines(found[0]),
                               mf_critical_points_lines(found[1])};
    const int64_t count = mf_critical_points_count(found[0]),
                  stations = mf_mesh_point_count(lines[0]);
    assert_true(count > 50 && count == mf_critical_points_count(found[1]));
    assert_true(stations > count && stations == mf_mesh_point_count(lines[1]));
    assert_memory_equal(mf_mesh_points(lines[0]), mf_mesh_points(lines[1]), 24 * (size_t)stations);
    for (int64_t i = 0; i < count; ++i)
      assert_memory_equal(mf_critical_points_at(found[0], i)->position,
                          mf_critical_points_at(found[1], i)->position, 24);
    mf_critical_points_destroy(found[0]);
    mf_critical_points_destroy(found[1]);
  }
}

DEFINE_TEST(a_failed_allocation_gives_a_status_and_no_leak) {
  mf_context_set_threads(ctx, 1);
  mf_topology_options_set_resolution(settings, 5);
  for (int i = 0; i < 5; ++i) {
    job j = noisy_job(i == 4 ? sphere_cloud(60) : random_cloud(2 + (i > 0), 30),
                      i == 2 || i == 3 ? i : 0);
    fail_each_allocation(find, &j);
  }
}

DEFINE_TEST(null_and_impossible_arguments_are_refused) {
  const mf_grid line = {{5, 1, 1}, {0}, {{1, 0, 0}}},
                square = {{2, 2, 1}, {0}, {{1, 0, 0}, {0, 1, 0}}};
  const double points[9] = {0, 0, 0, 1, 0, 0, 0, 1, 0}, none[4] = {NAN, NAN, NAN, NAN};
  mf_complex *simplices = NULL;
  mf_persistence *persistence = NULL;
  assert_int_equal(mf_complex_create(ctx, NULL, MF_DOMAIN_AUTOMATIC, NULL, &simplices),
                   MF_INVALID_ARGUMENT);
  assert_int_equal(mf_complex_create_grid(ctx, &line, &simplices), MF_INVALID_DATA);
  assert_int_equal(mf_complex_create_grid(ctx, &square, NULL), MF_INVALID_ARGUMENT);
  assert_int_equal(mf_complex_create_cells(ctx, 3, points, 2, 1, (int64_t[]){0, 1, 3}, &simplices),
                   MF_INVALID_DATA);
  assert_int_equal(mf_complex_create_grid(ctx, &square, &simplices), MF_OK);
  assert_int_equal(mf_persistence_compute(ctx, simplices, NULL, NULL, NULL, &persistence),
                   MF_INVALID_ARGUMENT);
  assert_int_equal(
      mf_persistence_compute(ctx, simplices, &(mf_array){0, 1, none}, NULL, NULL, &persistence),
      MF_INVALID_DATA);
  assert_int_equal(mf_critical_points_find(ctx, NULL, NULL, &(mf_critical_points *){0}),
                   MF_INVALID_ARGUMENT);
  mf_complex_destroy(simplices);
}

int main(void) {
  const struct CMUnitTest tests[] = {TEST(the_radix_sort_is_stable_and_orders_all_doubles),
                                     TEST(small_eigensystems_agree_with_lapack),
                                     TEST(any_number_of_threads_finds_the_same_points_and_lines),
                                     TEST(a_failed_allocation_gives_a_status_and_no_leak),
                                     TEST(null_and_impossible_arguments_are_refused)};
  settings = mf_topology_options_create();
  mf_topology_options_set_threshold(settings, 0);
  const int failed = cmocka_run_group_tests(tests, NULL, NULL);
  mf_topology_options_destroy(settings);
  return failed;
}
