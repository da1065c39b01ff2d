/* OpenDX files with one regular grid and one array in text, as APBS and VMD write them. */
#include "grid/formats.h"
#include "number.h"

static bool recognises(mf_slice lines) {
  while (!mf_is_empty(lines)) {
    mf_slice line = mf_trim(mf_take_line(&lines));
    if (!mf_is_empty(line) && *line.begin != '#')
      return mf_equals(mf_take_word(&line), "object") && !mf_is_empty(line);
  }
  return false;
}

typedef struct {
  int dimension, deltas;
  int64_t items, shape;
  bool has_origin, has_positions, is_binary, at_data;
} header;

static bool take_vector(mf_slice *line, int dimension, double vector[3]) {
  bool ok = dimension > 0;
  for (int a = 0; a < dimension; ++a)
    ok &= mf_parse_decimal(mf_take_word(line), '.', &vector[a]);
  return ok;
}

static bool take_counts(mf_slice *line, header *h, mf_grid *grid) {
  mf_slice rest = *line;
  int64_t count = 0;
  while (mf_parse_integer(mf_take_word(&rest), &count) && h->dimension < 4) {
    if (h->dimension < 3)
      grid->nodes[h->dimension] = count;
    ++h->dimension;
    *line = rest;
  }
  return h->dimension >= 1 && h->dimension <= 3;
}

static bool take_clause(mf_slice word, mf_slice *line, header *h, mf_grid *grid) {
  h->has_positions |= mf_equals(word, "gridpositions");
  h->is_binary |= mf_is_one_of(word, "binary ieee complex");
  if (mf_equals(word, "counts") && h->has_positions && h->dimension == 0)
    return take_counts(line, h, grid);
  if (mf_equals(word, "origin"))
    return h->has_origin = take_vector(line, h->dimension, grid->origin);
  if (mf_equals(word, "delta"))
    return h->deltas < h->dimension && take_vector(line, h->dimension, grid->step[h->deltas++]);
  if (mf_is_one_of(word, "items shape"))
    return mf_parse_integer(mf_take_word(line), mf_equals(word, "items") ? &h->items : &h->shape);
  if (mf_is_one_of(word, "data follows")) { /* the first word may be left out */
    h->at_data = true;
    word = mf_equals(word, "data") ? mf_take_word(line) : word;
    h->is_binary |= !mf_equals(word, "follows") || !mf_is_empty(mf_trim(*line));
  }
  return true;
}

static bool read_header(mf_context *context, mf_text *text, mf_dataset *dataset,
                        mf_value_layout *layout) {
  header h = {.shape = 1};
  mf_grid *grid = &dataset->grid;
  for (mf_slice line; !h.at_data && mf_text_take_content(context, text, &line);)
    for (mf_slice word = mf_take_word(&line); !mf_is_empty(word); word = mf_take_word(&line))
      if (!take_clause(word, &line, &h, grid))
        return mf_fail(context, MF_INVALID_DATA, "Line %lld has no fitting numbers after '%.*s'.",
                       (long long)text->line, MF_QUOTE(word));
  if (!h.at_data || h.is_binary || !h.has_origin || h.deltas < h.dimension || h.shape < 1 ||
      h.shape > 9)
    return mf_fail(context, MF_INVALID_DATA,
                   "Only OpenDX files with a regular grid and real values as text can be read.\nUp "
                   "to line %lld there are no counts, origin and deltas with such values.",
                   (long long)text->line);
  /* A file of fewer dimensions still has its last axis fastest, since the others have one node. */
  *layout = (mf_value_layout){
      .components = (int)h.shape, .name = "Values", .array_count = 1, .has_trailer = true};
  return mf_require(
      context,
      (double)grid->nodes[0] * (double)grid->nodes[1] * (double)grid->nodes[2] == (double)h.items,
      MF_INVALID_DATA,
      "Line %lld promises %lld items, which is not one for each of %lld x %lld x %lld nodes.",
      (long long)text->line, (long long)h.items, (long long)grid->nodes[0],
      (long long)grid->nodes[1], (long long)grid->nodes[2]);
}

const mf_grid_format mf_open_dx = {recognises, read_header};
