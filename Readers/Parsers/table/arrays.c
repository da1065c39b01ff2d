#include "table/arrays.h"

#include "table/names.h"

#include <math.h>

static void warn_of(mf_context *context, mf_omission omission, const char *what) {
  if (omission.count > 0)
    mf_warn(context, "Left out: %lld %s, the first at line %lld.", (long long)omission.count, what,
            (long long)omission.first_line);
}

static bool is_usual_code(double value) {
  static const double codes[] = {-99,     -99.9, -99.99,  -999,   -999.25, -999.9,
                                 -999.99, -9999, -9999.9, -32768, -32767,  -99999,
                                 -999999, 9999,  99999,   999999, 999.9,   9999.9};
  for (size_t i = 0; i < sizeof codes / sizeof *codes; ++i)
    if (fabs(value - codes[i]) <= 1e-7 * fabs(codes[i]))
      return true;
  return fabs(value) >= 0.999e20 && isfinite(value); /* 1e20, 1e31, the greatest float, ... */
}

/* The least or greatest value, if it is a usual code and far from all the others; or 0. */
static double suspect_code(const double *values, ptrdiff_t stride, int64_t count) {
  double least = INFINITY, greatest = -INFINITY, others[2] = {INFINITY, -INFINITY};
  for (int64_t i = 0; i < count; ++i) {
    least = values[i * stride] < least ? values[i * stride] : least;
    greatest = values[i * stride] > greatest ? values[i * stride] : greatest;
  }
  const double ends[2] = {least, greatest};
  const bool coded[2] = {is_usual_code(ends[0]), is_usual_code(ends[1])};
  for (int64_t i = 0; (coded[0] || coded[1]) && i < count; ++i) {
    const double value = values[i * stride];
    if (!(coded[0] && value == ends[0]) && !(coded[1] && value == ends[1]))
      others[0] = fmin(others[0], value), others[1] = fmax(others[1], value);
  }
  const double spread = others[1] - others[0], size = fmax(fabs(others[0]), fabs(others[1]));
  if (coded[0] && ends[0] < 0 && (others[0] >= 0 || others[0] - ends[0] > spread))
    return ends[0];
  return coded[1] && spread >= 0 && ends[1] > 3 * size ? ends[1] : 0;
}

/* One warning for each kind of trouble, however many columns have it. */
static void warn_of_columns(mf_context *context, const mf_layout *layout, const mf_roles *roles,
                            const mf_rows *rows) {
  int64_t words = 0;
  int wordy = -1, coded = -1, coded_count = 0;
  double code = 0;
  for (int c = layout->width - 1; c >= 0; --c) {
    if (layout->columns[c].is_text)
      continue;
    words += rows->columns[c].words;
    wordy = rows->columns[c].words ? c : wordy;
    const int axis = mf_place_in(roles->coordinates, c);
    const double *values =
        (double *)(axis < 0 ? rows->columns[c].values.bytes : rows->points.bytes);
    const double found =
        suspect_code(values + (axis < 0 ? 0 : axis), axis < 0 ? 1 : 3, rows->count);
    if (found != 0)
      coded = c, code = found, ++coded_count;
  }
  if (wordy >= 0)
    mf_warn(context,
            "Read as missing: %lld words in numeric columns, such as '%s' in '%s' at line %lld.",
            (long long)words, rows->columns[wordy].first_word, layout->columns[wordy].name,
            (long long)rows->columns[wordy].first_word_line);
  if (coded >= 0)
    mf_warn(
        context,
        "'%s' holds %g, far from its other values%s. If that stands for a missing value, add it "
        "to MissingValues.",
        layout->columns[coded].name, code,
        coded_count > 1 ? ", and other columns have such codes" : "");
}

/* Joins three columns into one array: of bytes if they are colours that fit. */
static bool add_triple(mf_context *context, const mf_rows *rows, const int triple[3], bool is_color,
                       mf_dataset *dataset) {
  if (triple[0] < 0)
    return true;
  const double *from[3];
  bool bytes = is_color;
  int64_t missing = 0;
  for (int a = 0; a < 3; ++a) {
    from[a] = (const double *)rows->columns[triple[a]].values.bytes;
    missing += rows->total - rows->columns[triple[a]].numbers;
    bytes &= !rows->columns[triple[a]].exceeds_bytes;
  }
  void *to = mf_dataset_add(context, dataset, is_color ? "RGB" : "Normals",
                            bytes ? MF_BYTES : MF_DOUBLES, 3, rows->count);
  if (!to)
    return false;
  for (int64_t i = 0; i < 3 * rows->count; ++i)
    if (bytes)
      ((unsigned char *)to)[i] = (unsigned char)from[i % 3][i / 3];
    else
      ((double *)to)[i] = from[i % 3][i / 3];
  mf_dataset_last(dataset)->role = is_color ? MF_ROLE_NONE : MF_ROLE_NORMALS;
  mf_dataset_last(dataset)->missing = missing;
  return true;
}

/* A column that is named like an id, such as NO, may be a measurement after all. */
static bool are_whole(const double *values, int64_t count) {
  int64_t i = 0;
  while (i < count && !(fabs(values[i] - trunc(values[i])) > 0))
    ++i;
  return i == count;
}

bool mf_make_arrays(mf_context *context, const mf_layout *layout, const mf_roles *roles,
                    mf_rows *rows, mf_dataset *dataset) {
  warn_of(context, rows->placeless, "rows that lack a coordinate");
  warn_of(context, rows->prose, "lines between the rows that are no samples");
  warn_of(context, rows->totals, "rows of totals");
  warn_of_columns(context, layout, roles, rows);
  if (layout->guessed_encoding || rows->guessed_encoding)
    mf_warn(context, "The text is not UTF-8, and is read as Windows-1252. If names look wrong, set "
                     "Encoding. Numbers are not affected.");
  dataset->count = rows->count;
  dataset->points = mf_buffer_release(&rows->points);
  bool has_scalars = false;
  for (int c = layout->tag[0] != 0; c < layout->width; ++c) {
    const mf_table_column *column = &layout->columns[c];
    mf_column_data *data = &rows->columns[c];
    if (mf_has_role(roles, c) || (!column->named && data->numbers + data->words == 0))
      continue;
    if (!mf_dataset_adopt(context, dataset, column->name, column->is_text ? MF_STRINGS : MF_DOUBLES,
                          1, &data->values))
      return false;
    mf_column *added = mf_dataset_last(dataset);
    added->missing = column->is_text ? 0 : rows->total - data->numbers;
    const mf_name_kind kind = mf_meaning_of(mf_slice_of(column->name)).kind;
    const bool is_id =
        c == roles->id || kind == MF_NAME_ID || (c == 0 && !column->named && layout->has_header);
    if (is_id && !column->is_text && are_whole(added->data, rows->count))
      added->role = MF_ROLE_CATEGORY;
    if (!has_scalars && !column->is_text && data->numbers > 0 && !is_id &&
        kind > MF_NAME_GEOGRAPHIC)
      added->role = MF_ROLE_SCALARS, has_scalars = true;
  }
  return add_triple(context, rows, roles->normals, false, dataset) &&
         add_triple(context, rows, roles->colors, true, dataset);
}
