/* The samples of one local system, centred and scaled into the unit ball. */
#ifndef MF_FIELD_SYSTEMS_STENCIL_H
#define MF_FIELD_SYSTEMS_STENCIL_H

#include "field/systems/monomials.h"
#include "field/systems/radial.h"
#include "search/tree.h"

typedef struct {
  int rank; /* the dimension of the problem */
  mf_monomial monomials[MF_MAX_TERMS];

  int count;
  int centres;      /* the first ones, which carry a kernel; fewer than count means least squares */
  int interpolated; /* the first ones, which must be interpolated */
  int scored;       /* the first ones, which a trial leaves out in turn */
  int32_t *site;
  /* Optional, for each sample: added to the diagonal of A, so that the fit may miss the sample. */
  const double *damping;
  double *x[3]; /* (position - centre) * zoom */
  double centre[3], zoom;

  /* A polynomial term is dropped when it grows more than growth^degree times larger in this
   * box, where the fit will be used, than it is at the samples. In the units of x. */
  mf_box use;
  double growth;
} mf_stencil;

void mf_stencil_prepare(mf_context *context, mf_arena **arena, int rank, int capacity,
                        mf_stencil *stencil);

/* A basis's shape in the stencil's own spacings. */
static inline double mf_shape_on(const mf_stencil *s, double shape) {
  return shape < 0 ? -shape * s->zoom * sqrt(mf_sharpness(1, s->rank, s->centres)) : shape;
}

/* Fills x from count, site, centre and zoom. */
void mf_stencil_gather(mf_stencil *stencil, const mf_tree *tree);

/* The part of `region` that lies inside `bounds`, in the units of x. */
mf_box mf_stencil_box(const mf_stencil *stencil, const mf_box *region, const mf_box *bounds);

/* Lists one coordinate of the few points at which a function is sampled over a box. */
enum { MF_PROBES = 16 };
void mf_list_probes(const mf_box *box, int axis, double x[MF_PROBES]);

#endif
