/* The plan of the blended method. Cells tile the samples' box. Each has a patch, or "box", whose
 * support extends a little beyond the cell. Every sample in a patch's support is in its stencil, so
 * the blend interpolates. */
#ifndef MF_FIELD_METHODS_BLENDED_COVER_H
#define MF_FIELD_METHODS_BLENDED_COVER_H

#include "field/choice/predictions.h"
#include "field/methods/blended/levels.h"
#include "field/systems/factor_cache.h"

/* On a lattice a cell is this many steps wide. Its stencil has some more nodes on each side, and is
 * pushed inwards at the border. */
enum { MF_CELL_STEPS = 3 };

typedef struct {
  mf_box support;      /* infinite on the sides where the cell touches the samples' box */
  double steepness[3]; /* 1 / the width over which the weight rises from 0 to 1 */
  double centre[3], zoom;
  int64_t centres_before; /* in all earlier patches */
  int32_t corner;         /* on a lattice, the site at the stencil's lowest corner */
  /* As in mf_stencil. */
  int16_t count, interpolated, scored;
  bool
      in_void; /* no sample is near: without levels, it gets the Linear kernel on thinned samples */
  bool is_uneven; /* see gaps.h */
} mf_patch;

typedef struct {
  mf_box box;
  int32_t child; /* the first of two, or 0 in a leaf */
  int32_t patch; /* in a leaf */
  int axis;
  bool has_sites;                /* in its support, as far as this rank has looked */
  bool has_uneven;               /* patches under it */
  double lower_end, upper_start; /* along the axis, of the supports under each child */
} mf_cell;

typedef struct {
  int64_t cell_count, cell_capacity;
  mf_cell *cells; /* the root first, and children after their parents */
  int depth;
  int64_t patch_count, centre_count;
  mf_patch *patches;
  /* Scattered samples: the patches that have samples for this rank to score, in the order of those,
   * and their numbers among all ranks' trials. */
  int32_t own_trials, *trial_patches, *trial_numbers;

  /* Held-out predictions, which serve as the trials if there are holdouts or no boxes. The line
   * trials follow them in the array. */
  int prediction_count;
  mf_prediction *predictions;

  mf_levels levels;
  bool has_even; /* false if all is left to the levels */

  /* Scattered samples: `capacity` sites for each patch. On a lattice all stencils are the same,
   * and `members` has their offsets from the corner. */
  int capacity;
  int32_t *members;
  mf_factor_cache *cache; /* optional, with a slot for each patch, and for those of the levels */
  double *shared_x[3];
  int width[3], margin; /* of that stencil, in nodes, and by which it passes its cell */
  mf_patch like;        /* what all its patches have in common */
} mf_cover;

/* Each fills the cover, and the geometry's fields from `neighbors` to `far_field`. */
bool mf_cover_cloud(mf_context *context, mf_geometry *geometry, mf_cover *cover);
bool mf_cover_lattice(mf_context *context, mf_geometry *geometry, mf_cover *cover);

/* The steps that both take: add the root, split cells, make a patch for each leaf, fill the
 * patches, and finish. */
bool mf_cover_add_cell(mf_context *context, mf_cover *cover, const mf_box *box);
bool mf_cover_split(mf_context *context, mf_cover *cover, int64_t cell, int axis, double position);
bool mf_cover_make_patches(mf_context *context, mf_cover *cover);
void mf_cover_finish(mf_cover *cover);
void mf_cover_free(void *plan);

/* Also sets the geometry's trials and their samples. */
bool mf_list_cloud_trials(mf_context *context, mf_geometry *geometry, mf_cover *cover);
/* The patch of a trial, or null if another rank scores it. */
const mf_patch *mf_cloud_trial(const mf_cover *cover, int64_t trial);
/* The last step of the plan. It sets the geometry's trials if those are predictions. */
bool mf_plan_predictions(mf_context *context, mf_geometry *geometry, mf_cover *cover);
mf_stencil_search mf_trial_stencil_search(const mf_geometry *geometry);
/* Null for a trial that is a patch. */
const mf_prediction *mf_trial_prediction(const mf_geometry *geometry, int64_t trial);
mf_patch mf_lattice_trial(const mf_geometry *geometry, int64_t trial);

/* False if no patch under a cell can have weight in this rank's region, given that supports extend
 * at most `overlap` beyond their cells. Such a cell becomes one empty patch. */
bool mf_cell_matters(const mf_geometry *geometry, const mf_box *cell, const double overlap[3]);

/* The patch whose weight rises from 0 to 1 within overlap[axis] of each inner face of a cell. */
void mf_patch_set_support(mf_patch *patch, const mf_box *cell, const mf_box *root,
                          const double overlap[3]);

/* Loads a patch's positions. True if the stencil's x changed, which on a lattice it does once. */
bool mf_cover_load(const mf_geometry *geometry, const mf_patch *patch, mf_stencil *stencil);
/* The same, with what a fit needs besides. */
bool mf_cover_load_for_fit(const mf_geometry *geometry, const mf_patch *patch, mf_stencil *stencil);

#endif
