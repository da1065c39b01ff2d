/* Marching cubes on a grid that is evaluated only near the surface. The grid is cut into blocks of
 * 4^3 cells. The caller seeds some, and the surface is followed from them into the others. */
#ifndef MF_SURFACE_MESHING_POLYGONISER_H
#define MF_SURFACE_MESHING_POLYGONISER_H

#include "field/geometry/geometry.h"
#include "field/geometry/ranks.h"
#include "surface/mesh/mesh.h"
#include "surface/meshing/cubes.h"
#include "surface/meshing/roots.h"

enum { MF_MAX_RESOLUTION = 2048 };

/* What is stored for a block: the values at the 4^3 nodes that are the lower corners of its
 * cells. */
typedef struct {
  int place[3];
  bool active;
  uint64_t known, wanted;
  int64_t vertices; /* where its edges' vertices are listed for this level, or -1 */
  double values[64];
} mf_grid_block;

typedef struct {
  const mf_implicit *function;
  int cells[3], blocks[3];
  double origin[3], step[3];
  const mf_team *team;
  int first[3], end[3]; /* of this rank's blocks */
  mf_numbers handed;    /* other ranks' blocks that the surface goes into, by their three numbers */
  int64_t level_count;  /* so far */
  /* Optional: false for a block, given by its centre, into which the surface is not followed. */
  bool (*admits)(const void *user, mf_vector centre, double radius);
  const void *user;

  int32_t *index; /* for each block, 1 + its place in `stored_blocks`, or 0 */
  MF_LIST(mf_grid_block) stored_blocks;
  MF_LIST(int32_t) active, pending;
  mf_cube_case cases[256];
} mf_polygoniser;

/* Sets up cells of about `size` along each axis, which fill the box exactly. With a distribution,
 * this rank takes only the blocks in its part. */
bool mf_polygoniser_open(mf_context *context, const mf_implicit *function, const mf_box *box,
                         const double size[3], const mf_distribution *distribution,
                         mf_polygoniser *polygoniser);
void mf_polygoniser_close(mf_polygoniser *polygoniser);

static inline mf_vector mf_node_position(const mf_polygoniser *p, const int node[3]) {
  return (mf_vector){p->origin[0] + node[0] * p->step[0], p->origin[1] + node[1] * p->step[1],
                     p->origin[2] + node[2] * p->step[2]};
}

static inline bool mf_owns_grid_block(const mf_polygoniser *p, const int block[3]) {
  bool owns = true;
  for (int a = 0; a < 3; ++a)
    owns &= block[a] >= p->first[a] && block[a] < p->end[a];
  return owns;
}

/* Numbers this rank's blocks, and those that follow them along each axis. */
static inline int64_t mf_block_number(const mf_polygoniser *p, const int block[3]) {
  int64_t number = 0;
  for (int a = 2; a >= 0; --a)
    number = number * (p->end[a] - p->first[a] + 1) + block[a] - p->first[a];
  return number;
}

/* The block that holds a position, or the nearest one. */
void mf_block_at(const mf_polygoniser *polygoniser, mf_vector position, int block[3]);
bool mf_seed_block(mf_context *context, mf_polygoniser *polygoniser, const int block[3]);

static inline bool mf_seed_at(mf_context *context, mf_polygoniser *polygoniser,
                              mf_vector position) {
  int block[3];
  mf_block_at(polygoniser, position, block);
  return mf_seed_block(context, polygoniser, block);
}

/* Whole cubes around a box and a margin. No flat face of the box lies on a plane of their nodes. */
mf_box mf_box_of_cells(mf_box box, double cell, double margin);

/* Adds the surface to the mesh, and forgets the seeds. Values are kept for the next level. */
bool mf_polygonise(mf_context *context, mf_polygoniser *polygoniser, const mf_level *level,
                   mf_mesh *mesh);

#endif
