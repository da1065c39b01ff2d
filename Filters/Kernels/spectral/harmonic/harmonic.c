/* The fit and its evaluation. Jets are first taken with respect to the node numbers. */
#include "spectral/harmonic/harmonic.h"

#include "base/parallel.h"

/* The weight of the constraints, where no correction has the weight 1. It makes the correction fade
 * with distance as the spline's rounding of a kink does. */
static const double CONSTRAINT_WEIGHT = 0.4;

typedef struct {
  const mf_part *part;
  double *nodes;  /* [channel][node] */
  double *misses; /* [constraint][channel], in the plan's order */
  struct constraint {
    mf_vector place;
    double weight;
  } * constraints;
} model;

/* Along one axis: the node number of a position with its two derivatives, and the four B-splines
 * there with theirs. */
typedef struct {
  double number[3];
  int32_t nodes[4];
  double weights[3][4];
} splines;

static inline splines splines_at(double place, int32_t count, int order) {
  const double middle = 0.5 * (count - 1), inner = middle - MF_OUTER_LAYERS;
  const double beyond = (fabs(place - middle) - inner) / MF_GROWTH_CELLS,
               sign = place < middle ? -1 : 1;
  splines s = {.number = {place, 1, 0}};
  if (beyond > 0) {
    s.number[0] = middle + sign * (inner + MF_GROWTH_CELLS * asinh(beyond));
    s.number[1] = 1 / sqrt(1 + beyond * beyond);
    s.number[2] = -sign * beyond * pow(s.number[1], 3) / MF_GROWTH_CELLS;
  }
  const int32_t first = (int32_t)(s.number[0] + 1000) - 1001;
  const double t = s.number[0] - first - 1, r = 1 - t;
  for (int k = 0; k < 4; ++k)
    s.nodes[k] = first + k < 0 ? 0 : first + k < count ? first + k : count - 1;
  memcpy(s.weights[0],
         (double[4]){r * r * r / 6, 2.0 / 3 - t * t * (1 - t / 2), 2.0 / 3 - r * r * (1 - r / 2),
                     t * t * t / 6},
         sizeof s.weights[0]);
  if (order > 0) {
    memcpy(s.weights[1], (double[4]){-r * r / 2, t * (1.5 * t - 2), r * (2 - 1.5 * r), t * t / 2},
           sizeof s.weights[1]);
    memcpy(s.weights[2], (double[4]){r, 3 * t - 2, 3 * r - 2, t}, sizeof s.weights[2]);
  }
  return s;
}

static inline double sum_splines(const int32_t n[3], const double *values, const splines s[3],
                                 int slot) {
  const double *wx = s[0].weights[mf_order_along(slot, 0)],
               *wy = s[1].weights[mf_order_along(slot, 1)],
               *wz = s[2].weights[mf_order_along(slot, 2)];
  double sums[4] = {0};
  for (int k = 0; k < 4; ++k)
    for (int j = 0; j < 4; ++j) {
      const double *row = values + (s[2].nodes[k] * n[1] + s[1].nodes[j]) * n[0],
                   weight = wz[k] * wy[j];
      for (int i = 0; i < 4; ++i)
        sums[i] += weight * row[s[0].nodes[i]];
    }
  return wx[0] * sums[0] + wx[1] * sums[1] + wx[2] * sums[2] + wx[3] * sums[3];
}

/* The jet of (1 - s / radius^2)^3 / s, where s is the squared distance from a constraint. */
static inline void weigh(const struct constraint *constraint, mf_vector d, double s, int order,
                         double w[MF_JET_SIZE]) {
  const double per = 1 / (MF_CONSTRAINT_RADIUS * MF_CONSTRAINT_RADIUS), t = 1 - s * per,
               over = 1 / (s + 1e-14);
  w[0] = constraint->weight * t * t * t * over;
  if (order == 0)
    return;
  const double first = -constraint->weight * t * t * over * (3 * per + t * over);
  const double second =
      constraint->weight * t * over * (6 * per * per + t * over * (6 * per + 2 * t * over));
  for (int a = 0; a < 3; ++a) {
    w[MF_GRADIENT + a] = 2 * first * MF_TRIPLE(d)[a];
    for (int b = a; b < 3; ++b)
      w[mf_hessian_slot(a, b)] =
          4 * second * MF_TRIPLE(d)[a] * MF_TRIPLE(d)[b] + 2 * first * (a == b);
  }
}

/* Adds sum(w miss) / (1 + sum(w)) to each channel's jet. */
static inline void add_misses(const model *m, mf_vector x, int order, double jets[][MF_JET_SIZE]) {
  const mf_harmonic_plan *plan = m->part->geometry->plan;
  const int channels = m->part->channel_count, size = mf_jet_size(order);
  double total[MF_JET_SIZE] = {1}, sums[MF_MAX_CHANNELS][MF_JET_SIZE], w[MF_JET_SIZE];
  memset(sums, 0, sizeof *sums * (size_t)channels);
  for (int32_t k = (int32_t)(x.z - MF_CONSTRAINT_RADIUS); k < x.z + MF_CONSTRAINT_RADIUS; ++k)
    for (int32_t j = (int32_t)(x.y - MF_CONSTRAINT_RADIUS); j < x.y + MF_CONSTRAINT_RADIUS; ++j) {
      const int32_t *row = plan->starts + (k * plan->nodes[1] + j) * plan->nodes[0];
      for (int64_t i = row[(int32_t)(x.x - MF_CONSTRAINT_RADIUS)];
           i < row[(int32_t)(x.x + MF_CONSTRAINT_RADIUS) + 1]; ++i) {
        const mf_vector d = mf_minus(x, m->constraints[i].place);
        if (mf_inner(d, d) >= MF_CONSTRAINT_RADIUS * MF_CONSTRAINT_RADIUS)
          continue;
        weigh(&m->constraints[i], d, mf_inner(d, d), order, w);
        for (int slot = 0; slot < size; ++slot) {
          total[slot] += w[slot];
          for (int c = 0; c < channels; ++c)
            sums[c][slot] += w[slot] * m->misses[i * channels + c];
        }
      }
    }
  for (int c = 0; c < channels; ++c) {
    mf_jet_divide(order, total, sums[c]);
    for (int slot = 0; slot < size; ++slot)
      jets[c][slot] += sums[c][slot];
  }
}

static inline void evaluate_at(const model *m, const mf_jet_block *block, int i, int order) {
  const mf_harmonic_plan *plan = m->part->geometry->plan;
  const int32_t *n = plan->nodes;
  const int channels = m->part->channel_count;
  splines s[3];
  for (int a = 0; a < 3; ++a)
    s[a] = splines_at((block->x[a][i] - plan->origin[a]) / plan->cell, n[a], order);
  double jets[MF_MAX_CHANNELS][MF_JET_SIZE];
  for (int c = 0; c < channels; ++c)
    for (int slot = 0; slot < MF_JET_SIZE; ++slot)
      jets[c][slot] = slot < mf_jet_size(order)
                          ? sum_splines(n, m->nodes + (int64_t)c * mf_node_count(n), s, slot)
                          : 0;
  if (plan->is_near[(s[2].nodes[1] * n[1] + s[1].nodes[1]) * n[0] + s[0].nodes[1]])
    add_misses(m, (mf_vector){s[0].number[0], s[1].number[0], s[2].number[0]}, order, jets);
  for (int c = 0; c < channels; ++c) {
    mf_jet_row(block, c, 0)[i] = jets[c][0];
    for (int a = 0; order > 0 && a < 3; ++a) {
      mf_jet_row(block, c, MF_GRADIENT + a)[i] =
          jets[c][MF_GRADIENT + a] * s[a].number[1] / plan->cell;
      for (int b = a; order > 1 && b < 3; ++b)
        mf_jet_row(block, c, mf_hessian_slot(a, b))[i] =
            (jets[c][mf_hessian_slot(a, b)] * s[a].number[1] * s[b].number[1] +
             (a == b) * jets[c][MF_GRADIENT + a] * s[a].number[2]) /
            (plan->cell * plan->cell);
    }
  }
}

static int evaluate(void *scratch, const mf_part *part, const mf_jet_block *block) {
  (void)scratch;
  for (int i = 0; i < block->count; ++i)
    if (block->order == 0) /* lets the compiler drop the derivatives */
      evaluate_at(part->model, block, i, 0);
    else
      evaluate_at(part->model, block, i, block->order);
  return 0;
}

static void measure_range(mf_context *context, void *job, void *scratch, int64_t begin,
                          int64_t end) {
  (void)context, (void)scratch;
  const model *m = job;
  const mf_harmonic_plan *plan = m->part->geometry->plan;
  for (int64_t i = begin; i < end; ++i) {
    const mf_dirichlet_point *constraint = &plan->constraints.items[plan->order[i]];
    m->constraints[i] =
        (struct constraint){constraint->place, CONSTRAINT_WEIGHT * constraint->area};
    splines s[3];
    for (int a = 0; a < 3; ++a)
      s[a] = splines_at(MF_TRIPLE(constraint->place)[a], plan->nodes[a], 0);
    for (int64_t c = 0; c < m->part->channel_count; ++c)
      m->misses[i * m->part->channel_count + c] =
          mf_dirichlet_value(constraint, m->part->channels[c].values) -
          sum_splines(plan->nodes, m->nodes + c * mf_node_count(plan->nodes), s, 0);
  }
}

static bool fit(mf_context *context, mf_part *part) {
  const mf_harmonic_plan *plan = part->geometry->plan;
  const int64_t channels = part->channel_count;
  model *m = part->model = mf_allocate_zeroed(context, 1, sizeof *m);
  if (!m)
    return false;
  *m = (model){part, mf_allocate(context, channels * mf_node_count(plan->nodes), sizeof(double)),
               mf_allocate(context, channels * plan->constraints.count, sizeof(double)),
               mf_allocate(context, plan->constraints.count, sizeof(struct constraint))};
  return !mf_failed(context) && mf_solve_harmonic(context, part, m->nodes) &&
         mf_parallel_for(context, (mf_loop){plan->constraints.count, 4096, m, NULL, measure_range});
}

static void free_model(void *memory) {
  model *m = memory;
  free(m->nodes);
  free(m->misses);
  free(m->constraints);
  free(m);
}

static bool plan(mf_context *context, mf_geometry *g) {
  (void)context;
  g->far_field = mf_far_field_around(&g->box, 3, (double[3]){0.25, 0.25, 0.25});
  return true;
}

const mf_method_table mf_harmonic = {.name = "Harmonic",
                                     .keeps_space = true,
                                     .plan = plan,
                                     .free_plan = mf_free_harmonic_plan,
                                     .fit = fit,
                                     .free_model = free_model,
                                     .evaluate = evaluate};
