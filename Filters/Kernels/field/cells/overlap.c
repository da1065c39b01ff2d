/* How far each element's weight reaches. It must end well inside the elements that touch it, even
 * where those are far thinner or turn away, as in a curved wall layer. So each node gets the mean
 * metric of its elements, and an element's overlap shrinks with the length of its edges in that. */
#include "base/parallel.h"
#include "field/cells/element_map.h"

/* As a share of the product of its sides, the volume of an element that is flat. */
static const double FLAT = 1e-9;
/* Beside a sliver, a smaller overlap would be lost in rounding. */
static const double LEAST_OVERLAP = 1e-5;
/* Of a surface: a share of the way along its normal that would cross an element that turns away,
 * and at most one of its longest edge. */
static const double THICKNESS = 0.35, MOST_THICKNESS = 0.25;

enum { REMEMBERED = 8192 };

typedef struct {
  double at[6]; /* xx, yy, zz, xy, xz, yz */
} metric;

typedef struct {
  mf_elements *elements;
  metric *metrics; /* for each node */
} job;

static bool is_flat(const mf_element_map *map) {
  const mf_vector *t = map->terms;
  return !(map->determinant * map->determinant >
           FLAT * FLAT * mf_inner(t[1], t[1]) * mf_inner(t[2], t[2]) * mf_inner(t[4], t[4]));
}

static double squared_length(const metric *m, mf_vector v) {
  return m->at[0] * v.x * v.x + m->at[1] * v.y * v.y + m->at[2] * v.z * v.z +
         2 * (m->at[3] * v.x * v.y + m->at[4] * v.x * v.z + m->at[5] * v.y * v.z);
}

/* In an element's own metric, its edges have a length of about 1. */
static metric metric_of(const mf_elements *e, const mf_element *element) {
  const mf_shape *shape = mf_shape_at(e, element);
  const mf_element_map map = mf_map_element(e, element);
  const int factors = is_flat(&map) ? 0 : shape->factor_count;
  metric own = {{0}};
  for (int f = 0; f < factors; ++f) {
    const mf_vector g = mf_combine(map.inverse, mf_vector_of(shape->slopes[f]));
    const double products[6] = {g.x * g.x, g.y * g.y, g.z * g.z, g.x * g.y, g.x * g.z, g.y * g.z};
    for (int k = 0; k < 6; ++k)
      own.at[k] += 0.5 * products[k];
  }
  return own;
}

/* Neighbouring nodes share most of their elements, whose metrics are therefore remembered. */
typedef struct {
  int32_t numbers[REMEMBERED]; /* each 1 more */
  metric metrics[REMEMBERED];
} memory;

static void *prepare(mf_context *context, const void *self, mf_arena **arena) {
  (void)self;
  return mf_arena_take(context, arena, 1, sizeof(memory));
}

static void average(mf_context *context, void *self, void *scratch, int64_t begin, int64_t end) {
  (void)context;
  const job *j = self;
  const mf_incidence *around = &j->elements->around;
  memory *m = scratch;
  for (int64_t node = begin; node < end; ++node) {
    const double share = 1.0 / (around->starts[node + 1] - around->starts[node]);
    metric mean = {{0}};
    for (int32_t i = around->starts[node]; i < around->starts[node + 1]; ++i) {
      const int32_t number = around->items[i], slot = number % REMEMBERED;
      if (m->numbers[slot] != number + 1)
        m->numbers[slot] = number + 1,
        m->metrics[slot] = metric_of(j->elements, &j->elements->list.items[number]);
      for (int k = 0; k < 6; ++k)
        mean.at[k] += share * m->metrics[slot].at[k];
    }
    j->metrics[node] = mean;
  }
}

static mf_bounds bounds_of(const mf_shape *shape, const mf_element *element,
                           const mf_element_map *map) {
  /* About its centre, a simplex of n vertices grows by n times the overlap. */
  double growth[3] = {0};
  for (int k = 0, a = 0; k < shape->simplex_count; ++k)
    for (int vertex = 1; vertex < shape->sizes[k]; ++vertex)
      growth[a++] = 1 + shape->sizes[k] * (double)element->overlap;
  mf_box box = mf_box_empty();
  for (int c = 0; c < shape->corner_count; ++c) {
    const mf_vector t = mf_reference_corner(shape, c),
                    x = mf_map_at(map,
                                  (mf_vector){growth[0] * t.x, growth[1] * t.y, growth[2] * t.z});
    for (int side = -1; side <= (shape->dimension == 2 ? 1 : -1); side += 2)
      mf_box_add(&box, MF_TRIPLE(mf_along(x, side * (shape->dimension == 2) * element->thickness,
                                          map->terms[4])));
  }
  return mf_bounds_around(&box);
}

static void measure(mf_context *context, void *self, void *scratch, int64_t begin, int64_t end) {
  (void)context, (void)scratch;
  const job *j = self;
  const mf_elements *e = j->elements;
  for (int64_t i = begin; i < end; ++i) {
    mf_element *element = &e->list.items[i];
    const mf_shape *shape = mf_shape_at(e, element);
    const mf_element_map map = mf_map_element(e, element);
    if (is_flat(&map)) {
      e->bounds[i] = (mf_bounds){{INFINITY, INFINITY, INFINITY}, {-INFINITY, -INFINITY, -INFINITY}};
      continue;
    }
    const mf_vector normal = mf_unit(map.terms[4]);
    double longest2 = 1, normal2 = 0, edge2 = 0;
    for (int c = 0; c < shape->corner_count; ++c) {
      const metric *there = &j->metrics[element->nodes[c]];
      normal2 = mf_greater(normal2, squared_length(there, normal));
      for (int k = 0; k < shape->dimension; ++k) {
        const mf_vector edge =
            mf_minus(mf_corner_at(e, element, shape->adjacent[c][k]), mf_corner_at(e, element, c));
        longest2 = mf_greater(longest2, squared_length(there, edge));
        edge2 = mf_greater(edge2, mf_inner(edge, edge));
      }
    }
    /* The second term keeps clear of where a tapering element's map is singular. */
    const double stretch = mf_greater(sqrt(longest2), 1 / mf_jacobian_ratio(shape, &map) - 1);
    element->overlap =
        (float)mf_greater(e->overlap / (shape->sizes[0] - 1) / stretch, LEAST_OVERLAP);
    element->thickness = (float)mf_lesser(THICKNESS / sqrt(normal2), MOST_THICKNESS * sqrt(edge2));
    e->bounds[i] = bounds_of(shape, element, &map);
  }
}

bool mf_measure_overlaps(mf_context *context, mf_elements *e) {
  job j = {e, mf_allocate(context, e->nodes.count, sizeof *j.metrics)};
  e->bounds = mf_allocate(context, e->list.count, sizeof *e->bounds);
  const mf_span span = context->span;
  mf_enter_span(context, span, 0, 0.5);
  mf_parallel_for(context, (mf_loop){e->nodes.count, 8192, &j, prepare, average});
  mf_enter_span(context, span, 0.5, 1);
  if (mf_parallel_for(context, (mf_loop){e->list.count, 2048, &j, NULL, measure}))
    mf_fit_tree(e->tree, 0, e->bounds);
  free(j.metrics);
  return !mf_failed(context);
}
