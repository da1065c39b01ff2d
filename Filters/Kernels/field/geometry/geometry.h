/* The inside of a geometry. A site is one distinct, usable sample position. */
#ifndef MF_FIELD_GEOMETRY_GEOMETRY_H
#define MF_FIELD_GEOMETRY_GEOMETRY_H

#include "meshless/geometry.h"

#include "field/cells/elements.h"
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
  const double *weights;     /* null if all are 1 */
  const int64_t *nodes;      /* null for all of the grid's */
  const mf_share *share;     /* what this rank asks for, if there are others */
  const mf_cell_list *cells; /* null for bare samples */
  const mf_globe *globe;     /* null unless they are longitudes and latitudes */
} mf_positions;

/* As it was given, and where it is fitted. */
void mf_given_position(const mf_positions *given, int64_t i, double x[3]);
void mf_position_of(const mf_positions *given, int64_t i, double x[3]);

/* A site that is predicted without all those nearer to it than `radius`: see holdouts.h. */
typedef struct {
  int32_t site;
  double radius;
  mf_vector position; /* in the footprint, for which it stands */
} mf_holdout;

struct mf_geometry {
  atomic_int references;
  bool is_twin;  /* see mf_bare_twin */
  bool is_sheet; /* only set by the methods that care */
  mf_options options;
  const struct mf_method_table *method;
  mf_positions given;
  double *owned_points, *owned_weights;
  int64_t *owned_nodes;
  mf_cell_list owned_cells;
  mf_globe owned_globe;
  mf_share *share;                  /* null in one process */
  const struct mf_geometry *finest; /* that it has pooled the sites of, or null */

  mf_frame frame;
  mf_box box;                      /* of the sites, in the frame */
  int64_t samples, sites, skipped; /* on all ranks */
  int hop_count;
  mf_hop hops[2]; /* from the samples to the sites */
  int32_t *site;  /* for each sample, or -1; null if each sample is its own site. With a share, only
                   * its sign counts. */
  double *weights; /* for each site, with a mean of 1 for each sample; null if all are 1 */
  double usual_weight, spacing; /* of a typical site, and between two */

  /* The sites are either all the nodes of a grid, with the first axis fastest, or in a tree. */
  int64_t nodes[3];
  mf_tree tree;
  /* Gives the least-squares slope from the covariance of position and value. */
  double trend_matrix[3][3];
  int flat_axis; /* 1 to 3 for one along which they vary, but too little to count; otherwise 0 */
  bool is_lattice;
  bool counts_steps; /* its frame is that of a lattice, of which some nodes are missing */

  /* Both are null for bare samples: see on_cells.h. */
  mf_elements *elements;
  struct mf_geometry *on_cells;
  _Atomic(struct mf_geometry *) twin; /* see mf_bare_twin */

  /* How the sites of a tree lie. */
  double gap;          /* see gap.h; 0 without gaps */
  double *radii;       /* their neighbour radii, but less for remote ones; null if none is remote */
  int local_dimension; /* 1 along lines, 2 on surfaces */
  bool is_ordered;     /* they have gaps, and lie in lines or layers */
  int holdout_count;
  mf_holdout *holdouts; /* null where a site's neighbours are as far from it as from any position */

  /* From mf_geometry_expect_fits: the room for factors, and what arrays with gaps, and those with a
   * metric of their own, were last fitted on. */
  double factor_bytes;
  _Atomic(struct mf_geometry *) subsets[MF_KEPT_SUBSETS], variants[MF_KEPT_SUBSETS];

  /* The method's part. */
  int neighbors;
  int highest_degree; /* that an automatic choice tries */
  int64_t trials;     /* the local systems that can score a basis */
  double samples_per_trial;
  int line_trials;   /* numbered after those: each holds out a site's whole line */
  bool mixes_scales; /* a kernel with a width would suit only some of its systems */
  mf_far_field far_field;
  void *plan;
};

static inline const mf_team *mf_team_of(const mf_geometry *g) {
  return g->share ? &g->share->team : NULL;
}

static inline const mf_pages *mf_pages_of(const mf_geometry *g) {
  return g->share && g->is_lattice ? &g->share->lattice : mf_tree_pages(&g->tree);
}

/* The radius of a ball that typically holds so many sites. */
static inline double mf_radius_holding(const mf_geometry *g, double count) {
  return g->frame.rank
             ? g->spacing * pow(count / mf_ball_volume(g->frame.rank), 1.0 / g->frame.rank)
             : 1;
}

/* True if the sites' box is thinner than their neighbourhoods, as when its axes have different
 * units. All of it is then near a site, so a footprint is better taken in a chosen metric. */
static inline bool mf_is_thin(const mf_geometry *g) {
  bool is_thin = false;
  for (int a = 0; a < g->frame.rank; ++a)
    is_thin |= mf_box_side(&g->box, a) < 2.013 * mf_radius_holding(g, MF_REACH_NEIGHBORS);
  return is_thin && g->options.valid_distance == 0;
}

static inline const double *mf_footprint_radii(const mf_geometry *g) {
  return g->radii ? g->radii : g->tree.reach;
}

static inline double mf_weight_of(const mf_geometry *g, int64_t site) {
  return g->weights ? g->weights[site] : 1;
}

/* Makes the points that are listed in the geometry's tree its sites. Their sources are below
 * `count`, and `site` has room for those. */
bool mf_plant_tree(mf_context *context, mf_geometry *geometry, int64_t count);
/* The same, and measures their neighbour radii. */
bool mf_plant_sites(mf_context *context, mf_geometry *geometry, int64_t count);

/* Finds how the sites lie, and then makes the method's plan. `source` is null, or the geometry that
 * it is made from. */
bool mf_plan_geometry(mf_context *context, mf_geometry *geometry, const mf_geometry *source);

/* A geometry without sites yet, with the settings, frame, box and spacing of another. */
mf_geometry *mf_geometry_like(mf_context *context, const mf_geometry *other);

/* True if the sites of a volume lie on a surface. */
bool mf_find_sheet(mf_context *context, const mf_geometry *geometry);

/* Gives null without a failure for cells that enclose nothing. It is mf_geometry_create within
 * another call. `method` replaces that of the options, unless it is null.
 */
mf_geometry *mf_geometry_of(mf_context *context, const mf_options *options,
                            const struct mf_method_table *method, mf_positions given);

/* True for those of `count` samples that have a site. */
bool *mf_find_usable(mf_context *context, const mf_geometry *geometry, int64_t count);

/* The geometry of the samples with usable[i], for an array that has gaps. */
mf_geometry *mf_geometry_subset(mf_context *context, const mf_geometry *whole, const bool *usable);

/* The geometry of the same samples as `plain`, which is `whole` or a subset of it, in a metric. */
mf_geometry *mf_geometry_variant(mf_context *context, const mf_geometry *whole,
                                 const mf_geometry *plain, mf_metric metric);

/* The geometry of the same samples and elements for the options' own method. It is made once, and
 * belongs to `geometry`, which is `whole` or a subset of it. */
mf_geometry *mf_bare_twin(mf_context *context, const mf_geometry *whole, mf_geometry *geometry);

bool mf_keep_factors(mf_context *context, mf_geometry *geometry, double bytes);

/* Takes a reference, which mf_geometry_destroy gives back. */
mf_geometry *mf_geometry_share(const mf_geometry *geometry);

#endif
