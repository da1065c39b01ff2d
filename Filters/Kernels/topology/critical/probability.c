#include "topology/critical/walker.h"

#include "base/parallel.h"

typedef struct {
  const mf_persistence *p;
  const mf_vector *points;
  double *probabilities;
} job;

typedef struct {
  mf_walker *walker;
  mf_finder *vertices; /* on a surface */
} scratch;

static void *prepare(mf_context *context, const void *self, mf_arena **arena) {
  const mf_persistence *p = ((const job *)self)->p;
  scratch *s = mf_arena_take(context, arena, 1, sizeof *s);
  if (s)
    s->walker = mf_walker_create(context, arena, p);
  if (s && !mf_is_grid(p->complex) && p->complex->dimension == 2)
    s->vertices = mf_finder_create(context, arena, &p->complex->vertices, 1);
  return s;
}

static void judge_range(mf_context *context, void *self, void *memory, int64_t begin, int64_t end) {
  (void)context;
  const job *j = self;
  const scratch *s = memory;
  mf_walker *w = s->walker;
  for (int64_t i = begin; i < end; ++i) {
    const mf_vector x = mf_embed(w->p->complex->globe, j->points[i]);
    j->probabilities[i] = 0;
    if (!(mf_norm(x) < 1e150))
      continue;
    if (s->vertices) {
      const int place = mf_find_around(s->vertices, mf_cloud_from_world(s->vertices->cloud, x), 1);
      mf_walker_jump(w, s->vertices->hits.index[place], x);
      w->u = mf_times(1 / fmax(1, mf_norm(w->u)), w->u); /* a chart holds only near its vertex */
    } else {
      w->chart = (mf_chart){.origin = x, .axes = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
    }
    j->probabilities[i] = mf_walker_look(w, (mf_vector){0}).probability;
  }
}

mf_status mf_critical_probability(mf_context *context, const mf_persistence *persistence,
                                  int64_t count, const double *points, double *probabilities) {
  if (mf_begin(context) &&
      mf_require(context,
                 persistence && persistence->scalar.field &&
                     (count <= 0 || (points && probabilities)),
                 MF_INVALID_ARGUMENT,
                 "Probabilities need the persistence of a field, points, and a place.")) {
    job j = {persistence, (const mf_vector *)points, NULL};
    j.probabilities = probabilities;
    mf_parallel_for(context, (mf_loop){count, 256, &j, prepare, judge_range});
  }
  return mf_end(context);
}
