/* Meshes of the unit square or cube, in each shape of cell. They are freed after the test. */
#ifndef TESTING_BLOCKS_H
#define TESTING_BLOCKS_H

#include "support.h"

#include "meshless/cells.h"

typedef struct {
  mf_cell_list cells;
  cloud points, samples;
  bool is_solid;
} block;

/* `side` squares or cubes along each axis, with the inner points moved by up to `jitter` steps. The
 * polyhedra are those cubes. */
block make_block(mf_cell_shape shape, int side, double jitter);
/* The same with its samples at the cells' centres. */
block at_centres(block b);
/* Random positions in it, at least `margin` from its border. */
cloud inside_of(const block *mesh, int count, double margin);

mf_field *fit_block(const block *mesh, const double *values);

#endif
