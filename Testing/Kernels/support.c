#include "support.h"

#include "base/memory.h"

mf_context *ctx;
mf_options *options;

static uint64_t seed;
static mf_arena *arena;
enum { MAX_FIELDS = 4096 };
static mf_field *fields[MAX_FIELDS];
static int field_count;

int set_up(void **state) {
  (void)state;
  seed = 1;
  ctx = mf_context_create();
  options = mf_options_create();
  return !ctx || !options;
}

int tear_down(void **state) {
  (void)state;
  while (field_count > 0)
    mf_field_destroy(fields[--field_count]);
  mf_arena_free(arena);
  arena = NULL;
  mf_options_destroy(options);
  mf_context_destroy(ctx);
  return 0;
}

double uniform(void) {
  seed = seed * 6364136223846793005U + 1442695040888963407U;
  return (double)(seed >> 11U) * 0x1p-53;
}

double *doubles(int count) {
  double *values = mf_arena_take(ctx, &arena, count, sizeof(double));
  assert_non_null(values);
  return values;
}

cloud random_cloud(int dimension, int count) {
  const cloud points = {dimension, count, doubles(dimension * count)};
  for (int i = 0; i < dimension * count; ++i)
    points.x[i] = uniform();
  return points;
}

cloud lattice_cloud(int dimension, int side) {
  const cloud points = random_cloud(dimension, (int)lround(pow(side, dimension)));
  for (int i = 0; i < points.count; ++i)
    for (int a = 0, rest = i; a < dimension; ++a, rest /= side)
      point_of(points, i)[a] = rest % side / (side - 1.0);
  return points;
}

cloud sphere_cloud(int count) {
  const cloud points = random_cloud(3, count);
  for (int i = 0; i < count; ++i) {
    double *x = point_of(points, i);
    const double z = 2 * x[2] - 1, angle = 2 * M_PI * x[0];
    x[0] = sqrt(1 - z * z) * cos(angle), x[1] = sqrt(1 - z * z) * sin(angle), x[2] = z;
  }
  return points;
}

cloud mapped(cloud points, double scale, const double offset[3]) {
  const cloud moved = {points.dimension, points.count, doubles(points.dimension * points.count)};
  for (int i = 0; i < points.dimension * points.count; ++i)
    moved.x[i] = scale * points.x[i] + (offset ? offset[i % points.dimension] : 0);
  return moved;
}

cloud inner_cloud(int dimension, int count) {
  return mapped(random_cloud(dimension, count), 0.8, (double[3]){0.1, 0.1, 0.1});
}

double smooth(const double *x, int d) { return sin(3 * x[0] + x[d / 2]) * cos(2 * x[d - 1]); }
double linear(const double *x, int d) { return 1 + 2 * x[0] - x[d / 2] + 0.5 * x[d - 1]; }
double quadratic(const double *x, int d) {
  return linear(x, d) + x[0] * x[d - 1] + x[d / 2] * x[d / 2];
}
double cubic(const double *x, int d) { return quadratic(x, d) - 2 * x[0] * x[d / 2] * x[d - 1]; }

double noise(const double *x, int d) {
  (void)x, (void)d;
  return uniform();
}

double *sample(function *f, cloud points) {
  double *values = doubles(points.count);
  for (int i = 0; i < points.count; ++i)
    values[i] = f(point_of(points, i), points.dimension);
  return values;
}

bool use_approximation(int number) {
  static const struct {
    mf_method method;
    mf_smoothing smoothing;
    mf_window_weights weights;
  } ways[] = {{MF_METHOD_BLENDED_RBF, .smoothing = MF_SMOOTHING_AUTOMATIC},
              {MF_METHOD_BLENDED_RBF, .smoothing = MF_SMOOTHING_MANUAL},
              {.method = MF_METHOD_GLOBAL_RBF},
              {MF_METHOD_GLOBAL_RBF, .smoothing = MF_SMOOTHING_AUTOMATIC},
              {.method = MF_METHOD_MOVING_LEAST_SQUARES},
              {.method = MF_METHOD_WEIGHTED_AVERAGE},
              {MF_METHOD_WEIGHTED_AVERAGE, .weights = MF_WINDOW_INVERSE_DISTANCE},
              {.method = MF_METHOD_SPLINE_QUASI_INTERPOLANT},
              {MF_METHOD_SPLINE_QUASI_INTERPOLANT, .weights = MF_WINDOW_GAUSSIAN}};
  if (number >= COUNT(ways))
    return false;
  mf_options_set_method(options, ways[number].method);
  mf_options_set_smoothing(options, ways[number].smoothing);
  mf_options_set_window_weights(options, ways[number].weights);
  return true;
}

double *noisy(cloud points, double width) {
  double *values = sample(smooth, points);
  for (int i = 0; i < points.count; ++i)
    values[i] += width * (uniform() - 0.5);
  return values;
}

mf_field *fit_on(mf_geometry *geometry, const double *values) {
  mf_field *field = NULL;
  if (mf_field_fit(ctx, geometry, 1, &(mf_array){"f", 1, values}, &field))
    fail_msg("%s", mf_context_error(ctx));
  mf_geometry_destroy(geometry);
  assert_true(field_count < MAX_FIELDS);
  return fields[field_count++] = field;
}

mf_field *fit(cloud points, const double *values) {
  mf_geometry *geometry = NULL;
  if (mf_geometry_create(ctx, options, points.dimension, points.count, points.x, &geometry))
    fail_msg("%s", mf_context_error(ctx));
  return fit_on(geometry, values);
}

mf_output evaluate(const mf_field *field, cloud points, int order) {
  const int n = points.count, d = points.dimension;
  const mf_output output = {doubles(n), order > 0 ? doubles(n * d) : NULL,
                            order > 1 ? doubles(n * d * d) : NULL,
                            (unsigned char *)doubles(n / 8 + 1), NULL};
  if (mf_field_evaluate(ctx, field, n, points.x, &output))
    fail_msg("%s", mf_context_error(ctx));
  return output;
}

double max_difference(const double *a, const double *b, int count) {
  double most = 0;
  for (int i = 0; i < count; ++i)
    most = isnan(a[i] - b[i]) ? INFINITY : fmax(most, fabs(a[i] - b[i]));
  return most;
}

double max_error(const mf_field *field, function *f, cloud points) {
  return max_difference(evaluate(field, points, 0).values, sample(f, points), points.count);
}

static void mark_right_derivatives(const mf_field *field, cloud at, int a, double h,
                                   double *right) {
  const int d = at.dimension;
  const double step[3] = {h * (a == 0), h * (a == 1), h * (a == 2)};
  const mf_output exact = evaluate(field, at, 2), up = evaluate(field, mapped(at, 1, step), 1),
                  down =
                      evaluate(field, mapped(at, 1, (double[3]){-step[0], -step[1], -step[2]}), 1);
  for (int i = 0; i < at.count; ++i) {
    const double slope = exact.gradients[i * d + a];
    bool matches =
        fabs((up.values[i] - down.values[i]) / (2 * h) - slope) <= 1e-5 * (1 + fabs(slope));
    for (int b = 0; b < d; ++b) {
      const double bend = exact.hessians[(i * d + a) * d + b];
      matches &= fabs((up.gradients[i * d + b] - down.gradients[i * d + b]) / (2 * h) - bend) <=
                 1e-3 * (1 + fabs(bend));
    }
    right[i] += matches;
  }
}

double share_of_wrong_derivatives(const mf_field *field, cloud at, int tries) {
  int off = 0;
  for (int a = 0; a < at.dimension; ++a) {
    double *right = doubles(at.count);
    for (int k = 0; k < tries; ++k)
      mark_right_derivatives(field, at, a, 2e-6 * pow(5, k % 2 ? -(k + 1) / 2 : k / 2), right);
    for (int i = 0; i < at.count; ++i)
      off += right[i] == 0;
  }
  return (double)off / (at.dimension * at.count);
}
