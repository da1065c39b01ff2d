/* Predicts a held-out site from one small fit around it, instead of refitting all other samples.
 * The stencil is thinned more and more with distance, so that it spans gaps. */
#ifndef MF_FIELD_CHOICE_PREDICTIONS_H
#define MF_FIELD_CHOICE_PREDICTIONS_H

#include "field/geometry/method.h"
#include "search/metric_search.h"

enum { MF_PREDICTION_SITES = 64 };

typedef struct {
  mf_holdout holdout;
  mf_matrix map; /* the metric, in the frame */
  /* Of the stencil; 0 if another rank owns the site, or if a line is to be left out and there is
   * none. */
  int count;
  int32_t sites[MF_PREDICTION_SITES];
} mf_prediction;

/* How the stencils are found. */
typedef struct {
  int neighbors;
  double thinning; /* see mf_metric_query */
  /* If above 0, each prediction's map is replaced by its site's local metric, with this limit: see
   * local_metric.h. */
  double step_limit;
  /* Also holds out the whole line through the site and its two nearest neighbours. */
  bool leaves_out_line;
  /* Holds out nothing, and takes the sites around the holdout's position. */
  bool is_at_position;
} mf_stencil_search;

/* Fills each prediction's sites, given its holdout and map. Collective. */
bool mf_find_prediction_stencils(mf_context *context, const mf_geometry *geometry,
                                 mf_stencil_search stencil_search, int count,
                                 mf_prediction *predictions);

/* The first loads the stencil into a solver with room for MF_PREDICTION_SITES. The second then
 * scores a basis on it, with `one` as scratch for one value. */
void mf_load_prediction(const mf_geometry *geometry, const mf_prediction *prediction,
                        const mf_matrix *map, mf_solver *solver);
mf_score mf_score_prediction(const mf_geometry *geometry, const mf_prediction *prediction,
                             mf_solver *solver, mf_jet_block *one, mf_basis basis,
                             const mf_channel *channels, int count);

/* The kriging variance at a target, for a kernel without a width, in the frame's units. The solver
 * must have room for one more site. */
double mf_prediction_variance(const mf_geometry *geometry, const mf_prediction *prediction,
                              mf_vector target, mf_solver *solver, mf_basis basis);

#endif
