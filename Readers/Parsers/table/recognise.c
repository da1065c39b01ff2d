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

/* The nodes of the blocks whose sizes, `dimension` for each, come next; or 0. The sizes end a line.
 */
static double take_blocks(mf_slice *lines, int64_t blocks, int dimension) {
  double total = 0, nodes = 1;
  int64_t taken = 0, size = 0;
  while (taken < blocks * dimension && !mf_is_empty(*lines))
    for (mf_slice line = mf_trim(mf_take_line(lines)); !mf_is_empty(line);) {
      if (!mf_parse_integer(mf_take_word(&line), &size) || size < 1 || size > 30000)
        return 0;
      nodes *= (double)size;
      if (++taken % dimension == 0)
        total += nodes, nodes = 1;
    }
  return taken == blocks * dimension ? total : 0;
}

/* A text PLOT3D grid starts with its dimensions, perhaps after a count of blocks. Then come the
 * coordinates of that many nodes, perhaps with a flag for each. */
static bool is_plot3d(mf_slice lines, int64_t file_size, int dimension) {
  mf_slice rest = lines;
  int64_t blocks = 1;
  if (!mf_is_empty(rest) && mf_parse_integer(mf_trim(mf_take_line(&rest)), &blocks))
    lines = rest;
  const double nodes = blocks > 0 && blocks < 100000 ? take_blocks(&lines, blocks, dimension) : 0;
  if (nodes < 4 || 4 * nodes > (double)file_size)
    return false;
  double numbers = 0;
  const double seen = (double)mf_length(lines);
  while (!mf_is_empty(lines))
    for (mf_slice line = mf_trim(mf_take_line(&lines)); !mf_is_empty(line); mf_take_word(&line))
      ++numbers;
  if (numbers == dimension * nodes || numbers == (dimension + 1) * nodes)
    return true;
  const double per_node = numbers * (double)file_size / (seen + 1) / nodes;
  return 2 * seen < (double)file_size && per_node > 1.5 && per_node < 5;
}

static bool reads_whole(mf_context *context, const char *path) {
  mf_dataset nothing;
  /* No row is in a portion past the last, so that none is kept. */
  const mf_status status =
      mf_read_table(context, path, &(mf_table_options){.portion = {2, 2}}, &nothing);
  mf_dataset_free(&nothing);
  return status == MF_OK;
}

static bool has_positions(mf_context *context, const char *path, const mf_layout *layout) {
  const mf_table_options automatic = {0};
  mf_roles roles;
  return mf_choose_roles(context, (mf_table_source){path, &automatic, layout}, &roles) &&
         roles.doubt != MF_DOUBTS_WHETHER &&
         (roles.coordinates[1] >= 0 || roles.coordinates[2] >= 0 || roles.is_grid);
}

static bool is_delimited(mf_context *context, const char *path, mf_text *text) {
  if (is_molecule(text->lines) ||
      (!mf_has_extension(path, "vec") && has_foreign_keyword(text->lines)) ||
      (mf_has_extension(path, "xyz") &&
       (is_plot3d(text->lines, text->file.size, 3) || is_plot3d(text->lines, text->file.size, 2))))
    return false;
  mf_layout layout;
  const bool sound = mf_find_layout(context, text, &(mf_table_options){0}, &layout);
  /* ParaView's readers of the other endings cannot read a table. So one with a fault is taken
   * there, and its user gets the message that names the fault. */
  const bool taken =
      (layout.width > 1 || layout.grid.nodes[0] > 0) &&
      (!mf_has_extension(path, "csv tsv txt raw") ||
       (sound && has_positions(context, path, &layout) && reads_whole(context, path)));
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
