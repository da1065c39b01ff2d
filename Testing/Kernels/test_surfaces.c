/* Contours and reconstruction through the C API, and the pieces under them. */
#include "allocations.h"
#include "support.h"

#include "base/algebra/moments.h"
#include "meshless/contour.h"
#include "meshless/normals.h"
#include "meshless/surface_reconstruction.h"
#include "surface/meshing/cubes.h"

#include <lapacke.h>

static mf_contour_options *contour_options;
static mf_surface_options *surface_options;

static int compare(const void *a, const void *b) {
  return (*(const int64_t *)a > *(const int64_t *)b) - (*(const int64_t *)a < *(const int64_t *)b);
}

/* Asserts that no directed edge occurs twice, and calls `on_border` for those without a twin. */
static int count_border(const mf_mesh *mesh, void (*on_border)(const double *x)) {
  const int64_t count = 3 * mf_mesh_cell_count(mesh), points = mf_mesh_point_count(mesh);
  const int64_t *c = mf_mesh_corners(mesh);
  int64_t *edges = (int64_t *)doubles((int)count + 1);
  for (int64_t i = 0; i < count; ++i)
    edges[i] = c[i] * points + c[i - i % 3 + (i + 1) % 3];
  qsort(edges, (size_t)count, sizeof *edges, compare);
  int border = 0;
  for (int64_t i = 0; i < count; ++i) {
    assert_true(i == 0 || edges[i] != edges[i - 1]);
    const int64_t twin = edges[i] % points * points + edges[i] / points;
    if (bsearch(&twin, edges, (size_t)count, sizeof *edges, compare))
      continue;
    ++border;
    if (on_border)
      on_border(mf_mesh_points(mesh) + 3 * (edges[i] / points));
  }
  return border;
}

static void assert_on_box(const double *x) {
  assert_at_most(0.5 - fmax(fmax(fabs(x[0] - 0.5), fabs(x[1] - 0.5)), fabs(x[2] - 0.5)), 1e-9);
}

DEFINE_TEST(each_cube_case_uses_exactly_the_edges_that_the_level_cuts) {
  mf_cube_case cases[256];
  mf_list_cube_cases(cases);
  for (int above = 0; above < 256; ++above) {
    unsigned used = 0, cut = 0;
    for (int i = 0; i < cases[above].count; ++i)
      used |= 1U << cases[above].edges[i];
    for (int edge = 0; edge < 24; ++edge)
      cut |= (unsigned)((above >> edge / 3 ^ above >> (edge / 3 | 1 << edge % 3)) & 1) << edge;
    assert_int_equal(used, cut);
  }
}

DEFINE_TEST(the_level_of_noise_has_no_cracks) {
  const cloud nodes = lattice_cloud(3, 14);
  double *values = doubles(nodes.count);
  for (int i = 0; i < nodes.count; ++i)
    values[i] = uniform();
  const mf_field *field = fit(nodes, values);
  mf_domain *domain = NULL;
  assert_int_equal(mf_domain_create(ctx, field, 0, MF_DOMAIN_AUTOMATIC, &domain), MF_OK);
  for (int resolution = 1; resolution < 20; resolution += 6) {
    mf_mesh *mesh = NULL;
    mf_contour_options_set_resolution(contour_options, resolution);
    assert_int_equal(
        mf_contour(ctx, field, domain, contour_options, 2, (double[]){0.5, 0.4}, &mesh), 0);
    count_border(mesh, assert_on_box);
    const cloud vertices = {3, (int)mf_mesh_point_count(mesh), (double *)mf_mesh_points(mesh)};
    const double *found = evaluate(field, vertices, 0).values;
    assert_at_most(max_difference(found, mf_mesh_levels(mesh), vertices.count), 1e-8);
    mf_mesh_destroy(mesh);
  }
  mf_domain_destroy(domain);
}

DEFINE_TEST(principal_axes_agree_with_lapack) {
  for (int trial = 0; trial < 500; ++trial) {
    const double flat = pow(10, -6 * uniform()), tilt = 4 * uniform() - 2;
    mf_moments m = {0};
    for (int i = 0; i < 6; ++i) {
      const mf_vector p = {uniform(), uniform(), flat * uniform()};
      for (int sign = -1; sign < 2; sign += 2)
        mf_moments_add(&m, 1.0 / 12, mf_times(sign, (mf_vector){p.x, p.y, p.z + tilt * p.x}));
    }
    double a[9] = {m.xx, m.xy, m.xz, m.xy, m.yy, m.yz, m.xz, m.yz, m.zz}, expected[3], found[3];
    const mf_vector normal = mf_moments_normal(&m, found);
    assert_int_equal(LAPACKE_dsyev(LAPACK_COL_MAJOR, 'V', 'U', 3, a, 3, expected), 0);
    assert_at_most(max_difference(found, expected, 3), 1e-7);
    assert_at_most(mf_norm(mf_cross(normal, mf_vector_of(a))), 1e-6);
  }
}

typedef struct {
  cloud points;
  const mf_field *field;
  int variant; /* the method of a surface, or nonzero for a mesh as the domain */
  mf_mesh **kept;
} job;

static mf_status reconstruct(void *argument) {
  const job *j = argument;
  mf_surface_options_set_method(surface_options, (mf_surface_method)j->variant);
  mf_surface *surface = NULL;
  mf_mesh *mesh = NULL;
  mf_status status =
      mf_surface_fit(ctx, surface_options, j->points.count, j->points.x, NULL, NULL, &surface);
  if (!status)
    status = mf_surface_polygonize(ctx, surface, j->kept ? 24 : 4, 0, j->kept ? j->kept : &mesh);
  mf_mesh_destroy(mesh);
  mf_surface_destroy(surface);
  return status;
}

static mf_status contour(void *argument) {
  const job *j = argument;
  mf_contour_options_set_resolution(contour_options, 5);
  mf_contour_options_set_tolerance(contour_options, 1e-2);
  mf_domain *domain = NULL;
  mf_mesh *mesh = NULL;
  const int64_t triangles[] = {0, 1, 2, 2, 1, 3, 4, 5, 6, 0, 0, 1};
  mf_status status = j->variant ? mf_domain_create_mesh(ctx, 7, j->points.x, 4, triangles, &domain)
                                : mf_domain_create(ctx, j->field, 0, MF_DOMAIN_AUTOMATIC, &domain);
  const double level = linear(j->points.x, j->points.dimension);
  if (!status)
    status = mf_contour(ctx, j->field, domain, contour_options, 1, &level, &mesh);
  mf_mesh_destroy(mesh);
  mf_domain_destroy(domain);
  return status;
}

static mf_status project(void *argument) {
  const job *j = argument;
  double normals[3 * 60], moved[3 * 60];
  return mf_estimate_normals(ctx, 60, j->points.x, 0, normals, moved);
}

DEFINE_TEST(each_method_closes_a_sphere_alike_on_any_number_of_threads) {
  const cloud points = sphere_cloud(1500);
  for (int method = 0; method < 3; ++method) {
    mf_mesh *meshes[2] = {0};
    for (int i = 0; i < 2; ++i) {
      mf_context_set_threads(ctx, 1 + 2 * i);
      assert_int_equal(reconstruct(&(job){points, NULL, method, &meshes[i]}), MF_OK);
    }
    const int64_t count = mf_mesh_point_count(meshes[0]);
    assert_int_equal(count_border(meshes[0], NULL), 0);
    assert_int_equal(count - mf_mesh_cell_count(meshes[0]) / 2, 2);
    assert_int_equal(count, mf_mesh_point_count(meshes[1]));
    assert_memory_equal(mf_mesh_points(meshes[0]), mf_mesh_points(meshes[1]), 24 * (size_t)count);
    mf_mesh_destroy(meshes[0]);
    mf_mesh_destroy(meshes[1]);
  }
}

DEFINE_TEST(tiny_and_shapeless_clouds_give_a_valid_mesh) {
  for (int count = 3; count < 200; count += 1 + count / 2)
    for (int method = 0; method < 3; ++method) {
      const cloud points = random_cloud(3, count);
      mf_mesh *mesh = NULL;
      assert_int_equal(reconstruct(&(job){points, NULL, method, &mesh}), MF_OK);
      count_border(mesh, NULL);
      for (int64_t i = 0; i < 3 * mf_mesh_point_count(mesh); ++i)
        assert_at_most(fabs(mf_mesh_points(mesh)[i] - 0.5), 1);
      mf_mesh_destroy(mesh);
    }
}

DEFINE_TEST(a_failed_allocation_gives_a_status_and_no_leak) {
  mf_context_set_threads(ctx, 1);
  const cloud clouds[] = {sphere_cloud(150), random_cloud(3, 40), random_cloud(2, 40)};
  for (int i = 0; i < 4; ++i) {
    const cloud points = clouds[i % 3];
    fail_each_allocation(contour, &(job){points, fit(points, sample(linear, points)), i == 3, 0});
  }
  for (int method = 0; method < 3; ++method)
    fail_each_allocation(reconstruct, &(job){sphere_cloud(40), NULL, method, NULL});
  fail_each_allocation(project, &(job){.points = clouds[0]});
}

static mf_status measure(void *argument) {
  const job *j = argument;
  mf_surface *surface = NULL;
  mf_mesh *mesh = NULL;
  double distance = 0;
  mf_status status = mf_surface_fit(ctx, NULL, j->points.count, j->points.x, NULL, NULL, &surface);
  if (!status) {
    const char *names[] = {"Point-Sampled Surface", "Outline", "Volume"};
    assert_string_equal(mf_surface_domain_name(surface), names[j->variant]);
    status = mf_surface_polygonize(ctx, surface, 12, 9, &mesh);
  }
  if (!status && !(status = mf_mesh_distances(ctx, mesh, 1, (double[3]){0, 0, 0}, &distance)))
    assert_true(distance < 0);
  mf_mesh_destroy(mesh);
  mf_surface_destroy(surface);
  return status;
}

DEFINE_TEST(each_kind_of_scan_survives_failed_allocations) {
  mf_context_set_threads(ctx, 1);
  enum { COUNT = 512 };
  static double x[4][COUNT][3];
  for (int i = 0; i < COUNT; ++i) {
    const int ring = i / 64, row = i / 8 % 8;
    const double z = 1.85 * i / COUNT - 1, r = sqrt(1 - z * z) * (i % 25 == 7 ? 2 + i % 3 : 1),
                 along = 2 * M_PI * i / 64, level = (ring - 3.5) / 4;
    memcpy(x[0][i], (double[3]){r * cos(2.4 * i), r * sin(2.4 * i), z},
           sizeof x[0][i]); /* with outliers and a hole */
    memcpy(x[1][i], (double[3]){cos(along / 8), sin(along / 8), 0}, sizeof x[0][i]);
    memcpy(x[2][i], (double[3]){i % 8 - 3.5, row - 3.5, ring - 3.5}, sizeof x[0][i]);
    memcpy(x[3][i], (double[3]){cos(level) * cos(along), cos(level) * sin(along), 2 * sin(level)},
           sizeof x[0][i]);
  }
  for (int kind = 0; kind < 4; ++kind)
    fail_allocations(measure, &(job){{.count = COUNT, .x = x[kind][0]}, .variant = kind % 3}, 1.03);
}

/* Squashed, rounded to a coarse lattice, or with a far point. */
DEFINE_TEST(degenerate_scans_give_a_finite_mesh_or_an_error) {
  for (int trial = 0; trial < 240; ++trial) {
    const int count = 3 + trial * 7 % 150;
    const cloud points = trial % 2 ? sphere_cloud(count) : random_cloud(3, count),
                normals = random_cloud(3, count);
    for (int i = 0; i < 3 * count; ++i) {
      const double x = points.x[i] * (i % 3 < trial % 5 % 3 ? 1e-7 * (trial % 7 > 3) : 1);
      points.x[i] = trial % 11 < 3 ? round(4 * x) : i == 0 && trial % 11 == 3 ? 1e9 : x;
    }
    mf_surface_options_set_method(surface_options, (mf_surface_method)(trial % 13 % 3));
    mf_surface_options_set_domain(surface_options, (mf_domain_kind)(trial / 2 % 4 % 3));
    mf_surface *surface = NULL;
    mf_mesh *mesh = NULL;
    const mf_status status = mf_surface_fit(ctx, surface_options, count, points.x,
                                            trial % 3 ? NULL : normals.x, NULL, &surface);
    assert_true(status == MF_OK || status == MF_INVALID_DATA);
    if (!status)
      assert_int_equal(mf_surface_polygonize(ctx, surface, 10, 0, &mesh), MF_OK);
    for (int64_t i = 0; mesh && i < 3 * mf_mesh_point_count(mesh); ++i)
      assert_true(isfinite(mf_mesh_points(mesh)[i]) && isfinite(mf_mesh_normals(mesh)[i]));
    mf_mesh_destroy(mesh);
    mf_surface_destroy(surface);
  }
  mf_surface_options_set_domain(surface_options, MF_DOMAIN_AUTOMATIC);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      TEST(each_cube_case_uses_exactly_the_edges_that_the_level_cuts),
      TEST(the_level_of_noise_has_no_cracks),
      TEST(principal_axes_agree_with_lapack),
      TEST(each_method_closes_a_sphere_alike_on_any_number_of_threads),
      TEST(tiny_and_shapeless_clouds_give_a_valid_mesh),
      TEST(a_failed_allocation_gives_a_status_and_no_leak),
      TEST(each_kind_of_scan_survives_failed_allocations),
      TEST(degenerate_scans_give_a_finite_mesh_or_an_error)};
  contour_options = mf_contour_options_create();
  surface_options = mf_surface_options_create();
  const int failed = cmocka_run_group_tests(tests, NULL, NULL);
  mf_contour_options_destroy(contour_options);
  mf_surface_options_destroy(surface_options);
  return failed;
}
