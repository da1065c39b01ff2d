/* The members of mf_field. An array becomes one or more channels (values/transform.h). Channels
 * with the same geometry and basis form a part (geometry/method.h), which a method fits. The
 * geometry pointers here each hold a reference. */
#ifndef MF_FIELD_FIELD_H
#define MF_FIELD_FIELD_H

#include "meshless/field.h"

#include "field/choice/choice.h"
#include "field/values/transform.h"

typedef struct {
  int components;
  char *name;
  /* The values as given, and the coefficients that a model stores (mf_recipe). */
  double *values, *solution;
  int64_t solution_size;
  mf_geometry *geometry;  /* of the samples at which the array has values */
  mf_geometry *in_metric; /* `geometry`, in the metric that was chosen for the array */
  mf_geometry *fitted_on; /* `in_metric`, its pooled sites, or the mesh's nodes */
  mf_choice choice;
  mf_transform transform;
  double error; /* in the array's units */
} mf_fitted_array;

/* The geometry whose footprint says where an array is valid. */
static inline const mf_geometry *mf_footprint_of(const mf_fitted_array *a) {
  if (a->geometry->elements)
    return a->geometry->on_cells && a->geometry->options.valid_distance == 0 ? a->fitted_on
                                                                             : a->geometry;
  return a->in_metric != a->geometry && mf_is_thin(a->geometry) ? a->in_metric : a->geometry;
}

struct mf_field {
  int dimension;
  int64_t samples;
  mf_geometry *whole; /* of all samples */
  int array_count;
  mf_fitted_array *arrays;
  int64_t part_count, part_capacity;
  mf_part *parts;
};

/* Checks the points at which a caller wants to evaluate. */
bool mf_check_points(mf_context *context, int dimension, int64_t count, const double *points);
bool mf_check_component(mf_context *context, int component, int components);
/* Fails for a field that is distributed over ranks. */
bool mf_check_not_distributed(mf_context *context, const mf_field *field);
/* Fails unless the field has this array and component. */
bool mf_field_check(mf_context *context, const mf_field *field, int array, int component);

/* Finds channel number `component` of an array, which must exist. Also gives the number of its
 * part, and its place in that. */
const mf_channel *mf_find_channel(const mf_field *field, int array, int component, int64_t *part,
                                  int *channel);

/* The metric tensor G in the caller's coordinates: a short offset d has the squared length d^T G d
 * in the frame of `plain` after `map`. */
mf_matrix mf_metric_tensor(const mf_geometry *plain, mf_matrix map);

/* mf_field_fit within another call. */
mf_field *mf_field_of(mf_context *context, const mf_geometry *geometry, int count,
                      const mf_array *arrays);

/* The field of one array on a geometry of the samples at which it has values. */
mf_field *mf_field_on(mf_context *context, const mf_geometry *whole, mf_geometry *geometry,
                      const mf_array *array);

/* An array with all the choices that were made for it. A model stores this, and loading refits from
 * it. */
typedef struct {
  mf_array array;
  mf_metric metric;
  mf_choice choice;
  int64_t solution_size;
  const double *solution; /* [channel][size], from mf_method_table.solution_of */
  bool is_bare;           /* is fitted without the cells: see bare_points.h */
  mf_transform transform;
} mf_recipe;

mf_recipe mf_recipe_of(const mf_field *field, int array);
mf_field *mf_field_of_recipes(mf_context *context, const mf_geometry *geometry, int count,
                              const mf_recipe *recipes);
/* Fails for a model's metric that could not have been chosen for the geometry. */
bool mf_check_metric(mf_context *context, const mf_geometry *geometry, mf_metric metric);
/* Applies a recipe's choice, where a new fit would call the method's mf_chooser. */
bool mf_follow_recipe(mf_context *context, const mf_recipe *recipe, mf_geometry **geometry,
                      int count, mf_channel *channels);
/* Fails unless the field can be saved: it is in one process, and its method is the one that its
 * options name. */
bool mf_check_can_save(mf_context *context, const mf_field *field);

#endif
