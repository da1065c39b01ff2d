/* The inside of a field. */
#ifndef MF_FIELD_FIELD_H
#define MF_FIELD_FIELD_H

#include "meshless/field.h"

#include "field/choice.h"

typedef struct {
  int components;
  mf_geometry *geometry; /* a reference to that of the samples where the array has values */
  mf_choice choice;
  double error;
} mf_fitted_array;

struct mf_field {
  int dimension;
  int64_t samples;
  int array_count;
  mf_fitted_array *arrays;
  int64_t part_count, part_capacity;
  mf_part *parts;
};

#endif
