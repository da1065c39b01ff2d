/* What happens to the topology at each vertex, as its link tells. */
#include "topology/persistence/persistence.h"

#include "base/containers/sets.h"
#include "base/parallel.h"

enum { GRAIN = 4096, TRIANGLES = 2, LISTS = 3, ABSENT = 2 };

typedef struct {
  mf_persistence *p;
  mf_edges *edges; /* null on a manifold surface */
  atomic_bool is_tangled;
  /* For each range: the saddles down and up, and the triangles. */
  mf_critical_simplices (*found)[LISTS];
} job;

typedef struct {
  job *job;
  mf_star *star;
  int32_t vertex;
  /* For each neighbour. */
  int32_t *rank, *side; /* MF_DOWN, MF_UP or ABSENT */
  int32_t *place;       /* in the order of the search of its side, or -1 */
  int32_t *via;         /* the link's edge by which that found it */
  int32_t *queue;
  int32_t *roots, *steepest; /* for each part of one side */
  int32_t *sets, *labels;    /* for each triangle of the link, and for the outside */
} scratch;

static void *prepare(mf_context *context, const void *self, mf_arena **arena) {
  scratch *s = mf_arena_take(context, arena, 1, sizeof *s);
  if (!s || !(s->star = mf_star_create(context, arena, ((const job *)self)->p->complex)))
    return NULL;
  s->job = (job *)self;
  int32_t **lists[] = {&s->rank,  &s->side,     &s->place, &s->via,   &s->queue,
                       &s->roots, &s->steepest, &s->sets,  &s->labels};
  for (size_t i = 0; i < sizeof lists / sizeof *lists; ++i)
    *lists[i] = mf_arena_take(context, arena, s->star->room, sizeof(int32_t));
  return s;
}

static void count_edges(mf_context *context, void *self, void *memory, int64_t begin, int64_t end) {
  (void)context;
  const job *j = self;
  mf_star *star = ((scratch *)memory)->star;
  const int32_t *ranks = j->p->ranks;
  for (int32_t v = (int32_t)begin; v < end; ++v) {
    if (ranks[v] < 0)
      continue;
    mf_star_load_neighbors(star, v);
    int32_t lower = 0;
    for (int i = 0; i < star->count; ++i)
      lower += star->neighbors[i] >= 0 && (uint32_t)ranks[star->neighbors[i]] < (uint32_t)ranks[v];
    j->edges->starts[ranks[v] + 1] = lower;
  }
}

/* Searches one side of the link breadth first, and returns the number of its parts. The first has
 * the steepest neighbour of all. */
static inline int find_parts(const scratch *s, int side, int *visited) {
  const mf_star *star = s->star;
  const double *values = s->job->p->values, own = values[s->vertex];
  int parts = 0, queued = 0;
  double greatest = -1;
  for (int root = 0; root < star->count; ++root) {
    if (s->side[root] != side || s->place[root] >= 0)
      continue;
    int best = root, done = queued;
    double most = -1;
    s->place[root] = queued, s->via[root] = -1, s->queue[queued++] = root;
    for (; done < queued; ++done) {
      const int at = s->queue[done];
      const double slope = fabs(values[star->neighbors[at]] - own) * star->nearness[at];
      if (slope > most || (slope == most && (s->rank[at] > s->rank[best]) == side))
        most = slope, best = at;
      for (int32_t end = star->first[at]; end >= 0; end = star->next[end]) {
        const int other = star->ends[end ^ 1];
        if (s->side[other] == side && s->place[other] < 0)
          s->place[other] = queued, s->via[other] = end, s->queue[queued++] = other;
      }
    }
    const int slot = most > greatest ? 0 : parts;
    s->roots[parts] = s->roots[slot], s->steepest[parts++] = s->steepest[slot];
    s->roots[slot] = root, s->steepest[slot] = best;
    greatest = mf_greater(greatest, most);
  }
  *visited = queued;
  return parts;
}

static inline int examine_side(mf_context *context, const scratch *s, int side,
                               mf_critical_simplices *saddles) {
  mf_persistence *p = s->job->p;
  const int32_t v = s->vertex, *neighbors = s->star->neighbors;
  const int32_t start = s->job->edges ? s->job->edges->starts[p->ranks[v]] : 0;
  int visited = 0;
  const int parts = find_parts(s, side, &visited);
  p->flow[side][v] = parts > 0 ? neighbors[s->steepest[0]] : v;
  for (int i = 1; i < parts; ++i)
    (void)MF_PUSH(context, *saddles,
                  (mf_critical_simplex){v,
                                        p->ranks[v],
                                        {p->flow[side][v], neighbors[s->steepest[i]]},
                                        {start + s->place[s->roots[i]]},
                                        -1});
  for (int i = 0; side == MF_DOWN && s->job->edges && i < visited; ++i) {
    const int at = s->queue[i], via = s->via[at];
    s->job->edges->items[start + i] =
        (struct mf_edge){s->rank[at], via >= 0            ? start + s->place[s->star->ends[via]]
                                      : at == s->roots[0] ? MF_EDGE_JOINS
                                                          : MF_EDGE_OPEN};
  }
  return parts;
}

/* A triangle of the link stands for the outside, or for a higher vertex of its own, or is -1. */
static void label_triangles(const scratch *s) {
  const mf_star *star = s->star;
  const int32_t outside = star->complex->count;
  for (int t = 0; t <= star->triangle_count; ++t) {
    int32_t label = t < star->triangle_count ? -1 : outside;
    for (int c = 0; c < 3 && label != outside; ++c) {
      const int corner = star->triangles[t][c];
      label = s->side[corner] == ABSENT  ? outside
              : s->side[corner] == MF_UP ? star->neighbors[corner]
                                         : label;
    }
    s->sets[t] = t, s->labels[t] = label;
  }
}

/* Each lower edge of the link that is not in the forest closes a loop. Either the lower triangles
 * on one of its sides fill that, or its triangle with the vertex parts two higher regions. */
static void find_triangles(mf_context *context, const scratch *s,
                           mf_critical_simplices *triangles) {
  const mf_star *star = s->star;
  const int32_t rank = s->job->p->ranks[s->vertex], start = s->job->edges->starts[rank];
  label_triangles(s);
  for (int e = 0; e < star->edge_count; ++e) {
    const int a = star->ends[2 * e], b = star->ends[2 * e + 1];
    if ((s->side[a] | s->side[b]) != MF_DOWN || s->via[b] == 2 * e || s->via[a] == 2 * e + 1)
      continue;
    int32_t sets[2], labels[2];
    for (int k = 0; k < 2; ++k) {
      sets[k] =
          mf_set_of(s->sets, star->sides[e][k] < 0 ? star->triangle_count : star->sides[e][k]);
      labels[k] = s->labels[sets[k]];
    }
    if (labels[0] < 0 || labels[1] < 0)
      s->sets[sets[labels[0] >= 0]] = sets[labels[0] < 0];
    else
      (void)MF_PUSH(context, *triangles,
                    (mf_critical_simplex){s->vertex,
                                          rank,
                                          {labels[0], labels[1]},
                                          {start + s->place[a], start + s->place[b]},
                                          -1});
  }
}

static bool is_link_open(const mf_star *star) {
  bool open = false;
  for (int i = 0; star->complex->dimension == 2 && i < star->count; ++i)
    open |= star->next[star->first[i]] < 0;
  for (int e = 0; star->complex->dimension == 3 && e < star->edge_count; ++e)
    open |= star->sides[e][1] < 0;
  return open;
}

/* True unless a surface's link is one ring, or open paths only. */
static bool is_tangled(const scratch *s) {
  const mf_star *star = s->star;
  int rings = 0;
  for (int i = 0; i < star->count; ++i) {
    const int32_t second = star->next[star->first[i]];
    if (second >= 0 && star->next[second] >= 0)
      return true;
    s->sets[i] = i;
  }
  for (int e = 0; e < star->edge_count; ++e) {
    const int32_t a = mf_set_of(s->sets, star->ends[2 * e]),
                  b = mf_set_of(s->sets, star->ends[2 * e + 1]);
    rings += a == b, s->sets[a] = b;
  }
  return rings > 1 || (rings == 1 && star->edge_count != star->count);
}

static void examine(mf_context *context, scratch *s, int32_t v,
                    mf_critical_simplices found[LISTS]) {
  mf_persistence *p = s->job->p;
  mf_star *star = s->star;
  mf_star_load(star, v);
  if (star->overlaps)
    mf_record_failure(context, MF_INVALID_DATA,
                      "The cells overlap: more than two share a face. Repair them, or set a "
                      "resolution to take the field on a grid instead.");
  s->vertex = v;
  bool border = !mf_is_grid(p->complex) && is_link_open(star);
  for (int i = 0; i < star->count; ++i) {
    s->rank[i] = star->neighbors[i] < 0 ? -1 : p->ranks[star->neighbors[i]];
    s->side[i] = s->rank[i] < 0 ? ABSENT : s->rank[i] > p->ranks[v];
    s->place[i] = -1;
    border |= s->rank[i] < 0;
  }
  p->on_border[v] = border;
  const int lower = examine_side(context, s, MF_DOWN, &found[MF_DOWN]);
  const int upper = examine_side(context, s, MF_UP, &found[MF_UP]);
  if (!s->job->edges && !mf_is_grid(p->complex) && is_tangled(s))
    s->job->is_tangled = true;
  /* On a sphere, a loop in the lower link has higher vertices on both sides. */
  if (s->job->edges && lower > 0 && (border || upper > 1 || p->complex->dimension == 2))
    find_triangles(context, s, &found[TRIANGLES]);
}

static void examine_range(mf_context *context, void *self, void *memory, int64_t begin,
                          int64_t end) {
  const job *j = self;
  for (int32_t v = (int32_t)begin; v < end; ++v) {
    j->p->flow[MF_DOWN][v] = j->p->flow[MF_UP][v] = v;
    if (j->p->ranks[v] >= 0)
      examine(context, memory, v, j->found[begin / GRAIN]);
  }
}

static void collect(mf_context *context, const job *j, int64_t ranges, int list,
                    mf_critical_simplices *all) {
  all->count = 0;
  for (int64_t range = 0; range < ranges; ++range) {
    const mf_critical_simplices *some = &j->found[range][list];
    for (int64_t i = 0; i < some->count && !mf_failed(context); ++i)
      (void)MF_PUSH(context, *all, some->items[i]);
    free(some->items);
  }
  mf_sort_simplices(context, all);
}

static bool lay_out_edges(mf_context *context, job *j) {
  const int32_t count = j->p->complex->count;
  mf_edges *edges = j->edges;
  edges->starts = mf_allocate_zeroed(context, count + 1, sizeof(int32_t));
  if (!mf_parallel_for(context, (mf_loop){count, GRAIN, j, prepare, count_edges}))
    return false;
  for (int32_t rank = 0; rank < count; ++rank)
    edges->starts[rank + 1] += edges->starts[rank];
  edges->count = edges->starts[count];
  edges->items = mf_allocate(context, edges->count, sizeof *edges->items);
  return edges->items != NULL;
}

static bool examine_all(mf_context *context, job *j, mf_critical_simplices *triangles) {
  const int32_t count = j->p->complex->count;
  const int64_t ranges = (count + GRAIN - 1) / GRAIN;
  j->found = mf_allocate_zeroed(context, ranges, sizeof *j->found);
  mf_parallel_for(context, (mf_loop){count, GRAIN, j, prepare, examine_range});
  for (int list = 0; j->found && list < LISTS; ++list)
    collect(context, j, ranges, list, list == TRIANGLES ? triangles : &j->p->saddles[list]);
  free(j->found);
  return !mf_failed(context);
}

bool mf_examine_links(mf_context *context, mf_persistence *p, mf_edges *edges,
                      mf_critical_simplices *triangles) {
  const mf_span span = context->span;
  job j = {.p = p};
  p->on_border = mf_allocate_zeroed(context, p->complex->count, sizeof(bool));
  for (int side = 0; side < 2; ++side)
    p->flow[side] = mf_allocate(context, p->complex->count, sizeof(int32_t));
  if (p->complex->dimension == 2 && (!examine_all(context, &j, triangles) || !j.is_tangled))
    return !mf_failed(context);
  j.edges = edges;
  mf_enter_span(context, span, 0, 0.2);
  const bool ok = lay_out_edges(context, &j);
  mf_enter_span(context, span, 0.2, 1);
  return ok && examine_all(context, &j, triangles);
}
