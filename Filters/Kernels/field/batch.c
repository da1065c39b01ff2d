#include "field/batch.h"

#include "field/methods/list.h"
#include "field/sampling/footprint.h"
#include "field/values/bounds.h"

/* As a share of its size, how far a valid position may be off the plane of a flat mesh. */
static const double OFF_PLANE = 1e-4;

mf_batch *mf_batch_create(mf_context *context, mf_arena **arena, const mf_field *field, int order,
                          int capacity) {
  mf_batch *batch = mf_arena_take(context, arena, 1, sizeof *batch);
  if (!batch)
    return NULL;
  batch->isa = context->isa;
  batch->field = field, batch->globe = field->whole->given.globe;
  int channels = 0;
  for (int64_t p = 0; p < field->part_count; ++p)
    channels = field->parts[p].channel_count > channels ? field->parts[p].channel_count : channels;
  for (int a = 0; a < 3; ++a) {
    batch->x[a] = mf_arena_take(context, arena, capacity, sizeof(double));
    batch->embedded[a] = mf_arena_take(context, arena, batch->globe ? capacity : 0, sizeof(double));
    batch->u[a] = mf_arena_take(context, arena, capacity + MF_PAD, sizeof(double));
  }
  batch->height2 = mf_arena_take(context, arena, capacity, sizeof(double));
  batch->target = mf_arena_take(context, arena, capacity, sizeof(int64_t));
  batch->near = mf_arena_take(context, arena, capacity, 1);
  batch->argmax = (mf_argmax){mf_arena_take(context, arena, capacity, sizeof(double)),
                              mf_arena_take(context, arena, capacity, sizeof(double))};
  batch->block = mf_jet_block_create(context, arena, capacity, order, channels);
  if (field->whole->elements)
    batch->locator = mf_locator_create(context, arena, field->whole->elements, capacity);
  batch->scratch = mf_arena_take(context, arena, field->part_count, sizeof(void *));
  for (int64_t p = 0; !mf_failed(context) && p < field->part_count; ++p) {
    const mf_part *part = &field->parts[p];
    if (mf_method_of(part)->prepare_evaluation)
      batch->scratch[p] =
          mf_method_of(part)->prepare_evaluation(context, arena, part, &batch->block);
  }
  return batch;
}

void mf_batch_prepare_errors(mf_context *context, mf_arena **arena, mf_batch *batch) {
  const mf_field *field = batch->field;
  batch->errors = mf_arena_take(context, arena, batch->block.stride, sizeof(double));
  batch->error_scratch = mf_arena_take(context, arena, field->part_count, sizeof(void *));
  for (int64_t p = 0; !mf_failed(context) && p < field->part_count; ++p)
    if (!field->parts[p].basis.is_label)
      batch->error_scratch[p] =
          field->parts[p].geometry->method->prepare_errors(context, arena, &field->parts[p]);
}

static void enter_frame(const mf_batch *batch, const mf_frame *frame) {
  const double *restrict x = batch->embedded[0], *restrict y = batch->embedded[1],
                         *restrict z = batch->embedded[2];
  const mf_frame f = *frame;
  const int count = batch->count;
  for (int i = 0; i < count; ++i)
    batch->height2[i] = 0;
  for (int a = 0; a < 3; ++a) {
    double *restrict u = batch->u[a];
    for (int i = 0; i < count; ++i)
      u[i] = mf_frame_coordinate(&f, a, x[i], y[i], z[i]);
    for (int i = 0; a >= f.rank && i < count; ++i) {
      batch->height2[i] += u[i] * u[i];
      u[i] = 0;
    }
  }
}

void mf_batch_embed(mf_batch *batch) {
  double *const *x = batch->x, **to = batch->embedded;
  for (int a = 0; a < 3 && !batch->globe; ++a)
    to[a] = x[a];
  for (int i = 0; batch->globe && i < batch->count; ++i) {
    const mf_vector embedded = mf_embed(batch->globe, (mf_vector){x[0][i], x[1][i], x[2][i]});
    to[0][i] = embedded.x, to[1][i] = embedded.y, to[2][i] = embedded.z;
  }
}

/* gradient = R^T g and Hessian = R^T H R, where R is the frame's first `rank` rows. */
static inline void read_derivatives(const mf_batch *batch, const mf_frame *frame, int row, int i,
                                    mf_vector *gradient, mf_vector hessian[3]) {
  const double *jet = mf_jet_row(&batch->block, row, 0) + i;
  const ptrdiff_t stride = batch->block.stride;
  *gradient = (mf_vector){0};
  for (int a = 0; a < frame->rank; ++a)
    *gradient = mf_along(*gradient, jet[(MF_GRADIENT + a) * stride], mf_vector_of(frame->row[a]));
  for (int k = 0; hessian && k < 3; ++k)
    hessian[k] = (mf_vector){0};
  for (int a = 0; hessian && a < frame->rank; ++a) {
    mf_vector bend = {0};
    for (int b = 0; b < frame->rank; ++b)
      bend = mf_along(bend, jet[mf_hessian_slot(a, b) * stride], mf_vector_of(frame->row[b]));
    for (int k = 0; k < 3; ++k)
      hessian[k] = mf_along(hessian[k], frame->row[a][k], bend);
  }
  if (batch->globe)
    mf_pull_back(batch->globe, (mf_vector){batch->x[0][i], batch->x[1][i], batch->x[2][i]},
                 gradient, hessian);
}

void mf_batch_read(const mf_batch *batch, const mf_frame *frame, int row, int i,
                   mf_vector *gradient, mf_vector hessian[3]) {
  read_derivatives(batch, frame, row, i, gradient, hessian);
}

static void write_derivatives(const mf_batch *batch, const mf_part *part, int row,
                              mf_decoded decoded) {
  const int array = part->channels[row].array, d = batch->field->dimension;
  const mf_output out = batch->outputs[array];
  for (int i = 0; i < batch->count; ++i) {
    const int64_t place =
        batch->target[i] * batch->field->arrays[array].components + decoded.component;
    mf_vector gradient, hessian[3];
    read_derivatives(batch, &part->geometry->frame, row, i, &gradient,
                     out.hessians ? hessian : NULL);
    for (int a = 0; out.gradients && a < d; ++a)
      out.gradients[place * d + a] = decoded.scale * MF_TRIPLE(gradient)[a];
    for (int a = 0; out.hessians && a < d; ++a)
      for (int b = 0; b <= a; ++b)
        out.hessians[(place * d + a) * d + b] = out.hessians[(place * d + b) * d + a] =
            decoded.scale * MF_TRIPLE(hessian[a])[b];
  }
}

/* Only numbers have any. Those of a logarithm are relative. */
static void write_standard_errors(const mf_batch *batch, const mf_part *part, int row,
                                  int component) {
  const mf_fitted_array *array = &batch->field->arrays[part->channels[row].array];
  double *errors = batch->outputs[part->channels[row].array].standard_errors;
  const bool is_number = array->transform.kind == MF_VALUE_NUMBER;
  if (is_number)
    part->geometry->method->find_standard_errors(batch->error_scratch[part - batch->field->parts],
                                                 part, &batch->block, row, batch->errors);
  for (int i = 0; i < batch->count; ++i)
    errors[batch->target[i] * array->components + component] =
        !is_number
            ? NAN
            : batch->errors[i] *
                  (array->transform.is_logarithmic ? mf_jet_row(&batch->block, row, 0)[i] : 1);
}

static void write_channel(const mf_batch *batch, const mf_part *part, int row) {
  const mf_fitted_array *array = &batch->field->arrays[part->channels[row].array];
  const mf_output out = batch->outputs[part->channels[row].array];
  const mf_decoded decoded =
      mf_decode(&array->transform, &part->channels[row], &batch->block, row, batch->argmax);
  if (decoded.component < 0)
    return;
  const int64_t components = array->components, *target = batch->target;
  const double *jets = mf_jet_row(&batch->block, row, 0);
  const int count = batch->count;
  for (int i = 0; out.values && i < count; ++i)
    out.values[target[i] * components + decoded.component] =
        decoded.offset + decoded.scale * jets[i];
  if (out.standard_errors)
    write_standard_errors(batch, part, row, decoded.component);
  if (mf_order_of(&out) > 0)
    write_derivatives(batch, part, row, decoded);
}

int mf_batch_evaluate_part(mf_batch *batch, int64_t index, bool anew) {
  const mf_part *part = &batch->field->parts[index];
  const mf_geometry *geometry = part->geometry;
  batch->block.count = batch->count;
  if (anew) {
    batch->block.located = NULL;
    enter_frame(batch, &geometry->frame);
    batch->clamped = mf_far_field_clamp(&geometry->far_field, batch->u, &batch->block);
  }
  const int replaced = mf_method_of(part)->evaluate(batch->scratch[index], part, &batch->block);
  if (geometry->method->follows_cells)
    batch->block.located = mf_method_of(part)->locator_of(batch->scratch[index]);
  if (batch->clamped && !part->basis.is_label)
    mf_far_field_fade(&geometry->far_field, batch->u, part->channel_count, &batch->block);
  for (int c = 0; c < part->channel_count; ++c)
    mf_apply_bounds(&part->channels[c], &batch->block, c);
  return replaced;
}

static bool is_valid_in_cells(const mf_geometry *g) {
  return g->elements && g->options.valid_distance == 0;
}

/* `located` is null, or says which positions lie in the cells if their height is left out. */
static void mark_in_cells(mf_batch *batch, const mf_elements *elements,
                          const unsigned char *located) {
  enter_frame(batch, &elements->nodes.frame);
  batch->locator->elements = elements;
  for (int done = 0; !located && done < batch->count;)
    done = mf_locate(batch->locator, batch->u, done, batch->count);
  for (int i = 0; i < batch->count; ++i)
    batch->near[i] = (located ? located : batch->locator->valid)[i] >=
                         (batch->is_grid ? MF_INSIDE : MF_ON_SKIN) &&
                     batch->height2[i] <= OFF_PLANE * OFF_PLANE;
}

static void mark_as_evaluated(mf_batch *batch, const mf_geometry *geometry) {
  for (int64_t p = 0; p < batch->field->part_count; ++p)
    if (batch->field->parts[p].geometry == geometry && geometry->method->follows_cells) {
      mark_in_cells(batch, geometry->elements,
                    mf_method_of(&batch->field->parts[p])->locator_of(batch->scratch[p])->valid);
      return;
    }
  mf_batch_mark_near(batch, geometry);
}

void mf_batch_mark_near(mf_batch *batch, const mf_geometry *geometry) {
  if (is_valid_in_cells(geometry)) {
    mark_in_cells(batch, geometry->elements, NULL);
    return;
  }
  enter_frame(batch, &geometry->frame);
  mf_mark_footprint(batch->isa, geometry, (mf_places){batch->count, batch->u, batch->height2},
                    batch->near);
}

void mf_batch_evaluate(mf_batch *batch, const mf_output *outputs, atomic_llong *replaced) {
  const mf_field *field = batch->field;
  batch->outputs = outputs;
  mf_batch_embed(batch);
  const mf_geometry *last = NULL;
  /* Labels come last, so that they can take over where another part has found the positions. */
  for (int64_t turn = 0; turn < 2 * field->part_count; ++turn) {
    const int64_t p = turn % field->part_count;
    const mf_part *part = &field->parts[p];
    if (part->basis.is_label != (turn > p))
      continue;
    replaced[p] += mf_batch_evaluate_part(batch, p, !last || part->geometry != last);
    last = part->geometry;
    for (int c = 0; c < part->channel_count; ++c)
      write_channel(batch, part, c);
  }
  const mf_geometry *marked = NULL;
  for (int a = 0; a < field->array_count; ++a) {
    if (!outputs[a].valid)
      continue;
    if (marked != mf_footprint_of(&field->arrays[a]))
      mark_as_evaluated(batch, marked = mf_footprint_of(&field->arrays[a]));
    for (int i = 0; i < batch->count; ++i)
      outputs[a].valid[batch->target[i]] = batch->near[i];
  }
}
