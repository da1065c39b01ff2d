#include "building.h"

#include <string.h>

bool mf_dataset_adopt(mf_context *context, mf_dataset *dataset, const char *name, mf_type type,
                      int components, mf_buffer *data) {
  mf_column *columns = mf_reserve(context, dataset->columns, &dataset->column_capacity,
                                  dataset->column_count + 1, sizeof *columns);
  if (!columns)
    return false;
  dataset->columns = columns;
  mf_buffer copy = {0};
  if (!mf_buffer_append(context, &copy, name, (int64_t)strlen(name) + 1))
    return false;
  columns[dataset->column_count++] = (mf_column){
      .name = copy.bytes, .type = type, .components = components, .data = mf_buffer_release(data)};
  return true;
}

void *mf_dataset_add(mf_context *context, mf_dataset *dataset, const char *name, mf_type type,
                     int components, int64_t count) {
  mf_buffer data = {
      .bytes = mf_allocate_zeroed(context, count, mf_type_size(type) * (size_t)components)};
  if (data.bytes && mf_dataset_adopt(context, dataset, name, type, components, &data))
    return mf_dataset_last(dataset)->data;
  free(data.bytes);
  return NULL;
}

mf_column *mf_dataset_find(const mf_dataset *dataset, const char *name) {
  for (int64_t c = 0; c < dataset->column_count; ++c)
    if (!strcmp(dataset->columns[c].name, name))
      return &dataset->columns[c];
  return NULL;
}

void mf_dataset_free(mf_dataset *dataset) {
  for (int64_t c = 0; c < dataset->column_count; ++c) {
    free(dataset->columns[c].name);
    free(dataset->columns[c].data);
  }
  free(dataset->columns);
  free(dataset->points);
  free(dataset->times);
  if (dataset->atoms)
    mf_dataset_free(dataset->atoms);
  free(dataset->atoms);
  free(dataset->face_starts);
  free(dataset->corners);
  *dataset = (mf_dataset){0};
}

mf_status mf_dataset_finish(mf_context *context, mf_dataset *dataset) {
  if (mf_end(context) != MF_OK)
    mf_dataset_free(dataset);
  return mf_end(context);
}

void *mf_buffer_extend(mf_context *context, mf_buffer *buffer, int64_t size) {
  char *bytes = mf_reserve(context, buffer->bytes, &buffer->capacity, buffer->size + size, 1);
  if (!bytes)
    return NULL;
  buffer->bytes = bytes;
  buffer->size += size;
  return bytes + buffer->size - size;
}

bool mf_buffer_append(mf_context *context, mf_buffer *buffer, const void *data, int64_t size) {
  void *place = mf_buffer_extend(context, buffer, size);
  if (place)
    memcpy(place, data, (size_t)size);
  return place != NULL;
}

void *mf_buffer_release(mf_buffer *buffer) {
  void *bytes = buffer->bytes;
  *buffer = (mf_buffer){0};
  return bytes;
}

size_t mf_type_size(mf_type type) {
  static const size_t sizes[] = {[MF_DOUBLES] = sizeof(double),
                                 [MF_FLOATS] = sizeof(float),
                                 [MF_BYTES] = 1,
                                 [MF_SHORTS] = 2,
                                 [MF_STRINGS] = 1};
  return sizes[type];
}
