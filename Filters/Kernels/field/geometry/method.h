/* The interface that a fitting method implements. docs/architecture.md tells how to add one. */
#ifndef MF_FIELD_GEOMETRY_METHOD_H
#define MF_FIELD_GEOMETRY_METHOD_H

#include "field/geometry/geometry.h"
#include "field/systems/solver.h"

/* Channels of a field that share a geometry and a basis, and so are solved and evaluated as one. */
typedef struct {
  const mf_geometry *geometry;
  mf_basis basis;
  int channel_count;
  mf_channel channels[MF_MAX_CHANNELS];
  void *model; /* the method's */
} mf_part;

/* Chooses one basis for all channels of an array. It may pool the samples (mf_pool), which replaces
 * the geometry and the channels' values. */
typedef bool mf_chooser(mf_context *context, mf_geometry **geometry, mf_channel *channels,
                        int count, mf_choice *choice);

typedef struct mf_method_table {
  const char *name;
  int max_degree;       /* of the polynomials that a user may name */
  bool has_kernel;      /* is an RBF, with a kernel and a shape */
  bool can_smooth;      /* heeds the smoothing options */
  bool can_krige;       /* may then take a covariance: see choice/covariance.h */
  bool averages;        /* always heeds the samples' weights, and not only when it smooths */
  bool solves_stencils; /* its polynomial must be determined by `neighbors` samples */
  bool is_global;       /* one system holds all the samples */
  bool adapts_metric;   /* may be fitted in a metric that is chosen for each array */
  bool adapts_values;   /* gets automatic bounds and logarithms */
  bool uses_lattices;   /* takes a full grid as a lattice, without a tree */
  bool follows_cells;   /* is built on the elements of a mesh: see setup/on_cells.h */
  bool keeps_space;     /* is a function of three coordinates even if the samples are flat */

  /* The geometry stage: sets the geometry's fields from `neighbors` on. */
  bool (*plan)(mf_context *context, mf_geometry *geometry);
  void (*free_plan)(void *plan);
  /* Optional: makes room in the plan for the geometry's factor_bytes. */
  bool (*keep_factors)(mf_context *context, mf_geometry *geometry);

  /* Optional: without it the basis is all zeros. */
  mf_chooser *choose;
  /* Checks the basis that a model names: true if `choose` could have given it. Null accepts any
   * RBF. */
  bool (*allows)(const mf_geometry *geometry, mf_basis basis);
  /* Optional, unless `choose` runs trials. The first returns a thread's scratch, and the second
   * scores a basis on one trial. That basis is `largest` or, for an RBF, any of at most its degree.
   */
  void *(*prepare_trials)(mf_context *context, mf_arena **arena, const mf_geometry *geometry,
                          mf_basis largest);
  mf_score (*score)(void *scratch, int64_t trial, mf_basis basis, const mf_channel *channels,
                    int count);
  /* Optional: writes the first channel's leave-one-out residuals, if it can do so more exactly than
   * the trials. */
  bool (*leave_out)(mf_context *context, const mf_part *part);

  /* The value stage: solves, and sets part->model. Without it the method solves while it evaluates,
   * and the channels keep their values. */
  bool (*fit)(mf_context *context, mf_part *part);
  void (*free_model)(void *model);
  /* Optional: a channel's coefficients, for a method whose solve is not the same on every run. */
  const double *(*solution_of)(const mf_part *part, int channel, int64_t *size);

  /* The first is optional, and returns a thread's scratch for blocks whose size and order are at
   * most those of `like`. The second fills a block's jets from its positions, both in the frame. It
   * returns the number of positions at which it fell back to a safer kernel. */
  void *(*prepare_evaluation)(mf_context *context, mf_arena **arena, const mf_part *part,
                              const mf_jet_block *like);
  int (*evaluate)(void *scratch, const mf_part *part, const mf_jet_block *block);
  /* For a method that follows cells: the locator that found the last block's positions, which
   * others can reuse. */
  const struct mf_locator *(*locator_of)(const void *scratch);
  /* Optional: standard errors, in the array's units. The channels then keep their values. */
  void *(*prepare_errors)(mf_context *context, mf_arena **arena, const mf_part *part);
  void (*find_standard_errors)(void *scratch, const mf_part *part, const mf_jet_block *block,
                               int channel, double *errors);

  /* Optional: see mf_field_stability. The scratch is that of one channel's trials, the position is
   * in the frame, and `zeros` holds a 0 for each site, which it must hold again on return. */
  double (*find_stability)(void *scratch, const mf_part *part, int channel,
                           const double position[3], double *zeros);

  /* Optional: with one of these, the method can run distributed. `max_neighbors` is for a method
   * whose trials are single sites, and gives the most neighbours that it reads at any position.
   * `takes_trial` is for the others. It must be true on exactly one rank for each trial, and there
   * request the halo that the trial needs. */
  int (*max_neighbors)(const mf_geometry *geometry, mf_basis basis);
  bool (*takes_trial)(const mf_geometry *geometry, int64_t trial);
} mf_method_table;

/* Kriging takes one system of up to so many sites. Among more, it takes the method's patches. */
enum { MF_MOST_KRIGED_AS_ONE = 2000 };

static inline bool mf_is_kriged_as_one(const mf_geometry *g, mf_basis basis) {
  return basis.shape < 0 && g->sites <= MF_MOST_KRIGED_AS_ONE;
}

/* The neighbours to use, given the method's default for automatic degrees. */
int mf_choose_neighbors(const mf_geometry *geometry, int usual);

/* Tells a user who named the kernel that it was replaced in `count` of `total` places. */
void mf_warn_of_safer_kernel(mf_context *context, const mf_part *part, int64_t count, int64_t total,
                             const char *places);

/* Completes the plan of a method whose trials each predict one site. The far field begins at
 * `margin` beyond the sites' box. */
void mf_plan_by_sites(mf_geometry *geometry, double margin);

/* What such a trial leaves out. */
static inline mf_holdout mf_trial_holdout(const mf_geometry *g, int64_t trial) {
  return g->holdouts ? g->holdouts[trial] : mf_holdout_alone((int32_t)trial);
}

/* False for a site whose error would say nothing about a basis. */
bool mf_is_scored(const mf_geometry *geometry, int32_t site, const int32_t *around, int count);

static inline mf_sampling mf_sampling_of(const mf_geometry *g) {
  return (mf_sampling){g->spacing, g->usual_weight, g->weights};
}

#endif
