#include "table/exporters.h"

#include "number.h"
#include "table/header.h"

#include <math.h>

static bool make_columns(mf_context *context, int64_t width, mf_layout *layout) {
  layout->columns = mf_allocate_zeroed(context, width, sizeof *layout->columns);
  layout->width = layout->columns ? (int)width : 0;
  return layout->columns != NULL;
}

/* Takes the lines before `rest` off the text. */
static void advance(mf_text *text, const char *rest) {
  for (; text->lines.begin < rest; ++text->line)
    mf_take_line(&text->lines);
}

static mf_slice next_line(mf_slice *lines) {
  return mf_is_empty(*lines) ? *lines : mf_trim(mf_take_line(lines));
}

/* A GSLIB name ends at a tab, a delimiter or two spaces, after which its unit may follow. */
static mf_slice gslib_name(mf_slice line) {
  line = mf_trim(line);
  line.begin += mf_starts_with(line, "\"");
  const char *c = line.begin;
  while (c < line.end && !strchr("\t,;\"", *c) && !mf_starts_with((mf_slice){c, line.end}, "  "))
    ++c;
  return mf_trim((mf_slice){line.begin, c});
}

static bool is_mostly_numbers(mf_slice line) {
  int numbers = 0, cells = 0;
  for (const char *begin = line.begin, *c = begin; c <= line.end; ++c)
    if (c == line.end || strchr(" \t,;", *c)) {
      double value = 0;
      numbers += mf_parse_decimal((mf_slice){begin, c}, '.', &value);
      cells += c > begin;
      begin = c + 1;
    }
  return numbers > 1 && 2 * numbers >= cells;
}

/* SGeMS gives the nodes at the end of the title, as in "porosity (100x130x30)". */
static int read_nodes_in_title(mf_slice title, double nodes[3]) {
  const char *c = title.end;
  while (c > title.begin && *--c != '(')
    continue;
  int count = 0;
  for (const char *begin = c + 1; ++c < title.end && count < 3;)
    if (*c == (count < 2 ? 'x' : ')')) {
      if (!mf_parse_decimal((mf_slice){begin, c}, '.', &nodes[count++]))
        return 0;
      begin = c + 1;
    }
  return count;
}

/* After the count of columns may come nx, ny and nz, the first node, and the steps. Without those
 * the cells are unit cubes from 0 on, and the nodes their centres. */
static void read_gslib_grid(mf_slice title, mf_slice numbers, mf_grid *grid) {
  double given[9] = {0};
  int count = 0;
  while (count < 9 && mf_parse_decimal(mf_take_word(&numbers), '.', &given[count]))
    ++count;
  if (count < 3 && read_nodes_in_title(title, given) < 3)
    return;
  for (int a = 0; a < 3; ++a)
    if (!(given[a] >= 1 && given[a] <= 1e6 && given[a] == floor(given[a])))
      return;
  for (int a = 0; a < 3; ++a) {
    grid->nodes[a] = (int64_t)given[a];
    grid->origin[a] = count == 9 ? given[3 + a] : given[a] > 1 ? 0.5 : 0;
    grid->step[a][a] = count == 9 ? given[6 + a] : 1;
  }
}

/* A title, the number of columns, and a line for each name. */
static bool read_gslib(mf_context *context, mf_text *text, mf_layout *layout) {
  mf_slice lines = text->lines;
  const mf_slice title = next_line(&lines), second = next_line(&lines);
  mf_slice first_cell = gslib_name(second);
  int64_t width = 0;
  if (!mf_parse_integer(mf_take_word(&first_cell), &width) || width < 1 || width > MF_MAX_COLUMNS)
    return false;
  mf_slice names = lines;
  for (int c = 0; c < width; ++c) {
    const mf_slice line = next_line(&lines);
    double value = 0;
    if (mf_is_empty(gslib_name(line)) || mf_parse_number(gslib_name(line), &value) ||
        is_mostly_numbers(line) || mf_is_comment(line))
      return false;
  }
  make_columns(context, width, layout);
  for (int c = 0; c < layout->width; ++c)
    mf_set_name(context, layout, c, gslib_name(mf_take_line(&names)));
  read_gslib_grid(title, (mf_slice){first_cell.begin, second.end}, &layout->grid);
  advance(text, lines.begin);
  return true;
}

/* The next word or quoted string of a Tecplot header, with its quotes; "=" is a word. */
static mf_slice take_token(mf_slice *rest) {
  while (!mf_is_empty(*rest) && (mf_is_blank(*rest->begin) || strchr(",\n", *rest->begin)))
    ++rest->begin;
  mf_slice token = {rest->begin, rest->begin + !mf_is_empty(*rest)};
  const bool quoted = mf_starts_with(token, "\"");
  while (token.end < rest->end && *token.begin != '=' &&
         !strchr(quoted ? "\"\n" : " \t,=\n", *token.end))
    ++token.end;
  token.end += quoted && token.end < rest->end;
  rest->begin = token.end;
  return token;
}

static bool is_variable(mf_slice token, mf_slice rest) {
  return !mf_is_empty(token) && !mf_equals(take_token(&rest), "=") &&
         !mf_is_one_of(token, "zone datasetauxdata varauxdata text geometry");
}

/* Records such as VARIABLES = "X", "Y" and ZONE, on one line or on several, up to the numbers. */
static bool read_tecplot(mf_context *context, mf_text *text, mf_layout *layout) {
  mf_slice lines = text->lines, header = {lines.begin, lines.begin}, names = header;
  for (mf_slice line = next_line(&lines); !is_mostly_numbers(line) && !mf_is_empty(lines);
       line = next_line(&lines)) {
    header.begin = header.begin == header.end && mf_is_comment(line) ? lines.begin : header.begin;
    header.end = lines.begin;
  }
  mf_slice rest = header, before = take_token(&rest);
  if (!mf_is_one_of(before, "title variables filetype"))
    return false;
  bool is_list = true;
  for (mf_slice token; !mf_is_empty(token = take_token(&rest)); before = token) {
    if (mf_equals(before, "variables") && mf_equals(token, "="))
      names = rest;
    is_list &=
        !mf_equals(before, "=") || !(mf_equals(token, "block") || mf_starts_with(token, "fe"));
  }
  int width = 0;
  for (rest = names; width <= MF_MAX_COLUMNS; ++width) {
    const mf_slice token = take_token(&rest);
    if (!is_variable(token, rest))
      break;
  }
  if (width == 0 || width > MF_MAX_COLUMNS)
    return false;
  if (!is_list)
    mf_record_failure(context, MF_INVALID_DATA,
                      "The Tecplot zone from line %lld on has blocks or cells, and is no table. "
                      "Open it with the Tecplot reader.",
                      (long long)text->line + 1);
  make_columns(context, width, layout);
  for (int c = 0; c < layout->width; ++c) {
    mf_slice name = take_token(&names);
    if (*name.begin == '"' && mf_length(name) > 1)
      ++name.begin, --name.end;
    mf_set_name(context, layout, c, mf_trim(name));
  }
  advance(text, header.end);
  return true;
}

/* One line such as "#DaVis 8.4.0 2D-vector 16 ...", and no names. */
static bool read_davis(mf_context *context, mf_text *text, mf_layout *layout) {
  mf_slice lines = text->lines, line = next_line(&lines);
  if (!mf_equals(mf_take_word(&line), "#DaVis"))
    return false;
  mf_take_word(&line);
  const mf_slice kind = mf_take_word(&line);
  const char *rows = lines.begin;
  line = next_line(&lines);
  int filled = 0;
  const int width = mf_split_record(line, ' ', 0, NULL, &filled);
  if (!mf_is_one_of(kind, "2D-vector 3D-vector") || !is_mostly_numbers(line) || width < 4 ||
      width > MF_MAX_COLUMNS)
    return false;
  mf_slice names = mf_slice_of(*kind.begin == '2' ? "x y u v"
                               : width < 6        ? "x y u v w"
                                                  : "x y z u v w");
  make_columns(context, width, layout);
  for (int c = 0; c < layout->width; ++c)
    mf_set_name(context, layout, c, mf_take_word(&names));
  advance(text, rows);
  return true;
}

/* Sections, of which "[Data]" holds a table. */
static bool read_cfx(mf_context *context, mf_text *text, mf_layout *layout) {
  (void)context;
  mf_slice lines = text->lines;
  for (int i = 0; i < 100 && !layout->has_sections; ++i)
    layout->has_sections = mf_equals(mf_section_title(next_line(&lines)), "[Data]");
  if (layout->has_sections)
    advance(text, lines.begin);
  return layout->has_sections;
}

/* Comments, among which "% Dimension: 2" says how many of the first columns are coordinates. */
static bool read_comsol(mf_context *context, mf_text *text, mf_layout *layout) {
  (void)context;
  mf_slice lines = text->lines;
  for (mf_slice line; mf_starts_with(line = next_line(&lines), "%");)
    if (mf_starts_with(line, "% Dimension") && mf_length(line) > 12 &&
        strchr(" \t,:", line.end[-2]) && strchr("123", line.end[-1]))
      layout->dimension = line.end[-1] - '0';
  return layout->dimension > 0;
}

bool mf_read_exporter_header(mf_context *context, mf_text *text, mf_layout *layout) {
  static bool (*const readers[])(mf_context *, mf_text *, mf_layout *) = {
      read_gslib, read_tecplot, read_davis, read_cfx, read_comsol};
  for (size_t i = 0; i < sizeof readers / sizeof *readers && !readers[i](context, text, layout);
       ++i)
    continue;
  return !mf_failed(context);
}
