/* How far each element's weight reaches. It must end well inside the elements that touch it, even
 * where those are far thinner or turn away, as in a curved wall layer. So each node gets the mean
 * metric of its elements, and an element's overlap shrinks with the length of its edges in that. */
#include "base/parallel.h"
#include "field/cells/element_map.h"

/* As a share of the product of its sides, the volume of an element that is flat. */
static const double FLAT = 1e-9;
/* Beside a sliver, a smaller overlap would be lost in rounding. */
static const double LEAST_OVERLAP = 1e-5;
/* Of a surface, over the least width of the elements around. */
static const double THICKNESS = 0.5;

typedef struct {
  mf_elements *elements;
  mf_matrix *metrics; /* for each node */
} job;

static bool is_flat(const mf_element_map *map) {
  return !(fabs(map->determinant) >
           FLAT * mf_norm(map->terms[1]) * mf_norm(map->terms[2]) * mf_norm(map->terms[4]));
}

/* In an element's own metric, its edges have a length of about 1. */
static void add_metrics(const mf_elements *e, mf_matrix *metrics) {
  for (const mf_element *element = e->list.items; element < e->list.items + e->list.count;
       ++element) {
    const mf_shape *shape = mf_shape_at(e, element);
    const mf_element_map map = mf_map_element(e, element);
    mf_matrix own = {0};
    for (int f = 0; f < shape->factor_count && !is_flat(&map); ++f)
      mf_add_outer(&own, 0.5, mf_combine(map.inverse, mf_vector_of(shape->slopes[f])));
    for (int c = 0; c < shape->corner_count; ++c) {
      const int32_t node = element->nodes[c];
      const double share = 1.0 / (e->around.starts[node + 1] - e->around.starts[node]);
      for (int a = 0; a < 3; ++a)
        for (int b = 0; b < 3; ++b)
          metrics[node].at[a][b] += share * own.at[a][b];
    }
  }
}

static mf_bounds bounds_of(const mf_elements *e, const mf_element *element) {
  const mf_shape *shape = mf_shape_at(e, element);
  const mf_element_map map = mf_map_element(e, element);
  /* About its centre, a simplex of n vertices grows by n times the overlap. */
  double growth[3] = {0};
  for (int k = 0, a = 0; k < shape->simplex_count; ++k)
    for (int vertex = 1; vertex < shape->sizes[k]; ++vertex)
      growth[a++] = 1 + shape->sizes[k] * (double)element->overlap;
  mf_box box = mf_box_empty();
  for (int c = 0; c < shape->corner_count; ++c) {
    const mf_vector t = mf_reference_corner(shape, c),
                    x = mf_map_at(&map,
                                  (mf_vector){growth[0] * t.x, growth[1] * t.y, growth[2] * t.z});
    for (int side = -1; side <= (shape->dimension == 2 ? 1 : -1); side += 2)
      mf_box_add(&box, MF_TRIPLE(mf_along(x, side * (shape->dimension == 2), map.terms[4])));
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
    double longest2 = 1, trace = 0;
    for (int c = 0; c < shape->corner_count; ++c) {
      const mf_matrix *metric = &j->metrics[element->nodes[c]];
      trace = mf_greater(trace, metric->at[0][0] + metric->at[1][1] + metric->at[2][2]);
      for (int k = 0; k < shape->dimension; ++k) {
        const mf_vector edge =
            mf_minus(mf_corner_at(e, element, shape->adjacent[c][k]), mf_corner_at(e, element, c));
        longest2 = mf_greater(longest2, mf_inner(edge, mf_map(metric, edge)));
      }
    }
    /* The second term keeps clear of where a tapering element's map is singular. */
    const double stretch = mf_greater(sqrt(longest2), 1 / mf_evenness_of(e, element) - 1);
    element->overlap =
        (float)mf_greater(e->overlap / (shape->sizes[0] - 1) / stretch, LEAST_OVERLAP);
    element->thickness = (float)(THICKNESS / sqrt(trace));
    e->bounds[i] = bounds_of(e, element);
  }
}

bool mf_measure_overlaps(mf_context *context, mf_elements *e) {
  job j = {e, mf_allocate_zeroed(context, e->nodes.count, sizeof *j.metrics)};
  e->bounds = mf_allocate(context, e->list.count, sizeof *e->bounds);
  if (!mf_failed(context))
    add_metrics(e, j.metrics);
  if (mf_parallel_for(context, (mf_loop){e->list.count, 2048, &j, NULL, measure}))
    mf_fit_tree(e->tree, 0, e->bounds);
  free(j.metrics);
  return !mf_failed(context);
}
