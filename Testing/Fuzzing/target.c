/* The libFuzzer target of the parser named by FORMAT. Beyond what the sanitizers see, a failure
 * must leave a message and nothing else, and a success a dataset that can be walked in full. */
#include "building.h"
#include "grid_file.h"
#include "las.h"
#include "off.h"
#include "steps.h"
#include "table.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

static char path[64];

static void remove_file(void) { (void)remove(path); }

static void require(bool condition) {
  if (!condition)
    abort();
}

static void walk(const mf_dataset *d) {
  static volatile char sink;
  require(d->count > 0);
  if (d->points)
    sink = ((const char *)(d->points + 3 * d->count))[-1];
  else
    require(d->count == d->grid.nodes[0] * d->grid.nodes[1] * d->grid.nodes[2] &&
            d->column_count > 0);
  for (int64_t i = 0; d->face_count && i < d->face_starts[d->face_count]; ++i)
    require(d->corners[i] >= 0 && d->corners[i] < d->count);
  for (int64_t c = 0; c < d->column_count; ++c) {
    const mf_column *column = &d->columns[c];
    const char *end = column->data;
    for (int64_t i = 0; i < (column->on_faces ? d->face_count : d->count); ++i)
      end += column->type == MF_STRINGS ? strlen(end) + 1
                                        : mf_type_size(column->type) * (size_t)column->components;
    sink = end[-1];
    require(strlen(column->name) > 0);
  }
  if (d->atoms)
    walk(d->atoms);
  (void)sink;
}

static void walk_last_step(mf_context *context, const mf_dataset *whole) {
  int64_t count = 0;
  double *steps = NULL;
  mf_dataset step;
  require(mf_list_steps(context, whole, &count, &steps) == MF_OK && count > 0 &&
          mf_extract_step(context, whole, steps[count - 1], (mf_portion){0}, &step) == MF_OK);
  walk(&step);
  mf_dataset_free(&step);
  free(steps);
}

/* The input's size picks the settings, so that a seed is a plain file. */
static mf_status parse(mf_context *context, size_t size, mf_portion portion, mf_dataset *dataset) {
  if (!strcmp(FORMAT, "off"))
    return mf_is_off(context, path), mf_read_off(context, path, dataset);
  if (!strcmp(FORMAT, "las"))
    return mf_is_las(context, path),
           mf_read_las(context, path,
                       &(mf_las_options){size % 3 == 0, (int[]){2}, 1 + (int64_t)size % 2, portion,
                                         size % 5 == 0},
                       dataset);
  if (strcmp(FORMAT, "table") != 0 && strcmp(FORMAT, "pqr") != 0)
    return mf_is_grid_file(context, path), mf_read_grid_file(context, path, true, dataset);
  const mf_table_options settings[] = {
      {.coordinates = {"2", "x", "None"}, .code_count = 1, .codes = (double[]){1}},
      {.delimiter = ';', .decimal = ',', .allow_short_rows = true},
      {.encoding = "SHIFT_JIS", .skipped_lines = 1, .allow_short_rows = true},
      {.time = "1"},
      {.portion = portion}};
  if (size % 5 == 0)
    mf_is_table(context, path);
  return mf_read_table(context, path, &settings[size % 8 < 4 ? size % 8 : 4], dataset);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  if (!path[0])
    require(atexit(remove_file) == 0);
  remove_file();
  const char *table = size % 3 ? "csv" : "xyz";
  (void)snprintf(path, sizeof path, "N01E002-%d.%s", getpid(),
                 strcmp(FORMAT, "table") ? FORMAT : table);
  FILE *file = fopen(path, "wb");
  require(file && fwrite(data, 1, size, file) == size && fclose(file) == 0);
  mf_context *context = mf_context_create();
  mf_context_set_threads(context, 1);
  mf_dataset dataset;
  const mf_portion portion = {size % 7 == 0, size % 7 < 2 ? 2 : 0};
  if (parse(context, size, portion, &dataset) != MF_OK)
    require(*mf_context_error(context) && !dataset.points && !dataset.columns);
  else if (dataset.count > 0 || portion.count == 0)
    walk(&dataset);
  if (dataset.times)
    walk_last_step(context, &dataset);
  mf_dataset_free(&dataset);
  mf_context_destroy(context);
  return 0;
}
