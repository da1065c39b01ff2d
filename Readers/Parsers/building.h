/* What the parsers share to fill a dataset. */
#ifndef MF_PARSERS_BUILDING_H
#define MF_PARSERS_BUILDING_H

#include "base/memory.h"
#include "dataset.h"

/* An array that grows at its end. */
typedef struct {
  char *bytes;
  int64_t size, capacity;
} mf_buffer;

/* Returns the place of `size` more bytes. */
void *mf_buffer_extend(mf_context *context, mf_buffer *buffer, int64_t size);
bool mf_buffer_append(mf_context *context, mf_buffer *buffer, const void *data, int64_t size);
/* Hands over the bytes, and leaves the buffer empty. */
void *mf_buffer_release(mf_buffer *buffer);

size_t mf_type_size(mf_type type);

/* Adds a column with room for `count` zeroed tuples, and returns its data. */
void *mf_dataset_add(mf_context *context, mf_dataset *dataset, const char *name, mf_type type,
                     int components, int64_t count);

/* Adds a column that takes over a buffer's bytes. */
bool mf_dataset_adopt(mf_context *context, mf_dataset *dataset, const char *name, mf_type type,
                      int components, mf_buffer *data);

/* Null if there is none of that name. */
mf_column *mf_dataset_find(const mf_dataset *dataset, const char *name);

static inline mf_column *mf_dataset_last(const mf_dataset *dataset) {
  return &dataset->columns[dataset->column_count - 1];
}

/* The end of every parser: returns the status, and empties the dataset after a failure. */
mf_status mf_dataset_finish(mf_context *context, mf_dataset *dataset);

#endif
