/* The inside of a field. */
#ifndef MF_FIELD_FIELD_H
#define MF_FIELD_FIELD_H

#include "meshless/field.h"

#include "field/choice/choice.h"
#include "field/values/transform.h"

typedef struct {
  int components;
  char *name;
  double *values, *solution; /* as they were given, and as mf_recipe has it */
  int64_t solution_size;
  mf_geometry *geometry; /* a reference to that of the samples where the array has values */
  mf_geometry
      *support; /* a reference to that which its parts are fitted on: the same, or a coarser one */
  mf_geometry
      *measured; /* a reference to the first in the array's metric, from which that is pooled */
  mf_choice choice;
  mf_transform transform;
  double error; /* in the array's units */

} mf_fitted_array;

/* The geometry whose footprint says where an array is valid. */
static inline const mf_geometry *mf_footprint_of(const mf_fitted_array *a) {
  if (a->geometry->elements)
    return a->geometry->on_cells && a->geometry->options.valid_distance == 0 ? a->support
                                                                             : a->geometry;
  return a->measured != a->geometry && mf_is_thin(a->geometry) ? a->measured : a->geometry;
}

struct mf_field {
  int dimension;
  int64_t samples;
  mf_geometry *whole; /* a reference */
  int array_count;
  mf_fitted_array *arrays;
  int64_t part_count, part_capacity;
  mf_part *parts;
};

/* Of those at which a field is wanted. */
bool mf_check_points(mf_context *context, int dimension, int64_t count, const double *points);
bool mf_check_component(mf_context *context, int component, int components);
/* Fails for a field that ranks share. */
bool mf_field_is_whole(mf_context *context, const mf_field *field);
/* Fails unless the field has this array and component. */
bool mf_field_check(mf_context *context, const mf_field *field, int array, int component);

/* Of those that it has, where `component` counts the array's channels. Also gives the channel's
 * part, and its place there. */
const mf_channel *mf_find_channel(const mf_field *field, int array, int component, int64_t *part,
                                  int *channel);

/* G, such that a short offset d in the caller's coordinates has the squared length d^T G d once the
 * frame is mapped. */
mf_matrix mf_metric_tensor(const mf_geometry *plain, mf_matrix map);

/* mf_field_fit within another call. */
mf_field *mf_field_of(mf_context *context, const mf_geometry *geometry, int count,
                      const mf_array *arrays);

/* The field of one array on a geometry of the samples at which it has values. */
mf_field *mf_field_on(mf_context *context, const mf_geometry *whole, mf_geometry *geometry,
                      const mf_array *array);

/* An array with all that was chosen for it. */
typedef struct {
  mf_array array;
  mf_metric metric;
  mf_choice choice;
  int64_t solution_size;
  const double *solution; /* [channel][size], from mf_method_table.solution_of */
  bool is_bare;           /* has won against the elements: see contest.h */
  mf_transform transform;
} mf_recipe;

mf_recipe mf_recipe_of(const mf_field *field, int array);
mf_field *mf_field_of_recipes(mf_context *context, const mf_geometry *geometry, int count,
                              const mf_recipe *recipes);
/* Fails for a model's metric that could not have been chosen for the geometry. */
bool mf_check_metric(mf_context *context, const mf_geometry *geometry, mf_metric metric);
/* In place of a method's mf_chooser. */
bool mf_follow_recipe(mf_context *context, const mf_recipe *recipe, mf_geometry **geometry,
                      int count, mf_channel *channels);
/* Fails unless it is whole, and its options say what its method is. */
bool mf_field_is_plain(mf_context *context, const mf_field *field);

#endif
