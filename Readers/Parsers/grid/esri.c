/* ESRI ASCII grids. Each cell's value belongs to its centre. */
#include "grid/formats.h"
#include "number.h"

#include <math.h>

enum { NCOLS, NROWS, X_CORNER, Y_CORNER, X_CENTER, Y_CENTER, CELLSIZE, DX, DY, NO_DATA, KEYS };

static int key_of(mf_slice word) {
  static const char *const keys[KEYS] = {"ncols",
                                         "nrows",
                                         "xllcorner",
                                         "yllcorner",
                                         "xllcenter xllcentre",
                                         "yllcenter yllcentre",
                                         "cellsize",
                                         "dx",
                                         "dy",
                                         "nodata_value nodata"};
  int key = 0;
  while (key < KEYS && !mf_is_one_of(word, keys[key]))
    ++key;
  return key;
}

static bool recognises(mf_slice lines) {
  mf_slice line = {0};
  while (mf_is_empty(line) && !mf_is_empty(lines))
    line = mf_trim(mf_take_line(&lines));
  double value = 0;
  return key_of(mf_take_word(&line)) < KEYS && mf_parse_either_mark(mf_trim(line), &value);
}

static bool read_header(mf_context *context, mf_text *text, mf_dataset *dataset,
                        mf_value_layout *layout) {
  double values[KEYS] = {[NO_DATA] = -9999};
  bool given[KEYS] = {false};
  for (mf_slice line; mf_text_take_line(context, text, &line);) {
    const char *start = line.begin;
    const mf_slice word = mf_take_word(&line);
    if (mf_is_empty(word))
      continue;
    const int key = key_of(word);
    if (key == KEYS) { /* the first row */
      text->lines.begin = start;
      --text->line;
      break;
    }
    given[key] = true;
    if (!mf_parse_either_mark(mf_trim(line), &values[key]))
      return mf_fail(context, MF_INVALID_DATA, "Line %lld has no number after '%.*s'.",
                     (long long)text->line, MF_QUOTE(word));
  }
  for (int a = 0; a < 2; ++a) {
    const double nodes = values[NCOLS + a], step = values[given[DX + a] ? DX + a : CELLSIZE];
    if (!(nodes >= 1 && nodes < 1e15 && nodes == floor(nodes) && step > 0) ||
        given[X_CORNER + a] == given[X_CENTER + a])
      return mf_fail(
          context, MF_INVALID_DATA,
          "The header up to line %lld needs ncols, nrows, a positive cellsize, and a corner or "
          "a centre for each of x and y.",
          (long long)text->line);
    dataset->grid.nodes[a] = (int64_t)nodes;
    dataset->grid.step[a][a] = step;
    dataset->grid.origin[a] =
        given[X_CENTER + a] ? values[X_CENTER + a] : values[X_CORNER + a] + step / 2;
  }
  *layout = (mf_value_layout){.rows_from_north = true,
                              .components = 1,
                              .name = "Elevation",
                              .array_count = 1,
                              .has_no_data = true,
                              .no_data = values[NO_DATA]};
  return true;
}

const mf_grid_format mf_esri_ascii = {recognises, read_header};
