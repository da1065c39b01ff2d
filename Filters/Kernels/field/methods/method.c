#include "field/methods/method.h"

#include "search/reach.h"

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

int mf_choose_neighbors(const mf_geometry *geometry, int usual) {
  const mf_options *options = &geometry->options;
  if (options->neighbors > 0)
    return options->neighbors;
  const int needed = 5 * mf_term_count(geometry->frame.rank, options->degree) / 2;
  return needed > usual ? needed : usual;
}

void mf_plan_by_sites(mf_geometry *g, double margin) {
  g->trials = g->holdouts ? g->holdout_count : g->sites > 1 ? g->sites : 0;
  g->samples_per_trial = 1;
  g->far_field = mf_far_field_around(&g->box, g->frame.rank, (double[3]){margin, margin, margin});
}

bool mf_is_scored(const mf_geometry *g, int32_t site, const int32_t *around, int count) {
  return g->options.scores_all || g->holdouts || !mf_is_isolated(&g->tree, site, around, count);
}

void mf_warn_of_safer_kernel(mf_context *context, const mf_part *part, int64_t count, int64_t total,
                             const char *places) {
  if (count == 0 || part->geometry->options.kernel == MF_KERNEL_AUTOMATIC)
    return;
  mf_warn(context,
          "The %s kernel is too ill-conditioned to interpolate the samples in %lld of %lld %s, "
          "where a safer kernel replaces it. %s",
          mf_kernel_name(part->basis.kernel), (long long)count, (long long)total, places,
          mf_kernel_has_shape(part->basis.kernel)
              ? "It is too flat: lower the shape parameter."
              : "The samples are very unevenly spaced, or close ones disagree: use the Automatic "
                "kernel.");
}
