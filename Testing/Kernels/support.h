/* What the C tests share: seeded samples, and short forms of the calls that must succeed. */
#ifndef TESTING_SUPPORT_H
#define TESTING_SUPPORT_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "base/context.h"
#include "meshless/values.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define COUNT(array) ((int)(sizeof(array) / sizeof *(array)))

/* Fails for NaN too. */
#define assert_at_most(value, limit)                                                               \
  do {                                                                                             \
    const double measured = (value);                                                               \
    if (!(measured <= (limit)))                                                                    \
      fail_msg("%s is %g, above %g", #value, measured, (double)(limit));                           \
  } while (0)

/* Each test starts with a fresh context and options, and with the same random numbers. What it
 * makes through this header is freed after it. */
extern mf_context *ctx;
extern mf_options *options;
int set_up(void **state);
int tear_down(void **state);
#define TEST(function) cmocka_unit_test_setup_teardown(function, set_up, tear_down)
#define DEFINE_TEST(name) static void name(void **state __attribute__((unused)))

double uniform(void);
double *doubles(int count);

typedef struct {
  int dimension, count;
  double *x;
} cloud;

typedef double function(const double *x, int dimension);

cloud random_cloud(int dimension, int count); /* in the unit box */
cloud lattice_cloud(int dimension, int side); /* over the unit box, x fastest */
cloud sphere_cloud(int count);                /* on the unit sphere */
cloud mapped(cloud points, double scale, const double offset[3]);
cloud inner_cloud(int dimension, int count); /* in [0.1, 0.9] along each axis */
static inline double *point_of(cloud points, int i) {
  return points.x + (ptrdiff_t)i * points.dimension;
}

function smooth, linear, quadratic, cubic, noise;
double *sample(function *f, cloud points);

/* Sets the options to one of the ways that smooth or solve globally. False past the last. */
bool use_approximation(int number);
/* Smooth, with uniform noise of this width. */
double *noisy(cloud points, double width);

mf_field *fit(cloud points, const double *values);
/* Destroys the geometry. */
mf_field *fit_on(mf_geometry *geometry, const double *values);
mf_output evaluate(const mf_field *field, cloud points, int order);

double max_difference(const double *a, const double *b, int count);
/* The largest error of a field at some points. */
double max_error(const mf_field *field, function *f, cloud points);
/* The share of the points at which a derivative is off its central differences. Those have `tries`
 * steps, of 2e-6, 4e-7, 1e-5 and so on: a short one suffers from rounding, and a long one from
 * bends. */
double share_of_wrong_derivatives(const mf_field *field, cloud at, int tries);

#endif
