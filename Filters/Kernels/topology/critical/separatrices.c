/* Which lines leave the saddles, and their mesh. */
#include "topology/critical/separatrix.h"

#include "base/parallel.h"

typedef struct {
  const mf_selection *s;
  int32_t *flow[2];
  MF_LIST(mf_line) lines;
} job;

static void *prepare(mf_context *context, const void *self, mf_arena **arena) {
  return mf_walker_create(context, arena, ((const job *)self)->s->p);
}

static void trace_range(mf_context *context, void *self, void *walker, int64_t begin, int64_t end) {
  const job *j = self;
  for (mf_line *l = j->lines.items + begin; l < j->lines.items + end; ++l)
    mf_trace_separatrix(context, j->s, j->flow[l->ends.is_ascending], walker, l);
}

/* One line into each part of one side of the saddle's link. */
static void plan_lines(mf_context *context, job *j, int32_t saddle, int side) {
  const mf_persistence *p = j->s->p;
  const mf_candidate *c = &j->s->result->list.items[saddle];
  const mf_separatrix ends = {saddle, -1, side};
  if (c->point.is_refined && c->point.order == 1 && !c->is_flat) {
    for (int sign = -1; sign <= 1; sign += 2)
      (void)MF_PUSH(context, j->lines, (mf_line){ends, -1, sign, {0}});
    return;
  }
  if (p->flow[side][c->vertex] != c->vertex)
    (void)MF_PUSH(context, j->lines, (mf_line){ends, p->flow[side][c->vertex], 0, {0}});
  const mf_critical_simplices *saddles = &p->saddles[side];
  for (int64_t i = mf_first_of_rank(saddles, p->ranks[c->vertex]);
       i < saddles->count && saddles->items[i].vertex == c->vertex; ++i) {
    const int32_t *pair = saddles->items[i].ends;
    (void)MF_PUSH(context, j->lines,
                  (mf_line){ends, pair[pair[0] == p->flow[side][c->vertex]], 0, {0}});
  }
}

static void plan(mf_context *context, job *j, int limit) {
  const mf_critical_points *result = j->s->result;
  const int dimension = j->s->p->complex->dimension;
  int64_t saddles = 0;
  for (int32_t i = 0; i < result->list.count; ++i) {
    const mf_candidate *c = &result->list.items[i];
    bool is_repeat = false;
    for (int32_t k = c->next; k >= 0; k = result->list.items[k].next)
      is_repeat |= result->list.items[k].index == c->index;
    if (c->index == 0 || c->index == dimension || is_repeat || ++saddles > limit)
      continue;
    if (c->index == 1)
      plan_lines(context, j, i, MF_DOWN);
    if (c->index == dimension - 1)
      plan_lines(context, j, i, MF_UP);
  }
  if (limit > 0 && saddles > limit)
    mf_warn(context,
            "Only the %d most persistent of %lld saddles get separatrices. Raise the persistence "
            "threshold or the separatrix limit.",
            limit, (long long)saddles);
}

static void add_line(mf_context *context, const mf_line *l, mf_critical_points *result) {
  mf_mesh *mesh = result->lines;
  for (int64_t i = 0; i < l->points.count; ++i)
    if (!MF_PUSH(context, mesh->corners, mesh->points.count) ||
        !MF_PUSH(context, mesh->points, l->points.items[i].x) ||
        !MF_PUSH(context, mesh->levels, l->points.items[i].value))
      return;
  (void)(MF_PUSH(context, mesh->starts, mesh->corners.count) &&
         MF_PUSH(context, result->separatrices, l->ends));
}

bool mf_trace_separatrices(mf_context *context, const mf_selection *s, int limit) {
  job j = {.s = s};
  mf_mesh *mesh = s->result->lines = mf_mesh_create(context, 1);
  plan(context, &j, limit);
  for (int side = 0; j.lines.count > 0 && side < 2; ++side)
    j.flow[side] = mf_simplified_flow(context, s, side);
  mf_parallel_for(context, (mf_loop){j.lines.count, 4, &j, prepare, trace_range});
  for (int64_t i = 0; i < j.lines.count; ++i) {
    if (!mf_failed(context))
      add_line(context, &j.lines.items[i], s->result);
    free(j.lines.items[i].points.items);
  }
  free(j.lines.items);
  free(j.flow[MF_DOWN]);
  free(j.flow[MF_UP]);
  return !mf_failed(context) && mf_mesh_label(context, mesh) >= 0;
}
