/* The members of mf_geometry: everything about a fit that depends on the positions alone.
 *
 * A sample is a point that the caller gave. A site is a distinct, usable position: coincident
 * samples have one site, and samples that are not finite have none. The frame's `rank` is the
 * number of dimensions that the sites span, and has nothing to do with MPI ranks. */
#ifndef MF_FIELD_GEOMETRY_GEOMETRY_H
#define MF_FIELD_GEOMETRY_GEOMETRY_H

#include "meshless/geometry.h"

#include "base/ties.h"
#include "field/cells/elements.h"
#include "field/frames/frame.h"
#include "field/geometry/far_field.h"
#include "field/settings/options.h"
#include "search/neighbors.h"
#include "search/radii/radii.h"

/* A volume is contoured in cubic blocks of so many cells a side. */
enum { MF_BLOCK_CELLS = 4 };

enum { MF_KEPT_SUBSETS = 8 };

/* The positions as they were given. */
typedef struct {
  int dimension;
  int64_t count;
  const double *points; /* null for the nodes of the grid */
  mf_grid grid;
  const double *weights; /* null if all are 1 */
  const int64_t *nodes;  /* null for all of the grid's */
  /* The region that this rank wants; null in a single process. */
  const struct mf_distribution *distribution;
  const mf_cell_list *cells; /* null for bare samples */
  const mf_globe *globe;     /* null unless they are longitudes and latitudes */
} mf_positions;

/* Sample i as it was given, and where it is fitted, which differs for longitudes and latitudes. */
void mf_given_position(const mf_positions *given, int64_t i, double x[3]);
void mf_position_of(const mf_positions *given, int64_t i, double x[3]);

/* A site that is predicted without all those nearer to it than `radius`: see holdouts.h. */
typedef struct {
  int32_t site;
  double radius;
  mf_vector position; /* the place in the footprint whose error it stands for */
} mf_holdout;

struct mf_geometry {
  atomic_int references;
  bool is_bare;  /* see mf_bare_geometry */
  bool is_sheet; /* the sites lie on a surface; set only by the methods that need it */
  mf_options options;
  const struct mf_method_table *method;
  mf_positions given;
  double *owned_points, *owned_weights;
  int64_t *owned_nodes;
  mf_cell_list owned_cells;
  mf_globe owned_globe;
  struct mf_distribution *distribution; /* null in a single process: see ranks.h */
  /* The geometry whose sites were pooled to make this one, or null. */
  const struct mf_geometry *finest;

  mf_frame frame;
  mf_box box;                      /* of the sites, in the frame */
  int64_t samples, sites, skipped; /* on all ranks */
  int64_t listed;                  /* the samples that `site` maps, in one process */
  bool merges;                     /* some of those have the same site */
  /* The site of each sample, or -1; null if each sample is its own site. In a distributed geometry
   * only the sign is meaningful. */
  int32_t *site;
  double *weights; /* for each site, with a mean of 1 for each sample; null if all are 1 */
  double usual_weight, spacing; /* of a typical site, and between two */

  /* The sites are either all the nodes of a grid, with the first axis fastest, or in a tree. */
  int64_t nodes[3];
  mf_tree tree;
  /* Gives the least-squares slope from the covariance of position and value. */
  double trend_matrix[3][3];
  int flat_axis; /* 1 + an axis along which the samples vary too little to count; otherwise 0 */
  bool is_lattice;
  bool counts_steps; /* its frame is that of a lattice, of which some nodes are missing */

  /* Both are null for bare samples: see on_cells.h. */
  mf_elements *elements;
  struct mf_geometry *on_cells;
  _Atomic(struct mf_geometry *) bare_geometry; /* see mf_bare_geometry */

  /* How the sites of a tree lie. */
  double gap; /* see gap.h; 0 without gaps */
  /* The neighbour radii, capped for remote sites; null if none is remote. */
  double *footprint_radii;
  int local_dimension; /* 1 along lines, 2 on surfaces */
  bool is_ordered;     /* they have gaps, and lie in lines or layers */
  int holdout_count;
  mf_holdout *holdouts; /* null among even samples, where leave-one-out is enough */

  /* For series of fits (mf_geometry_expect_fits): the memory allowed for cached factors, and the
   * geometries last used for arrays with missing values, and for arrays with a metric of their
   * own. */
  double factor_bytes;
  _Atomic(struct mf_geometry *) subsets[MF_KEPT_SUBSETS], variants[MF_KEPT_SUBSETS];

  /* What the method's `plan` function sets. */
  int neighbors;
  int highest_degree; /* that an automatic choice tries */
  int64_t trials;     /* the number that can score a basis: see choice/trials.h */
  double samples_per_trial;
  int line_trials;   /* numbered after those: each holds out a site's whole line */
  bool mixes_scales; /* its systems differ so much in size that no one kernel width suits all */
  mf_far_field far_field;
  void *plan;
};

/* The radius of a ball that typically holds so many sites. */
static inline double mf_radius_holding(const mf_geometry *g, double count) {
  return g->frame.rank
             ? g->spacing * pow(count / mf_ball_volume(g->frame.rank), 1.0 / g->frame.rank)
             : 1;
}

/* True if the sites' box is thinner than their neighbourhoods, as when its axes have different
 * units. All of it is then near a site, so a footprint is better taken in a chosen metric. */
static inline bool mf_is_thin(const mf_geometry *g) {
  const double diameter = MF_OFF_TIES_10(2); /* of a neighbourhood, in its radii */
  bool is_thin = false;
  for (int a = 0; a < g->frame.rank; ++a)
    is_thin |= mf_box_side(&g->box, a) < diameter * mf_radius_holding(g, MF_RADIUS_NEIGHBORS);
  return is_thin && g->options.valid_distance == 0;
}

static inline const double *mf_footprint_radii(const mf_geometry *g) {
  return g->footprint_radii ? g->footprint_radii : g->tree.neighbor_radius;
}

static inline double mf_weight_of(const mf_geometry *g, int64_t site) {
  return g->weights ? g->weights[site] : 1;
}

/* An empty geometry, with options that have been checked. A null distribution means one process. */
mf_geometry *mf_geometry_allocate(mf_context *context, const mf_options *options,
                                  const struct mf_method_table *method,
                                  const struct mf_distribution *distribution);

/* A geometry without sites yet, with the settings, frame, box and spacing of another. */
mf_geometry *mf_geometry_like(mf_context *context, const mf_geometry *other);

/* True for those of `count` samples that have a site. */
bool *mf_find_usable(mf_context *context, const mf_geometry *geometry, int64_t count);

/* mf_geometry_expect_fits within another call. */
bool mf_keep_factors(mf_context *context, mf_geometry *geometry, double bytes);

/* Adds a reference, which mf_geometry_destroy releases. */
mf_geometry *mf_geometry_retain(const mf_geometry *geometry);

/* Plain leave-one-out. */
static inline mf_holdout mf_holdout_alone(int32_t site) {
  return (mf_holdout){site, .radius = 0.01 * MF_COINCIDENT};
}

/* The ball that a search skips for a holdout. */
static inline mf_hole mf_hole_of(const mf_geometry *g, mf_holdout holdout) {
  mf_hole hole = {.radius2 = holdout.radius * holdout.radius};
  mf_tree_point(&g->tree, holdout.site, hole.centre);
  return hole;
}

#endif
