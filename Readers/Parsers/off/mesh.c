#include "off/mesh.h"

#include <math.h>

static bool take_prefix(mf_slice *text, const char *prefix) {
  const bool found = mf_starts_with(*text, prefix);
  text->begin += found ? strlen(prefix) : 0;
  return found;
}

bool mf_take_off_keyword(mf_slice *line, mf_off_form *form) {
  mf_slice rest = mf_trim(*line);
  form->texture = take_prefix(&rest, "ST");
  form->colors = take_prefix(&rest, "C");
  form->normals = take_prefix(&rest, "N");
  form->colors |= take_prefix(&rest, "C");
  /* The counts may follow with no space between. */
  if (!take_prefix(&rest, "OFF") || (!mf_is_empty(rest) && mf_is_letter(*rest.begin)))
    return false;
  *line = mf_trim(rest);
  return true;
}

/* Colours are stored from the first item that has one. A lone number, which indexes a map that
 * the file does not hold, is no colour. */
static bool add_color(mf_context *context, mf_buffer *colors, int64_t item, const double *color,
                      int count) {
  float rgba[4] = {NAN, NAN, NAN, NAN};
  if (count < 3 && colors->size == 0)
    return true;
  while (colors->size < item * (int64_t)sizeof rgba)
    if (!mf_buffer_append(context, colors, rgba, sizeof rgba))
      return false;
  for (int i = 0; count >= 3 && i < count && i < 4; ++i)
    rgba[i] = (float)fmin(fmax(color[i], 0), 255);
  return mf_buffer_append(context, colors, rgba, sizeof rgba);
}

bool mf_off_add_vertex(mf_context *context, mf_off_mesh *mesh, const double *numbers,
                       int color_count) {
  const double *color = numbers + (mesh->form.normals ? 6 : 3);
  const int64_t vertex = mesh->points.size / (int64_t)sizeof(double[3]);
  return mf_buffer_append(context, &mesh->points, numbers, sizeof(double[3])) &&
         (!mesh->form.normals ||
          mf_buffer_append(context, &mesh->normals, numbers + 3, sizeof(double[3]))) &&
         (!mesh->form.texture ||
          mf_buffer_append(context, &mesh->texture, color + color_count, sizeof(double[2]))) &&
         add_color(context, &mesh->colors[0], vertex, color, color_count);
}

bool mf_off_end_face(mf_context *context, mf_off_mesh *mesh, const double *color, int color_count) {
  const int64_t size = sizeof(int64_t), zero = 0, end = mesh->corners.size / size;
  return (mesh->starts.size > 0 || mf_buffer_append(context, &mesh->starts, &zero, size)) &&
         add_color(context, &mesh->colors[1], mesh->starts.size / size - 1, color, color_count) &&
         mf_buffer_append(context, &mesh->starts, &end, size);
}

/* Colours run to 255, or to 1 if none in the file goes higher. Those not given are opaque grey. */
static void add_colors(mf_context *context, const mf_buffer *colors, bool on_faces,
                       mf_dataset *dataset) {
  const float *from = (const float *)colors->bytes;
  const int64_t count = colors->size / (int64_t)sizeof(float);
  unsigned char *to =
      count ? mf_dataset_add(context, dataset, "RGBA", MF_BYTES, 4, count / 4) : NULL;
  if (!to)
    return;
  mf_dataset_last(dataset)->on_faces = on_faces;
  bool bytes[2] = {false, false}; /* alpha is judged apart: some write "255 0 0 1" */
  for (int64_t i = 0; i < count; ++i)
    bytes[i % 4 == 3] |= from[i] > 1;
  for (int64_t i = 0; i < count; ++i) {
    const bool alpha = i % 4 == 3;
    to[i] = isnan(from[i]) ? (alpha ? 255 : 170)
                           : (unsigned char)lroundf(from[i] * (bytes[alpha] ? 1.F : 255.F));
  }
}

void mf_off_finish(mf_context *context, mf_off_mesh *mesh, mf_dataset *dataset) {
  if (!mf_failed(context)) {
    dataset->count = mesh->vertex_count;
    dataset->face_count = mesh->face_count;
    dataset->points = mf_buffer_release(&mesh->points);
    dataset->face_starts = mf_buffer_release(&mesh->starts);
    dataset->corners = mf_buffer_release(&mesh->corners);
    if (mesh->form.normals &&
        mf_dataset_adopt(context, dataset, "Normals", MF_DOUBLES, 3, &mesh->normals))
      mf_dataset_last(dataset)->role = MF_ROLE_NORMALS;
    if (mesh->form.texture)
      mf_dataset_adopt(context, dataset, "TextureCoordinates", MF_DOUBLES, 2, &mesh->texture);
    for (int on_faces = 0; on_faces < 2; ++on_faces)
      add_colors(context, &mesh->colors[on_faces], on_faces, dataset);
  }
  mf_buffer *all[] = {&mesh->points,  &mesh->normals,   &mesh->texture,  &mesh->starts,
                      &mesh->corners, &mesh->colors[0], &mesh->colors[1]};
  for (size_t i = 0; i < sizeof all / sizeof(void *); ++i)
    free(mf_buffer_release(all[i]));
}
