#include "field/methods/list.h"

#include "field/methods/blended/blended.h"
#include "field/methods/moving/moving.h"
#include "field/methods/spline/spline.h"

const mf_method_table *mf_method_table_of(mf_method method) {
  static const mf_method_table *const tables[] = {
      &mf_blended_rbf,          &mf_local_rbf,        &mf_local_least_squares,     &mf_global_rbf,
      &mf_moving_least_squares, &mf_weighted_average, &mf_spline_quasi_interpolant};
  return (size_t)method < sizeof tables / sizeof(void *) ? tables[method] : NULL;
}

const mf_method_table *mf_method_of(const mf_part *part) {
  if (part->basis.is_label)
    return &mf_labels;
  return mf_is_kriged_as_one(part->geometry, part->basis) ? &mf_global_rbf : part->geometry->method;
}

const char *mf_method_name(mf_method method) {
  const mf_method_table *table = mf_method_table_of(method);
  return table ? table->name : NULL;
}

int mf_method_has_kernel(mf_method method) {
  const mf_method_table *table = mf_method_table_of(method);
  return table && table->has_kernel;
}
