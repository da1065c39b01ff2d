/* The elements of a mesh that a level may cross, and their pieces after halving their edges. */
#ifndef MF_CONTOUR_PIECES_H
#define MF_CONTOUR_PIECES_H

#include "contour/contouring.h"

typedef struct {
  int32_t nodes[MF_MOST_CORNERS];
  int shape;
} mf_piece_of_element;

/* A hash table that numbers pairs of nodes. A zeroed one is empty. */
typedef struct {
  int64_t count, size;
  struct mf_numbered_pair {
    int32_t nodes[2], number; /* the pair's number + 1, or 0 in a free slot */
  } * slots;
} mf_pair_table;

/* The number of the pair, which is `next` if it is new. -1 after a failure. */
int32_t mf_number_pair(mf_context *context, mf_pair_table *table, int32_t a, int32_t b,
                       int32_t next);

typedef struct {
  const mf_elements *elements;
  MF_LIST(mf_piece_of_element) list;
  mf_vectors nodes; /* in the caller's coordinates */
  mf_pair_table numbers;
} mf_pieces;

/* Adds an element. If any cell of the mesh was cut into simplices, all are, so that the pieces
 * conform. */
bool mf_add_piece(mf_context *context, mf_pieces *pieces, const mf_element *element);
bool mf_halve_pieces(mf_context *context, mf_pieces *pieces);
void mf_pieces_free(mf_pieces *pieces);

/* Adds the level's triangles to the mesh, given the function's values at the nodes. */
bool mf_march_pieces(mf_context *context, const mf_pieces *pieces, const double *values,
                     const mf_level *level, mf_mesh *mesh);

#endif
