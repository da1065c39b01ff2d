/* Collects an OFF file's vertices and faces, whichever way they are written. */
#ifndef MF_PARSERS_OFF_MESH_H
#define MF_PARSERS_OFF_MESH_H

#include "building.h"
#include "slice.h"

/* What the keyword, [ST][C][N]OFF, says that each vertex has after x, y and z. */
typedef struct {
  bool normals, colors, texture;
} mf_off_form;

/* Takes the keyword off the start of a line. False if it is not there. */
bool mf_take_off_keyword(mf_slice *line, mf_off_form *form);

typedef struct {
  mf_off_form form;
  int64_t vertex_count, face_count; /* as promised */
  mf_buffer points, normals, texture, starts, corners;
  mf_buffer colors[2]; /* RGBA as floats, of the vertices and of the faces; NaN where not given */
} mf_off_mesh;

/* x, y, z, the normal, `color_count` parts of a colour, and the texture coordinates. */
bool mf_off_add_vertex(mf_context *context, mf_off_mesh *mesh, const double *numbers,
                       int color_count);

/* Ends the face whose corners were appended last. */
bool mf_off_end_face(mf_context *context, mf_off_mesh *mesh, const double *color, int color_count);

/* Moves the mesh into the dataset, unless something has failed, and frees the rest. */
void mf_off_finish(mf_context *context, mf_off_mesh *mesh, mf_dataset *dataset);

/* Reads from `start`, just after the keyword's line. */
bool mf_read_binary_off(mf_context *context, const unsigned char *file, int64_t start, int64_t size,
                        mf_off_mesh *mesh);

#endif
