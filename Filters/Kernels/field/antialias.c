/* Means of a field under a tent that reaches to the next nodes. The field is taken on shifted
 * copies of the grid, together about as fine as the samples. Each such node adds to the corners of
 * its cell. */
#include "base/parallel.h"
#include "field/field.h"
#include "field/frames/grid.h"

enum { MOST_SHIFTS = 256 }; /* along an axis */
enum { VALUES, GRADIENTS, HESSIANS, KINDS };

typedef struct {
  int width[KINDS]; /* the numbers at a node; 0 for those that are not averaged */
  double *sums[KINDS], *own[KINDS], *weights;
  unsigned char *valid;
} layer;

typedef struct {
  int count;
  layer *layers; /* for each array */
  const mf_grid *grid;
  mf_grid wider;   /* with one more node below, along the axes that are shifted */
  double shift[3]; /* in steps */
} job;

static void add_rows(mf_context *context, void *self, void *scratch, int64_t begin, int64_t end) {
  (void)context, (void)scratch;
  const job *j = self;
  const int64_t *n = j->grid->nodes, *wide = j->wider.nodes;
  for (int64_t row = begin; row < end; ++row)
    for (int corner = 0; corner < 8; ++corner) {
      int64_t from[3] = {0, row % n[1], row / n[1]};
      double weight = 1;
      for (int a = 0; a < 3; ++a) {
        const bool is_below = corner >> a & 1;
        weight *= is_below ? j->shift[a] : 1 - j->shift[a];
        from[a] += wide[a] - n[a] - is_below;
      }
      const int64_t first = (from[2] * wide[1] + from[1]) * wide[0] + from[0];
      for (const layer *l = j->layers; weight > 0 && l < j->layers + j->count; ++l)
        for (int64_t i = 0; l->weights && i < n[0]; ++i) {
          const double share = l->valid[first + i] ? weight : 0;
          l->weights[row * n[0] + i] += share;
          for (int kind = 0; kind < KINDS; ++kind)
            for (int k = 0, width = l->width[kind]; k < width; ++k)
              l->sums[kind][(row * n[0] + i) * width + k] +=
                  share * l->own[kind][(first + i) * width + k];
        }
    }
}

/* Along each axis, so many that they are as close as the closest array's samples. */
static void count_shifts(const mf_field *field, const mf_grid *grid, const int is_smoothed[3],
                         int shifts[3]) {
  for (int a = 0; a < 3; ++a) {
    double spacings = 1;
    for (int i = 0; is_smoothed[a] && i < field->array_count; ++i) {
      const mf_geometry *g = field->arrays[i].geometry;
      const mf_vector step = mf_vector_of(grid->step[a]), origin = mf_vector_of(grid->origin);
      const mf_globe *globe = field->whole->given.globe;
      const mf_vector way =
          globe ? mf_minus(mf_embed(globe, (mf_vector){step.x, step.y, origin.z + step.z}),
                           mf_embed(globe, (mf_vector){0, 0, origin.z}))
                : step;
      double squared = 0;
      for (int k = 0; k < g->frame.rank; ++k)
        squared += pow(mf_inner(mf_vector_of(g->frame.row[k]), way), 2);
      spacings = fmax(spacings, sqrt(squared) / g->spacing);
    }
    shifts[a] = (int)fmin(MOST_SHIFTS, ceil(spacings - 0.05));
  }
}

static double *output_of(const mf_output *output, int kind) {
  return kind == VALUES ? output->values : kind == GRADIENTS ? output->gradients : output->hessians;
}

/* Angles and categories keep their values at the nodes. */
static mf_output open_layer(mf_context *context, mf_arena **arena, const job *j,
                            const mf_field *field, int array, const mf_output *output) {
  const int64_t *n = j->grid->nodes, *wide = j->wider.nodes, count = n[0] * n[1] * n[2],
                more = wide[0] * wide[1] * wide[2];
  layer *l = &j->layers[array];
  if (field->arrays[array].transform.kind != MF_VALUE_NUMBER)
    return (mf_output){0};
  for (int kind = 0, width = field->arrays[array].components; kind < KINDS;
       ++kind, width *= field->dimension)
    if (output_of(output, kind)) {
      l->width[kind] = width;
      l->sums[kind] = mf_arena_take(context, arena, count * width, sizeof(double));
      l->own[kind] = mf_arena_take(context, arena, more * width, sizeof(double));
    }
  l->weights = mf_arena_take(context, arena, count, sizeof(double));
  l->valid = mf_arena_take(context, arena, more, 1);
  return (mf_output){l->own[VALUES], l->own[GRADIENTS], l->own[HESSIANS], l->valid, NULL};
}

static void divide(const layer *l, int64_t count, const mf_output *output) {
  for (int kind = 0; kind < KINDS; ++kind)
    for (int64_t i = 0; i < count * l->width[kind]; ++i)
      if (l->weights[i / l->width[kind]] > 0)
        output_of(output, kind)[i] = l->sums[kind][i] / l->weights[i / l->width[kind]];
}

mf_status mf_field_antialias_subgrid(mf_context *context, const mf_field *field,
                                     const mf_grid *grid, const int64_t first[3],
                                     const int is_smoothed[3], const mf_output *outputs) {
  const int64_t count =
      mf_begin(context) &&
              mf_require(context, field && first && is_smoothed && outputs, MF_INVALID_ARGUMENT,
                         "An argument of the smoothing is null.") &&
              mf_check_not_distributed(context, field)
          ? mf_grid_check(context, grid)
          : 0;
  if (count == 0)
    return mf_end(context);
  int shifts[3];
  count_shifts(field, grid, is_smoothed, shifts);
  const int total = shifts[0] * shifts[1] * shifts[2];
  if (total == 1)
    return mf_end(context);
  mf_arena *arena = NULL;
  job j = {field->array_count, mf_arena_take(context, &arena, field->array_count, sizeof(layer)),
           grid, .wider = *grid};
  mf_output *own = mf_arena_take(context, &arena, field->array_count, sizeof *own);
  int64_t corner[3];
  for (int a = 0; a < 3; ++a)
    j.wider.nodes[a] += shifts[a] > 1, corner[a] = first[a] - (shifts[a] > 1);
  for (int i = 0; i < j.count && !mf_failed(context); ++i)
    own[i] = open_layer(context, &arena, &j, field, i, &outputs[i]);
  for (int s = 0; s < total && !mf_failed(context); ++s) {
    mf_vector origin = mf_vector_of(grid->origin);
    for (int a = 0, rest = s; a < 3; rest /= shifts[a++])
      origin = mf_along(origin, j.shift[a] = (double)(rest % shifts[a]) / shifts[a],
                        mf_vector_of(grid->step[a]));
    memcpy(j.wider.origin, &origin, sizeof origin);
    mf_context inner;
    const double done = (s + 1.0) / total;
    if (mf_nest(context, (double)s / total, done, &inner) &&
        mf_adopt(context, &inner,
                 mf_field_evaluate_subgrid(&inner, field, &j.wider, corner, own)) &&
        mf_step(context, done, done))
      mf_parallel_for(context, (mf_loop){grid->nodes[1] * grid->nodes[2], 16, &j, NULL, add_rows});
  }
  for (int i = 0; i < j.count && !mf_failed(context); ++i)
    divide(&j.layers[i], count, &outputs[i]);
  mf_arena_free(arena);
  return mf_end(context);
}
