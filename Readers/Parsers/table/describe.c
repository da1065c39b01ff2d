#include "table/describe.h"

#include "table/columns.h"
#include "table/dates.h"
#include "table/families.h"

/* The forms of a column's cells are judged from this many records. */
enum { RECORDS = 50 };

static int axis_of(char hemisphere) { return !hemisphere ? -1 : strchr("ns", hemisphere) != NULL; }

/* "Longitude W" counts degrees to the west. */
static mf_unit_kind direction_in(mf_slice name, int axis) {
  mf_slice last = {name.end, name.end};
  while (last.begin > name.begin && mf_is_letter(last.begin[-1]))
    --last.begin;
  const char hemisphere = mf_hemisphere_of(last);
  const bool is_reversed = mf_is_negative_hemisphere(hemisphere) && axis_of(hemisphere) == axis;
  return (mf_unit_kind)((is_reversed ? MF_UNIT_WEST : MF_UNIT_EAST) + axis);
}

static void read_name(mf_table_column *column) {
  const mf_slice name = mf_slice_of(column->name);
  column->meaning = column->named ? mf_meaning_of(name) : (mf_meaning){MF_NAME_PLACEHOLDER, 0};
  if (!column->named)
    return;
  if (column->unit == MF_UNIT_UNKNOWN)
    column->unit = mf_unit_of(mf_unit_in(name));
  const int axis = mf_geographic_axis(name);
  if (axis >= 0 && (column->unit == MF_UNIT_UNKNOWN || column->unit == MF_UNIT_DEGREES))
    column->unit = direction_in(name, axis);
  else if (axis < 0 && mf_axis_of_unit(column->unit) >= 0 &&
           column->meaning.kind != MF_NAME_CARTESIAN)
    column->meaning = (mf_meaning){MF_NAME_GEOGRAPHIC, mf_axis_of_unit(column->unit)};
  if (column->unit == MF_UNIT_OTHER && column->meaning.kind <= MF_NAME_LIKE_COORDINATE)
    column->meaning.kind = MF_NAME_OTHER;
}

typedef struct {
  int filled, degrees, evident, dates;
  int lettered[2], letters[2]; /* angles with a hemisphere, and cells with nothing else; by axis */
} tally;

static tally count_forms(mf_survey *survey, int first, int column) {
  tally t = {0};
  for (int i = first; i < survey->count && i < first + RECORDS; ++i) {
    const mf_slice cell =
        mf_may_be_row(survey, i) ? mf_survey_cells(survey, i)[column] : mf_slice_of("");
    mf_degrees degrees;
    double time = 0;
    t.filled += !mf_is_empty(cell);
    t.dates +=
        mf_parse_date(cell, MF_DAY_FIRST, &time) || mf_parse_date(cell, MF_MONTH_FIRST, &time);
    if (mf_hemisphere_of(cell))
      ++t.letters[axis_of(mf_hemisphere_of(cell))];
    if (!mf_parse_degrees(cell, &degrees))
      continue;
    ++t.degrees, t.evident += degrees.is_evident;
    if (degrees.hemisphere)
      ++t.lettered[axis_of(degrees.hemisphere)];
  }
  return t;
}

static void read_cells(tally t, bool is_chosen, mf_table_column *column) {
  const bool is_geographic = mf_axis_of_unit(column->unit) >= 0;
  column->is_degrees = is_geographic || 2 * t.evident > t.filled || (is_chosen && column->is_text);
  column->is_text &= !(column->is_degrees && 2 * t.degrees > t.filled);
  column->has_dates = column->is_text && 2 * t.dates > t.filled;
  for (int a = 0; a < 2; ++a) {
    if (t.letters[a] == t.filled && t.filled > 0)
      column->hemisphere_axis = a;
    if (column->is_degrees && 2 * t.lettered[a] > t.filled) {
      column->unit = (mf_unit_kind)(MF_UNIT_EAST + a);
      if (column->meaning.kind > MF_NAME_GEOGRAPHIC)
        column->meaning = (mf_meaning){MF_NAME_GEOGRAPHIC, a};
    }
  }
}

/* The least run of empty cells that starts a row, among runs that can hold a label, x and y. */
static int find_blank_run(mf_survey *survey, int first) {
  int least = 0;
  for (int i = first + 1; i < survey->count; ++i) {
    const mf_slice *cells = mf_may_be_row(survey, i) ? mf_survey_cells(survey, i) : NULL;
    int run = 0;
    while (cells && run < survey->width && mf_is_empty(cells[run]))
      ++run;
    least = run >= 3 && (least == 0 || run < least) ? run : least;
  }
  return least;
}

void mf_describe_columns(mf_survey *survey, int first, const mf_table_options *options,
                         mf_layout *layout) {
  enum { MOST_EXAMINED = 256 };
  const int chosen[3] = {mf_find_column(layout, options->coordinates[0]),
                         mf_find_column(layout, options->coordinates[1]), MF_NO_COLUMN};
  for (int c = 0; c < layout->width; ++c) {
    mf_table_column *column = &layout->columns[c];
    column->hemisphere_axis = -1;
    read_name(column);
    if (c < MOST_EXAMINED)
      read_cells(count_forms(survey, first, c), mf_place_in(chosen, c) >= 0, column);
  }
  mf_family family;
  for (int c = 0; c < layout->width; ++c)
    if (mf_find_family(layout, c, &family) && family.kind >= MF_FAMILY_VECTOR)
      for (int a = 0; a < 3 && family.columns[a] >= 0; ++a) {
        mf_name_kind *kind = &layout->columns[family.columns[a]].meaning.kind;
        *kind = *kind == MF_NAME_LIKE_COORDINATE || *kind > MF_NAME_ID ? MF_NAME_NO_PLACE : *kind;
      }
  layout->blank_run = find_blank_run(survey, first);
}
