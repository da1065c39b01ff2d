/* Takes the first columns for the coordinates where no name says, and judges that by the numbers.
 */
#include "table/survey.h"
#include "table/third_column.h"

typedef enum { NO_ID, PERHAPS_NO_ID, PERHAPS_ID, ID } id_verdict;

/* A count is an id. Other distinct whole numbers may be one or may be x, unless they go in equal
 * steps; rising ones in a long column are more often ids. */
static id_verdict judge_id(const mf_layout *layout, int column, int next) {
  const int rows = layout->sample_count;
  double lo = INFINITY, hi = -INFINITY;
  bool rises = true, even = true, next_is_whole = true;
  for (int row = 0; row < rows; ++row) {
    const double value = mf_sample_at(layout, row, column);
    for (int other = 0; !(value > hi) && other < row; ++other)
      if (value == mf_sample_at(layout, other, column))
        return NO_ID;
    if (value != floor(value) || value < 0)
      return NO_ID;
    rises &= value > hi;
    even &= row < 2 || value - hi == mf_sample_at(layout, 1, column) - lo;
    next_is_whole &= mf_sample_at(layout, row, next) == floor(mf_sample_at(layout, row, next));
    lo = fmin(lo, value), hi = fmax(hi, value);
  }
  if (rows > 2 && hi - lo + 1 == rows && (rises || lo <= 1))
    return ID;
  if (rows <= 2 || (rises && even))
    return NO_ID;
  return rises && rows > 7 ? PERHAPS_ID : next_is_whole ? NO_ID : PERHAPS_NO_ID;
}

static bool has_numbers(const mf_layout *layout, int column) {
  for (int row = 0; !layout->columns[column].is_text && row < layout->sample_count; ++row)
    if (!isnan(mf_sample_at(layout, row, column)))
      return true;
  return false;
}

/* The rows that have all of these columns, and differ in them from those above. */
static int count_distinct(const mf_layout *layout, const int *columns, int count) {
  int distinct = 0;
  for (int row = 0; row < layout->sample_count; ++row) {
    bool fresh = true;
    for (int a = 0; a < count; ++a)
      fresh &= !isnan(mf_sample_at(layout, row, columns[a]));
    for (int other = 0; fresh && other < row; ++other) {
      int same = 0;
      while (same < count &&
             mf_sample_at(layout, row, columns[same]) == mf_sample_at(layout, other, columns[same]))
        ++same;
      fresh = same < count;
    }
    distinct += fresh;
  }
  return distinct;
}

/* A year and a month, or a year and a day of it. */
static bool is_calendar(const mf_layout *layout, const int columns[2]) {
  const mf_interval years = mf_column_range(layout, columns[0]);
  return mf_is_whole_within(layout, columns[0], 1800, 2200) &&
         (mf_is_whole_within(layout, columns[1], 1, 12) ||
          (years.lo == years.hi && mf_column_range(layout, columns[1]).lo >= 0 &&
           mf_column_range(layout, columns[1]).hi < 367));
}

static bool can_be_place(const mf_table_column *column) {
  return column->meaning.kind != MF_NAME_NO_PLACE && column->unit != MF_UNIT_OTHER;
}

/* As time does, and x seldom. */
static bool rises_evenly(const mf_layout *layout, int column) {
  const int rows = layout->sample_count;
  const double step =
      rows > 10 ? mf_sample_at(layout, 1, column) - mf_sample_at(layout, 0, column) : 0;
  for (int row = 2; step > 0 && row < rows; ++row)
    if (!(fabs(mf_sample_at(layout, row, column) - mf_sample_at(layout, row - 1, column) - step) <
          0.1 * step))
      return false;
  return step > 0;
}

static double extent_of(const mf_layout *layout, int column) {
  const mf_interval range = mf_column_range(layout, column);
  return range.hi - range.lo;
}

typedef struct {
  mf_doubt doubt;
  const char *reason;
} verdict;

/* What the numbers say against the first `used` columns of a table that is no point cloud. */
static verdict judge_numbers(const mf_layout *layout, const int *columns, int used) {
  const int rows = layout->sample_count;
  if (used < 2)
    return (verdict){MF_SURE, ""};
  if (rises_evenly(layout, columns[0]))
    return (verdict){MF_DOUBTS_WHETHER, "The first rises in equal steps, as a time would."};
  const double x = extent_of(layout, columns[0]), y = extent_of(layout, columns[1]);
  if (rows < MF_SURVEY_RECORDS / 2 && fmin(x, y) > 0 && fmax(x, y) > 1000 * fmin(x, y))
    return (verdict){MF_DOUBTS_WHETHER,
                     "The first two differ so much in extent that they may be no "
                     "position."};
  if (used < 3)
    return (verdict){MF_SURE, ""};
  /* Where each x and each y repeat but no pair does, the points are the nodes of a plane grid. */
  if (2 * count_distinct(layout, columns, 1) <= rows &&
      2 * count_distinct(layout, columns + 1, 1) <= rows &&
      count_distinct(layout, columns, 2) == rows && extent_of(layout, columns[2]) > 0)
    return (verdict){MF_DOUBTS_WHICH, "The first two are a grid, so the third may be a value."};
  if (extent_of(layout, columns[2]) > 20 * fmax(x, y) && rows < MF_SURVEY_RECORDS / 2)
    return (verdict){MF_DOUBTS_WHICH,
                     "The third spans far more than the others, and may be a value."};
  return (verdict){MF_SURE, ""};
}

static bool report_no_coordinates(mf_context *context, const mf_layout *layout) {
  char names[250];
  mf_list_names(layout, true, names, sizeof names);
  return mf_fail(context, MF_INVALID_DATA,
                 "The table holds no coordinates that are known. If it has positions, set XColumn, "
                 "YColumn and ZColumn.\nIts numeric columns are: %s.",
                 names);
}

typedef struct {
  int columns[5], count; /* the first numeric columns that are no id */
  int used;              /* of those, as coordinates */
  id_verdict id;
  bool is_named;
} candidates;

static candidates find_candidates(const mf_layout *layout, bool is_cloud, mf_roles *roles) {
  candidates c = {0};
  for (int i = 0; i < layout->width && c.count < 5; ++i)
    if (has_numbers(layout, i) && layout->columns[i].meaning.kind != MF_NAME_ID && i != roles->time)
      c.columns[c.count++] = i;
  c.id = c.count > 2 + is_cloud ? judge_id(layout, c.columns[0], c.columns[1]) : NO_ID;
  if (c.id >= PERHAPS_ID) {
    roles->id = c.columns[0];
    memmove(c.columns, c.columns + 1, sizeof(int) * (size_t)--c.count);
  }
  /* Outside clouds one column is left for the values, unless the id is all that there is besides.
   */
  const bool has_plane = roles->coordinates[0] >= 0 && roles->coordinates[1] >= 0;
  c.used = is_cloud || (roles->id >= 0 && c.count == 2) ? c.count : c.count - 1;
  c.used = c.used > 3 ? 3 - (has_plane && !is_cloud) : c.used;
  if (!is_cloud && c.used == 3 && !can_be_place(&layout->columns[c.columns[2]]))
    c.used = 2;
  for (int a = 0; a < c.used; ++a)
    c.is_named |= layout->columns[c.columns[a]].meaning.kind != MF_NAME_PLACEHOLDER;
  return c;
}

static bool can_be_positions(const mf_layout *layout, const candidates *c) {
  if (c->used == 1) /* of a signal */
    return layout->columns[c->columns[0]].meaning.kind != MF_NAME_NO_PLACE;
  return can_be_place(&layout->columns[c->columns[0]]) &&
         can_be_place(&layout->columns[c->columns[1]]) && !is_calendar(layout, c->columns);
}

/* The axes that the user has left open get the columns that they would have got anyway. */
bool mf_choose_by_position(mf_context *context, mf_table_source source, mf_roles *roles) {
  const mf_layout *layout = source.layout;
  const bool is_cloud = mf_is_cloud(source.path), is_open = roles->coordinates[0] == MF_OPEN;
  candidates c = find_candidates(layout, is_cloud, roles);
  if (is_open && (c.used <= 0 || (!is_cloud && !can_be_positions(layout, &c))))
    return report_no_coordinates(context, layout);
  verdict v = is_cloud ? (verdict){MF_SURE, ""} : judge_numbers(layout, c.columns, c.used);
  if (c.used == 2 && c.count == 3 && !c.is_named && is_open && roles->coordinates[2] == MF_OPEN &&
      can_be_place(&layout->columns[c.columns[2]])) {
    const mf_third_column third = mf_judge_third_column(context, source, c.columns);
    c.used += third == MF_THIRD_IS_Z;
    if (third == MF_THIRD_IS_EITHER && v.doubt == MF_SURE)
      v = (verdict){MF_DOUBTS_WHICH, "The third column does not follow these two, and may be z."};
  }
  /* Positions mostly differ. */
  if (is_open && !is_cloud &&
      count_distinct(layout, c.columns, c.used) <=
          (layout->sample_count < 20 ? 0 : layout->sample_count / 3))
    return report_no_coordinates(context, layout);
  for (int a = 0; a < c.used; ++a)
    if (roles->coordinates[a] == MF_OPEN && mf_place_in(roles->coordinates, c.columns[a]) < 0)
      roles->coordinates[a] = c.columns[a];
  if (mf_has_axis_in_words(layout, 0) || mf_has_axis_in_words(layout, 1))
    v = (verdict){MF_DOUBTS_WHETHER,
                  "The columns that are named like coordinates hold no numbers."};
  else if (c.is_named && c.count + (roles->id >= 0) > 2)
    v = (verdict){MF_DOUBTS_WHETHER, "No column is named like a coordinate."};
  else if (v.doubt == MF_SURE && (c.id == PERHAPS_ID || c.id == PERHAPS_NO_ID))
    v = (verdict){MF_DOUBTS_WHICH, c.id == PERHAPS_ID
                                       ? "The first column may be ids or x, and is taken as an id."
                                       : "The first column may be ids or x, and is taken as x."};
  if (is_open && v.doubt != MF_SURE)
    mf_note_doubt(context, layout, v.doubt, v.reason, roles);
  return !mf_failed(context);
}
