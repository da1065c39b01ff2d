/* Predicts a site that is held out from the sites around it. The stencil thins out with the
 * distance, so that it sees across gaps, and stands for a fit of all the other samples. */
#ifndef MF_FIELD_CHOICE_PREDICTIONS_H
#define MF_FIELD_CHOICE_PREDICTIONS_H

#include "field/methods/method.h"
#include "search/metric_search.h"

enum { MF_PREDICTION_SITES = 64 };

typedef struct {
  mf_holdout holdout;
  mf_matrix map; /* the metric, in the frame */
  int count;     /* 0 where another rank owns the site, or it has no line to leave out */
  int32_t sites[MF_PREDICTION_SITES];
} mf_prediction;

typedef struct {
  int neighbors;
  double thinning; /* see mf_metric_query */
  /* Above 0, each map becomes the site's local metric, with steps up to this long. */
  double step_limit;
  /* Also holds out the line through the site and its two nearest. If they form none, it gets no
   * sites. */
  bool leaves_out_line;
  /* Holds out nothing, and takes the sites around the holdout's position. */
  bool is_at_position;
} mf_gathering;

/* From each prediction's holdout and map, finds its sites. It is collective. */
bool mf_gather_predictions(mf_context *context, const mf_geometry *geometry, mf_gathering gathering,
                           int count, mf_prediction *predictions);

/* The solver must have room for MF_PREDICTION_SITES, and `one` is a block for one value. */
void mf_load_prediction(const mf_geometry *geometry, const mf_prediction *prediction,
                        const mf_matrix *map, mf_solver *solver);
mf_score mf_score_prediction(const mf_geometry *geometry, const mf_prediction *prediction,
                             mf_solver *solver, mf_block *one, mf_basis basis,
                             const mf_channel *channels, int count);

/* The kriging variance at a target, for a kernel without a width, in the frame's units. The solver
 * must have room for one more site. */
double mf_prediction_variance(const mf_geometry *geometry, const mf_prediction *prediction,
                              mf_vector target, mf_solver *solver, mf_basis basis);

#endif
