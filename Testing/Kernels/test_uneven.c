/* What every field promises still holds with levels and with metrics. */
#include "allocations.h"
#include "surveys.h"

#include "meshless/model.h"

static const mf_metric_kind metrics[SURVEY_KINDS] = {
    [WELLS] = MF_METRIC_WHOLE_FIELD, [WALL] = MF_METRIC_PER_PATCH};

static double rms_error(const mf_field *field, survey s) {
  const double *found = evaluate(field, s.between, 0).values;
  double squares = 0;
  for (int i = 0; i < s.between.count; ++i)
    squares += pow(found[i] - s.truth[i], 2) / s.between.count;
  return sqrt(squares);
}

DEFINE_TEST(each_kind_takes_its_metric_and_is_right_between_the_samples) {
  for (survey_kind kind = 0; kind < SURVEY_KINDS; ++kind)
    for (int count = 2400; count <= 4800; count *= 2) {
      const survey s = make_survey(kind, count);
      const mf_field *field = fit(s.points, s.values);
      assert_int_equal(mf_field_metric(field, 0), metrics[kind]);
      assert_at_most(rms_error(field, s), kind == WALL ? 0.04 : 1e-3);
      assert_at_most(max_difference(evaluate(field, s.points, 0).values, s.values, count), 1e-7);
    }
}

DEFINE_TEST(a_named_kernel_or_anisotropy_off_keeps_the_plain_metric) {
  const survey s = make_survey(WELLS, 1200);
  mf_options_set_kernel(options, MF_KERNEL_CUBIC);
  assert_int_equal(mf_field_metric(fit(s.points, s.values), 0), MF_METRIC_PLAIN);
  mf_options_set_kernel(options, MF_KERNEL_AUTOMATIC);
  mf_options_set_anisotropy(options, MF_ANISOTROPY_OFF);
  assert_int_equal(mf_field_metric(fit(s.points, s.values), 0), MF_METRIC_PLAIN);
  mf_options_set_anisotropy(options, MF_ANISOTROPY_AUTOMATIC);
  mf_options_set_axis_scales(options, 1, 1, 2);
  assert_int_equal(mf_field_metric(fit(s.points, s.values), 0), MF_METRIC_GIVEN);
}

/* On the wells' smooth layers the Quintic kernel's rounding, 1e-8, would drown the differences. So
 * they get a kink. */
DEFINE_TEST(derivatives_match_finite_differences) {
  for (survey_kind kind = 0; kind < SURVEY_KINDS; ++kind) {
    const survey s = make_survey(kind, 2400);
    for (int i = 0; kind == WELLS && i < s.points.count; ++i)
      s.values[i] = fabs(s.values[i]);
    const mf_field *field = fit(s.points, s.values);
    const cloud around = mapped(random_cloud(3, 200), 2, (double[3]){-0.5, -0.5, -0.5});
    assert_int_equal(mf_field_metric(field, 0), metrics[kind]);
    assert_at_most(share_of_wrong_derivatives(field, s.between, 5), 0);
    assert_at_most(share_of_wrong_derivatives(field, around, 5), 0);
  }
}

/* The largest steps in value, gradient and Hessian along a line across the survey and beyond. */
static void measure_jumps(const mf_field *field, int steps, double jumps[3]) {
  const cloud line = random_cloud(3, steps);
  for (int i = 0; i < steps; ++i) {
    const double t = 2.0 * i / steps - 0.5;
    memcpy(point_of(line, i), (double[3]){0.3 + 0.5 * t, t, 0.4 + 0.1 * t}, sizeof(double[3]));
  }
  const mf_output along = evaluate(field, line, 2);
  jumps[0] = max_difference(along.values, along.values + 1, steps - 1);
  jumps[1] = max_difference(along.gradients, along.gradients + 3, 3 * (steps - 1));
  jumps[2] = max_difference(along.hessians, along.hessians + 9, 9 * (steps - 1));
}

/* At a sample, Linear has no gradient and Thin Plate no Hessian. */
static int smoothness(survey_kind kind, const mf_field *field) {
  return kind == NOISY_LINES ? 0 : mf_field_kernel(field, 0) == MF_KERNEL_THIN_PLATE ? 1 : 2;
}

DEFINE_TEST(jumps_up_to_the_hessian_shrink_with_the_step) {
  mf_options_set_value_bounds(options, MF_BOUNDS_NONE); /* whose band at a wall is below the step */
  for (survey_kind kind = 0; kind < SURVEY_KINDS; ++kind) {
    const survey s = make_survey(kind, 2400);
    const mf_field *field = fit(s.points, s.values);
    double coarse[3], fine[3];
    measure_jumps(field, 10000, coarse);
    measure_jumps(field, 100000, fine);
    for (int order = 0; order <= smoothness(kind, field); ++order)
      assert_at_most(fine[order], 0.2 * coarse[order]);
  }
}

DEFINE_TEST(threads_change_nothing_and_instruction_sets_only_rounding) {
  for (survey_kind kind = 0; kind < SURVEY_KINDS; ++kind) {
    const survey s = make_survey(kind, 2400);
    mf_context_set_threads(ctx, 1);
    const mf_output one = evaluate(fit(s.points, s.values), s.between, 1);
    mf_context_set_threads(ctx, 3);
    const mf_output three = evaluate(fit(s.points, s.values), s.between, 1);
    assert_memory_equal(one.gradients, three.gradients, sizeof(double[3]) * s.between.count);
    assert_memory_equal(one.valid, three.valid, s.between.count);
    ctx->isa = 0;
    assert_at_most(max_difference(evaluate(fit(s.points, s.values), s.between, 0).values,
                                  one.values, s.between.count),
                   1e-7);
    ctx->isa = mf_best_isa();
  }
}

static void reverse(double *items, int count, int width) {
  for (int i = 0; i < count / 2 * width; ++i) {
    double *other = items + (ptrdiff_t)(count - 1 - i / width) * width + i % width;
    const double kept = items[i];
    items[i] = *other, *other = kept;
  }
}

DEFINE_TEST(moving_scaling_and_reordering_change_only_rounding) {
  static const double scales[] = {1e-6, 1000, 1e6},
                      offsets[][3] = {{0}, {512434, 5405590, 349}, {0}};
  for (survey_kind kind = 0; kind < SURVEY_KINDS; ++kind) {
    const survey s = make_survey(kind, 2400);
    const mf_output first = evaluate(fit(s.points, s.values), s.between, 0);
    reverse(s.points.x, s.points.count, 3), reverse(s.values, s.points.count, 1);
    for (int k = 0; k < COUNT(scales); ++k) {
      const mf_output moved = evaluate(fit(mapped(s.points, scales[k], offsets[k]), s.values),
                                       mapped(s.between, scales[k], offsets[k]), 0);
      assert_at_most(max_difference(first.values, moved.values, s.between.count), 1e-7);
      assert_memory_equal(first.valid, moved.valid, s.between.count);
    }
  }
}

DEFINE_TEST(a_model_gives_the_same_bits) {
  for (survey_kind kind = 0; kind < SURVEY_KINDS; ++kind) {
    const survey s = make_survey(kind, 2400);
    const mf_field *field = fit(s.points, s.values);
    const int64_t size = mf_model_size(field);
    double *bytes = doubles((int)size / 8 + 1);
    mf_field *loaded = NULL;
    assert_int_equal(mf_model_encode(ctx, field, bytes), MF_OK);
    assert_int_equal(mf_model_decode(ctx, size, bytes, &loaded), MF_OK);
    const mf_output before = evaluate(field, s.between, 0), after = evaluate(loaded, s.between, 0);
    assert_memory_equal(before.values, after.values, sizeof(double) * s.between.count);
    assert_memory_equal(before.valid, after.valid, s.between.count);
    assert_int_equal(mf_field_metric(loaded, 0), mf_field_metric(field, 0));
    mf_field_destroy(loaded);
  }
}

static mf_status resample(void *argument) {
  const survey *s = argument;
  mf_geometry *geometry = NULL;
  mf_field *field = NULL;
  double values[8];
  unsigned char valid[8];
  mf_status status = mf_geometry_create(ctx, options, 3, s->points.count, s->points.x, &geometry);
  if (!status)
    status = mf_field_fit(ctx, geometry, 1, &(mf_array){"f", 1, s->values}, &field);
  if (!status)
    status = mf_field_evaluate(ctx, field, 8, s->between.x, &(mf_output){values, .valid = valid});
  mf_field_destroy(field);
  mf_geometry_destroy(geometry);
  return status;
}

DEFINE_TEST(a_failed_allocation_gives_a_status_and_no_leak) {
  mf_context_set_threads(ctx, 1);
  for (survey_kind kind = NOISY_LINES; kind <= WELLS; ++kind) {
    survey s = make_survey(kind, 240);
    fail_allocations(resample, &s, 1.07);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      TEST(each_kind_takes_its_metric_and_is_right_between_the_samples),
      TEST(a_named_kernel_or_anisotropy_off_keeps_the_plain_metric),
      TEST(derivatives_match_finite_differences),
      TEST(jumps_up_to_the_hessian_shrink_with_the_step),
      TEST(threads_change_nothing_and_instruction_sets_only_rounding),
      TEST(moving_scaling_and_reordering_change_only_rounding),
      TEST(a_model_gives_the_same_bits),
      TEST(a_failed_allocation_gives_a_status_and_no_leak)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
