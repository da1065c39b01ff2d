/* A point that moves over a complex's domain from chart to chart, and the field that it meets. */
#ifndef MF_TOPOLOGY_CRITICAL_WALKER_H
#define MF_TOPOLOGY_CRITICAL_WALKER_H

#include "base/algebra/small.h"
#include "topology/critical/chart.h"
#include "topology/persistence/persistence.h"

typedef struct {
  const mf_persistence *p;
  mf_star *star;
  mf_finder *finder;
  mf_probe *probe;
  mf_chart chart;
  mf_vector u;
} mf_walker;

/* The field as a function of a chart's coordinates, in units of its range. */
typedef struct {
  mf_vector x;
  double value;
  mf_vector gradient, hessian[3];
  mf_vector frame[3]; /* the steps in u that are orthonormal in space */
  double probability;
} mf_jet;

mf_walker *mf_walker_create(mf_context *context, mf_arena **arena, const mf_persistence *p);

void mf_walker_start(mf_walker *w, int32_t vertex);
/* Goes to the point of the domain nearest x, from a vertex near it. */
void mf_walker_jump(mf_walker *w, int32_t vertex, mf_vector x);
int32_t mf_walker_nearest(const mf_walker *w);
/* Adds a step to u, and changes charts if another vertex has become clearly nearer. False if it has
 * left the domain or met a crease. */
bool mf_walker_advance(mf_walker *w, mf_vector step);

mf_jet mf_walker_look(const mf_walker *w, mf_vector step);

/* The Hessian in the jet's frame, and the gradient along its eigenvectors. */
mf_eigensystem mf_jet_in_space(int dimension, const mf_jet *jet, mf_vector *gradient);

/* In the caller's units. */
static inline double mf_jet_value(const mf_walker *w, const mf_jet *jet) {
  const mf_scalar_units units = mf_units_of(&w->p->scalar);
  return units.offset + units.scale * jet->value;
}

typedef enum { MF_LOST, MF_STALLED, MF_STATIONARY } mf_outcome;

/* Trust-region Newton towards a critical point of a Morse index, within `max_move` cells. `jet`
 * starts and ends as that of the walker. */
mf_outcome mf_newton(mf_walker *w, int index, double max_move, mf_jet *jet);

#endif
