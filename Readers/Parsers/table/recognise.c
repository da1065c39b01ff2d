/* Tells tables from the other formats that use the same file endings. */
#include "table.h"

#include "number.h"
#include "table/pqr.h"
#include "table/roles.h"

/* A count, a line of comment, and rows that start with a chemical element. */
static bool is_molecule(mf_slice lines) {
  static const char *const elements =
      "H D He Li Be B C N O F Ne Na Mg Al Si P S Cl Ar K Ca Sc Ti V Cr Mn Fe Co Ni Cu Zn Ga Ge As "
      "Se Br "
      "Kr Rb Sr Y Zr Nb Mo Tc Ru Rh Pd Ag Cd In Sn Sb Te I Xe Cs Ba La Ce Pr Nd Pm Sm Eu Gd Tb Dy "
      "Ho Er "
      "Tm Yb Lu Hf Ta W Re Os Ir Pt Au Hg Tl Pb Bi Po At Rn Fr Ra Ac Th Pa U Np Pu Am Cm";
  mf_slice rows[3];
  for (int i = 0; i < 3; ++i)
    rows[i] = mf_is_empty(lines) ? lines : mf_take_line(&lines);
  int64_t count = 0;
  mf_slice symbol = mf_take_word(&rows[2]);
  if (!mf_parse_integer(mf_trim(rows[0]), &count) || mf_is_empty(symbol) || *symbol.begin == 'p' ||
      *symbol.begin == 'v') /* these two tag points */
    return false;
  while (!mf_is_empty(symbol) && mf_is_digit(symbol.end[-1]))
    --symbol.end;
  double value = 0;
  return mf_is_one_of(symbol, elements) && mf_parse_number(mf_take_word(&rows[2]), &value);
}

/* Tecplot, ESRI grids, and the meshes and volumes that are written as text. */
static bool has_foreign_keyword(mf_slice lines) {
  for (int i = 0; i < 12 && !mf_is_empty(lines); ++i) {
    mf_slice line = mf_trim(mf_take_line(&lines));
    if (i == 0 && mf_starts_with(line, "# vtk DataFile"))
      return true;
    const bool assigns = memchr(line.begin, '=', mf_length(line)) != NULL;
    const mf_slice word = mf_take_word(&line);
    int64_t count = 0;
    if ((assigns && (mf_equals(word, "zone") || mf_starts_with(word, "zone,"))) ||
        (mf_is_one_of(word, "ncols nrows") && mf_parse_integer(mf_trim(line), &count)) ||
        (i == 0 && mf_is_empty(line) && mf_is_one_of(word, "off coff noff ply dsaa")))
      return true;
  }
  return false;
}

/* A text PLOT3D grid starts with its dimensions, perhaps after a count of blocks, and then has
 * more numbers than as many rows of a table would. */
static bool is_plot3d(mf_slice lines, int64_t file_size) {
  int64_t sizes[4] = {0}, nodes = 1;
  int count = 0;
  for (int i = 0; i < 2 && count < 2 && !mf_is_empty(lines); ++i)
    for (mf_slice line = mf_trim(mf_take_line(&lines)); !mf_is_empty(line); ++count)
      if (count == 4 || !mf_parse_integer(mf_take_word(&line), &sizes[count]) || sizes[count] < 1 ||
          sizes[count] > 30000)
        return false;
  for (int i = 0; i < count; ++i)
    nodes *= sizes[i];
  if (count < 2 || 4 * nodes > file_size)
    return false;
  int64_t numbers = 0;
  const int64_t seen = (int64_t)mf_length(lines);
  while (!mf_is_empty(lines))
    for (mf_slice line = mf_trim(mf_take_line(&lines)); !mf_is_empty(line); mf_take_word(&line))
      ++numbers;
  const double per_node = (double)numbers * (double)file_size / (double)(seen + 1) / (double)nodes;
  const bool whole = seen + 64 > file_size;
  return whole ? nodes > 3 && numbers % nodes == 0 && numbers / nodes >= 2 && numbers / nodes <= 4
               : per_node > 1.5 && per_node < 5;
}

/* ParaView's own reader is the better one for a spreadsheet that has no positions in it. */
static bool has_positions(mf_context *context, const char *path, const mf_layout *layout) {
  mf_roles roles;
  return mf_choose_roles(context, layout, &(mf_table_options){0}, path, &roles) &&
         !roles.doubtful && (roles.coordinates[1] >= 0 || roles.coordinates[2] >= 0);
}

static bool is_delimited(mf_context *context, const char *path, mf_text *text) {
  if (is_molecule(text->lines) || has_foreign_keyword(text->lines) ||
      (mf_has_extension(path, "xyz") && is_plot3d(text->lines, text->file.size)))
    return false;
  mf_layout layout;
  const bool sound = mf_find_layout(context, text, &(mf_table_options){0}, &layout);
  /* A table with a fault is still taken, so that its user gets the message that names it. */
  const bool taken = layout.width > 1 && (!sound || !mf_has_extension(path, "csv tsv txt") ||
                                          has_positions(context, path, &layout));
  mf_layout_free(&layout);
  return taken;
}

bool mf_is_table(mf_context *context, const char *path) {
  mf_text text = {0};
  const bool is_table = mf_begin(context) && mf_text_open(context, path, NULL, &text) &&
                        (mf_is_pqr(text.lines) || is_delimited(context, path, &text));
  mf_text_close(&text);
  return is_table;
}
