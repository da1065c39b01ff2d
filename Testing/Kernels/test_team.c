/* Ranks that share samples get what one process gets from all of them. */
#include "allocations.h"
#include "surveys.h"
#include "threads_team.h"

#include "meshless/contour.h"

enum { PROBES = 400 };

/* Rank r of n evaluates at the probes in the r-th of n slabs. The last of three or more brings no
 * sample, and the others bring runs of them. */
typedef struct {
  cloud points, probes;
  const double *values;
  const mf_grid *grid;
  double *found, *slopes;
  unsigned char valid[PROBES];
  double error;
  int64_t held[MOST_RANKS], merged;
  int resolution;
  mf_mesh *meshes[MOST_RANKS];
} job;

static mf_status fit_piece(mf_context *context, const mf_team *team, const job *j,
                           const double *region, mf_field **field) {
  const int64_t givers = team->size - (team->size > 2), total = j->points.count;
  const int64_t first = team->rank * total / givers;
  const int64_t count = team->rank < givers ? (team->rank + 1) * total / givers - first : 0;
  static _Thread_local int64_t nodes[30000];
  for (int64_t i = 0; j->grid && i < count; ++i)
    nodes[i] = first + i;
  const mf_piece piece = {count, j->points.x + 3 * first, j->grid, nodes, region, j->resolution};
  mf_geometry *geometry = NULL;
  mf_status status = mf_geometry_create_shared(context, options, team, &piece, &geometry);
  if (!status)
    status = mf_field_fit(context, geometry, 1, &(mf_array){"f", 1, j->values + first}, field);
  mf_geometry_destroy(geometry);
  return status;
}

static mf_status resample(mf_context *context, const mf_team *team, void *argument) {
  job *j = argument;
  const ptrdiff_t first = team->rank * PROBES / team->size,
                  end = (team->rank + 1) * PROBES / team->size;
  double region[6] = {1e9, -1e9, 1e9, -1e9, 1e9, -1e9};
  for (ptrdiff_t i = 3 * first; i < 3 * end; ++i) {
    region[i % 3 * 2] = fmin(region[i % 3 * 2], j->probes.x[i]);
    region[i % 3 * 2 + 1] = fmax(region[i % 3 * 2 + 1], j->probes.x[i]);
  }
  mf_field *field = NULL;
  mf_status status = fit_piece(context, team, j, region, &field);
  if (!status) {
    status = mf_field_evaluate(
        context, field, end - first, j->probes.x + 3 * first,
        &(mf_output){j->found + first, j->slopes + 3 * first, .valid = j->valid + first});
    j->held[team->rank] = mf_field_held_count(field, 0);
    if (team->rank == 0)
      j->error = mf_field_estimated_error(field, 0), j->merged = mf_field_merged_count(field, 0);
  }
  mf_field_destroy(field);
  return status;
}

static job job_of(cloud points, const double *values) {
  job j = {points, random_cloud(3, PROBES), values, .found = doubles(PROBES), doubles(3 * PROBES)};
  for (int i = 0; i < PROBES; ++i) {
    double *x = point_of(j.probes, i);
    x[0] = (i + x[0]) / PROBES;
    for (int a = 0; a < 3; ++a)
      x[a] = 1.2 * x[a] - 0.1;
  }
  return j;
}

static void assert_same(job *j, int size) {
  const mf_field *field = fit(j->points, j->values);
  const mf_output alone = evaluate(field, j->probes, 1);
  if (run_team(size, resample, j))
    fail_msg("%s", mf_context_error(ctx));
  assert_at_most(max_difference(alone.values, j->found, PROBES), 1e-11);
  assert_at_most(max_difference(alone.gradients, j->slopes, 3 * PROBES), 1e-9);
  assert_memory_equal(alone.valid, j->valid, PROBES);
  assert_at_most(fabs(j->error - mf_field_estimated_error(field, 0)), 1e-11);
  assert_int_equal(j->merged, mf_field_merged_count(field, 0));
}

static cloud shaped(int shape, int count) {
  const cloud points = shape == 1 ? mapped(sphere_cloud(count), 0.5, (double[]){0.5, 0.5, 0.5})
                                  : random_cloud(3, count);
  for (int i = 0; i < count; ++i) {
    double *x = point_of(points, i);
    for (int a = 0; a < 3 && shape == 2; ++a) /* clusters of all sizes */
      x[a] = point_of(points, i % 7)[a] + (i < 7 ? 0 : (x[a] - 0.5) * pow(0.4, 1 + i % 7));
    if (shape == 3)
      x[2] = 0.3 * x[0] + 0.6 * x[1];
    if (shape == 4 && (i % 3 == 0 || i > count - 900))
      memcpy(x, point_of(points, i % 3 ? 1 : count - 1 - i), sizeof(double[3]));
  }
  return points;
}

DEFINE_TEST(volumes_sheets_clusters_planes_and_repeats) {
  for (int shape = 0; shape < 5; ++shape) {
    const cloud points = shaped(shape, 5000);
    double *values = noisy(points, shape % 2 * 0.01);
    for (int i = 0; shape == 2 && i < points.count; i += 5)
      values[i] = NAN;
    job j = job_of(points, values);
    assert_same(&j, 2 + shape % 4);
  }
}

DEFINE_TEST(levels_metrics_and_footprints) {
  for (survey_kind kind = 0; kind < SURVEY_KINDS; ++kind) {
    const survey s = make_survey(kind, 3000);
    job j = job_of(s.points, s.values);
    for (int i = 0; kind != WELLS && i < PROBES; ++i)
      point_of(j.probes, i)[2] = 0.5;
    assert_same(&j, 2 + (int)kind % 3);
    mf_options_set_method(options, kind % 2 ? MF_METHOD_LOCAL_RBF : MF_METHOD_WEIGHTED_AVERAGE);
    mf_options_set_kernel(options, MF_KERNEL_LINEAR);
    assert_same(&j, 3);
    mf_options_set_method(options, MF_METHOD_BLENDED_RBF);
    mf_options_set_kernel(options, MF_KERNEL_AUTOMATIC);
  }
}

DEFINE_TEST(every_local_method) {
  for (int method = MF_METHOD_LOCAL_RBF; method <= MF_METHOD_SPLINE_QUASI_INTERPOLANT; ++method) {
    const cloud points = shaped(method % 4, 4000);
    job j = job_of(points, sample(smooth, points));
    mf_options_set_method(options, (mf_method)method);
    mf_options_set_kernel(options, MF_KERNEL_CUBIC);
    mf_options_set_degree(options, 1);
    if (method == MF_METHOD_GLOBAL_RBF || method == MF_METHOD_SPLINE_QUASI_INTERPOLANT)
      assert_int_equal(run_team(2, resample, &j), MF_INVALID_ARGUMENT);
    else
      assert_same(&j, 3);
  }
}

DEFINE_TEST(smoothing_pools_across_ranks) {
  mf_options_set_smoothing(options, MF_SMOOTHING_MANUAL);
  mf_options_set_kernel(options, MF_KERNEL_CUBIC);
  mf_options_set_smoothing_length(options, 1.2);
  for (int gridded = 0; gridded < 2; ++gridded) {
    const cloud points = gridded ? lattice_cloud(3, 17) : shaped(4, 6000);
    job j = job_of(points, noisy(points, 0.3));
    assert_same(&j, 3);
  }
}

DEFINE_TEST(grids_as_points_and_as_nodes) {
  const cloud points = lattice_cloud(3, 17);
  const mf_grid grid = {{17, 17, 17}, {0}, {{0x1p-4, 0, 0}, {0, 0x1p-4, 0}, {0, 0, 0x1p-4}}};
  double *values = sample(smooth, points);
  job j = job_of(points, values);
  mf_options_set_kernel(options, MF_KERNEL_CUBIC);
  assert_same(&j, 4);
  j.grid = &grid;
  assert_same(&j, 3);
  values[77] = NAN;
  assert_same(&j, 2);
  j.grid = NULL;
  memcpy(point_of(points, 4000), point_of(points, 5), sizeof(double[3]));
  assert_same(&j, 2);
}

DEFINE_TEST(a_few_samples) {
  for (int count = 1; count < 200; count *= 3) {
    const cloud points = random_cloud(3, count);
    job j = job_of(points, sample(smooth, points));
    assert_same(&j, 4);
  }
}

static const double levels[] = {0.1, -0.4};

static mf_contour_options *drawing;

static mf_status draw(mf_context *context, const mf_field *field, mf_mesh **mesh) {
  mf_domain *domain = NULL;
  mf_status status = mf_domain_create(context, field, 0, MF_DOMAIN_VOLUME, &domain);
  if (!status)
    status = mf_contour(context, field, domain, drawing, COUNT(levels), levels, mesh);
  mf_domain_destroy(domain);
  return status;
}

static mf_status contour(mf_context *context, const mf_team *team, void *argument) {
  job *j = argument;
  mf_field *field = NULL;
  mf_status status = fit_piece(context, team, j, NULL, &field);
  if (!status)
    status = draw(context, field, &j->meshes[team->rank]);
  mf_field_destroy(field);
  return status;
}

/* Sums over the triangles, which no order changes. */
static void add_up(mf_mesh *mesh, double sums[3]) {
  for (int64_t i = 0; i < 3 * mf_mesh_cell_count(mesh); ++i) {
    const int64_t point = mf_mesh_corners(mesh)[i];
    const double *x = mf_mesh_points(mesh) + 3 * point, place = sin(x[0] + 2 * x[1] + 3 * x[2]);
    sums[0] += 1, sums[1] += place, sums[2] += place * mf_mesh_components(mesh)[point];
  }
  mf_mesh_destroy(mesh);
}

static double ripples(const double *x, int dimension) {
  (void)dimension;
  return sin(17 * x[0]) * cos(13 * x[1]) * sin(11 * x[2] + 1);
}

DEFINE_TEST(the_parts_of_a_contour_make_the_whole) {
  for (int shape = 0; shape < 3; ++shape) {
    const cloud points = shape ? shaped(shape, 3000) : lattice_cloud(3, 15);
    job j = job_of(points, sample(ripples, points));
    mf_contour_options_set_resolution(drawing, j.resolution = 21 + 9 * shape);
    mf_mesh *whole = NULL;
    double expected[3] = {0}, found[3] = {0};
    assert_int_equal(draw(ctx, fit(points, j.values), &whole), MF_OK);
    add_up(whole, expected);
    assert_int_equal(run_team(3 + shape, contour, &j), MF_OK);
    for (int r = 0; r < 3 + shape; ++r)
      add_up(j.meshes[r], found);
    assert_true(expected[0] > 1000 && expected[2] != 0);
    assert_at_most(max_difference(expected, found, 3), 1e-7);
  }
}

static mf_status find_copies(mf_context *context, const mf_team *team, void *answers) {
  const double points[][3] = {
      {1, 2, 3}, {team->rank, 0, 0}, {team->rank + 1, -0.0, 0}, {NAN, 0, 0}, {1, 2, 3}};
  return mf_find_copies(context, team, 5, (const double *)points,
                        (unsigned char *)answers + 5 * team->rank);
}

DEFINE_TEST(copies_are_those_of_lower_ranks) {
  unsigned char found[3][5];
  assert_int_equal(run_team(3, find_copies, found), MF_OK);
  assert_memory_equal(found, "\0\0\0\0\0\1\1\0\0\1\1\1\0\0\1", sizeof found);
}

static mf_status contour_on_two(void *argument) {
  job *j = argument;
  j->meshes[0] = j->meshes[1] = NULL;
  const mf_status status = run_team(2, contour, j);
  mf_mesh_destroy(j->meshes[0]), mf_mesh_destroy(j->meshes[1]);
  return status;
}

DEFINE_TEST(a_failure_on_one_rank_ends_all) {
  mf_options_set_kernel(options, MF_KERNEL_LINEAR);
  mf_options_set_degree(options, 0);
  mf_options_set_neighbors(options, 8);
  const cloud points = random_cloud(3, 30);
  memcpy(point_of(points, 0), point_of(points, 20), sizeof(double[3]));
  job j = job_of(points, sample(ripples, points));
  mf_contour_options_set_resolution(drawing, j.resolution = 6);
  fail_each_allocation(contour_on_two, &j);
}

int main(void) {
  const struct CMUnitTest tests[] = {TEST(volumes_sheets_clusters_planes_and_repeats),
                                     TEST(levels_metrics_and_footprints),
                                     TEST(every_local_method),
                                     TEST(smoothing_pools_across_ranks),
                                     TEST(grids_as_points_and_as_nodes),
                                     TEST(a_few_samples),
                                     TEST(the_parts_of_a_contour_make_the_whole),
                                     TEST(copies_are_those_of_lower_ranks),
                                     TEST(a_failure_on_one_rank_ends_all)};
  drawing = mf_contour_options_create();
  const int failures = cmocka_run_group_tests(tests, NULL, NULL);
  mf_contour_options_destroy(drawing);
  return failures;
}
