/* The field where samples are uneven (Floater and Iske, Multistep scattered data interpolation
 * using compactly supported radial basis functions). One system fits a thinned subset of the sites,
 * and each finer level fits what is left at its own. A level's correction fades out with the
 * distance from its sites, so a gap is filled by the coarsest level that spans it.
 *
 * Each level's sites are among the next finer one's, and all have one kernel. So a level removes
 * the kinks that the coarser ones have at their sites, and their sum is near the one interpolant of
 * all the samples. */
#ifndef MF_FIELD_METHODS_BLENDED_LEVELS_H
#define MF_FIELD_METHODS_BLENDED_LEVELS_H

#include "field/methods/blended/ellipsoids.h"
#include "field/sampling/thinning.h"
#include "field/systems/factor_cache.h"

/* Each has at most three quarters of the sites of the last. */
enum { MF_MAX_LEVELS = 72 };

typedef struct {
  mf_thinning thinning; /* from the next finer level; the finest has the geometry's own sites */
  mf_ellipsoids cover;
  int64_t first_slot; /* of its patches in the factor cache */
} mf_fit_level;

typedef struct {
  int count;                          /* 0 for even samples */
  mf_fit_level levels[MF_MAX_LEVELS]; /* the finest first; the last has one patch */
  mf_fit_level stretched;             /* patches with their own metric, which replace all else */
} mf_levels;

/* Both come after the geometry's boxes. They make only the patches that bear on the result. */
bool mf_plan_levels(mf_context *context, const mf_geometry *geometry, mf_levels *levels);
bool mf_plan_stretched(mf_context *context, const mf_geometry *geometry, mf_levels *levels);
void mf_levels_free(mf_levels *levels);

/* True if one system can hold all of a geometry's sites. */
bool mf_fits_one_system(const mf_geometry *geometry);

#endif
