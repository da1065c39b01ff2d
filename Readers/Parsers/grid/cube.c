/* Gaussian cube: two lines of comment, the count of atoms and the origin, three axes, the atoms,
 * and, if that count is negative, the numbers of the orbitals. */
#include "grid/formats.h"
#include "number.h"

/* A whole number and a vector, and perhaps a second whole number. */
static bool parse_line(mf_slice line, int64_t *count, double vector[3], int64_t *extra) {
  bool ok = mf_parse_integer(mf_take_word(&line), count);
  for (int a = 0; a < 3; ++a)
    ok &= mf_parse_decimal(mf_take_word(&line), '.', &vector[a]);
  return ok && (mf_is_empty(mf_trim(line)) || (extra && mf_parse_integer(mf_trim(line), extra)));
}

static bool recognises(mf_slice lines) {
  int64_t count = 0;
  double vector[3];
  for (int i = 0; i < 4; ++i) {
    if (mf_is_empty(lines))
      return false;
    const mf_slice line = mf_take_line(&lines);
    if (i >= 2 && !parse_line(line, &count, vector, i == 2 ? &count : NULL))
      return false;
  }
  return true;
}

/* The atomic number, a charge that some writers leave out, and the position. */
static bool parse_atom(mf_slice line, double *element, double *charge, double position[3]) {
  int64_t atomic_number = 0;
  double numbers[5];
  int count = 0;
  if (!mf_parse_integer(mf_take_word(&line), &atomic_number))
    return false;
  while (count < 5 && mf_parse_decimal(mf_take_word(&line), '.', &numbers[count]))
    ++count;
  if (count != 3 && count != 4)
    return false;
  *element = (double)atomic_number, *charge = count == 4 ? numbers[0] : *element;
  memcpy(position, numbers + count - 3, sizeof(double[3]));
  return true;
}

static bool read_atoms(mf_context *context, mf_text *text, int64_t count, mf_dataset *dataset) {
  if (count == 0)
    return true;
  if (count > text->file.size / 8)
    return mf_fail(context, MF_INVALID_DATA,
                   "Line 3 promises %lld atoms, which a file of %lld bytes cannot hold.",
                   (long long)count, (long long)text->file.size);
  mf_dataset *atoms = dataset->atoms = mf_allocate_zeroed(context, 1, sizeof *atoms);
  if (!atoms)
    return false;
  atoms->count = count, atoms->points = mf_allocate(context, count, sizeof(double[3]));
  double *elements = mf_dataset_add(context, atoms, "AtomicNumber", MF_DOUBLES, 1, count);
  double *charges = mf_dataset_add(context, atoms, "Charge", MF_DOUBLES, 1, count);
  if (mf_failed(context))
    return false;
  atoms->columns[0].role = MF_ROLE_SCALARS;
  for (int64_t i = 0; i < count; ++i) {
    mf_slice line = {0};
    if (!mf_text_take_line(context, text, &line) ||
        !parse_atom(line, elements + i, charges + i, atoms->points + 3 * i))
      return mf_fail(
          context, MF_INVALID_DATA,
          "Line %lld should be atom %lld of %lld. The file is cut short, or the count is wrong.",
          (long long)text->line, (long long)i + 1, (long long)count);
  }
  return true;
}

static bool take_orbitals(mf_context *context, mf_text *text, mf_value_layout *layout) {
  mf_slice line = {0};
  for (int64_t i = 0; i <= layout->array_count; ++i) {
    int64_t number = 0;
    if (!mf_parse_integer(mf_text_take_word(context, text, &line), &number) ||
        (i == 0 && number < 1))
      return mf_fail(context, MF_INVALID_DATA,
                     "Line %lld should have the count of orbitals and their numbers.",
                     (long long)text->line);
    if (i == 0)
      layout->array_count = number;
    else if (!mf_buffer_append(context, &layout->array_ids, &number, sizeof number))
      return false;
  }
  layout->name = "Orbital";
  return mf_require(context, mf_is_empty(mf_trim(line)), MF_INVALID_DATA,
                    "Line %lld has more orbitals than its count.", (long long)text->line);
}

static bool read_header(mf_context *context, mf_text *text, mf_dataset *dataset,
                        mf_value_layout *layout) {
  mf_grid *grid = &dataset->grid;
  int64_t atoms = 0, components = 1;
  for (int i = 0; i < 6; ++i) {
    mf_slice line = {0};
    bool ok = mf_text_take_line(context, text, &line);
    if (i == 2)
      ok = ok && parse_line(line, &atoms, grid->origin, &components) && components >= 1 &&
           components <= 1000;
    if (i > 2)
      ok = ok && parse_line(line, &grid->nodes[i - 3], grid->step[i - 3], NULL);
    if (!ok)
      return mf_fail(context, MF_INVALID_DATA, "Line %d should have a count and three numbers.",
                     i + 1);
  }
  dataset->unit = grid->nodes[0] < 0 ? "angstrom" : "bohr";
  for (int a = 0; a < 3; ++a)
    grid->nodes[a] = llabs(grid->nodes[a]);
  *layout = (mf_value_layout){
      .components = atoms < 0 ? 1 : (int)components, .name = "Values", .array_count = 1};
  return read_atoms(context, text, llabs(atoms), dataset) &&
         (atoms >= 0 || take_orbitals(context, text, layout));
}

const mf_grid_format mf_gaussian_cube = {recognises, read_header};
