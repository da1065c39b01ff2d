#include "field/batch.h"

#include "field/geometry/footprint.h"

/* As a share of its size, how far a valid position may be off the plane of a flat mesh. */
static const double OFF_PLANE = 1e-4;

mf_batch *mf_batch_create(mf_context *context, mf_arena **arena, const mf_field *field, int order,
                          int capacity) {
  mf_batch *batch = mf_arena_take(context, arena, 1, sizeof *batch);
  if (!batch)
    return NULL;
  batch->isa = context->isa;
  batch->field = field;
  int channels = 0;
  for (int64_t p = 0; p < field->part_count; ++p)
    channels = field->parts[p].channel_count > channels ? field->parts[p].channel_count : channels;
  for (int a = 0; a < 3; ++a) {
    batch->x[a] = mf_arena_take(context, arena, capacity, sizeof(double));
    batch->u[a] = mf_arena_take(context, arena, capacity + MF_PAD, sizeof(double));
  }
  batch->height2 = mf_arena_take(context, arena, capacity, sizeof(double));
  batch->target = mf_arena_take(context, arena, capacity, sizeof(int64_t));
  batch->near = mf_arena_take(context, arena, capacity, 1);
  batch->block = mf_block_create(context, arena, capacity, order, channels);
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
    batch->error_scratch[p] =
        field->parts[p].geometry->method->prepare_errors(context, arena, &field->parts[p]);
}

static void enter_frame(const mf_batch *batch, const mf_frame *frame) {
  const double *restrict x = batch->x[0], *restrict y = batch->x[1], *restrict z = batch->x[2];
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

/* gradient = R^T g and Hessian = R^T H R, where R is the frame's first `rank` rows. */
static void write_derivatives(const mf_batch *batch, const mf_frame *frame, const double *jet,
                              double scale, double *gradient, double *hessian) {
  const int d = batch->field->dimension, rank = frame->rank;
  const ptrdiff_t stride = batch->block.stride;
  for (int i = 0; gradient && i < d; ++i) {
    double sum = 0;
    for (int a = 0; a < rank; ++a)
      sum += frame->row[a][i] * jet[(MF_GRADIENT + a) * stride];
    gradient[i] = scale * sum;
  }
  for (int i = 0; hessian && i < d; ++i) {
    double column[3] = {0};
    for (int a = 0; a < rank; ++a)
      for (int b = 0; b < rank; ++b)
        column[a] += jet[mf_hessian_slot(a, b) * stride] * frame->row[b][i];
    for (int j = 0; j <= i; ++j)
      hessian[i * d + j] = hessian[j * d + i] =
          scale * (frame->row[0][j] * column[0] + frame->row[1][j] * column[1] +
                   frame->row[2][j] * column[2]);
  }
}

static void write_channel(const mf_batch *batch, const mf_part *part, int c) {
  const mf_channel channel = part->channels[c];
  const mf_output out = batch->outputs[channel.array];
  const int64_t components = batch->field->arrays[channel.array].components;
  const int64_t d = batch->field->dimension, *target = batch->target;
  const double *jets = mf_block_row(&batch->block, c, 0);
  const int count = batch->count;
  for (int i = 0; out.values && i < count; ++i)
    out.values[target[i] * components + channel.component] =
        channel.offset + channel.scale * jets[i];

  if (out.standard_errors)
    part->geometry->method->find_standard_errors(batch->error_scratch[part - batch->field->parts],
                                                 part, &batch->block, c, batch->errors);
  for (int i = 0; out.standard_errors && i < count; ++i)
    out.standard_errors[target[i] * components + channel.component] = batch->errors[i];
  for (int i = 0; mf_order_of(&out) > 0 && i < count; ++i) {
    const int64_t place = target[i] * components + channel.component;
    write_derivatives(batch, &part->geometry->frame, jets + i, channel.scale,
                      out.gradients ? out.gradients + place * d : NULL,
                      out.hessians ? out.hessians + place * d * d : NULL);
  }
}

int mf_batch_evaluate_part(mf_batch *batch, int64_t index, bool anew) {
  const mf_part *part = &batch->field->parts[index];
  const mf_geometry *geometry = part->geometry;
  batch->block.count = batch->count;
  if (anew) {
    enter_frame(batch, &geometry->frame);
    batch->clamped = mf_far_field_clamp(&geometry->far_field, batch->u, &batch->block);
  }
  const int replaced = mf_method_of(part)->evaluate(batch->scratch[index], part, &batch->block);
  if (batch->clamped)
    mf_far_field_fade(&geometry->far_field, batch->u, part->channel_count, &batch->block);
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
    if (batch->field->parts[p].geometry == geometry && geometry->method->valid_of) {
      mark_in_cells(batch, geometry->elements, geometry->method->valid_of(batch->scratch[p]));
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
  for (int64_t p = 0; p < field->part_count; ++p) {
    const mf_part *part = &field->parts[p];
    replaced[p] += mf_batch_evaluate_part(batch, p, p == 0 || part->geometry != part[-1].geometry);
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
