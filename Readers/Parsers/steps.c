#include "steps.h"

#include "building.h"

#include <math.h>
#include <string.h>

static int compare(const void *a, const void *b) {
  const double one = *(const double *)a, other = *(const double *)b;
  return (one > other) - (one < other);
}

mf_status mf_list_steps(mf_context *context, const mf_dataset *whole, int64_t *count,
                        double **steps) {
  *count = 0;
  double *times = *steps =
      mf_begin(context) ? mf_allocate(context, whole->count, sizeof *times) : NULL;
  if (!times)
    return mf_end(context);
  int64_t listed = 0;
  for (int64_t i = 0; i < whole->count; ++i)
    if (isfinite(whole->times[i]) && (listed == 0 || whole->times[i] != times[listed - 1]))
      times[listed++] = whole->times[i];
  qsort(times, (size_t)listed, sizeof *times, compare);
  for (int64_t i = 0; i < listed; ++i)
    if (*count == 0 || times[i] != times[*count - 1])
      times[(*count)++] = times[i];
  return mf_end(context);
}

/* Copies the chosen tuples, which have `size` bytes each or, with a size of 0, are strings. */
static mf_buffer select_tuples(mf_context *context, const char *from, size_t size, int64_t count,
                               const bool *is_chosen) {
  mf_buffer to = {0};
  for (int64_t i = 0; i < count && !mf_failed(context); ++i) {
    const size_t length = size ? size : strlen(from) + 1;
    if (is_chosen[i])
      mf_buffer_append(context, &to, from, (int64_t)length);
    from += length;
  }
  return to;
}

static void add_column(mf_context *context, const mf_column *from, int64_t count,
                       const bool *is_chosen, mf_dataset *step) {
  const size_t size =
      from->type == MF_STRINGS ? 0 : mf_type_size(from->type) * (size_t)from->components;
  mf_buffer data = select_tuples(context, from->data, size, count, is_chosen);
  if (!mf_failed(context) &&
      mf_dataset_adopt(context, step, from->name, from->type, from->components, &data)) {
    mf_column *to = mf_dataset_last(step);
    to->role = from->role;
    for (int64_t i = 0; to->type == MF_DOUBLES && i < step->count * to->components; ++i)
      to->missing += isnan(((const double *)to->data)[i]) != 0;
  }
  free(data.bytes);
}

mf_status mf_extract_step(mf_context *context, const mf_dataset *whole, double time,
                          mf_portion portion, mf_dataset *step) {
  *step = (mf_dataset){.is_geographic = whole->is_geographic};
  memcpy(step->coordinate_columns, whole->coordinate_columns, sizeof step->coordinate_columns);
  bool *is_chosen = mf_begin(context) ? mf_allocate(context, whole->count, sizeof(bool)) : NULL;
  if (!is_chosen)
    return mf_end(context);
  int64_t total = 0;
  for (int64_t i = 0; i < whole->count; ++i)
    total += whole->times[i] == time;
  for (int64_t i = 0, seen = 0; i < whole->count; ++i) {
    is_chosen[i] =
        whole->times[i] == time && mf_is_in_portion(portion, (double)seen++ / (double)total);
    step->count += is_chosen[i];
  }
  step->points = (double *)select_tuples(context, (const char *)whole->points, sizeof(double[3]),
                                         whole->count, is_chosen)
                     .bytes;
  for (int64_t c = 0; c < whole->column_count; ++c)
    add_column(context, &whole->columns[c], whole->count, is_chosen, step);
  free(is_chosen);
  return mf_dataset_finish(context, step);
}
