/* Checks, copies and reads a caller's list of cells. */
#ifndef MF_FIELD_CELLS_LIST_H
#define MF_FIELD_CELLS_LIST_H

#include "meshless/cells.h"

#include "base/containers/list.h"

/* The other calls take only lists that have passed this. */
bool mf_check_cell_list(mf_context *context, const mf_cell_list *list);

mf_cell_list mf_copy_cell_list(mf_context *context, const mf_cell_list *list);
void mf_cell_list_free(const mf_cell_list *copy);

static inline int64_t mf_sample_count_of(const mf_cell_list *list) {
  return list->samples ? list->sample_count : list->point_count;
}

static inline bool mf_is_solid(int shape) { return shape >= MF_CELL_TETRAHEDRON; }

/* Goes through the cells that are not left out. */
typedef struct {
  const mf_cell_list *list;
  unsigned char *kinds; /* for each point */
  int64_t next, at;

  /* The current cell. A polyhedron's points are those of one face after another. */
  int64_t number, start;
  int shape, count;
  int32_t *points;
  int32_t *faces; /* set by mf_read_faces, in the form of a polyhedron's */
} mf_cell_reader;

/* After a failure, the reader has no cells. */
mf_cell_reader mf_open_cells(mf_context *context, mf_arena **arena, const mf_cell_list *list);
bool mf_next_cell(mf_cell_reader *reader);
/* Returns to a cell that was read before, given the `number` and `start` that the reader had
 * there. */
void mf_return_to_cell(mf_cell_reader *reader, int64_t number, int64_t start);
/* The faces of the current cell. Those of a triangle or a quadrilateral are its edges. */
const int32_t *mf_read_faces(mf_cell_reader *reader);

enum { MF_MOST_FACE_WORDS = 31 };
/* The same for any shape but a polyhedron. */
void mf_list_faces(int shape, const int32_t *corners, int32_t faces[MF_MOST_FACE_WORDS]);

static inline const int32_t *mf_next_face(const int32_t *face) { return face + 1 + face[0]; }

/* True for the points of the cells that are not left out. */
bool *mf_find_used_points(mf_context *context, const mf_cell_list *list);

#endif
