#include "grid_file.h"

#include "grid/formats.h"
#include "number.h"

#include <float.h>
#include <math.h>

static const mf_grid_format *find_format(mf_slice lines) {
  static const mf_grid_format *const formats[] = {&mf_esri_ascii, &mf_gaussian_cube, &mf_open_dx};
  for (int i = 0; i < 3; ++i)
    if (formats[i]->recognises(lines))
      return formats[i];
  return NULL;
}

/* Each value takes a digit and a space, so the file's size limits their count. */
static bool check_grid(mf_context *context, const mf_text *text, const mf_grid *grid,
                       const mf_value_layout *layout) {
  double values = (double)layout->components * (double)layout->array_count;
  for (int a = 0; a < 3; ++a) {
    const double *step = grid->step[a], length = hypot(hypot(step[0], step[1]), step[2]);
    if (grid->nodes[a] < 1 || grid->nodes[a] > INT32_MAX ||
        !(length + fabs(grid->origin[a]) < 1e100) || (grid->nodes[a] > 1 && length < 1e-100))
      return mf_fail(
          context, MF_INVALID_DATA,
          "The header up to line %lld gives axis %d %lld nodes with a step of %g from %g.",
          (long long)text->line, a + 1, (long long)grid->nodes[a], length, grid->origin[a]);
    values *= (double)grid->nodes[a];
  }
  return mf_require(context, 2 * values <= (double)text->file.size, MF_INVALID_DATA,
                    "The file is cut short, or its counts are wrong.\nThe header up to line %lld "
                    "promises %.0f values, which a file of %lld bytes cannot hold.",
                    (long long)text->line, values, (long long)text->file.size);
}

static bool add_arrays(mf_context *context, const mf_value_layout *layout, mf_dataset *dataset) {
  const int64_t *ids = (const int64_t *)layout->array_ids.bytes;
  for (int64_t i = 0; i < layout->array_count; ++i) {
    char name[64];
    bool repeated = false;
    for (int64_t j = 0; ids && j < i; ++j)
      repeated |= ids[j] == ids[i];
    int length = snprintf(name, 16, "%s", layout->name);
    if (ids)
      length += snprintf(name + length, 24, "%lld", (long long)ids[i]);
    if (repeated)
      (void)snprintf(name + length, 24, "_%lld", (long long)i + 1);
    if (!mf_dataset_add(context, dataset, name, MF_DOUBLES, layout->components, dataset->count))
      return false;
  }
  dataset->columns[0].role = layout->components == 1 ? MF_ROLE_SCALARS : MF_ROLE_NONE;
  return true;
}

/* In columns of fixed width a negative number can touch the one before: 1.0E+00-2.0E+00. */
static bool take_touching(mf_slice word, mf_slice *line, double *value) {
  for (const char *c = word.begin + 1; c < word.end; ++c)
    if (*c == '-' && mf_is_digit(c[-1])) {
      line->begin = c;
      return mf_parse_decimal((mf_slice){word.begin, c}, '.', value);
    }
  return false;
}

/* The rows may have the code as a float, and may round the greatest float in another way. */
static bool is_no_data(double value, double code) {
  if (fabs(code) > 1e30)
    return fabs(value - code) <= 1e-5 * fabs(code);
  return value == code || (code != (float)code && fabs(value - code) <= FLT_EPSILON * fabs(code));
}

static bool take_node(mf_context *context, mf_text *text, mf_slice *line,
                      const mf_value_layout *layout, int64_t node, int64_t done,
                      mf_dataset *dataset) {
  for (mf_column *column = dataset->columns; column < dataset->columns + layout->array_count;
       ++column)
    for (int c = 0; c < layout->components; ++c) {
      const mf_slice word = mf_text_take_word(context, text, line);
      double *value = (double *)column->data + node * layout->components + c;
      if (!mf_parse_either_mark(word, value) && !take_touching(word, line, value))
        return mf_fail(context, MF_INVALID_DATA, "Line %lld %s%.*s%s after %lld of the %lld nodes.",
                       (long long)text->line, mf_is_empty(word) ? "ends the file" : "has '",
                       MF_QUOTE(word), mf_is_empty(word) ? "" : "', which is no number,",
                       (long long)done, (long long)dataset->count);
      if (layout->has_no_data && is_no_data(*value, layout->no_data))
        *value = NAN;
      column->missing += isnan(*value) != 0;
    }
  return true;
}

static bool read_values(mf_context *context, mf_text *text, const mf_value_layout *layout,
                        mf_dataset *dataset) {
  const int64_t *n = dataset->grid.nodes;
  mf_slice line = {0};
  dataset->count = n[0] * n[1] * n[2];
  bool ok = add_arrays(context, layout, dataset);
  for (int64_t i = 0; ok && i < dataset->count; ++i) {
    const int64_t node = layout->rows_from_north
                             ? (n[1] - 1 - i / n[0]) * n[0] + i % n[0]
                             : (i % n[2] * n[1] + i / n[2] % n[1]) * n[0] + i / (n[2] * n[1]);
    ok = take_node(context, text, &line, layout, node, i, dataset);
  }
  const mf_slice next = ok ? mf_text_take_word(context, text, &line) : line;
  return ok &&
         mf_require(
             context,
             mf_is_empty(next) ||
                 (layout->has_trailer && mf_is_one_of(next, "attribute object end")),
             MF_INVALID_DATA,
             "Line %lld has '%.*s' after the last of the %lld nodes. The counts may be wrong.",
             (long long)text->line, MF_QUOTE(next), (long long)dataset->count);
}

static void warn_of_more_arrays(mf_context *context, mf_text *text) {
  mf_slice line = {0}, word;
  do
    word = mf_text_take_word(context, text, &line);
  while (!mf_is_empty(word) && !mf_equals(word, "follows"));
  if (!mf_is_empty(word))
    mf_warn(context, "Only the first array is read. Another starts at line %lld.",
            (long long)text->line);
}

static void read_text(mf_context *context, const char *path, bool values, mf_dataset *dataset) {
  mf_text text;
  mf_value_layout layout = {0};
  const mf_grid_format *format =
      mf_text_open(context, path, NULL, &text) ? find_format(text.lines) : NULL;
  if (!format)
    mf_record_failure(context, MF_INVALID_DATA,
                      "From line 1 on, the file is no OpenDX, Gaussian cube or ESRI ASCII grid, or "
                      "is cut short.");
  else if (format->read_header(context, &text, dataset, &layout) &&
           check_grid(context, &text, &dataset->grid, &layout) && values &&
           read_values(context, &text, &layout, dataset) && layout.has_trailer)
    warn_of_more_arrays(context, &text);
  free(layout.array_ids.bytes);
  mf_text_close(&text);
}

mf_status mf_read_grid_file(mf_context *context, const char *path, bool values,
                            mf_dataset *dataset) {
  *dataset = (mf_dataset){.grid.nodes = {1, 1, 1}};
  if (!mf_begin(context))
    return mf_end(context);
  if (mf_has_extension(path, "hgt"))
    mf_read_srtm(context, path, values, dataset);
  else
    read_text(context, path, values, dataset);
  return mf_dataset_finish(context, dataset);
}

bool mf_is_grid_file(mf_context *context, const char *path) {
  mf_text text = {0};
  bool is_grid =
      mf_has_extension(path, "hgt") ||
      (mf_begin(context) && mf_text_open(context, path, NULL, &text) && find_format(text.lines));
  mf_text_close(&text);
  if (is_grid && mf_has_extension(path, "cube")) { /* which ParaView reads too */
    mf_dataset dataset;
    is_grid = mf_read_grid_file(context, path, true, &dataset) == MF_OK;
    mf_dataset_free(&dataset);
  }
  return is_grid;
}
