/* The coefficients of a set of patches, and how one of those is fitted. */
#ifndef MF_FIELD_METHODS_BLENDED_PATCH_FITS_H
#define MF_FIELD_METHODS_BLENDED_PATCH_FITS_H

#include "field/geometry/method.h"

/* The patches' fits, and the Linear fits that the overshoot limiter holds some of them near. */
typedef enum { MF_LAYER_FIT, MF_LAYER_LINEAR } mf_layer;

typedef struct {
  int channels;
  double shape;
  struct {
    int terms;
    mf_kernel_form *forms; /* [patch][channel] */
    double *coefficients;  /* [patch][channel][centres + terms] */
  } layers[2];
} mf_patch_fits;

/* A patch's number, and the centres in all earlier ones. */
typedef struct {
  int64_t patch, centres_before;
} mf_patch_place;

static inline mf_expansion mf_patch_expansion(const mf_patch_fits *fits, mf_layer layer,
                                              mf_patch_place place) {
  const int channels = fits->channels, terms = fits->layers[layer].terms;
  return (mf_expansion){
      channels, terms, fits->shape, fits->layers[layer].forms + place.patch * channels,
      fits->layers[layer].coefficients + (place.centres_before + place.patch * terms) * channels};
}

/* `end` is the place after the last patch. With `limits`, each may need the overshoot limiter. */
bool mf_patch_fits_create(mf_context *context, const mf_part *part, mf_patch_place end, bool limits,
                          mf_patch_fits *fits);
void mf_patch_fits_free(mf_patch_fits *fits);

typedef struct {
  const mf_geometry *geometry;
  mf_solver solver;
  mf_jet_block probes; /* for the overshoot limiter, or for the targets of a trial */
} mf_patch_solver;

/* For stencils of up to `capacity` of the geometry's sites. */
mf_patch_solver *mf_patch_solver_create(mf_context *context, mf_arena **arena,
                                        const mf_geometry *geometry, int capacity, int degree);

typedef struct {
  mf_basis basis;
  bool trended;               /* see mf_solver_fit */
  const mf_channel *channels; /* the part's, or what is left of them */
  mf_box use;                 /* where it will be evaluated, in the stencil's units */
} mf_patch_task;

/* Fits the solver's stencil. True if it needed a safer kernel. */
bool mf_solve_patch(mf_patch_solver *solver, const mf_patch_task *task, const mf_patch_fits *fits,
                    mf_patch_place place);

/* Fills `local` with the jets of a fit. `spare` is a block like it. */
void mf_evaluate_patch(mf_isa isa, const mf_part *part, const mf_patch_fits *fits,
                       mf_patch_place place, const mf_stencil *stencil, const mf_jet_block *local,
                       const mf_jet_block *spare);

#endif
