/* What a field was made from, and the way back from that to the field. */
#include "meshless/model.h"

#include "field/choice/covariance.h"
#include "field/field.h"
#include "field/methods/list.h"
#include "field/sampling/pooling.h"
#include "field/setup/create.h"

static bool is_possible(const mf_geometry *g, mf_basis b) {
  const bool smooths = g->options.smoothing != MF_SMOOTHING_OFF;
  if (!(fabs(b.shape) <= 1e12 && b.smoothing >= 0 && b.smoothing <= 1e6 * smooths))
    return false;
  if (b.shape < 0)
    return mf_may_krige(g) && mf_traits_of(b.kernel).is_covariance && b.degree == 0 &&
           b.shape < -1e-12 && b.neighbors == 0 && b.cell == 0;
  if (g->method->allows)
    return g->method->allows(g, b);
  if (!g->method->choose)
    return mf_basis_equal(b, (mf_basis){0});
  return b.kernel != MF_KERNEL_AUTOMATIC &&
         (b.neighbors == 0 || (g->method == &mf_local_least_squares &&
                               b.neighbors > mf_term_count(g->frame.rank, b.degree))) &&
         b.cell == 0 && b.degree >= mf_kernel_least_degree(b.kernel) && b.degree <= MF_MAX_DEGREE;
}

bool mf_check_metric(mf_context *context, const mf_geometry *g, mf_metric metric) {
  const int rank = g->frame.rank;
  const mf_matrix inner = mf_scaled(rank, 1, metric.map);
  bool is_bounded = metric.step_limit >= 0 && metric.step_limit < 1e3;
  for (int i = 0; i < 9; ++i)
    is_bounded &= fabs(metric.map.at[i / 3][i % 3]) < 1e12;
  return mf_require(context,
                    mf_metric_equal(metric, mf_plain_metric()) ||
                        (g->method->adapts_metric && !g->is_lattice && rank > 1 &&
                         g->options.tuning.coarsest_sites[rank] > 0 && is_bounded &&
                         mf_matrix_equal(&inner, &metric.map) &&
                         fabs(mf_determinant(rank, metric.map) - 1) < 0.01),
                    MF_INVALID_DATA, "The model is corrupted: no fit has this metric.");
}

bool mf_follow_recipe(mf_context *context, const mf_recipe *recipe, mf_geometry **geometry,
                      int count, mf_channel *channels) {
  const mf_choice *choice = &recipe->choice;
  if (!mf_require(
          context,
          is_possible(*geometry, choice->basis) && isfinite(choice->error) &&
              (choice->poolings == 0 || (choice->basis.smoothing > 0 && choice->basis.shape >= 0 &&
                                         (*geometry)->frame.rank > 0)),
          MF_INVALID_DATA, "The model is corrupted: no fit has these settings."))
    return false;
  for (int c = 0; c < count; ++c) {
    channels[c].solution = recipe->solution + c * recipe->solution_size;
    channels[c].solution_size = recipe->solution_size;
  }
  for (int pooling = 0; pooling < choice->poolings; ++pooling)
    if (!mf_require(context, (*geometry)->sites > 64, MF_INVALID_DATA,
                    "The model is corrupted: its samples are too few to pool.") ||
        !mf_pool(context, geometry, channels, count))
      return false;
  return true;
}

mf_recipe mf_recipe_of(const mf_field *field, int array) {
  const mf_fitted_array *a = &field->arrays[array];
  return (mf_recipe){mf_field_array(field, array),
                     a->in_metric->options.metric,
                     a->choice,
                     a->solution_size,
                     a->solution,
                     a->geometry->is_bare,
                     a->transform};
}

bool mf_check_can_save(mf_context *context, const mf_field *field) {
  return mf_check_not_distributed(context, field) &&
         mf_require(context,
                    field->whole->method->follows_cells ||
                        field->whole->method == mf_method_table_of(mf_field_method(field)),
                    MF_INVALID_ARGUMENT,
                    "A harmonic extension cannot become a model. Sample it, and fit that.");
}

mf_status mf_field_extract(mf_context *context, const mf_field *field, int count, const int *arrays,
                           mf_field **result) {
  if (!MF_BEGIN_MAKING(context, result) ||
      !mf_require(context, field && arrays && count > 0, MF_INVALID_ARGUMENT,
                  "This needs a field and at least one of its arrays.") ||
      !mf_check_can_save(context, field))
    return mf_end(context);
  mf_recipe *recipes = mf_allocate(context, count, sizeof *recipes);
  for (int a = 0; recipes && a < count && mf_field_check(context, field, arrays[a], 0); ++a)
    recipes[a] = mf_recipe_of(field, arrays[a]);
  mf_positions given = field->whole->given;
  double *points = given.points ? mf_allocate(context, given.count, sizeof(double[3])) : NULL;
  if (points)
    mf_field_sample_points(field, points);
  given.dimension = 3, given.points = points;
  mf_geometry *geometry = !mf_failed(context) && mf_step(context, 0, 0.4)
                              ? mf_geometry_of(context, &field->whole->options, NULL, given)
                              : NULL;
  if (geometry && mf_step(context, 0.4, 1))
    *result = mf_field_of_recipes(context, geometry, count, recipes);
  mf_geometry_destroy(geometry);
  free(points);
  free(recipes);
  return mf_end(context);
}

int mf_field_dimension(const mf_field *field) { return field->dimension; }
mf_method mf_field_method(const mf_field *field) { return field->whole->options.method; }
int64_t mf_field_sample_count(const mf_field *field) { return field->samples; }
int mf_field_array_count(const mf_field *field) { return field->array_count; }

double mf_field_axis_scale(const mf_field *field, int axis) {
  return field->whole->options.scales[axis];
}

void mf_field_sample_points(const mf_field *field, double *points) {
  for (int64_t i = 0; i < field->samples; ++i)
    mf_given_position(&field->whole->given, i, points + 3 * i);
}

mf_array mf_field_array(const mf_field *field, int array) {
  const mf_fitted_array *a = &field->arrays[array];
  return (mf_array){a->name, a->components, a->values};
}
