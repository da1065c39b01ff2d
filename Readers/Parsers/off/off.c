#include "off.h"

#include "number.h"
#include "off/mesh.h"
#include "text.h"

#include <math.h>

enum { MAX_NUMBERS = 12 };

static bool take_counts(mf_context *context, mf_text *text, mf_off_mesh *mesh, bool *has_edges) {
  mf_slice line = {0};
  if (mf_text_take_content(context, text, &line) && !mf_take_off_keyword(&line, &mesh->form))
    mesh->form = (mf_off_form){0}; /* the keyword is optional */
  if (mf_is_empty(line))
    mf_text_take_content(context, text, &line);
  int64_t edges = 0;
  if (!mf_parse_integer(mf_take_word(&line), &mesh->vertex_count) || mesh->vertex_count < 1 ||
      !mf_parse_integer(mf_take_word(&line), &mesh->face_count) || mesh->face_count < 0)
    return mf_fail(context, MF_INVALID_DATA,
                   "Line %lld should have the keyword OFF, COFF or NOFF, or the counts of vertices "
                   "(at least 1) and faces.",
                   (long long)text->line);
  *has_edges = mf_parse_integer(mf_take_word(&line), &edges) && edges > 0;
  return mf_require(context, 6 * mesh->vertex_count + 3 * mesh->face_count <= text->file.size,
                    MF_INVALID_DATA,
                    "The file is cut short, or its counts are wrong.\nLine %lld promises %lld "
                    "vertices and %lld faces, which a file of %lld bytes cannot hold.",
                    (long long)text->line, (long long)mesh->vertex_count,
                    (long long)mesh->face_count, (long long)text->file.size);
}

static bool take_item(mf_context *context, mf_text *text, const char *what, int64_t index,
                      int64_t count, mf_slice *line) {
  return mf_text_take_content(context, text, line) ||
         mf_fail(context, MF_INVALID_DATA, "The file ends at line %lld, after %lld of its %lld %s.",
                 (long long)text->line, (long long)index, (long long)count, what);
}

/* The rest of a line. Returns their count, or -1 after a failure. */
static int take_numbers(mf_context *context, const mf_text *text, mf_slice line, int room,
                        double *numbers) {
  int count = 0;
  for (mf_slice word = mf_take_word(&line); !mf_is_empty(word); word = mf_take_word(&line))
    if (!mf_require(context, count < room && mf_parse_number(word, &numbers[count++]),
                    MF_INVALID_DATA, "Line %lld has '%.*s', which is no number or one too many.",
                    (long long)text->line, MF_QUOTE(word)))
      return -1;
  return count;
}

static bool take_vertices(mf_context *context, mf_text *text, mf_off_mesh *mesh) {
  const int plain = 3 + 3 * mesh->form.normals + 2 * mesh->form.texture;
  int expected = plain;
  for (int64_t v = 0; v < mesh->vertex_count; ++v) {
    mf_slice line;
    double numbers[MAX_NUMBERS] = {0};
    if (!take_item(context, text, "vertices", v, mesh->vertex_count, &line))
      return false;
    const int count = take_numbers(context, text, line, MAX_NUMBERS, numbers),
              parts = count - plain;
    /* Many writers add colours without the C in the keyword. */
    if (v == 0 && (parts == 3 || parts == 4 || (parts == 1 && mesh->form.colors)))
      expected = count;
    if (v == 0 && expected > plain && !mesh->form.colors)
      mf_warn(context,
              "Line %lld has more numbers, which are read as a colour. If they are a normal, "
              "change the keyword to NOFF.",
              (long long)text->line);
    if (!mf_require(
            context, count == expected, MF_INVALID_DATA,
            "Line %lld has %d numbers, but a vertex has %d. The count of vertices may be wrong.",
            (long long)text->line, count, expected) ||
        !mf_require(context, isfinite(numbers[0] + numbers[1] + numbers[2]), MF_INVALID_DATA,
                    "Line %lld has a coordinate that is not finite.", (long long)text->line) ||
        !mf_off_add_vertex(context, mesh, numbers, parts))
      return false;
  }
  return true;
}

static bool take_face(mf_context *context, const mf_text *text, mf_slice line, mf_off_mesh *mesh) {
  int64_t count = 0;
  if (!mf_parse_integer(mf_take_word(&line), &count) || count < 1)
    return mf_fail(
        context, MF_INVALID_DATA,
        "Line %lld should start a face with its number of corners. The count of vertices "
        "may be wrong.",
        (long long)text->line);
  for (int64_t i = 0; i < count; ++i) {
    int64_t corner = 0;
    if (!mf_require(context, mf_parse_integer(mf_take_word(&line), &corner), MF_INVALID_DATA,
                    "Line %lld has only %lld of its face's %lld vertex indices.",
                    (long long)text->line, (long long)i, (long long)count) ||
        !mf_require(context, corner >= 0 && corner < mesh->vertex_count, MF_INVALID_DATA,
                    "Line %lld has the vertex index %lld, which is out of the range 0 to %lld.",
                    (long long)text->line, (long long)corner, (long long)mesh->vertex_count - 1) ||
        !mf_buffer_append(context, &mesh->corners, &corner, sizeof corner))
      return false;
  }
  double color[4];
  const int parts = take_numbers(context, text, line, 4, color);
  return parts >= 0 && mf_off_end_face(context, mesh, color, parts);
}

static void read_text(mf_context *context, mf_text *text, mf_off_mesh *mesh) {
  bool has_edges = false;
  mf_slice line;
  bool ok = take_counts(context, text, mesh, &has_edges) && take_vertices(context, text, mesh);
  for (int64_t f = 0; ok && f < mesh->face_count; ++f)
    ok = take_item(context, text, "faces", f, mesh->face_count, &line) &&
         take_face(context, text, line, mesh);
  while (ok && mf_text_take_content(context, text, &line)) {
    mf_take_word(&line);
    mf_take_word(&line);
    ok = mf_require(context, has_edges && mf_is_empty(line), MF_INVALID_DATA,
                    "Line %lld follows the last of the %lld faces. The counts may be wrong.",
                    (long long)text->line, (long long)mesh->face_count);
  }
}

/* Where a binary file's data starts, or 0 if it is not one. */
static int64_t find_binary_start(mf_context *context, mf_file *file, mf_off_form *form) {
  char start[4096];
  const int64_t size = file->size < (int64_t)sizeof start ? file->size : (int64_t)sizeof start;
  mf_slice lines = {start,
                    start + (mf_file_read(context, file, start, size, "its start") ? size : 0)};
  while (memchr(lines.begin, '\n', mf_length(lines))) {
    mf_slice line = mf_trim(mf_take_line(&lines));
    if (!mf_is_empty(line) && *line.begin != '#')
      return mf_take_off_keyword(&line, form) && mf_starts_with(line, "BINARY")
                 ? lines.begin - start
                 : 0;
  }
  return 0;
}

mf_status mf_read_off(mf_context *context, const char *path, mf_dataset *dataset) {
  mf_file file = {0};
  mf_text text = {0};
  mf_off_mesh mesh = {0};
  *dataset = (mf_dataset){0};
  if (!mf_begin(context))
    return mf_end(context);
  const int64_t start =
      mf_file_open(context, path, &file) ? find_binary_start(context, &file, &mesh.form) : 0;
  unsigned char *whole = start > 0 ? mf_allocate(context, file.size, 1) : NULL;
  if (whole && mf_file_seek(context, &file, 0) &&
      mf_file_read(context, &file, whole, file.size, "the mesh"))
    mf_read_binary_off(context, whole, start, file.size, &mesh);
  else if (!mf_failed(context) && mf_text_open(context, path, NULL, &text))
    read_text(context, &text, &mesh);
  free(whole);
  mf_text_close(&text);
  mf_file_close(&file);
  mf_off_finish(context, &mesh, dataset);
  return mf_dataset_finish(context, dataset);
}

bool mf_is_off(mf_context *context, const char *path) {
  mf_file file = {0};
  mf_text text = {0};
  mf_off_form form;
  mf_slice line;
  int64_t count = 0;
  const bool is_off =
      mf_begin(context) && mf_file_open(context, path, &file) &&
      (find_binary_start(context, &file, &form) > 0 ||
       (mf_text_open(context, path, NULL, &text) && mf_text_take_content(context, &text, &line) &&
        (mf_take_off_keyword(&line, &form) ||
         (mf_has_extension(path, "off") && mf_parse_integer(mf_take_word(&line), &count)))));
  mf_text_close(&text);
  mf_file_close(&file);
  return is_off;
}
