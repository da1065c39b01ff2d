#include "field/geometry/method.h"

#include "search/radii/radii.h"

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
