/* Minima, saddles and maxima, ranked by persistence, and the gradient lines between them. */
#ifndef MESHLESS_CRITICAL_POINTS_H
#define MESHLESS_CRITICAL_POINTS_H

#include "meshless/mesh.h"
#include "meshless/persistence.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Pairs up to this share of the range are removed. A negative one, the default, is automatic. */
MF_API void mf_topology_options_set_threshold(mf_topology_options *options, double threshold);
/* Nonzero, the default, moves the points to where the field is stationary, if there is a field. */
MF_API void mf_topology_options_set_smooth(mf_topology_options *options, int smooth);
/* Only this many saddles, the most persistent, get separatrices. 5000 by default. */
MF_API void mf_topology_options_set_separatrix_limit(mf_topology_options *options, int limit);

/* The codes of the Topology ToolKit. */
typedef enum mf_critical_type {
  MF_MINIMUM = 0,
  MF_SADDLE_1 = 1, /* every saddle of a surface */
  MF_SADDLE_2 = 2,
  MF_MAXIMUM = 3,
  MF_DEGENERATE = 4 /* saddles that coincide where the Hessian vanishes */
} mf_critical_type;

/* Lists only the points whose types have their bit 1 << type set; all by default. Without saddles
 * there are no separatrices. A partner or an end that is not listed is -1. */
MF_API void mf_topology_options_set_types(mf_topology_options *options, unsigned types);
/* Nonzero, the default, also lists the points on the border. */
MF_API void mf_topology_options_set_boundary(mf_topology_options *options, int boundary);

/* Later versions may add members at the end. */
typedef struct mf_critical_point {
  double position[3], value;
  double persistence; /* in the units of the values; their whole range if there is no partner */
  int64_t partner;    /* the other point of its pair, or -1 */
  int64_t vertex;     /* the given point at which it was found, or -1 for bare samples */
  mf_critical_type type;
  int order; /* a saddle's multiplicity. Unless degenerate, it is listed this many times. */
  int is_on_boundary;

  /* Only for smooth points. On a surface the derivatives are those along it. */
  int is_refined;
  double eigenvalues[3]; /* of the Hessian, the least first */
  double gradient;       /* the length that remains */
  double probability;
} mf_critical_point;

typedef struct mf_separatrix {
  int64_t saddle, extremum; /* the points at its ends; -1 for one that is not listed */
  int is_ascending;
} mf_separatrix;

typedef struct mf_critical_points mf_critical_points;

MF_API mf_status mf_critical_points_find(mf_context *context, const mf_persistence *persistence,
                                         const mf_topology_options *options,
                                         mf_critical_points **points);
MF_API void mf_critical_points_destroy(mf_critical_points *points);

/* The most persistent come first. What these return lives as long as `points`. */
MF_API int64_t mf_critical_points_count(const mf_critical_points *points);
MF_API const mf_critical_point *mf_critical_points_at(const mf_critical_points *points,
                                                      int64_t index);
/* Nonzero if this pair of the persistence is above the threshold. */
MF_API int mf_critical_points_keeps(const mf_critical_points *points, int64_t pair);
MF_API int mf_critical_points_keeps_peak(const mf_critical_points *points, int64_t peak);
/* Polylines that start at a saddle, with the function's values as their levels. */
MF_API const mf_mesh *mf_critical_points_lines(const mf_critical_points *points);
MF_API const mf_separatrix *mf_critical_points_separatrix(const mf_critical_points *points,
                                                          int64_t line);

/* Patane and Falcidieno's probability that a point is critical: |cos| of the angle between the
 * field's gradient and the surface's normal. In a plane or a volume the surface is the field's
 * graph, scaled to be as high as the domain is wide. It is 0 at a point that is not finite. */
MF_API mf_status mf_critical_probability(mf_context *context, const mf_persistence *persistence,
                                         int64_t count, const double *points,
                                         double *probabilities);

#ifdef __cplusplus
}
#endif
#endif
