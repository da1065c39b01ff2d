/* Laplace's equation by finite volumes, in units of the inner cells. */
#include "spectral/harmonic/harmonic.h"
#include "spectral/harmonic/multigrid.h"

/* The position of a node along an axis, from the middle. Halves give the faces of its volume. */
static double tick(double index, int32_t nodes) {
  const double last = 0.5 * (nodes - 1), inner = last - MF_OUTER_LAYERS;
  const double offset = fmax(-last, fmin(index - last, last)), beyond = fabs(offset) - inner;
  return beyond > 0 ? copysign(inner + MF_GROWTH_CELLS * sinh(beyond / MF_GROWTH_CELLS), offset)
                    : offset;
}

typedef struct {
  double at, width, to_next;
} slab;

/* At the outer faces the function falls towards the mean as 1 / r^2 would. */
static void connect(const mf_network *net, slab *const slabs[3]) {
  for (int32_t v = 0, k = 0; k < net->nodes[2]; ++k)
    for (int32_t j = 0; j < net->nodes[1]; ++j)
      for (int32_t i = 0; i < net->nodes[0]; ++i, ++v) {
        const slab own[3] = {slabs[0][i], slabs[1][j], slabs[2][k]};
        const int32_t node[3] = {i, j, k};
        for (int a = 0; a < 3; ++a) {
          const double face = own[(a + 1) % 3].width * own[(a + 2) % 3].width;
          net->edges[a][v] = (float)(face * own[a].to_next);
          if (node[a] == 0 || node[a] == net->nodes[a] - 1)
            net->leak[v] +=
                (float)(2 * face * fabs(own[a].at) /
                        (own[0].at * own[0].at + own[1].at * own[1].at + own[2].at * own[2].at));
        }
      }
}

/* So round that single precision sums a node's six without error. Otherwise a
 * constant would not quite solve the equations. */
static float conductance_of(const mf_cut *cut) { return (float)(round(1024 / cut->share) / 1024); }

static mf_multigrid *prepare(mf_context *context, mf_arena **arena, const mf_harmonic_plan *plan) {
  const mf_network net = mf_network_create(context, arena, plan->nodes);
  const int32_t strides[3] = {1, plan->nodes[0], plan->nodes[0] * plan->nodes[1]};
  slab *slabs[3];
  for (int a = 0; a < 3; ++a) {
    const int32_t n = plan->nodes[a];
    slabs[a] = mf_arena_take(context, arena, n, sizeof(slab));
    for (int32_t i = 0; slabs[a] && i < n; ++i)
      slabs[a][i] = (slab){tick(i, n), tick(i + 0.5, n) - tick(i - 0.5, n),
                           i < n - 1 ? 1 / (tick(i + 1, n) - tick(i, n)) : 0};
  }
  if (mf_failed(context) || !slabs[0] || !slabs[1] || !slabs[2])
    return NULL;
  connect(&net, slabs);
  for (int64_t i = 0; i < plan->cuts.count; ++i) {
    const mf_cut *cut = &plan->cuts.items[i];
    net.edges[cut->axis][cut->node - cut->is_backward * strides[cut->axis]] = 0;
    net.leak[cut->node] += conductance_of(cut);
  }
  return mf_multigrid_create(context, arena, &net);
}

bool mf_solve_harmonic(mf_context *context, const mf_part *part, double *solutions) {
  const mf_harmonic_plan *plan = part->geometry->plan;
  const int64_t count = mf_node_count(plan->nodes);
  const mf_span span = context->span;
  mf_arena *arena = NULL;
  mf_multigrid *multigrid = prepare(context, &arena, plan);
  for (int c = 0; c < part->channel_count && multigrid && !mf_failed(context); ++c) {
    double *x = memset(solutions + c * count, 0, sizeof *x * (size_t)count);
    for (int64_t i = 0; i < plan->cuts.count; ++i) {
      const mf_cut *cut = &plan->cuts.items[i];
      x[cut->node] +=
          conductance_of(cut) *
          mf_dirichlet_value(&plan->constraints.items[cut->constraint], part->channels[c].values);
    }
    mf_enter_span(context, span, (double)c / part->channel_count, (c + 1.0) / part->channel_count);
    mf_multigrid_solve(context, multigrid, x);
  }
  mf_arena_free(arena);
  return !mf_failed(context);
}
