/* What follows from the faces of cells: which cells touch, and how a cell is cut into simplices.
 * Each point has a `place`, which coincident points share. */
#ifndef MF_FIELD_CELLS_FACES_H
#define MF_FIELD_CELLS_FACES_H

#include "field/cells/list.h"

typedef void mf_take_simplex(void *user, const int32_t *corners);

/* Cuts a face into a fan of triangles around its lowest place, so that both its cells cut it alike.
 * Null places are the points' own numbers. Simplices that have a place twice are left out. */
void mf_cut_face(const int32_t *face, const int32_t *places, mf_take_simplex *take, void *user);
/* The pulling triangulation of a solid: a cone from its lowest place over the other faces. */
void mf_cut_solid(const int32_t *faces, const int32_t *places, mf_take_simplex *take, void *user);

/* Either callback may be null. A face is given as its number of points, followed by those. */
typedef struct {
  void (*shared)(void *user, const int32_t *face, const int32_t *other);
  void (*alone)(void *user, const mf_cell_reader *cell, const int32_t *face);
  void *user;
} mf_face_visitor;

/* Visits each face once. Places are below the list's number of points. */
bool mf_match_faces(mf_context *context, const mf_cell_list *list, const int32_t *places,
                    mf_face_visitor visitor);

#endif
