/* The .mfield format, as docs/models.md specifies it. A model holds the samples, every choice
 * that was made and the constants of its method, and is solved again when it is loaded. */
#include "meshless/model.h"

#include "field/field.h"
#include "field/frames/grid.h"
#include "field/model/cursor.h"
#include "field/setup/create.h"

#include <zlib.h>

enum { VERSION = 2, HEADER = 24, CHECKSUM = 8 };
static const unsigned char magic[8] = {0x89, 'M', 'F', 'I', 'E', 'L', 'D', '\n'};

static void move_options(mf_cursor *c, int64_t version, mf_options *o) {
  o->method = (mf_method)mf_move_int(c, (int)o->method, 0);
  o->kernel = (mf_kernel)mf_move_int(c, (int)o->kernel, 0);
  o->degree = mf_move_int(c, o->degree, -1);
  o->neighbors = mf_move_int(c, o->neighbors, 0);
  o->regression_plane = mf_move_int(c, o->regression_plane != 0, 0);
  o->smoothing = (mf_smoothing)mf_move_int(c, (int)o->smoothing, 0);
  o->window_weights = (mf_window_weights)mf_move_int(c, (int)o->window_weights, 0);
  o->outlier_filter = (mf_outlier_filter)mf_move_int(c, (int)o->outlier_filter, 0);
  for (int a = 0; a < 3; ++a)
    o->splines[a] = mf_move_int(c, o->splines[a], 0);
  double *const lengths[] = {&o->radius, &o->shape, &o->valid_distance, &o->smoothing_length,
                             &o->noise};
  for (int i = 0; i < 5; ++i)
    mf_move_word(c, lengths[i]);
  mf_move_doubles(c, 3, o->scales);
  mf_move_doubles(c, 3, o->rotation);
  for (int a = 0; a < 3; ++a) {
    o->knot_counts[a] = (int)mf_move_integer(c, o->knot_counts[a], 0, MF_MAX_KNOTS);
    mf_move_doubles(c, o->knot_counts[a], o->knots[a]);
  }
  if (version > 1)
    o->coordinate_system = (mf_coordinate_system)mf_move_int(c, (int)o->coordinate_system, 0);
}

static void move_transform(mf_cursor *c, int64_t version, int components, mf_transform *t) {
  if (version == 1) {
    *t = (mf_transform){.bounds = MF_BOUNDS_NONE, .error_factor = 1, .channel_count = components};
    return;
  }
  t->kind = (mf_value_kind)mf_move_integer(c, t->kind, 0, MF_VALUE_ANGLE);
  t->is_logarithmic = mf_move_integer(c, t->is_logarithmic, 0, 1);
  t->bounds = (mf_value_bounds)mf_move_integer(c, t->bounds, MF_BOUNDS_NONE, MF_BOUNDS_MANUAL);
  t->channel_count = mf_move_int(c, t->channel_count, 1);
  mf_move_doubles(c, 2, t->limits);
  mf_move_word(c, &t->error_factor);
}

static void move_tuning(mf_cursor *c, int64_t version, mf_tuning *tuning) {
  double all[MF_TUNING_COUNT];
  memcpy(all, version > 1 ? tuning : &mf_tuning_of_version_1, sizeof all);
  if (version > 1)
    mf_move_doubles(c, MF_TUNING_COUNT, all);
  memcpy(tuning, all, sizeof all);
}

static void move_metric(mf_cursor *c, int64_t version, mf_metric *metric) {
  if (version == 1) {
    *metric = mf_plain_metric();
    return;
  }
  for (int a = 0; a < 3; ++a)
    mf_move_doubles(c, 3, metric->map.at[a]);
  mf_move_word(c, &metric->step_limit);
}

static void move_positions(mf_cursor *c, mf_positions *p) {
  p->dimension = (int)mf_move_integer(c, p->dimension, 1, 3);
  p->count = mf_move_integer(c, p->count, 1, MF_TREE_MAX_POINTS);
  if (mf_move_integer(c, !p->points, 0, 1)) {
    for (int a = 0; a < 3; ++a)
      p->grid.nodes[a] = mf_move_int(c, (int)p->grid.nodes[a], 1);
    mf_move_doubles(c, 3, p->grid.origin);
    for (int a = 0; a < 3; ++a)
      mf_move_doubles(c, 3, p->grid.step[a]);
  } else {
    p->points = mf_move_list(c, p->count * p->dimension, p->points);
  }
  if (mf_move_integer(c, p->weights != NULL, 0, 1))
    p->weights = mf_move_list(c, p->count, p->weights);
}

/* `cells` is room for those of the positions. */
static void move_cells(mf_cursor *c, int64_t version, mf_positions *p, mf_cell_list *cells) {
  enum { NONE, AT_POINTS, AT_CELLS };
  const int64_t kind = version == 1 ? NONE
                                    : mf_move_integer(c,
                                                      !p->cells           ? NONE
                                                      : p->cells->samples ? AT_CELLS
                                                                          : AT_POINTS,
                                                      NONE, AT_CELLS);
  if (kind == NONE)
    return;
  *cells = p->cells ? *p->cells : (mf_cell_list){p->count, .points = p->points};
  c->is_broken |= p->dimension != 3 || !p->points;
  cells->count = mf_move_int(c, (int)cells->count, 1),
  cells->size = mf_move_int(c, (int)cells->size, 1);
  cells->shapes = mf_move_bytes(c, cells->count, cells->shapes);
  cells->corners = mf_move_integers(c, cells->size, cells->corners);
  if (kind == AT_CELLS) {
    cells->sample_count = p->count, cells->centres = p->points;
    cells->samples = mf_move_integers(c, cells->count, cells->samples);
    cells->point_count = mf_move_int(c, (int)cells->point_count, 1);
    cells->points = mf_move_list(c, 3 * cells->point_count, cells->points);
  }
  p->cells = cells;
}

static void move_array(mf_cursor *c, int64_t version, int64_t samples, mf_recipe *r) {
  mf_basis *b = &r->choice.basis;
  r->array.name = mf_move_text(c, r->array.name);
  r->array.components = mf_move_int(c, r->array.components, 1);
  b->kernel = (mf_kernel)mf_move_integer(c, b->kernel, 0,
                                         version > 1 ? MF_KERNEL_MATERN : MF_KERNEL_WENDLAND);
  b->degree = mf_move_int(c, b->degree, 0);
  b->neighbors = (int)mf_move_integer(c, b->neighbors, 0, MF_MAX_NEIGHBORS);
  b->filters = mf_move_integer(c, b->filters, 0, 1);
  r->choice.poolings = (int)mf_move_integer(c, r->choice.poolings, 0, 32);
  mf_move_word(c, &b->shape);
  mf_move_word(c, &b->smoothing);
  mf_move_word(c, &b->cell);
  mf_move_word(c, &r->choice.error);
  b->rough_levels = version > 1 ? mf_move_int(c, b->rough_levels, 0) : 0;
  move_metric(c, version, &r->metric);
  r->is_bare = version > 1 && mf_move_integer(c, r->is_bare, 0, 1);
  move_transform(c, version, r->array.components, &r->transform);
  r->array.values = mf_move_list(c, samples * r->array.components, r->array.values);
  r->solution_size = mf_move_int(c, (int)r->solution_size, 0);
  r->solution = mf_move_list(c, r->solution_size * r->transform.channel_count, r->solution);
}

static void put_body(mf_cursor *c, const mf_field *field) {
  mf_options options = field->whole->options;
  mf_positions given = field->whole->given;
  move_options(c, VERSION, &options);
  move_tuning(c, VERSION, &options.tuning);
  move_positions(c, &given);
  mf_cell_list cells;
  move_cells(c, VERSION, &given, &cells);
  mf_move_int(c, field->array_count, 1);
  for (int a = 0; a < field->array_count; ++a) {
    mf_recipe recipe = mf_recipe_of(field, a);
    move_array(c, VERSION, given.count, &recipe);
  }
}

int64_t mf_model_size(const mf_field *field) {
  mf_cursor c = {.at = HEADER};
  put_body(&c, field);
  return c.at + CHECKSUM;
}

static int64_t checksum_of(const void *bytes, int64_t size) {
  return (int64_t)crc32_z(0, bytes, (size_t)(size - CHECKSUM));
}

mf_status mf_model_encode(mf_context *context, const mf_field *field, void *bytes) {
  if (mf_begin(context) &&
      mf_require(context, field && bytes, MF_INVALID_ARGUMENT, "The field or its place is null.") &&
      mf_check_can_save(context, field)) {
    const int64_t size = mf_model_size(field);
    mf_cursor c = {.to = memcpy(bytes, magic, sizeof magic), .at = sizeof magic};
    mf_move_word(&c, &(int64_t){VERSION});
    mf_move_word(&c, &(int64_t){size});
    put_body(&c, field);
    mf_move_word(&c, &(int64_t){checksum_of(bytes, size)});
  }
  return mf_end(context);
}

static bool check_envelope(mf_context *context, int64_t size, const unsigned char *bytes) {
  const mf_status bad = MF_INVALID_DATA;
  mf_cursor c = {bytes, .at = sizeof magic, .end = size};
  int64_t version = 0, whole = 0, checksum = 0;
  if (size < 1 || memcmp(bytes, magic, size < 8 ? (size_t)size : 8) != 0)
    return mf_fail(context, bad, "This is not a Meshless model: it %s.",
                   size < 1 ? "is empty" : "lacks the magic number");
  mf_move_word(&c, &version);
  mf_move_word(&c, &whole);
  if (version > VERSION)
    return mf_fail(context, bad,
                   "The model has format version %lld, and this Meshless reads up to version %d. "
                   "Use a newer Meshless.",
                   (long long)version, VERSION);
  if (size < HEADER + CHECKSUM || size < whole)
    return mf_fail(context, bad, "The model is truncated: it ends after %lld bytes.",
                   (long long)size);
  c.at = size - CHECKSUM;
  mf_move_word(&c, &checksum);
  return mf_require(context, version >= 1 && size == whole && checksum == checksum_of(bytes, size),
                    bad, "The model is corrupted: its checksum or its length does not match.");
}

static mf_field *take_body(mf_context *context, mf_cursor *c) {
  mf_options options = {.metric = mf_plain_metric()};
  mf_positions given = {0};
  const int64_t version = mf_move_integer(c, 0, 1, VERSION);
  c->at = HEADER;
  move_options(c, version, &options);
  move_tuning(c, version, &options.tuning);
  move_positions(c, &given);
  mf_cell_list cells;
  move_cells(c, version, &given, &cells);
  const int count = (int)mf_move_integer(c, 0, 1, c->end / 64 < INT_MAX ? c->end / 64 : INT_MAX);
  mf_recipe *recipes = mf_arena_take(context, &c->arena, count, sizeof *recipes);
  for (int a = 0; recipes && a < count; ++a)
    move_array(c, version, given.count, &recipes[a]);
  if (mf_failed(context) ||
      !mf_require(context,
                  !c->is_broken && c->at == c->end && mf_tuning_is_sane(&options.tuning) &&
                      (given.points || (given.dimension == 3 &&
                                        mf_grid_check(context, &given.grid) == given.count)),
                  MF_INVALID_DATA, "The model is corrupted: its parts do not add up.") ||
      (given.cells && !mf_check_cell_list(context, given.cells)))
    return NULL;
  mf_step(context, 0, 0.4);
  mf_geometry *geometry = mf_geometry_of(context, &options, NULL, given);
  mf_require(context, geometry || mf_failed(context), MF_INVALID_DATA,
             "The model is corrupted: its cells enclose nothing.");
  mf_step(context, 0.4, 1);
  mf_field *field = geometry ? mf_field_of_recipes(context, geometry, count, recipes) : NULL;
  mf_geometry_destroy(geometry);
  return field;
}

mf_status mf_model_decode(mf_context *context, int64_t size, const void *bytes, mf_field **field) {
  if (MF_BEGIN_MAKING(context, field) &&
      mf_require(context, bytes || size == 0, MF_INVALID_ARGUMENT, "The model's bytes are null.") &&
      check_envelope(context, size, bytes)) {
    mf_cursor c = {bytes, .at = sizeof magic, .end = size - CHECKSUM, .context = context};
    *field = take_body(context, &c);
    mf_arena_free(c.arena);
  }
  return mf_end(context);
}
