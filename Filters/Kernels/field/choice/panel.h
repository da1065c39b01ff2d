/* Some held-out sites, on which metrics or kernels are compared by the errors of small fits. */
#ifndef MF_FIELD_CHOICE_PANEL_H
#define MF_FIELD_CHOICE_PANEL_H

#include "field/choice/predictions.h"
#include "field/choice/trials.h"

enum { MF_PANEL_SIZE = 192, MF_MOST_MAPS = 2 };

typedef struct {
  const mf_contest *contest;
  int count;
  mf_prediction predictions[MF_PANEL_SIZE];
  double errors[MF_MOST_MAPS * MF_PANEL_SIZE]; /* [map][count]; negative where there is none */
} mf_panel;

/* All of these are collective. The first finds the stencils in each prediction's own map: see
 * mf_gathering. */
bool mf_panel_gather(mf_context *context, mf_panel *panel, double thinning, double step_limit);
/* Fills the errors of those stencils, for each of the maps; with null maps, for their own. */
bool mf_panel_predict(mf_context *context, mf_panel *panel, mf_basis basis, int count,
                      const mf_matrix *maps);

mf_score mf_panel_score(const mf_panel *panel, int map);

#endif
