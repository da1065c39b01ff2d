/* Makes an array's automatic choices, or follows those of a model: its transform, its metric, and
 * then its basis.
 */
#ifndef MF_FIELD_ARRAY_CHOICES_H
#define MF_FIELD_ARRAY_CHOICES_H

#include "field/field.h"

/* An array on its way into a field. */
typedef struct {
  const mf_geometry *whole;
  const mf_array *array;
  int index;
  mf_fitted_array *fitted;
  mf_channel *channels;
  double widest; /* of their ranges */
} mf_entering;

/* The fitted array has its geometry and its kind. This sets the rest, and makes the channels for
 * the geometry that they are fitted on. The caller frees those. The recipe is optional. */
bool mf_choose_for_array(mf_context *context, const mf_recipe *recipe, mf_entering entering,
                         mf_channel **channels);

#endif
