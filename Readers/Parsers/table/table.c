#include "table.h"

#include "table/arrays.h"
#include "table/names.h"
#include "table/pqr.h"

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
                         (words > 0 && mf_meaning_of(mf_slice_of(column->name)).kind == MF_NAME_ID);
    changed |= is_text != column->is_text;
    column->is_text = is_text;
  }
  return changed;
}

static bool return_to_line(mf_context *context, const char *path, const char *encoding,
                           int64_t line, mf_text *text) {
  mf_text_close(text);
  mf_slice skipped;
  bool open = mf_text_open(context, path, encoding, text);
  while (open && text->line < line)
    open = mf_text_take_line(context, text, &skipped);
  return !mf_failed(context);
}

static void read_delimited(mf_context *context, const char *path, const mf_table_options *options,
                           mf_text *text, mf_dataset *dataset) {
  mf_layout layout;
  mf_roles roles;
  mf_rows rows = {0};
  bool ok = mf_find_layout(context, text, options, &layout) &&
            mf_choose_roles(context, &layout, options, path, &roles);
  const int64_t start = text->line;
  ok = ok && mf_read_rows(context, text, &layout, &roles, options, &rows);
  if (ok && correct_types(&layout, &roles, &rows)) {
    mf_rows_free(&rows, layout.width);
    ok = return_to_line(context, path, options->encoding, start, text) &&
         mf_read_rows(context, text, &layout, &roles, options, &rows);
  }
  if (ok)
    mf_make_arrays(context, &layout, &roles, &rows, dataset);
  mf_rows_free(&rows, layout.width);
  mf_layout_free(&layout);
}

mf_status mf_read_table(mf_context *context, const char *path, const mf_table_options *options,
                        mf_dataset *dataset) {
  mf_text text = {0};
  *dataset = (mf_dataset){0};
  if (mf_begin(context) && mf_text_open(context, path, options->encoding, &text)) {
    if (!mf_is_pqr(text.lines))
      read_delimited(context, path, options, &text, dataset);
    else if (options->portion.index == 0)
      mf_read_pqr(context, &text, dataset);
  }
  mf_text_close(&text);
  return mf_dataset_finish(context, dataset);
}

mf_status mf_list_table_columns(mf_context *context, const char *path,
                                const mf_table_options *options, mf_dataset *dataset) {
  mf_text text = {0};
  mf_layout layout = {0};
  *dataset = (mf_dataset){0};
  if (mf_begin(context) && mf_text_open(context, path, options->encoding, &text) &&
      !mf_is_pqr(text.lines) && mf_find_layout(context, &text, options, &layout))
    for (int c = 0; c < layout.width; ++c)
      if (!layout.columns[c].is_text)
        mf_dataset_add(context, dataset, layout.columns[c].name, MF_DOUBLES, 1, 0);
  mf_layout_free(&layout);
  mf_text_close(&text);
  return mf_dataset_finish(context, dataset);
}
