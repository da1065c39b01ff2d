/* A function has no more critical points than Euler's formula forces if, from each saddle, a ridge
 * rises out of every high sector to a wanted maximum, and a valley falls out of every low one to a
 * wanted minimum. A ridge must not enclose a region without a minimum, so the second ridge of a
 * saddle goes around a handle, between two minima or to another maximum. */
#ifndef MF_DESIGN_FIELDS_ROUTING_H
#define MF_DESIGN_FIELDS_ROUTING_H

#include "design/fields/design.h"

typedef enum { MF_FREE, MF_HIGH, MF_LOW, MF_AT_SADDLE } mf_site_role;

typedef struct {
  double
      against_slope; /* the cost of an edge against the guide's slope, over that of one along it */
  double crowding; /* the cost of an edge beside a constrained site, which leaves no way between */
  double headroom; /* a route joins another this share of the way from its start to the extremum */
  int first;       /* the quarter of a saddle's ring at which its routes begin */
} mf_route_style;

typedef struct {
  mf_designer *d;
  mf_route_style style;
  mf_arena *arena;
  unsigned char *roles;
  bool *leads_on; /* the site has a monotone way to a wanted extremum */
  /* For each corner of a triangle: the corner across the side that it faces, or -1; and that side's
   * homology signature. A loop may become a ridge if the exclusive or of its signatures is not 0,
   * since it then bounds no region without a minimum. */
  int32_t *opposites;
  uint64_t *signatures;
  int32_t *ridge_sets; /* the sites that ridges join */
} mf_router;

/* In cocycles.c. */
bool mf_find_opposite_corners(mf_context *context, mf_router *r);
/* Sets the signatures and the ridges' sets. */
bool mf_sign_edges(mf_context *context, const mf_router *r);

/* In routes.c. Constrains a path from a saddle's neighbour, with values close to the guide's. False
 * if there is none. */
bool mf_route_from(mf_context *context, const mf_router *r, const double *guide, int32_t target,
                   int32_t start);

#endif
