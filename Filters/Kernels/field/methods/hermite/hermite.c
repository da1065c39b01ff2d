#include "field/methods/hermite/hermite.h"

#include "base/parallel.h"
#include "field/methods/blended/limiter.h"
#include "field/methods/hermite/nodal.h"

enum { PREDICTED = 1024 };

/* As a share of the range, a misfit that is rounding. */
static const double EXACT = 1e-6;

typedef struct {
  const mf_geometry *geometry;
  const mf_channel *channels;
  int count;
  mf_hermite_model *model;
  atomic_bool is_rough[MF_MAX_CHANNELS];
  double (*errors)[2]; /* for each sample that is predicted: the squared error, and 1 */
} job;

static void *prepare_solver(mf_context *context, const void *self, mf_arena **arena) {
  const job *j = self;
  const mf_geometry *g = j->geometry;
  return mf_nodal_solver_create(context, arena, g->elements, g->sites, &g->options.tuning,
                                j->channels, j->count);
}

static void predict(mf_context *context, void *self, void *solver, int64_t begin, int64_t end) {
  (void)context;
  const job *j = self;
  const mf_elements *e = j->geometry->elements;
  for (int64_t first = begin; first < end; first += MF_PAD) {
    int32_t nodes[MF_PAD], samples[MF_PAD];
    for (int i = 0; i < MF_PAD; ++i) {
      const mf_element *element =
          &e->list.items[(2 * (first + i) + 1) * e->list.count / (2LL * PREDICTED)];
      nodes[i] = element->nodes[i % mf_shape_at(e, element)->corner_count];
      samples[i] = e->centres ? element->sample : nodes[i];
    }
    mf_nodal results[MF_PAD * MF_MAX_CHANNELS];
    mf_fit_nodes(solver, MF_PAD, nodes, samples, results, (double[MF_MAX_CHANNELS]){0});
    for (int k = 0; k < MF_PAD * j->count; ++k) {
      const mf_channel *channel = &j->channels[k % j->count];
      const int32_t sample = samples[k / j->count];
      const double residual = channel->values[sample] - results[k].value,
                   error = mf_error_of(channel, sample, residual);
      if (!isnan(residual))
        j->errors[first + k / j->count][0] += error * error, j->errors[first + k / j->count][1] = 1;
    }
  }
}

/* There is nothing to choose, but an error to report. */
static bool choose(mf_context *context, mf_geometry **geometry, mf_channel *channels, int count,
                   mf_choice *choice) {
  job j = {*geometry, .errors = mf_allocate_zeroed(context, PREDICTED, sizeof *j.errors)};
  const mf_span span = context->span;
  for (int first = 0; first < count; first += MF_MAX_CHANNELS) {
    j.channels = channels + first,
    j.count = count - first < MF_MAX_CHANNELS ? count - first : MF_MAX_CHANNELS;
    mf_enter_span(context, span, (double)first / count, (double)(first + j.count) / count);
    mf_parallel_for(context, (mf_loop){PREDICTED, PREDICTED / 2, &j, prepare_solver, predict});
  }
  double squares = 0, predicted = 0;
  for (int i = 0; j.errors && i < PREDICTED; ++i)
    squares += j.errors[i][0], predicted += j.errors[i][1];
  free(j.errors);
  *choice = (mf_choice){{MF_KERNEL_CUBIC, .degree = 3},
                        .error = predicted > 0 ? sqrt(squares / predicted) : -1};
  return !mf_failed(context);
}

static void fit_nodes(mf_context *context, void *self, void *scratch, int64_t begin, int64_t end) {
  (void)context;
  job *j = self;
  double misfits[MF_MAX_CHANNELS] = {0};
  for (int32_t first = (int32_t)begin; first < end; first += MF_PAD) {
    const int count = end - first < MF_PAD ? (int)(end - first) : MF_PAD;
    int32_t nodes[MF_PAD];
    for (int i = 0; i < MF_PAD; ++i)
      nodes[i] = first + i;
    mf_nodal *results = j->model->nodal + (int64_t)first * j->count;
    mf_fit_nodes(scratch, count, nodes, NULL, results, misfits);
    for (int k = 0; k < count * j->count; ++k)
      results[k].value = isnan(results[k].value) ? 0 : results[k].value;
  }
  for (int c = 0; c < j->count; ++c)
    if (misfits[c] > EXACT)
      j->is_rough[c] = true;
}

/* A surface's elements know nothing of the direction off it, and so would bend even a linear
 * function. One that is linear in space therefore keeps its slope as its trend, and others get
 * none. */
static void keep_if_linear(const mf_part *part, int c, mf_channel *channel) {
  const mf_elements *e = part->geometry->elements;
  double rows[4][5] = {{0}}, plane[4];
  for (int32_t i = 0; i < part->geometry->sites; ++i) {
    const mf_vector x = mf_minus(mf_sample_position(e, i), e->nodes.positions[0]);
    const double row[5] = {1, x.x, x.y, x.z, channel->values[i]};
    for (int k = 0; k < 4 * 5 && !isnan(row[4]); ++k)
      rows[k / 5][k % 5] += row[k / 5] * row[k % 5];
  }
  mf_solve_normal_equations(4, 5, rows[0], plane);
  const mf_vector slope = mf_vector_of(plane + 1);
  const double offset = plane[0] - mf_inner(slope, e->nodes.positions[0]);
  for (int32_t i = 0; i < part->geometry->sites; ++i)
    if (fabs(offset + mf_inner(slope, mf_sample_position(e, i)) - channel->values[i]) > EXACT)
      return;
  mf_hermite_model *model = part->model;
  memcpy(channel->trend, plane + 1, sizeof channel->trend);
  model->is_quadratic[c] = true;
  for (int32_t node = 0; node < e->nodes.count; ++node) {
    const bool is_known = !e->centres && !isnan(channel->values[node]);
    model->nodal[(int64_t)node * part->channel_count + c] = (mf_nodal){
        is_known ? channel->values[node] : offset + mf_inner(slope, e->nodes.positions[node]),
        slope, .allowance = 1};
  }
}

static bool fit(mf_context *context, mf_part *part) {
  const mf_geometry *g = part->geometry;
  const mf_elements *e = g->elements;
  const int count = part->channel_count;
  mf_hermite_model *model = part->model = mf_allocate_zeroed(context, 1, sizeof *model);
  if (!model)
    return false;
  model->nodal = mf_allocate(context, (int64_t)e->nodes.count * count, sizeof *model->nodal);
  model->at_centres = e->centres ? mf_allocate(context, g->sites * count, sizeof(double)) : NULL;
  job j = {g, part->channels, count, .model = model};
  if (!mf_parallel_for(context, (mf_loop){e->nodes.count, 512, &j, prepare_solver, fit_nodes}))
    return false;
  for (int shape = 0; shape < MF_SHAPES; ++shape)
    model->bases[shape] = mf_basis_of_shape(&e->shapes[shape]);
  for (int c = 0; c < count; ++c) {
    model->is_quadratic[c] = !j.is_rough[c];
    for (int64_t i = 0; model->at_centres && i < g->sites; ++i)
      model->at_centres[i * count + c] = part->channels[c].values[i];
    if (e->has_surfaces && e->nodes.frame.rank == 3)
      keep_if_linear(part, c, &part->channels[c]);
  }
  return true;
}

static void free_model(void *memory) {
  mf_hermite_model *model = memory;
  free(model->nodal), free(model->at_centres), free(model);
}

static void *prepare_evaluation(mf_context *context, mf_arena **arena, const mf_part *part,
                                const mf_jet_block *like) {
  const int capacity = (int)like->stride - MF_PAD;
  mf_hermite_scratch *s = mf_arena_take(context, arena, 1, sizeof *s);
  if (s)
    *s = (mf_hermite_scratch){
        mf_locator_create(context, arena, part->geometry->elements, capacity),
        mf_jet_block_create(context, arena, 2 * capacity, like->order, part->channel_count + 1),
        mf_jet_block_create(context, arena, capacity, like->order, 1)};
  return s;
}

static int evaluate(void *scratch, const mf_part *part, const mf_jet_block *block) {
  const mf_hermite_scratch *s = scratch;
  const mf_hermite_model *model = part->model;
  const mf_isa isa = s->locator->isa;
  mf_jet_block_clear(block, part->channel_count, block->count);
  mf_jet_block_clear(&s->total, 1, block->count);
  for (int done = 0; done < block->count;) {
    done = mf_locate(s->locator, block->x, done, block->count);
    MF_DISPATCH(isa, mf_add_elements)(s, part, block);
  }
  MF_DISPATCH(isa, mf_divide_by_weights)(s, part, block);
  const double margin = part->geometry->options.tuning.cell_overshoot;
  for (int c = 0; c < part->channel_count; ++c)
    if (!model->is_quadratic[c])
      mf_hold_to_range(&part->channels[c], margin, 1.9 * margin, block, c);
  return 0;
}

static const mf_locator *locator_of(const void *scratch) {
  return ((const mf_hermite_scratch *)scratch)->locator;
}

static bool plan(mf_context *context, mf_geometry *geometry) {
  geometry->local_dimension = geometry->frame.rank;
  return !mf_failed(context);
}

const mf_method_table mf_hermite_elements = {.name = "Blended RBF",
                                             .max_degree = 3,
                                             .has_kernel = true,
                                             .follows_cells = true,
                                             .adapts_values = true,
                                             .plan = plan,
                                             .choose = choose,
                                             .fit = fit,
                                             .free_model = free_model,
                                             .prepare_evaluation = prepare_evaluation,
                                             .evaluate = evaluate,
                                             .locator_of = locator_of};
