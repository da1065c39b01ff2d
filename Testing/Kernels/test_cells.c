/* Fields on meshes, in every shape of cell. */
#include "allocations.h"
#include "blocks.h"

#include "meshless/contour.h"
#include "meshless/model.h"

#define FOR_EACH_SHAPE(shape)                                                                      \
  for (mf_cell_shape shape = MF_CELL_TRIANGLE; (shape) <= MF_CELL_POLYHEDRON; ++(shape))

static bool has_centre(mf_cell_shape shape) {
  return shape != MF_CELL_PYRAMID && shape != MF_CELL_POLYHEDRON;
}

static double wave(const double *x, int dimension) {
  (void)dimension;
  return sin(3 * x[0] + x[1]) * cos(2 * x[1] - x[2]);
}

static double rms_error(const mf_field *field, function *f, cloud at) {
  const double *found = evaluate(field, at, 0).values, *truth = sample(f, at);
  double sum = 0;
  for (int i = 0; i < at.count; ++i)
    sum += pow(found[i] - truth[i], 2);
  return sqrt(sum / at.count);
}

DEFINE_TEST(quadratics_are_exact_and_valid_inside) {
  FOR_EACH_SHAPE (shape)
    for (int centred = 0; centred <= has_centre(shape); ++centred) {
      const block plain = make_block(shape, 5, 0.15), mesh = centred ? at_centres(plain) : plain;
      const cloud at = inside_of(&mesh, 500, 0);
      const mf_field *field = fit_block(&mesh, sample(quadratic, mesh.samples));
      assert_int_equal(mf_field_metric(field, 0), MF_METRIC_CELLS);
      assert_at_most(max_error(field, quadratic, at), 1e-8);
      assert_null(memchr(evaluate(field, at, 0).valid, 0, (size_t)at.count));
      assert_null(memchr(evaluate(field, mapped(at, 1, (double[3]){1.01, 0, 0}), 0).valid, 1,
                         (size_t)at.count));
    }
}

DEFINE_TEST(noise_is_interpolated_within_its_range) {
  FOR_EACH_SHAPE (shape)
    for (int centred = 0; centred <= has_centre(shape); ++centred) {
      const block plain = make_block(shape, 4, 0.15), mesh = centred ? at_centres(plain) : plain;
      double *values = doubles(mesh.samples.count);
      for (int i = 0; i < mesh.samples.count; ++i)
        values[i] = uniform() > 0.5;
      const mf_field *field = fit_block(&mesh, values);
      const int used =
          centred || shape != MF_CELL_PYRAMID ? mesh.samples.count : mesh.samples.count / 2;
      assert_at_most(max_difference(evaluate(field, mesh.samples, 0).values, values, used), 1e-10);
      const double *between = evaluate(field, inside_of(&mesh, 1000, 0), 0).values;
      for (int i = 0; i < 1000; ++i)
        assert_at_most(fabs(between[i] - 0.5), 0.52);
    }
}

DEFINE_TEST(halving_the_cells_cuts_the_error_sevenfold) {
  FOR_EACH_SHAPE (shape)
    for (int centred = 0; centred <= (shape == MF_CELL_TRIANGLE || shape == MF_CELL_HEXAHEDRON);
         ++centred) {
      double errors[2];
      for (int fine = 0; fine < 2; ++fine) {
        const block plain = make_block(shape, 5 << fine, 0.15),
                    mesh = centred ? at_centres(plain) : plain;
        errors[fine] = rms_error(fit_block(&mesh, sample(wave, mesh.samples)), wave,
                                 inside_of(&mesh, 1000, 0));
      }
      assert_at_most(7 * errors[1], errors[0]);
    }
}

static double stairs(const double *x, int dimension) {
  (void)dimension;
  return (x[0] + 0.6 * x[1] + 0.3 * x[2] > 0.9) + 3.0 * (x[1] > 0.99) - 3.0 * (x[1] < 0.01);
}

DEFINE_TEST(a_shock_within_the_range_does_not_ring) {
  FOR_EACH_SHAPE (shape) {
    const block mesh = make_block(shape, 10, 0.15);
    const double *found =
        evaluate(fit_block(&mesh, sample(stairs, mesh.samples)), inside_of(&mesh, 3000, 0.25), 0)
            .values;
    for (int i = 0; i < 3000; ++i)
      assert_at_most(fabs(found[i] - 0.5), 0.52);
  }
}

DEFINE_TEST(derivatives_match_finite_differences) {
  FOR_EACH_SHAPE (shape) {
    const block plain = make_block(shape, 4, 0.15),
                mesh = shape % 2 && has_centre(shape) ? at_centres(plain) : plain;
    const mf_field *field = fit_block(&mesh, noisy(mesh.samples, 0.2));
    assert_at_most(share_of_wrong_derivatives(field, inside_of(&mesh, 300, 0.01), 3), 0);
  }
}

/* Along a line, the greatest change of a second derivative in one of so many steps. */
static double greatest_jump(const mf_field *field, const double *from, const double *to,
                            int steps) {
  const cloud line = {3, steps, doubles(3 * steps)};
  for (int i = 0; i < 3 * steps; ++i) {
    const int step = i / 3;
    line.x[i] = from[i % 3] + (to[i % 3] - from[i % 3]) * step / steps;
  }
  const double *hessians = evaluate(field, line, 2).hessians;
  return max_difference(hessians, hessians + 9, 9 * (steps - 1));
}

DEFINE_TEST(the_hessian_is_continuous_across_faces) {
  FOR_EACH_SHAPE (shape) {
    const block mesh = make_block(shape, 4, 0.15);
    const mf_field *field = fit_block(&mesh, noisy(mesh.samples, 0.2));
    const cloud ends = inside_of(&mesh, 2, 0.05);
    assert_at_most(greatest_jump(field, ends.x, ends.x + 3, 16000),
                   0.3 * greatest_jump(field, ends.x, ends.x + 3, 2000));
  }
}

DEFINE_TEST(threads_change_nothing_and_instruction_sets_and_moving_only_rounding) {
  FOR_EACH_SHAPE (shape) {
    block mesh = make_block(shape, 5, 0.15);
    const cloud at = inside_of(&mesh, 5000, -0.1), inside = inside_of(&mesh, 500, 0);
    const double *values = noisy(mesh.samples, 0.1), *first = NULL;
    for (int run = 0; run <= 1 + (int)mf_best_isa(); ++run) {
      mf_context_set_threads(ctx, run == 0 ? 1 : 3);
      ctx->isa = run < 2 ? mf_best_isa() : (mf_isa)(run - 2);
      const double *found = evaluate(fit_block(&mesh, values), at, 0).values;
      first = first ? first : found;
      assert_at_most(max_difference(first, found, at.count), run < 2 ? 0 : 1e-9);
    }
    first = evaluate(fit_block(&mesh, values), inside, 0).values;
    const double offset[3] = {512434, 5405590, 349};
    mesh.cells.points = mapped(mesh.points, 1e3, offset).x;
    assert_at_most(
        max_difference(first,
                       evaluate(fit_block(&mesh, values), mapped(inside, 1e3, offset), 0).values,
                       inside.count),
        1e-7);
  }
}

/* Two cubes that meet at x = 1, each with points of its own. */
static block two_blocks(void) {
  const block one = make_block(MF_CELL_HEXAHEDRON, 4, 0);
  const int points = one.points.count, size = (int)one.cells.size;
  block both = {.points = {3, 2 * points, doubles(6 * points)}, .is_solid = true};
  int64_t *corners = (int64_t *)doubles(2 * size);
  for (int i = 0; i < 6 * points; ++i)
    both.points.x[i] = one.points.x[i % (3 * points)] + (i >= 3 * points && i % 3 == 0);
  for (int i = 0; i < 2 * size; ++i)
    corners[i] = one.cells.corners[i % size] + (i >= size ? points : 0);
  both.samples = both.points;
  both.cells = (mf_cell_list){
      both.points.count,   both.points.x,
      2 * one.cells.count, memset(doubles(size), MF_CELL_HEXAHEDRON, 2 * (size_t)one.cells.count),
      2LL * size,          .corners = corners};
  return both;
}

DEFINE_TEST(a_seam_is_smooth_and_a_crack_keeps_its_sides_apart) {
  const block mesh = two_blocks();
  const cloud left = mapped(inside_of(&mesh, 300, 0), 1, NULL),
              right = mapped(left, 1, (double[3]){1, 0, 0});
  double *values = sample(wave, mesh.samples);
  const mf_field *seam = fit_block(&mesh, values);
  const double from[3] = {0.8, 0.3, 0.4}, to[3] = {1.2, 0.4, 0.45};
  assert_at_most(greatest_jump(seam, from, to, 4000), 0.3 * greatest_jump(seam, from, to, 500));
  assert_int_equal(mf_field_merged_count(seam, 0), 25);
  for (int i = 0; i < mesh.samples.count; ++i)
    values[i] = (2 * i < mesh.samples.count ? quadratic : linear)(point_of(mesh.samples, i), 3) *
                (2 * i < mesh.samples.count ? 1 : -1);
  const mf_field *crack = fit_block(&mesh, values);
  assert_at_most(max_error(crack, quadratic, left), 1e-9);
  const double *found = evaluate(crack, right, 0).values;
  for (int i = 0; i < right.count; ++i)
    assert_at_most(fabs(found[i] + linear(point_of(right, i), 3)), 1e-9);
  assert_int_equal(mf_field_merged_count(crack, 0), 0);
}

DEFINE_TEST(a_missing_value_is_filled_and_a_block_without_values_is_not_valid) {
  const block mesh = two_blocks();
  double *values = sample(quadratic, mesh.samples);
  for (int i = 0; i < mesh.samples.count; ++i)
    values[i] = i == 62 || 2 * i >= mesh.samples.count ? NAN : values[i];
  const mf_field *field = fit_block(&mesh, values);
  const cloud left = inside_of(&mesh, 300, 0);
  assert_at_most(max_error(field, quadratic, left), 1e-9);
  assert_null(memchr(evaluate(field, left, 0).valid, 0, 300));
  assert_null(memchr(evaluate(field, mapped(left, 1, (double[3]){1.01, 0, 0}), 0).valid, 1, 300));
}

static double ball(const double *x, int dimension) {
  (void)dimension;
  return pow(x[0] - 0.5, 2) + pow(x[1] - 0.48, 2) + pow(x[2] - 0.51, 2);
}

static mf_status draw(const mf_field *field, double level, mf_mesh **mesh) {
  mf_domain *domain = NULL;
  mf_status status = mf_domain_create(ctx, field, 0, MF_DOMAIN_AUTOMATIC, &domain);
  status = status ? status : mf_contour(ctx, field, domain, NULL, 1, &level, mesh);
  mf_domain_destroy(domain);
  return status;
}

DEFINE_TEST(an_iso_surface_is_closed_and_faces_up) {
  for (mf_cell_shape shape = MF_CELL_TETRAHEDRON; shape <= MF_CELL_POLYHEDRON; ++shape) {
    const block mesh = make_block(shape, 4, 0.15);
    mf_mesh *sphere = NULL;
    assert_int_equal(draw(fit_block(&mesh, sample(ball, mesh.samples)), 0.16, &sphere), MF_OK);
    const double *x = mf_mesh_points(sphere);
    double volume = 0;
    for (int64_t i = 0; i < 3 * mf_mesh_cell_count(sphere); ++i) {
      const int64_t *c = mf_mesh_corners(sphere) + i / 3 * 3, u = (i + 1) % 3, v = (i + 2) % 3;
      volume += x[3 * c[0] + i % 3] *
                (x[3 * c[1] + u] * x[3 * c[2] + v] - x[3 * c[1] + v] * x[3 * c[2] + u]) / 6;
      assert_at_most(fabs(ball(x + 3 * c[i % 3], 3) - 0.16), 1e-8);
    }
    assert_int_equal(2 * mf_mesh_point_count(sphere) - mf_mesh_cell_count(sphere),
                     4); /* Euler's formula */
    assert_at_most(fabs(volume / (4 * M_PI / 3 * pow(0.4, 3)) - 1), 0.02);
    mf_mesh_destroy(sphere);
  }
}

DEFINE_TEST(cut_cells_fill_the_cube_and_their_skin_encloses_it) {
  for (mf_cell_shape shape = MF_CELL_TETRAHEDRON; shape <= MF_CELL_POLYHEDRON; ++shape)
    for (int dimension = 2; dimension <= 3; ++dimension) {
      const block mesh = make_block(shape, 3, 0.1);
      mf_simplices *cut = NULL;
      assert_int_equal(mf_cut_cells(ctx, &mesh.cells, dimension, &cut), MF_OK);
      double volume = 0;
      for (int64_t i = 0; i < mf_simplices_count(cut); ++i) {
        const int64_t *c = mf_simplices_corners(cut) + i * (dimension + 1);
        double e[3][3], part = 0;
        for (int k = 0; k < 9; ++k)
          e[k / 3][k % 3] = mesh.points.x[3 * c[k / 3] + k % 3] -
                            (dimension == 3 ? mesh.points.x[3 * c[3] + k % 3] : 0);
        for (int a = 0; a < 3; ++a)
          part += e[0][a] *
                  (e[1][(a + 1) % 3] * e[2][(a + 2) % 3] - e[1][(a + 2) % 3] * e[2][(a + 1) % 3]) /
                  6;
        volume += dimension == 3 ? fabs(part) : part;
      }
      assert_at_most(fabs(volume - 1), 1e-12);
      mf_simplices_destroy(cut);
    }
}

/* A cap of a sphere, on which smooth values are fitted as bare points. */
static block cap(void) {
  const block mesh = make_block(MF_CELL_TRIANGLE, 14, 0.1);
  for (int i = 0; i < mesh.points.count; ++i) {
    double *x = point_of(mesh.points, i);
    x[2] = sqrt(4 - x[0] * x[0] - x[1] * x[1]);
  }
  return mesh;
}

static block example(int number) {
  return number == 0   ? two_blocks()
         : number == 1 ? cap()
         : number == 2 ? make_block(MF_CELL_POLYHEDRON, 2, 0.1)
                       : at_centres(make_block(MF_CELL_WEDGE, 2, 0.1));
}

static double *example_values(int number, const block *mesh) {
  return noisy(mesh->samples, number == 1 ? 0 : 0.1);
}

DEFINE_TEST(a_model_gives_the_same_bits_and_mask) {
  for (int number = 0; number < 4; ++number) {
    const block mesh = example(number);
    const mf_field *field = fit_block(&mesh, example_values(number, &mesh));
    assert_int_equal(mf_field_metric(field, 0) == MF_METRIC_CELLS, number != 1);
    void *bytes = doubles((int)mf_model_size(field) / 8 + 1);
    mf_field *loaded = NULL;
    assert_int_equal(mf_model_encode(ctx, field, bytes), MF_OK);
    assert_int_equal(mf_model_decode(ctx, mf_model_size(field), bytes, &loaded), MF_OK);
    const cloud at = mapped(mesh.points, 0.97, (double[3]){0.05, -0.01, 0.05});
    const mf_output ours = evaluate(field, at, 0), theirs = evaluate(loaded, at, 0);
    assert_memory_equal(ours.values, theirs.values, sizeof(double) * (size_t)at.count);
    assert_memory_equal(ours.valid, theirs.valid, (size_t)at.count);
    mf_field_destroy(loaded);
  }
}

DEFINE_TEST(broken_cells_are_refused_and_flat_ones_leave_bare_points) {
  block mesh = make_block(MF_CELL_POLYHEDRON, 2, 0);
  int64_t *corners = (int64_t *)mesh.cells.corners;
  mf_geometry *geometry = NULL;
  for (int64_t i = 0; i < 40; ++i) {
    const int64_t kept = corners[i];
    corners[i] = i % 2 ? -1 : 1000;
    assert_int_equal(mf_geometry_create_cells(ctx, options, &mesh.cells, &geometry),
                     MF_INVALID_DATA);
    corners[i] = kept;
  }
  mesh = make_block(MF_CELL_HEXAHEDRON, 3, 0.1);
  for (int i = 0; i < mesh.points.count; ++i)
    point_of(mesh.points, i)[2] = 0;
  assert_int_not_equal(mf_field_metric(fit_block(&mesh, sample(linear, mesh.points)), 0),
                       MF_METRIC_CELLS);
}

typedef struct {
  block mesh;
  const double *values;
} job;

static mf_status work(void *argument) {
  const job *j = argument;
  mf_geometry *geometry = NULL;
  mf_field *field = NULL;
  mf_mesh *contour = NULL;
  mf_simplices *skin = NULL;
  mf_status status = mf_cut_cells(ctx, &j->mesh.cells, 2, &skin);
  status = status ? status : mf_geometry_create_cells(ctx, options, &j->mesh.cells, &geometry);
  status = status ? status : mf_field_fit(ctx, geometry, 1, &(mf_array){"f", 1, j->values}, &field);
  status = status ? status : draw(field, 0.3, &contour);
  mf_mesh_destroy(contour), mf_simplices_destroy(skin), mf_field_destroy(field),
      mf_geometry_destroy(geometry);
  return status;
}

DEFINE_TEST(a_failed_allocation_gives_a_status_and_no_leak) {
  mf_context_set_threads(ctx, 1);
  for (int number = 0; number < 4; ++number) {
    job j = {.mesh = example(number)};
    j.values = example_values(number, &j.mesh);
    fail_allocations(work, &j, 1.02);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      TEST(quadratics_are_exact_and_valid_inside),
      TEST(noise_is_interpolated_within_its_range),
      TEST(halving_the_cells_cuts_the_error_sevenfold),
      TEST(a_shock_within_the_range_does_not_ring),
      TEST(derivatives_match_finite_differences),
      TEST(the_hessian_is_continuous_across_faces),
      TEST(threads_change_nothing_and_instruction_sets_and_moving_only_rounding),
      TEST(a_seam_is_smooth_and_a_crack_keeps_its_sides_apart),
      TEST(a_missing_value_is_filled_and_a_block_without_values_is_not_valid),
      TEST(an_iso_surface_is_closed_and_faces_up),
      TEST(cut_cells_fill_the_cube_and_their_skin_encloses_it),
      TEST(a_model_gives_the_same_bits_and_mask),
      TEST(broken_cells_are_refused_and_flat_ones_leave_bare_points),
      TEST(a_failed_allocation_gives_a_status_and_no_leak)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
