/* Makes the automatic choices for one array, in this order: its transform, its metric and its
 * basis. A recipe supplies them instead. */
#ifndef MF_FIELD_ARRAY_CHOICES_H
#define MF_FIELD_ARRAY_CHOICES_H

#include "field/field.h"

/* The array that is being added to a field. */
typedef struct {
  const mf_geometry *whole;
  const mf_array *array;
  int index;
  mf_fitted_array *fitted;
  mf_channel *channels;
  double widest; /* the greatest range of a channel */
} mf_array_task;

/* Completes task.fitted, whose geometry and value kind are set already. `channels` gets the array's
 * channels, on the geometry that they are to be fitted on, and the caller frees them. The recipe
 * may be null. */
bool mf_choose_for_array(mf_context *context, const mf_recipe *recipe, mf_array_task task,
                         mf_channel **channels);

#endif
