#include "table/pqr.h"

#include "number.h"

typedef struct {
  double numbers[5]; /* x, y, z, charge, radius */
  mf_slice words[4]; /* atom, residue, chain, residue number */
} atom;

static bool starts_atom(mf_slice line) {
  const bool is_atom = mf_starts_with(line, "ATOM");
  const size_t length = is_atom ? 4 : 6;
  return (is_atom || mf_starts_with(line, "HETATM")) && mf_length(line) > length &&
         (mf_is_blank(line.begin[length]) || mf_is_digit(line.begin[length]));
}

/* Takes a number off the end. Wide ones touch: "-11.204-100.250", "5.0001000.125". */
static bool take_last_number(mf_slice *line, bool is_coordinate, double *value) {
  *line = mf_trim(*line);
  const char *c = line->end;
  int points = 0;
  while (c > line->begin &&
         (mf_is_digit(c[-1]) || c[-1] == '.' || mf_lower(c[-1]) == 'e' || c[-1] == '+' ||
          (c[-1] == '-' && c - line->begin > 1 && mf_lower(c[-2]) == 'e')))
    points += *--c == '.';
  c -= c > line->begin && c[-1] == '-';
  if (points > 1 && is_coordinate && line->end - c > 8)
    c = line->end - 8; /* the width of a coordinate in a PDB file */
  const mf_slice number = {c, line->end};
  line->end = c;
  return (points > 0 || !is_coordinate) && mf_parse_decimal(number, '.', value);
}

/* The name of an atom has up to four letters, and ends in column 16. A residue of four letters, or
 * one after the letter of an alternate location, can touch it. */
static const char *find_residue(mf_slice word, const char *line_start) {
  const char *in_column = line_start + 16;
  if (mf_length(word) <= 4 || (mf_length(word) == 5 && word.end - line_start != 20))
    return NULL;
  return word.begin < in_column && word.end - in_column >= 3 ? in_column : word.end - 4;
}

static bool parse_atom(mf_slice line, atom *a) {
  line = mf_trim(line);
  if (mf_length(line) > 3 && mf_is_letter(line.end[-1])) /* some writers add the element */
    line.end -= 1 + mf_is_letter(line.end[-2]);
  for (int i = 4; i >= 0; --i)
    if (!take_last_number(&line, i < 3, &a->numbers[i]))
      return false;
  const mf_slice record = mf_take_word(&line);
  if (mf_is_empty(record) || !mf_is_digit(record.end[-1]))
    mf_take_word(&line); /* the serial number, unless it touches HETATM */
  mf_slice words[5];
  int count = 0;
  mf_slice rest = line;
  const mf_slice first = mf_take_word(&rest);
  const char *residue = find_residue(first, record.begin);
  if (residue)
    words[count++] = (mf_slice){first.begin, residue}, line.begin = residue;
  while (count < 5 && !mf_is_empty(words[count] = mf_take_word(&line)))
    ++count;
  if (count < 2 || count > 4)
    return false;
  const mf_slice none = {line.end, line.end};
  mf_slice number = words[count - 1], chain = count == 4 ? words[2] : none;
  if (count == 3 && mf_is_letter(*number.begin)) /* "A1000" */
    chain = (mf_slice){number.begin, number.begin + 1}, ++number.begin;
  a->words[0] = words[0], a->words[1] = count > 2 ? words[1] : none;
  a->words[2] = chain, a->words[3] = number;
  return true;
}

bool mf_is_pqr(mf_slice lines) {
  while (!mf_is_empty(lines)) {
    const mf_slice line = mf_take_line(&lines);
    atom a;
    if (starts_atom(line))
      return parse_atom(line, &a);
  }
  return false;
}

bool mf_read_pqr(mf_context *context, mf_text *text, mf_dataset *dataset) {
  static const char *const names[] = {"Charge",  "Radius", "Atom",
                                      "Residue", "Chain",  "ResidueNumber"};
  mf_buffer points = {0}, columns[6] = {{0}};
  bool guessed = false, has_chains = false;
  mf_slice line;
  while (!mf_failed(context) && mf_text_take_line(context, text, &line)) {
    atom a;
    if (!starts_atom(line) && !mf_is_one_of(mf_trim(line), "atom hetatm"))
      continue;
    if (!mf_require(
            context, parse_atom(line, &a), MF_INVALID_DATA,
            "Line %lld does not end in x, y, z, charge and radius. The file may be cut short.",
            (long long)text->line))
      break;
    mf_buffer_append(context, &points, a.numbers, sizeof(double[3]));
    for (int c = 0; c < 2; ++c)
      mf_buffer_append(context, &columns[c], &a.numbers[3 + c], sizeof(double));
    for (int c = 0; c < 4; ++c)
      mf_append_utf8(context, &columns[2 + c], a.words[c], &guessed);
    has_chains |= !mf_is_empty(a.words[2]);
    ++dataset->count;
  }
  dataset->points = mf_buffer_release(&points);
  for (int c = 0; c < 6; ++c) {
    if (!mf_failed(context) && (c != 4 || has_chains) &&
        mf_dataset_adopt(context, dataset, names[c], c < 2 ? MF_DOUBLES : MF_STRINGS, 1,
                         &columns[c]))
      mf_dataset_last(dataset)->role = c == 0 ? MF_ROLE_SCALARS : MF_ROLE_NONE;
    free(columns[c].bytes);
  }
  return !mf_failed(context);
}
