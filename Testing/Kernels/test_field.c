/* What every field promises: interpolation, polynomials, derivatives, continuity and invariance. */
#include "support.h"

static cloud samples_in(int dimension, bool gridded) {
  static const int sides[] = {0, 60, 20, 9};
  const cloud nodes = lattice_cloud(dimension, sides[dimension]);
  return gridded ? nodes : random_cloud(dimension, nodes.count);
}

DEFINE_TEST(samples_are_interpolated) {
  for (mf_method method = MF_METHOD_BLENDED_RBF; method <= MF_METHOD_LOCAL_RBF; ++method)
    for (mf_kernel kernel = MF_KERNEL_AUTOMATIC; kernel <= MF_KERNEL_WENDLAND; ++kernel)
      for (int kind = 0; kind < 6; ++kind) {
        mf_options_set_method(options, method);
        mf_options_set_kernel(options, kernel);
        const cloud points = samples_in(1 + kind % 3, kind > 2);
        const double *values = sample((kind + (int)kernel) % 2 ? noise : smooth, points);
        assert_at_most(
            max_difference(evaluate(fit(points, values), points, 0).values, values, points.count),
            1e-8);
      }
}

DEFINE_TEST(polynomials_of_the_degree_in_use_are_reproduced) {
  function *const polynomials[] = {NULL, linear, quadratic, cubic};
  const mf_kernel kernels[] = {MF_KERNEL_AUTOMATIC, MF_KERNEL_THIN_PLATE, MF_KERNEL_WENDLAND};
  for (mf_method method = MF_METHOD_BLENDED_RBF; method <= MF_METHOD_LOCAL_LEAST_SQUARES; ++method)
    for (int degree = 1; degree <= 3; ++degree)
      for (int kind = 0; kind < 6; ++kind) {
        mf_options_set_method(options, method);
        mf_options_set_kernel(options, kernels[(kind + degree) % 3]);
        mf_options_set_degree(options, degree);
        const cloud points = samples_in(1 + kind % 3, kind > 2);
        const mf_field *field = fit(points, sample(polynomials[degree], points));
        assert_int_equal(mf_field_degree(field, 0), degree);
        assert_at_most(max_error(field, polynomials[degree], inner_cloud(points.dimension, 200)),
                       1e-9);
      }
}

DEFINE_TEST(the_automatic_choice_follows_the_data) {
  const cloud points = random_cloud(3, 3000), between = random_cloud(3, 2000);
  assert_at_most(max_error(fit(points, sample(cubic, points)), cubic, between), 1e-10);
  assert_int_equal(mf_field_kernel(fit(points, sample(noise, points)), 0), MF_KERNEL_LINEAR);

  const mf_field *field = fit(points, sample(smooth, points));
  const double *found = evaluate(field, between, 0).values, *truth = sample(smooth, between);
  double squares = 0;
  for (int i = 0; i < between.count; ++i)
    squares += pow(found[i] - truth[i], 2) / between.count;
  assert_at_most(sqrt(squares), 1e-4);
  assert_at_most(fabs(log(mf_field_estimated_error(field, 0) / sqrt(squares))), log(2));
}

DEFINE_TEST(derivatives_match_finite_differences) {
  for (mf_method method = MF_METHOD_BLENDED_RBF; method <= MF_METHOD_LOCAL_LEAST_SQUARES; ++method)
    for (mf_kernel kernel = MF_KERNEL_AUTOMATIC; kernel <= MF_KERNEL_WENDLAND; ++kernel)
      for (int d = 1; d <= 3; ++d) {
        mf_options_set_method(options, method);
        mf_options_set_kernel(options, kernel);
        mf_options_set_shape(options, kernel == MF_KERNEL_WENDLAND ? 5 : 1);
        mf_options_set_axis_scales(options, 1, 1.5, 0.7);
        const cloud points = samples_in(d, (d + (int)kernel) % 2);
        /* Inside the samples' box and around it. A local method may jump within a step. */
        const cloud at = mapped(random_cloud(d, 100), 1.6, (double[3]){-0.3, -0.3, -0.3});
        assert_at_most(share_of_wrong_derivatives(fit(points, sample(smooth, points)), at, 1),
                       method ? 0.02 : 0);
      }
}

DEFINE_TEST(approximations_have_exact_derivatives) {
  const cloud clouds[] = {random_cloud(1, 40), random_cloud(2, 450), lattice_cloud(3, 7),
                          mapped(sphere_cloud(300), 0.5, (double[3]){0.5, 0.5, 0.5})};
  mf_options_set_axis_scales(options, 1, 1.5, 0.7);
  mf_options_set_axis_rotation(options, 0, 0, 25);
  mf_options_set_shape(options, 1);
  for (int way = 0; use_approximation(way); ++way)
    for (int c = 0; c < COUNT(clouds); ++c) {
      const cloud at =
          mapped(random_cloud(clouds[c].dimension, 40), 1.4, (double[3]){-0.2, -0.2, -0.2});
      const double off =
          share_of_wrong_derivatives(fit(clouds[c], noisy(clouds[c], 0.3 * (c != 2))), at, 1);
      if (off > 0)
        fail_msg("way %d, cloud %d: %g", way, c, off);
    }
}

DEFINE_TEST(derivatives_are_exact_where_overshoot_is_limited) {
  const cloud points = sphere_cloud(400);
  assert_at_most(
      share_of_wrong_derivatives(fit(points, sample(smooth, points)),
                                 mapped(random_cloud(3, 1000), 2, (double[3]){-1, -1, -1}), 1),
      0);
}

/* The largest steps in value and in gradient along a line through the samples and far beyond. */
static void measure_jumps(const mf_field *field, int steps, double jumps[2]) {
  const cloud line = random_cloud(3, steps);
  for (int i = 0; i < steps; ++i) {
    const double t = 8.0 * i / steps - 4;
    memcpy(point_of(line, i), (double[3]){t, 0.1 + 0.6 * t, 0.3 + 0.5 * t}, sizeof(double[3]));
  }
  const mf_output along = evaluate(field, line, 1);
  jumps[0] = max_difference(along.values, along.values + 1, steps - 1);
  jumps[1] = max_difference(along.gradients, along.gradients + 3, 3 * (steps - 1));
}

DEFINE_TEST(jumps_along_a_line_shrink_with_the_step) {
  const cloud clouds[] = {random_cloud(3, 3000), sphere_cloud(1500), lattice_cloud(3, 12)};
  for (int c = 0; c < 2 * COUNT(clouds); ++c) {
    const mf_field *field = fit(clouds[c / 2], sample(c % 2 ? noise : smooth, clouds[c / 2]));
    double coarse[2], fine[2];
    measure_jumps(field, 8000, coarse);
    measure_jumps(field, 80000, fine);
    assert_at_most(fine[0], 0.12 * coarse[0]);
    assert_at_most(fine[1], 0.12 * coarse[1]);
  }
}

DEFINE_TEST(a_sine_of_100_samples_is_right_to_1e_7) {
  const cloud points = mapped(lattice_cloud(1, 100), 4 * M_PI, NULL);
  const cloud fine = mapped(lattice_cloud(1, 2000), 4 * M_PI, NULL);
  double *values = doubles(points.count), *truth = doubles(fine.count);
  for (int i = 0; i < fine.count; ++i)
    truth[i] = sin(fine.x[i]), values[i % points.count] = sin(points.x[i % points.count]);
  for (mf_method method = MF_METHOD_BLENDED_RBF; method <= MF_METHOD_LOCAL_RBF; ++method) {
    mf_options_set_method(options, method);
    assert_at_most(max_difference(evaluate(fit(points, values), fine, 0).values, truth, fine.count),
                   1e-7);
  }
}

static cloud shuffled(cloud points, double *values) {
  const cloud copy = mapped(points, 1, NULL);
  for (int i = points.count - 1; i > 0; --i) {
    const int j = (int)(uniform() * (i + 1));
    for (int a = 0; a <= points.dimension; ++a) {
      double *p = a ? point_of(copy, i) + a - 1 : values + i,
             *q = a ? point_of(copy, j) + a - 1 : values + j;
      const double held = *p;
      *p = *q, *q = held;
    }
  }
  return copy;
}

DEFINE_TEST(moving_scaling_and_shuffling_change_only_rounding) {
  const double map[3] = {512434, 5405590, 349};
  const cloud clouds[] = {random_cloud(3, 2000), random_cloud(2, 800), sphere_cloud(1000),
                          lattice_cloud(3, 9),   lattice_cloud(2, 40), lattice_cloud(3, 12)};
  for (int c = 0; c < 2 * COUNT(clouds); ++c) {
    /* Off a surface, extrapolation magnifies the rounding of map coordinates. */
    const cloud points = clouds[c / 2];
    const cloud at = c / 2 == 2 ? sphere_cloud(1000) : random_cloud(points.dimension, 1000);
    double *values = sample(c % 2 ? noise : smooth, points);
    for (int i = 0; c / 2 > 3 && i < points.count; ++i) /* a grid with gaps is full of ties */
      values[i] = uniform() < 0.3 || point_of(points, i)[0] + point_of(points, i)[1] < 0.55
                      ? NAN
                      : values[i];
    const double *plain = evaluate(fit(points, values), at, 0).values;
    for (int way = 0; way < 3; ++way) {
      const double scale = (double[]){1e-6, 1e6, 100}[way], *offset = way == 2 ? map : NULL;
      const mf_field *field = fit(mapped(points, scale, offset), values);
      assert_at_most(
          max_difference(evaluate(field, mapped(at, scale, offset), 0).values, plain, at.count),
          1e-8);
    }
    const cloud mixed = shuffled(points, values);
    assert_at_most(max_difference(evaluate(fit(mixed, values), at, 0).values, plain, at.count),
                   1e-9);
  }
}

DEFINE_TEST(approximations_are_invariant_too) {
  const double map[3] = {512434, 5405590, 349};
  const cloud clouds[] = {random_cloud(2, 450), lattice_cloud(2, 21)}, at = random_cloud(2, 100);
  for (int way = 0; use_approximation(way); ++way)
    for (int c = 0; c < COUNT(clouds); ++c) {
      double *values = noisy(clouds[c], 0.5);
      mf_context_set_threads(ctx, 1);
      const double *plain = evaluate(fit(clouds[c], values), at, 0).values;
      mf_context_set_threads(ctx, 3);
      assert_at_most(
          max_difference(evaluate(fit(clouds[c], values), at, 0).values, plain, at.count), 0);
      const mf_field *moved = fit(mapped(shuffled(clouds[c], values), 100, map), values);
      const double change =
          max_difference(evaluate(moved, mapped(at, 100, map), 0).values, plain, at.count);
      if (!(change < 1e-8))
        fail_msg("way %d, cloud %d: %g", way, c, change);
    }
}

DEFINE_TEST(threads_change_nothing_and_instruction_sets_only_rounding) {
  const cloud points = random_cloud(3, 5000), at = random_cloud(3, 5000);
  const double *values = sample(smooth, points);
  for (mf_method method = MF_METHOD_BLENDED_RBF; method <= MF_METHOD_LOCAL_RBF; ++method) {
    mf_options_set_method(options, method);
    mf_context_set_threads(ctx, 1);
    const double *one = evaluate(fit(points, values), at, 0).values;
    mf_context_set_threads(ctx, 3);
    assert_memory_equal(evaluate(fit(points, values), at, 0).values, one,
                        sizeof(double) * (size_t)at.count);
    for (int isa = 0; isa <= (int)mf_best_isa(); ++isa) {
      ctx->isa = (mf_isa)isa;
      assert_at_most(max_difference(evaluate(fit(points, values), at, 0).values, one, at.count),
                     1e-9);
    }
  }
}

DEFINE_TEST(arrays_fitted_together_equal_arrays_fitted_alone) {
  enum { N = 500, WIDE = 19 };
  const cloud points = random_cloud(2, N), at = random_cloud(2, 300);
  double *gappy = sample(smooth, points), *wide = doubles(WIDE * N);
  const double *rough = sample(noise, points);
  for (int i = 0; i < WIDE * N; ++i)
    wide[i] = (1 + i % WIDE) * gappy[i / WIDE];
  const double *whole = evaluate(fit(points, gappy), at, 0).values;
  for (int i = 0; i < N; i += 3)
    gappy[i] = NAN;
  const mf_array arrays[] = {{"gappy", 1, gappy}, {"wide", WIDE, wide}, {"rough", 1, rough}};
  const mf_output outputs[] = {{.values = doubles(300)},
                               {.values = doubles(300 * WIDE)},
                               {.values = doubles(300), .gradients = doubles(600)}};
  mf_geometry *geometry = NULL;
  mf_field *field = NULL;
  assert_int_equal(mf_geometry_create(ctx, NULL, 2, N, points.x, &geometry), MF_OK);
  assert_int_equal(mf_field_fit(ctx, geometry, 3, arrays, &field), MF_OK);
  mf_geometry_destroy(geometry);
  for (int count = 0; count < 2; ++count) { /* with and without derivatives in the same call */
    assert_int_equal(
        mf_field_evaluate(
            ctx, field, 300, at.x,
            count ? outputs : (mf_output[]){outputs[0], outputs[1], {.values = outputs[2].values}}),
        MF_OK);
    assert_at_most(
        max_difference(outputs[0].values, evaluate(fit(points, gappy), at, 0).values, 300), 1e-10);
    assert_at_most(
        max_difference(outputs[2].values, evaluate(fit(points, rough), at, 0).values, 300), 1e-10);
    for (int i = 0; i < 300 * WIDE; ++i)
      assert_at_most(fabs(outputs[1].values[i] / (1 + i % WIDE) - whole[i / WIDE]), 1e-9);
  }
  mf_field_destroy(field);
}

DEFINE_TEST(a_sheared_grid_is_fitted_and_evaluated_in_place) {
  const mf_grid grid = {
      {9, 8, 7}, {1, 2, 3}, {{0.1, 0.05, 0}, {-0.02, 0.2, 0.01}, {0.03, 0, 0.07}}};
  const cloud nodes = random_cloud(3, 9 * 8 * 7);
  for (int i = 0; i < 3 * nodes.count; ++i) {
    const int node = i / 3, a = i % 3, row = node / 9, slice = row / 8;
    nodes.x[i] = grid.origin[a] + node % 9 * grid.step[0][a] + row % 8 * grid.step[1][a] +
                 slice * grid.step[2][a];
  }
  const double *values = sample(linear, nodes);
  const mf_output output = {.values = doubles(nodes.count), .gradients = doubles(3 * nodes.count)};
  mf_geometry *geometry = NULL;
  mf_field *field = NULL;
  assert_int_equal(mf_geometry_create_grid(ctx, NULL, &grid, &geometry), MF_OK);
  assert_int_equal(mf_field_fit(ctx, geometry, 1, &(mf_array){NULL, 1, values}, &field), MF_OK);
  assert_int_equal(mf_field_evaluate_grid(ctx, field, &grid, &output), MF_OK);
  assert_at_most(max_difference(output.values, values, nodes.count), 1e-12);
  for (int i = 0; i < 3 * nodes.count; i += 3)
    assert_at_most(max_difference(output.gradients + i, (double[]){2, -1, 0.5}, 3), 1e-10);
  mf_field_destroy(field);
  mf_geometry_destroy(geometry);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      TEST(samples_are_interpolated),
      TEST(polynomials_of_the_degree_in_use_are_reproduced),
      TEST(the_automatic_choice_follows_the_data),
      TEST(derivatives_match_finite_differences),
      TEST(approximations_have_exact_derivatives),
      TEST(approximations_are_invariant_too),
      TEST(derivatives_are_exact_where_overshoot_is_limited),
      TEST(jumps_along_a_line_shrink_with_the_step),
      TEST(a_sine_of_100_samples_is_right_to_1e_7),
      TEST(moving_scaling_and_shuffling_change_only_rounding),
      TEST(threads_change_nothing_and_instruction_sets_only_rounding),
      TEST(arrays_fitted_together_equal_arrays_fitted_alone),
      TEST(a_sheared_grid_is_fitted_and_evaluated_in_place)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
