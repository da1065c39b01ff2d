#include "table.h"

#include "table/arrays.h"
#include "table/points.h"
#include "table/pqr.h"
#include "table/times.h"
#include "table/warnings.h"

/* The first rows can mislead about a column's type. True if all the rows say otherwise. */
static bool correct_types(mf_layout *layout, const mf_roles *roles, const mf_rows *rows) {
  bool changed = false;
  for (int c = layout->tag[0] != 0; c < layout->width; ++c) {
    mf_table_column *column = &layout->columns[c];
    if (mf_has_role(roles, c))
      continue;
    const int64_t words = rows->columns[c].words;
    const int64_t labels = rows->columns[c].labels;
    const bool is_text = words > rows->columns[c].numbers ||
                         (labels > 9 && 20 * labels > rows->total) ||
                         (words > 0 && column->meaning.kind == MF_NAME_ID);
    changed |= is_text != column->is_text;
    column->is_text = is_text;
  }
  return changed;
}

static void read_delimited(mf_context *context, const char *path, const mf_table_options *options,
                           mf_text *text, mf_dataset *dataset) {
  mf_layout layout;
  mf_roles roles;
  mf_rows rows = {0};
  bool ok = mf_find_layout(context, text, options, &layout) &&
            mf_choose_roles(context, (mf_table_source){path, options, &layout}, &roles);
  ok = ok && mf_read_rows(context, text, &layout, &roles, options, &rows);
  if (ok && correct_types(&layout, &roles, &rows)) {
    mf_rows_free(&rows, layout.width);
    mf_text_close(text);
    ok = mf_open_table(context, path, options, layout.first_line, text) &&
         mf_read_rows(context, text, &layout, &roles, options, &rows);
  }
  ok = ok && mf_complete_points(context, &layout, &roles, &rows) &&
       mf_warn_of_rows(context, &layout, &roles, &rows) &&
       mf_make_arrays(context, &layout, &roles, &rows, dataset);
  if (ok && mf_has_time(options))
    mf_read_times(context, roles.time >= 0 ? layout.columns[roles.time].name : options->time,
                  options->date_order, dataset);
  mf_rows_free(&rows, layout.width);
  mf_layout_free(&layout);
}

bool mf_has_time(const mf_table_options *options) {
  return options->time && *options->time && !mf_equals(mf_slice_of(options->time), "none");
}

bool mf_names_values(const char *name) {
  const mf_slice text = mf_slice_of(name);
  return mf_meaning_of(text).kind > MF_NAME_NO_PLACE && !mf_names_label(text) &&
         !mf_names_time(text) && mf_meaning_of(text).kind != MF_NAME_PLACEHOLDER;
}

mf_status mf_read_table(mf_context *context, const char *path, const mf_table_options *options,
                        mf_dataset *dataset) {
  mf_text text = {0};
  *dataset = (mf_dataset){0};
  if (mf_begin(context) && mf_open_table(context, path, options, 0, &text)) {
    if (!mf_is_pqr(text.lines))
      read_delimited(context, path, options, &text, dataset);
    else if (mf_require(context, !mf_has_time(options), MF_INVALID_ARGUMENT,
                        "A PQR file has no times. Set TimeColumn to None.") &&
             options->portion.index == 0)
      mf_read_pqr(context, &text, dataset);
  }
  mf_text_close(&text);
  return mf_dataset_finish(context, dataset);
}

static void list_columns(mf_context *context, mf_table_source source, mf_dataset *dataset) {
  const mf_layout *layout = source.layout;
  for (int c = layout->tag[0] != 0; c < layout->width; ++c)
    mf_dataset_add(context, dataset, layout->columns[c].name,
                   layout->columns[c].is_text ? MF_STRINGS : MF_DOUBLES, 1, 0);
  /* The columns are of use even if no coordinates are found among them. */
  mf_context inner;
  mf_roles roles;
  if (!mf_nest(context, 0, 0, &inner) || !mf_choose_roles(&inner, source, &roles))
    return;
  mf_list_coordinates(layout, &roles, dataset->coordinate_columns,
                      sizeof dataset->coordinate_columns);
  if (roles.is_grid && !mf_dataset_find(dataset, MF_REALIZATION))
    mf_dataset_add(context, dataset, MF_REALIZATION, MF_STRINGS, 1, 0);
}

mf_status mf_list_table_columns(mf_context *context, const char *path,
                                const mf_table_options *options, mf_dataset *dataset) {
  mf_text text = {0};
  mf_layout layout = {0};
  *dataset = (mf_dataset){0};
  if (mf_begin(context) && mf_open_table(context, path, options, 0, &text) &&
      !mf_is_pqr(text.lines) && mf_find_layout(context, &text, options, &layout))
    list_columns(context, (mf_table_source){path, options, &layout}, dataset);
  mf_layout_free(&layout);
  mf_text_close(&text);
  return mf_dataset_finish(context, dataset);
}
