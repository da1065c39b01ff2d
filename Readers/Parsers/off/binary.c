/* Binary OFF has 32-bit words. Geomview's is big-endian and gives each face a count of colour
 * parts; other writers differ in both. The dialect is the one whose faces end with the file. */
#include "bytes.h"
#include "off/mesh.h"

#include <math.h>

typedef struct {
  const unsigned char *file;
  int64_t offset, size;
  bool big_endian, counts_colors;
} cursor;

static int64_t words_left(const cursor *c) { return (c->size - c->offset) / 4; }

/* -1 past the end. */
static int64_t take_integer(cursor *c) {
  if (words_left(c) < 1)
    return -1;
  c->offset += 4;
  return mf_signed_at(c->file + c->offset - 4, 4, c->big_endian);
}

static void take_reals(cursor *c, int count, double *values) {
  for (int i = 0; i < count; ++i, c->offset += 4)
    values[i] = mf_real_at(c->file + c->offset, 4, c->big_endian);
}

static int vertex_words(mf_off_form form) {
  return 3 + 3 * form.normals + 4 * form.colors + 2 * form.texture;
}

/* Reads a face into the mesh, or only checks it if there is no context. Returns what is wrong. */
static const char *take_face(mf_context *context, cursor *c, mf_off_mesh *mesh) {
  const int64_t count = take_integer(c);
  if (count < 1 || count > words_left(c))
    return "a face is cut short, or has an impossible number of corners";
  for (int64_t i = 0; i < count; ++i) {
    const int64_t corner = take_integer(c);
    if (corner < 0 || corner >= mesh->vertex_count)
      return "a vertex index is out of range";
    if (context)
      mf_buffer_append(context, &mesh->corners, &corner, sizeof corner);
  }
  const int64_t parts = c->counts_colors ? take_integer(c) : 0;
  double color[4];
  if (parts < 0 || parts > 4 || parts > words_left(c))
    return "a face's colour is cut short";
  take_reals(c, (int)parts, color);
  if (context)
    mf_off_end_face(context, mesh, color, (int)parts);
  return NULL;
}

static const char *take_mesh(mf_context *context, cursor *c, mf_off_mesh *mesh) {
  const int words = vertex_words(mesh->form);
  mesh->vertex_count = take_integer(c);
  mesh->face_count = take_integer(c);
  take_integer(c);
  if (mesh->vertex_count < 1 || mesh->face_count < 0 ||
      words * mesh->vertex_count + 2 * mesh->face_count > words_left(c))
    return "the counts promise more vertices and faces than the file holds, or none";
  for (int64_t v = 0; v < mesh->vertex_count; ++v) {
    double numbers[12] = {0};
    take_reals(c, words, numbers);
    if (context && !isfinite(numbers[0] + numbers[1] + numbers[2]))
      return "a coordinate is not finite";
    if (context && !mf_off_add_vertex(context, mesh, numbers, 4 * mesh->form.colors))
      return NULL;
  }
  const char *problem = NULL;
  for (int64_t f = 0; f < mesh->face_count && !problem; ++f)
    problem = take_face(context, c, mesh);
  return problem || words_left(c) == 0 ? problem : "more data follows the last face";
}

bool mf_read_binary_off(mf_context *context, const unsigned char *file, int64_t start, int64_t size,
                        mf_off_mesh *mesh) {
  cursor furthest = {0};
  const char *problem = NULL;
  for (int dialect = 0; dialect < 4; ++dialect) {
    const cursor first = {file, start, size, dialect < 2, dialect % 2 == 0};
    cursor c = first;
    const char *found = take_mesh(NULL, &c, mesh);
    if (!found) {
      furthest = first;
      problem = take_mesh(context, &furthest, mesh);
      break;
    }
    if (c.offset > furthest.offset)
      furthest = c, problem = found;
  }
  return !mf_failed(context) &&
         mf_require(context, !problem, MF_INVALID_DATA, "At offset %lld, %s.",
                    (long long)furthest.offset, problem);
}
