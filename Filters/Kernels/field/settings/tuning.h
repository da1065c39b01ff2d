/* The constants on which a fitted field's values depend, once its automatic choices are made. A
 * model records them, so a better default changes no saved field. One that is added goes at the
 * end, with a new version of the format. */
#ifndef MF_FIELD_SETTINGS_TUNING_H
#define MF_FIELD_SETTINGS_TUNING_H

#include <stdbool.h>

/* All are doubles, in the order of the file. Arrays are by rank, from 0 to 3. */
typedef struct {
  /* The boxes of the blended method. */
  double box_neighbors[4];  /* the samples in a stencil */
  double grid_neighbors[4]; /* the same on a lattice */
  double overlap[4];        /* the share of a cell's side by which its support passes it */
  double cell_radius;       /* the most, in neighbour radii, from a cell's centre to its corner */
  double small_set;         /* up to so many samples are all in every stencil */
  double growth;            /* see mf_stencil.growth */

  /* The stencils of Local RBF and Local Least Squares. */
  double local_neighbors[4];

  /* A system falls back to a safer kernel beyond these limits: see mf_solve_quality. The first two
   * are shares of the range. */
  double max_residual, max_standardized_misfit, min_flat_pivot;

  /* The overshoot limiter, as shares of the range: how far a fit may leave the range, and how far
   * it may then be from the Linear fit before it is pulled. */
  double overshoot, leeway;

  /* When there are levels, and which boxes leave their space to them. */
  double coarsest_sites[4]; /* the most on the coarsest level; 0 allows no levels */
  double leverage;          /* a box is uneven if its stencil has more: see systems/leverage.h */
  double box_spread;        /* or is wider than so many neighbour radii of one of its sites */
  double uneven_share;      /* there are levels if more boxes than this are */
  double roundness;         /* the least of the sites in an even box: see mf_roundness */
  double even_share;        /* fewer even boxes than this are not used */
  /* One system holds all sites only if their greatest neighbour radius is below this times the
   * radii's harmonic mean. */
  double spread;

  /* The levels. */
  double thinned_group;     /* the most sites for which one stands on the next coarser level */
  double thinned_width;     /* the widest such group, over a typical one */
  double ball_neighbors[4]; /* the samples in a ball */
  double core;              /* the share of a ball's radius within which its own group lies */
  double full_weight;       /* from which a level counts in full; at most that at the core's rim */
  double ball_growth;       /* in place of `growth`, for all but the coarsest level */
  double ridge;             /* on the diagonal of the coarser levels' systems */
  double margin;            /* where the far field begins, as a share of the box's longest side */

  /* The patches that have a metric of their own. */
  double stretched_neighbors[4];
  double stretched_support; /* the share of the stencil's radius in which the patch has weight */
  double least_stretch;     /* of the longest axis over the shortest */
  double cone;              /* the cosine within which a nearer neighbour hides another */

  /* The elements of a mesh. */
  double cell_overlap;      /* see mf_elements.overlap */
  double ring_weights[4];   /* of the samples in a node's fit */
  double least_nodal_pivot; /* a term with less of its square left by the earlier ones is dropped */
  double rough;             /* the share of unexplained variation from which edges are monotone */
  /* Scales mf_nodal.allowance, which is this times the variation, over the unexplained share. */
  double allowance;

  double cell_overshoot; /* as a share of the range; it levels off before twice this */
} mf_tuning;

enum { MF_TUNING_COUNT = sizeof(mf_tuning) / sizeof(double) };

/* Today's, and that of every model of version 1. */
extern const mf_tuning mf_default_tuning, mf_tuning_of_version_1;

/* False for constants with which a fit might not end, or would overrun its arrays. */
bool mf_tuning_is_sane(const mf_tuning *tuning);

#endif
