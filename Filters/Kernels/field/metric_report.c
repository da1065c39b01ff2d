/* An array's metric, in the terms in which a user gives one. */
#include "field/field.h"

mf_metric_kind mf_field_metric(const mf_field *field, int array) {
  const mf_geometry *g = field->arrays[array].in_metric;
  const double *scales = g->options.scales;
  if (g->method->follows_cells)
    return MF_METRIC_CELLS;
  if (g->options.metric.step_limit > 0)
    return MF_METRIC_PER_PATCH;
  if (g != field->arrays[array].geometry)
    return MF_METRIC_WHOLE_FIELD;
  if (g->is_lattice || g->counts_steps)
    return MF_METRIC_GRID_STEPS;
  return scales[0] == scales[1] && scales[1] == scales[2] ? MF_METRIC_PLAIN : MF_METRIC_GIVEN;
}

const char *mf_metric_name(mf_metric_kind kind) {
  static const char *const names[] = {"Plain",       "Given",     "Grid Steps",
                                      "Whole Field", "Per Patch", "Cells"};
  return (size_t)kind < sizeof names / sizeof *names ? names[kind] : NULL;
}

mf_matrix mf_metric_tensor(const mf_geometry *plain, mf_matrix map) {
  const mf_frame *frame = &plain->frame;
  mf_matrix rows, tensor = {0};
  memcpy(rows.at, frame->row, sizeof rows.at);
  rows = mf_product(map, rows);
  for (int a = 0; a < 3; ++a) {
    const mf_vector row = mf_vector_of(rows.at[a]);
    mf_add_outer(&tensor, 1, a < frame->rank ? mf_times(1 / frame->unit, row) : mf_unit(row));
  }
  return tensor;
}

/* Gives each axis the eigenvector that is nearest to it, so that the angles are small. */
static void assign_axes(const mf_eigensystem *e, mf_vector axes[3], double scales[3]) {
  static const int orders[6][3] = {{0, 1, 2}, {0, 2, 1}, {1, 0, 2},
                                   {1, 2, 0}, {2, 0, 1}, {2, 1, 0}};
  double best = -1;
  for (int i = 0; i < 6; ++i) {
    const int *k = orders[i];
    const double match =
        fabs(e->vectors[k[0]].x) + fabs(e->vectors[k[1]].y) + fabs(e->vectors[k[2]].z);
    for (int a = 0; match > best && a < 3; ++a) {
      axes[a] = mf_times(copysign(1, MF_TRIPLE(e->vectors[k[a]])[a]), e->vectors[k[a]]);
      scales[a] = sqrt(fmax(e->values[k[a]], 1e-30 * e->values[2]));
    }
    best = fmax(best, match);
  }
}

void mf_field_metric_axes(const mf_field *field, int array, double scales[3], double rotation[3]) {
  const mf_fitted_array *a = &field->arrays[array];
  const mf_options *o = &a->in_metric->options;
  memcpy(scales, o->scales, sizeof o->scales);
  memcpy(rotation, o->rotation, sizeof o->rotation);
  if (mf_metric_equal((mf_metric){o->metric.map, 0}, mf_plain_metric()))
    return;
  const mf_eigensystem e =
      mf_eigensystem_of_matrix(3, mf_metric_tensor(a->geometry, o->metric.map));
  mf_vector axes[3] = {{0}};
  assign_axes(&e, axes, scales);
  /* The axes are the columns of the turn about y, then x, then z. */
  const double degrees = 180 / M_PI;
  rotation[0] = degrees * asin(fmax(-1, fmin(1, axes[1].z))) + 0.0;
  rotation[1] = degrees * atan2(-axes[0].z, axes[2].z) + 0.0;
  rotation[2] = degrees * atan2(-axes[1].x, axes[1].y) + 0.0;
}
