#include "table/warnings.h"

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
    mf_warn(context,
            "'%s' holds %g, far from its other values. If that means missing, add it to "
            "MissingValues.%s",
            layout->columns[coded].name, code,
            coded_count > 1 ? "\nOther columns have such codes too." : "");
}

typedef struct {
  const double *position;
  int64_t row;
} site;

static int compare_positions(const site *one, const site *other) {
  int order = 0;
  for (int a = 0; a < 3 && order == 0; ++a)
    order = (one->position[a] > other->position[a]) - (one->position[a] < other->position[a]);
  return order;
}

static int compare_sites(const void *a, const void *b) {
  const site *one = a, *other = b;
  const int order = compare_positions(one, other);
  return order ? order : (one->row > other->row) - (one->row < other->row);
}

/* How many rows have the position of an earlier one, and something else in this column. */
static int64_t count_changes(mf_context *context, const site *sites, int64_t count, bool is_text,
                             const char *data) {
  const char **cells = mf_allocate(context, count, sizeof *cells);
  for (int64_t i = 0; cells && i < count; ++i, data += is_text ? strlen(data) + 1 : sizeof(double))
    cells[i] = data;
  int64_t changes = 0;
  for (int64_t i = 1; cells && i < count; ++i) {
    const char *cell = cells[sites[i].row], *before = cells[sites[i - 1].row];
    changes += compare_positions(&sites[i], &sites[i - 1]) == 0 &&
               (is_text ? strcmp(cell, before) : memcmp(cell, before, sizeof(double))) != 0;
  }
  free(cells);
  return changes;
}

typedef enum { NO_REMEDY, AS_Z, AS_TIME } remedy;

static remedy remedy_in(const mf_layout *layout, const mf_roles *roles, int c) {
  const mf_table_column *column = &layout->columns[c];
  const mf_slice name = mf_slice_of(column->name);
  if (mf_has_role(roles, c) || (c == 0 && layout->tag[0]))
    return NO_REMEDY;
  if (roles->coordinates[2] < 0 && !column->is_text && mf_names_vertical(name))
    return AS_Z;
  return mf_names_time(name) || column->has_dates ? AS_TIME : NO_REMEDY;
}

/* The filters take the mean of coincident samples, which is seldom meant for a profile or a series.
 */
static void warn_of_repeats(mf_context *context, const mf_layout *layout, const mf_roles *roles,
                            const mf_rows *rows) {
  enum { MOST_ROWS = 100000 };
  const int64_t count = rows->count < MOST_ROWS ? rows->count : MOST_ROWS;
  site *sites = NULL;
  int64_t most = count / 10;
  int best = MF_NO_COLUMN;
  for (int c = 0; c < layout->width && roles->time < 0 && count > 1 && !mf_failed(context); ++c) {
    if (remedy_in(layout, roles, c) == NO_REMEDY)
      continue;
    if (!sites && (sites = mf_allocate(context, count, sizeof *sites))) {
      for (int64_t i = 0; i < count; ++i)
        sites[i] = (site){(const double *)rows->points.bytes + 3 * i, i};
      qsort(sites, (size_t)count, sizeof *sites, compare_sites);
    }
    const int64_t changes = !sites
                                ? 0
                                : count_changes(context, sites, count, layout->columns[c].is_text,
                                                rows->columns[c].values.bytes);
    if (changes > most)
      most = changes, best = c;
  }
  free(sites);
  if (best >= 0)
    mf_warn(context, "Positions repeat with another '%s'. Set %s.", layout->columns[best].name,
            remedy_in(layout, roles, best) == AS_Z ? "ZColumn to it for points in space"
                                                   : "TimeColumn to it for time steps");
  else if (roles->is_grid && roles->time < 0 &&
           rows->total > layout->grid.nodes[0] * layout->grid.nodes[1] * layout->grid.nodes[2])
    mf_warn(context, "The rows go through the grid several times. Set TimeColumn to " MF_REALIZATION
                     " for one at a time.");
}

bool mf_warn_of_rows(mf_context *context, const mf_layout *layout, const mf_roles *roles,
                     const mf_rows *rows) {
  warn_of(context, rows->placeless, "rows that lack a coordinate");
  warn_of(context, rows->prose, "lines between the rows that are no samples");
  warn_of(context, rows->totals, "rows of totals");
  warn_of_columns(context, layout, roles, rows);
  if (layout->guessed_encoding || rows->guessed_encoding)
    mf_warn(context, "The text is not UTF-8, and is read as Windows-1252. If names look wrong, set "
                     "Encoding. Numbers are not affected.");
  warn_of_repeats(context, layout, roles, rows);
  return !mf_failed(context);
}
