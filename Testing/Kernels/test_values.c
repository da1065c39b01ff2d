/* Transforms of values, the globe, kriging and the uncertainty, through the C API. */
#include "allocations.h"
#include "support.h"

#include "meshless/contour.h"
#include "meshless/model.h"
#include "meshless/uncertainty.h"

enum { AMOUNT, DECADES, ANGLE, CLASS, ID, ARRAYS };

static const mf_value_kind kinds[ARRAYS] = {
    [ANGLE] = MF_VALUE_ANGLE, MF_VALUE_CATEGORY, MF_VALUE_CATEGORY};

static double amount(const double *x, int dimension) {
  return fmax(sin(5 * x[0]) * x[dimension - 1], 0);
}
static double decades(const double *x, int dimension) {
  return exp(-12 * x[0] + sin(3 * x[dimension - 1]));
}
static double angle(const double *x, int dimension) {
  return fmod(300 + 200 * x[0] * x[dimension - 1], 360);
}
static double class(const double *x, int dimension) {
  return floor(18 * x[0] + x[dimension - 1]) * 3;
}
static double id(const double *x, int dimension) {
  return floor(1e9 * x[0] + 1e4 * x[dimension - 1]);
}

typedef struct {
  cloud points;
  mf_array arrays[ARRAYS];
  double *results[ARRAYS], *deviations;
  bool draws;
} job;

static job make_job(cloud points) {
  function *const functions[ARRAYS] = {amount, decades, angle, class, id};
  job j = {points, .deviations = doubles(points.count)};
  for (int a = 0; a < ARRAYS; ++a)
    j.arrays[a] = (mf_array){"f", 1, sample(functions[a], points)},
    j.results[a] = doubles(points.count);
  return j;
}

static mf_contour_options *settings;

static mf_status draw(const mf_field *field, int array) {
  mf_domain *domain = NULL;
  mf_mesh *mesh = NULL;
  mf_status status = mf_domain_create(ctx, field, array, MF_DOMAIN_AUTOMATIC, &domain);
  mf_contour_options_set_array(settings, array), mf_contour_options_set_resolution(settings, 8);
  if (!status)
    status = mf_contour(ctx, field, domain, settings, 2, (double[]){0.1, 21}, &mesh);
  assert_true(status || mf_mesh_point_count(mesh) > 0);
  mf_mesh_destroy(mesh), mf_domain_destroy(domain);
  return status;
}

static mf_status find_deviations(const job *j, const mf_field *field, int array) {
  mf_uncertainty *uncertainty = NULL;
  mf_status status = mf_uncertainty_create(ctx, field, array, &uncertainty);
  if (!status)
    status = mf_uncertainty_evaluate(ctx, uncertainty, j->points.count, j->points.x, j->deviations);
  for (int i = 0; !status && i < j->points.count; ++i)
    assert_true(j->deviations[i] >= 0 && j->deviations[i] < 400);
  mf_uncertainty_destroy(uncertainty);
  return status;
}

/* Goes through a model, so that all is checked there too. */
static mf_status run(void *argument) {
  const job *j = argument;
  static char bytes[1 << 20];
  mf_output outputs[ARRAYS];
  for (int a = 0; a < ARRAYS; ++a)
    outputs[a] = (mf_output){.values = j->results[a]};
  mf_geometry *geometry = NULL;
  mf_field *fitted = NULL, *field = NULL;
  mf_status status = mf_geometry_create(ctx, options, j->points.dimension, j->points.count,
                                        j->points.x, &geometry);
  if (!status)
    status = mf_field_fit_kinds(ctx, geometry, ARRAYS, j->arrays, kinds, &fitted);
  if (!status)
    status = mf_model_encode(ctx, fitted, bytes);
  if (!status)
    status = mf_model_decode(ctx, mf_model_size(fitted), bytes, &field);
  if (!status)
    status = mf_field_evaluate(ctx, field, j->points.count, j->points.x, outputs);
  for (int a = 0; a <= ANGLE && !status; ++a)
    status = find_deviations(j, field, a);
  for (int a = 0; a <= CLASS && j->draws && !status; ++a)
    status = draw(field, a);
  mf_geometry_destroy(geometry), mf_field_destroy(fitted), mf_field_destroy(field);
  return status;
}

static void assert_interpolates(job j) {
  assert_int_equal(run(&j), MF_OK);
  for (int a = 0; a < ARRAYS; ++a)
    assert_at_most(max_difference(j.results[a], j.arrays[a].values, j.points.count),
                   a >= CLASS ? 0 : 1e-5);
}

DEFINE_TEST(every_kind_interpolates_on_points_and_lattices) {
  for (int dimension = 1; dimension <= 3; ++dimension) {
    job j = make_job(random_cloud(dimension, 250));
    j.draws = dimension > 1;
    assert_interpolates(j);
  }
  assert_interpolates(make_job(lattice_cloud(2, 14)));
}

DEFINE_TEST(and_on_the_globe) {
  mf_options_set_coordinate_system(options, MF_LONGITUDE_LATITUDE);
  for (int way = 0; way < 4; ++way) {
    job j = make_job(random_cloud(2 + way % 2, 200));
    for (int i = 0; i < j.points.count; ++i) {
      double *x = point_of(j.points, i);
      x[0] = (way < 2 ? 360 : 30) * x[0], x[1] = (way < 2 ? 170 : 30) * (x[1] - 0.5);
    }
    j.draws = way >= 2;
    assert_interpolates(j);
  }
}

DEFINE_TEST(derivatives_are_exact_through_every_transform) {
  const cloud points = random_cloud(2, 300), between = inner_cloud(2, 200);
  mf_options_set_kernel(options, MF_KERNEL_QUINTIC);
  mf_options_set_value_bounds(options, MF_BOUNDS_SAMPLE_RANGE);
  assert_at_most(share_of_wrong_derivatives(fit(points, sample(amount, points)), between, 5), 0.01);
  mf_options_set_value_scale(options, MF_SCALE_LOGARITHMIC);
  assert_at_most(share_of_wrong_derivatives(fit(points, sample(decades, points)), between, 5), 0);
  mf_options_set_coordinate_system(options, MF_LONGITUDE_LATITUDE);
  assert_at_most(share_of_wrong_derivatives(fit(points, sample(decades, points)), between, 5), 0);
}

DEFINE_TEST(noise_is_kriged_alike_on_any_threads) {
  const cloud points = random_cloud(2, 400), between = inner_cloud(2, 50);
  const double *values = noisy(points, 3);
  mf_options_set_smoothing(options, MF_SMOOTHING_AUTOMATIC);
  mf_context_set_threads(ctx, 1);
  const mf_field *one = fit(points, values);
  mf_context_set_threads(ctx, 3);
  assert_int_equal(mf_field_kernel(one, 0), MF_KERNEL_EXPONENTIAL);
  assert_at_most(max_difference(evaluate(one, between, 0).values,
                                evaluate(fit(points, values), between, 0).values, between.count),
                 1e-12);
  assert_at_most(share_of_wrong_derivatives(one, between, 5), 0);
}

DEFINE_TEST(a_failed_allocation_gives_a_status_and_no_leak) {
  mf_context_set_threads(ctx, 1);
  job j = make_job(random_cloud(2, 45));
  j.draws = true;
  mf_options_set_anisotropy(options, MF_ANISOTROPY_OFF);
  fail_allocations(run, &j, 1.15);
  j.draws = false;
  mf_options_set_coordinate_system(options, MF_LONGITUDE_LATITUDE);
  mf_options_set_smoothing(options, MF_SMOOTHING_AUTOMATIC);
  fail_allocations(run, &j, 1.15);
}

DEFINE_TEST(bad_requests_are_refused) {
  const cloud points = random_cloud(1, 30);
  const mf_field *field = fit(points, sample(amount, points));
  mf_uncertainty *uncertainty = NULL;
  mf_field *refused = NULL;
  mf_geometry *geometry = NULL;
  assert_int_equal(mf_uncertainty_create(ctx, field, 1, &uncertainty), MF_INVALID_ARGUMENT);
  assert_int_equal(mf_uncertainty_create(ctx, NULL, 0, &uncertainty), MF_INVALID_ARGUMENT);
  assert_int_equal(mf_uncertainty_evaluate(ctx, NULL, 1, points.x, points.x), MF_INVALID_ARGUMENT);
  assert_int_equal(mf_geometry_create(ctx, NULL, 1, points.count, points.x, &geometry), MF_OK);
  assert_int_equal(mf_field_fit_kinds(ctx, geometry, 1, &(mf_array){NULL, 1, points.x},
                                      &(mf_value_kind){(mf_value_kind)7}, &refused),
                   MF_INVALID_ARGUMENT);
  mf_geometry_destroy(geometry);
  mf_options_set_coordinate_system(options, MF_LONGITUDE_LATITUDE);
  assert_int_equal(mf_geometry_create(ctx, options, 1, points.count, points.x, &geometry),
                   MF_INVALID_ARGUMENT);
}

int main(void) {
  const struct CMUnitTest tests[] = {TEST(every_kind_interpolates_on_points_and_lattices),
                                     TEST(and_on_the_globe),
                                     TEST(derivatives_are_exact_through_every_transform),
                                     TEST(noise_is_kriged_alike_on_any_threads),
                                     TEST(a_failed_allocation_gives_a_status_and_no_leak),
                                     TEST(bad_requests_are_refused)};
  settings = mf_contour_options_create();
  const int failed = cmocka_run_group_tests(tests, NULL, NULL);
  mf_contour_options_destroy(settings);
  return failed;
}
