/* The harmonic extension, as a method of fitting a field.
 *
 * Laplace's equation is solved by finite volumes on a grid. An edge that the surface cuts ends
 * there, at the surface's value, so both sides are solved at once, however thin a part is, and the
 * maximum principle holds. A cubic B-spline of the nodes is smooth and keeps their range, but
 * rounds off the kink at the surface. Shepard's interpolation of what it misses there puts that
 * back, and fades within a cell and a half. */
#ifndef MF_SPECTRAL_HARMONIC_HARMONIC_H
#define MF_SPECTRAL_HARMONIC_HARMONIC_H

#include "field/field.h"
#include "surface/laplacian/laplacian.h"

/* Around the surface's box the cells are cubes. In so many layers beyond it, they grow as a sinh.
 */
enum { MF_MARGIN_CELLS = 2, MF_OUTER_LAYERS = 8 };
#define MF_GROWTH_CELLS 3.0
#define MF_CONSTRAINT_RADIUS 1.5

/* A point of the surface at which the value is prescribed: a site, or where a grid edge is cut. */
typedef struct {
  mf_vector place; /* in node numbers */
  double area;     /* in cells */
  int32_t sites[3];
  double weights[3];
} mf_dirichlet_point;

/* A node whose edge along an axis ends at the surface, after this share of its length. */
typedef struct {
  int32_t node, constraint;
  int axis, is_backward;
  double share;
} mf_cut;

typedef struct {
  int32_t nodes[3];
  double cell, origin[3]; /* in the frame: node i of the inner part lies at origin + i cell */
  MF_LIST(mf_dirichlet_point) constraints;
  MF_LIST(mf_cut) cuts;
  int32_t *starts, *order; /* the constraints, sorted by the cell that they lie in */
  bool *is_near;           /* for each cell: some constraint is within its radius of it */
} mf_harmonic_plan;

static inline int32_t mf_node_count(const int32_t nodes[3]) {
  return nodes[0] * nodes[1] * nodes[2];
}

static inline double mf_dirichlet_value(const mf_dirichlet_point *constraint,
                                        const double *values) {
  return constraint->weights[0] * values[constraint->sites[0]] +
         constraint->weights[1] * values[constraint->sites[1]] +
         constraint->weights[2] * values[constraint->sites[2]];
}

/* Its geometry needs mf_plan_harmonic before the fit. */
extern const mf_method_table mf_harmonic;

/* The geometry's samples are the Laplacian's sites. */
bool mf_plan_harmonic(mf_context *context, const mf_laplacian *l, int resolution,
                      mf_geometry *geometry);
void mf_free_harmonic_plan(void *memory);

/* Writes each channel's values at the nodes: [channel][node]. */
bool mf_solve_harmonic(mf_context *context, const mf_part *part, double *solutions);

#endif
