/* The inside of a geometry. A site is one distinct, usable sample position. */
#ifndef MF_FIELD_GEOMETRY_GEOMETRY_H
#define MF_FIELD_GEOMETRY_GEOMETRY_H

#include "meshless/geometry.h"

#include "field/geometry/far_field.h"
#include "field/geometry/frame.h"
#include "field/options.h"
#include "search/reach.h"

/* A volume is contoured in cubic blocks of so many cells a side. */
enum { MF_BLOCK_CELLS = 4 };

enum { MF_KEPT_SUBSETS = 8 };

/* See shared/share.h. */
typedef struct {
  mf_team team;
  int resolution; /* 0 if the rank has named what it wants, and does not take a part of the volume
                   */
  mf_box wanted, part; /* in the caller's coordinates; the parts tile all of space */
  mf_box region;       /* holds what is wanted, in the frame */
  mf_pages lattice;    /* a tree has its own */
} mf_share;

/* The positions as they were given. */
typedef struct {
  int dimension;
  int64_t count;
  const double *points; /* null for the nodes of the grid */
  mf_grid grid;
  const double *weights; /* null if all are 1 */
  const int64_t *nodes;  /* null for all of the grid's */
  const mf_share *share; /* what this rank asks for, if there are others */
} mf_positions;

void mf_position_of(const mf_positions *given, int64_t i, double x[3]);

struct mf_geometry {
  atomic_int references;
  mf_options options;
  const struct mf_method_table *method;
  mf_positions given;
  double *owned_points, *owned_weights;
  int64_t *owned_nodes;
  mf_share *share;                  /* null in one process */
  const struct mf_geometry *finest; /* that it has pooled the sites of, or null */

  mf_frame frame;
  mf_box box;                      /* of the sites, in the frame */
  int64_t samples, sites, skipped; /* on all ranks */
  int hop_count;
  mf_hop hops[2]; /* from the samples to the sites */
  int32_t *site;  /* for each sample, or -1; null if each sample is its own site. With a share, only
                   * its  sign counts. */
  double *weights; /* for each site, with a mean of 1 for each sample; null if all are 1 */
  double usual_weight, spacing; /* of a typical site, and between two */
  bool is_sheet;                /* only set by the methods that care */

  /* The sites are either all the nodes of a grid, with the first axis fastest, or in a tree. */
  bool is_lattice;
  int64_t nodes[3];
  mf_tree tree;
  /* Gives the least-squares slope from the covariance of position and value. */
  double trend_matrix[3][3];

  /* From mf_geometry_expect_fits: the room for factors, and what arrays with gaps were last fitted
   * on. */
  double factor_bytes;
  _Atomic(struct mf_geometry *) subsets[MF_KEPT_SUBSETS];

  /* The method's part. */
  int neighbors;
  int highest_degree; /* that an automatic choice tries */
  int64_t trials;     /* the local systems that can score a basis */
  double samples_per_trial;
  mf_far_field far_field;
  void *plan;
};

static inline const mf_team *mf_team_of(const mf_geometry *g) {
  return g->share ? &g->share->team : NULL;
}

static inline const mf_pages *mf_pages_of(const mf_geometry *g) {
  return g->share && g->is_lattice ? &g->share->lattice : mf_tree_pages(&g->tree);
}

/* A sample is near within these. Smaller ones leave gaps among random samples. */
static inline mf_balls mf_near_balls(const mf_geometry *g) {
  const double distance = g->options.valid_distance * g->frame.unit;
  return (mf_balls){distance > 0 ? 0 : (double[]){1, 1.15, 1.15, 1.25}[g->frame.rank], distance, 0};
}

static inline double mf_weight_of(const mf_geometry *g, int64_t site) {
  return g->weights ? g->weights[site] : 1;
}

/* The radius of a ball that typically holds so many sites. */
static inline double mf_radius_holding(const mf_geometry *g, double count) {
  return g->frame.rank
             ? g->spacing * pow(count / mf_ball_volume(g->frame.rank), 1.0 / g->frame.rank)
             : 1;
}

/* Makes the points that are listed in the geometry's tree its sites. Their sources are below
 * `count`, and `site` has room for those. */
bool mf_plant_sites(mf_context *context, mf_geometry *geometry, int64_t count);

/* True if the sites of a volume lie on a surface. */
bool mf_find_sheet(mf_context *context, const mf_geometry *geometry);

/* mf_geometry_create within another call. `method` replaces that of the options, unless it is null.
 */
mf_geometry *mf_geometry_of(mf_context *context, const mf_options *options,
                            const struct mf_method_table *method, mf_positions given);

/* The geometry of the samples with usable[i], for an array that has gaps. */
mf_geometry *mf_geometry_subset(mf_context *context, const mf_geometry *whole, const bool *usable);

bool mf_keep_factors(mf_context *context, mf_geometry *geometry, double bytes);

/* Takes a reference, which mf_geometry_destroy gives back. */
mf_geometry *mf_geometry_share(const mf_geometry *geometry);

#endif
