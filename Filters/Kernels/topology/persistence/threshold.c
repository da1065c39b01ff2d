/* The automatic threshold. A ripple is a pair whose ends are about as close as the samples. Nothing
 * that small is resolved, so the ripples around a pair measure the noise that it has to stand out
 * from. The vertices are cut into compact blocks, and each block gets a threshold. */
#include "topology/persistence/persistence.h"

#include "base/containers/quantile.h"

/* Fewer ripples than this in a neighbourhood may be sharp features, such as the cusps of atoms. */
enum { WITNESSES = 6, BLOCK_SAMPLES = 64 };

static const double RIPPLE_SPACINGS = 2.5;
/* As a share of the range. A larger error of the fit may be detail that the samples miss. */
static const double MOST_FIT_ERROR = 0.05;
/* In the logarithm. Cells that cut a ridge askew make pairs of about half this. */
static const double LEAST_RATIO = 0.03;
/* The highest of all ripples exceeds a block's witnesses by this share for each tenfold of them. */
static const double GROWTH = 0.6;
/* On a slope the same noise makes lower ripples. So a block is taken to be as noisy as the usual
 * one, unless its ripples are lower by more than this factor. On a narrow hill they may lack
 * altogether, so in the linear scale a pair of this many spacings always faces the usual noise. */
static const double DOUBT = 3, NARROW_SPACINGS = 4;
/* Among few samples most features look like ripples. So the threshold is at most this share of the
 * range, times the cube root of the number of ripples. */
static const double CAP_PER_RIPPLE = 0.02;

typedef struct {
  double ripples[WITNESSES]; /* the highest, in falling order */
  double threshold;
  double cell; /* the length of an edge */
} block;

typedef struct {
  mf_persistence *p;
  mf_arena *arena;
  int32_t side;      /* of a grid's blocks in nodes, or the length of a mesh's runs of vertices */
  int32_t counts[3]; /* of blocks along each axis */
  block *blocks;
  int64_t ripple_count;
  double usual;  /* the median threshold among ripples */
  double lowest; /* of all thresholds */
} survey;

static double height_of(const mf_persistence *p, const mf_vertex_pair *pair) {
  return p->is_logarithmic ? log(p->values[pair->ends[1]] / p->values[pair->ends[0]])
                           : pair->persistence;
}

/* In nodes on a grid. */
static mf_vector place_of(const mf_complex *c, int32_t vertex) {
  if (!mf_is_grid(c))
    return mf_site(&c->vertices, vertex);
  int32_t node[3];
  mf_node_of(c, vertex, node);
  return (mf_vector){node[0], node[1], node[2]};
}

static block *block_of(const survey *s, int32_t vertex) {
  int32_t node[3] = {vertex, 0, 0};
  if (mf_is_grid(s->p->complex))
    mf_node_of(s->p->complex, vertex, node);
  return &s->blocks[(node[2] / s->side * s->counts[1] + node[1] / s->side) * s->counts[0] +
                    node[0] / s->side];
}

/* The mean length of the edges at a few of a mesh's vertices, from `first` on. */
static double cell_size(const mf_complex *c, int32_t first, int32_t count) {
  enum { MEASURED = 4 };
  double sum = 0;
  int64_t edges = 0;
  for (int32_t v = first; v < first + count && v < c->count; v += 1 + count / MEASURED)
    for (int32_t k = c->cells.starts[v]; k < c->cells.starts[v + 1]; ++k, edges += c->dimension)
      for (int corner = 0; corner < c->cells.size; ++corner)
        sum += mf_distance(place_of(c, v),
                           place_of(c, mf_corners_of(&c->cells, c->cells.around[k])[corner]));
  return edges > 0 ? sum / (double)edges : 0;
}

/* The distance between two vertices, in sample spacings. */
static double separation(const survey *s, const int32_t ends[2]) {
  const mf_complex *c = s->p->complex;
  return mf_distance(place_of(c, ends[0]), place_of(c, ends[1])) /
         (block_of(s, ends[0])->cell * s->p->spacing);
}

/* Returns their number. */
static int32_t cut_blocks(mf_context *context, survey *s) {
  const mf_complex *c = s->p->complex;
  const double vertices = BLOCK_SAMPLES * pow(s->p->spacing, c->dimension);
  s->side = (int32_t)round(mf_is_grid(c) ? pow(vertices, 1.0 / c->dimension) : vertices);
  for (int a = 0; a < 3; ++a)
    s->counts[a] = 1 + ((mf_is_grid(c) ? c->nodes[a] : a == 0 ? c->count : 1) - 1) / s->side;
  const int32_t count = s->counts[0] * s->counts[1] * s->counts[2];
  s->blocks = mf_arena_take(context, &s->arena, count, sizeof *s->blocks);
  for (int32_t b = 0; s->blocks && b < count; ++b)
    s->blocks[b].cell = mf_is_grid(c) ? 1 : cell_size(c, b * s->side, s->side);
  return count;
}

static mf_vector centre_of(const survey *s, int32_t index) {
  const mf_complex *c = s->p->complex;
  const int32_t row = index / s->counts[0], layer = row / s->counts[1];
  if (mf_is_grid(c))
    return (mf_vector){index % s->counts[0], row % s->counts[1], layer};
  const int32_t first = index * s->side, rest = c->count - first;
  return place_of(c, first + (rest < s->side ? rest : s->side) / 2);
}

static void insert(double highest[WITNESSES], double height) {
  int i = WITNESSES;
  for (; i > 0 && highest[i - 1] < height; --i)
    if (i < WITNESSES)
      highest[i] = highest[i - 1];
  if (i < WITNESSES)
    highest[i] = height;
}

static void find_ripples(survey *s) {
  const mf_persistence *p = s->p;
  enum { COUNTED = 4096 };
  const int64_t stride = 1 + p->pairs.count / COUNTED;
  for (int64_t i = 0; i < p->pairs.count; ++i) {
    const mf_vertex_pair *pair = &p->pairs.items[i];
    if (pair->persistence == INFINITY)
      continue;
    double *highest = block_of(s, pair->ends[0])->ripples;
    const double height = height_of(p, pair);
    if ((height > highest[WITNESSES - 1] || i % stride == 0) &&
        separation(s, pair->ends) <= RIPPLE_SPACINGS) {
      insert(highest, height);
      s->ripple_count += i % stride == 0 ? stride : 0;
    }
  }
}

/* What holds everywhere, in the array's scale: the least feature, and the faults of a fit to bare
 * samples. The error on a lattice says nothing, since it comes from leaving most of it out. */
static double least_threshold(const mf_persistence *p, double range) {
  double faults = p->is_logarithmic ? 0 : p->ringing;
  const mf_scalar *s = &p->scalar;
  if (p->complex->given == 0 && !s->field->arrays[s->array].geometry->is_lattice) {
    const mf_fitted_array *array = &s->field->arrays[s->array];
    faults = fmax(faults, 3 * (p->is_logarithmic ? array->choice.error * range : array->error));
  }
  return fmax(p->is_logarithmic ? LEAST_RATIO : MF_LEAST_FEATURE * range,
              fmin(faults, MOST_FIT_ERROR * range));
}

/* Of the blocks that have one. */
static double median_threshold(mf_context *context, survey *s, int32_t count) {
  double *thresholds = mf_arena_take(context, &s->arena, count, sizeof *thresholds);
  int listed = 0;
  for (int32_t b = 0; thresholds && b < count; ++b)
    if (s->blocks[b].threshold > 0)
      thresholds[listed++] = s->blocks[b].threshold;
  return listed > 0 ? mf_quantile(thresholds, listed, 0.5) : 0;
}

/* Each block hears the witnesses of the blocks around it too. */
static void set_thresholds(mf_context *context, survey *s, int32_t count) {
  const mf_persistence *p = s->p;
  const double ripples = (double)s->ripple_count;
  const double range = p->is_logarithmic ? log(p->highest / p->lowest) : p->range;
  const double least = least_threshold(p, range), most = CAP_PER_RIPPLE * cbrt(ripples) * range;
  const double margin = 1 + GROWTH * log10(fmax(1, ripples));
  const int around = p->complex->dimension == 2 ? 9 : 27;
  mf_cloud cloud = {0};
  mf_vector *centres = mf_arena_take(context, &s->arena, count, sizeof *centres);
  for (int32_t b = 0; centres && b < count; ++b)
    centres[b] = centre_of(s, b);
  mf_finder *finder =
      centres && s->ripple_count > 0 && mf_cloud_create(context, count, centres, NULL, &cloud)
          ? mf_finder_create(context, &s->arena, &cloud, around)
          : NULL;
  for (int32_t b = 0; finder && b < count && !mf_failed(context); ++b) {
    double highest[WITNESSES] = {0};
    mf_find_around(finder, mf_cloud_from_world(&cloud, centres[b]),
                   around < cloud.tree.count ? around : cloud.tree.count);
    for (int k = 0; k < finder->hits.count; ++k) {
      const double *heard = s->blocks[cloud.tree.source[finder->hits.index[k]]].ripples;
      for (int i = 0; i < WITNESSES && heard[i] > highest[WITNESSES - 1]; ++i)
        insert(highest, heard[i]);
    }
    s->blocks[b].threshold = margin * highest[WITNESSES - 1];
  }
  mf_cloud_free(&cloud);
  s->usual = fmin(most, median_threshold(context, s, count));
  s->lowest = INFINITY;
  for (block *b = s->blocks; b < s->blocks + count; ++b) {
    b->threshold =
        fmax(least, fmin(most, fmax(b->threshold, fmin(s->usual, DOUBT * b->threshold))));
    s->lowest = fmin(s->lowest, b->threshold);
  }
}

/* Noise at its saddle does not put an extremum in doubt, so that is judged where it lies. */
static bool is_feature(const survey *s, const mf_vertex_pair *pair) {
  const mf_persistence *p = s->p;
  const bool is_top = pair->is_peak || pair->index + 1 == p->complex->dimension;

  const double height = height_of(p, pair);
  return height > s->lowest && (is_top || height > block_of(s, pair->ends[0])->threshold) &&
         ((!is_top && pair->index == 0) || height > block_of(s, pair->ends[1])->threshold) &&
         (height > s->usual || p->is_logarithmic || separation(s, pair->ends) > NARROW_SPACINGS);
}

/* Marks the features. The one number that stands for all thresholds is their median, moved to
 * between the pairs that go and those that stay, or at least below the latter. */
static void judge_pairs(mf_context *context, survey *s, int32_t count) {
  mf_persistence *p = s->p;
  double weakest_kept = INFINITY, strongest_removed = 0;
  for (int k = 0; k < 2; ++k) {
    const mf_vertex_pairs *list = k ? &p->peaks : &p->pairs;
    for (mf_vertex_pair *pair = list->items; pair && pair < list->items + list->count; ++pair) {
      pair->is_feature = pair->persistence == INFINITY || is_feature(s, pair);
      if (pair->is_feature)
        weakest_kept = mf_lesser(weakest_kept, pair->persistence);
      else
        strongest_removed = mf_greater(strongest_removed, pair->persistence);
    }
  }
  const double usual = p->is_logarithmic ? 0 : median_threshold(context, s, count);
  const double rounding = 1 + 1e-9;
  p->automatic_threshold =
      fmin(1, fmin(fmax(usual, strongest_removed * rounding), weakest_kept / rounding) / p->range);
}

/* That of bare samples, in cells. */
static double spacing_of(const mf_persistence *p) {
  if (p->complex->given > 0)
    return 1;
  double vertices = 0;
  for (int32_t v = 0; v < p->complex->count; ++v)
    vertices += !isnan(p->values[v]);
  const double samples = (double)p->scalar.field->arrays[p->scalar.array].geometry->sites;
  return fmax(1, pow(vertices / samples, 1.0 / p->complex->dimension));
}

bool mf_choose_threshold(mf_context *context, mf_persistence *p) {
  survey s = {.p = p};
  p->spacing = spacing_of(p);
  const int32_t count = cut_blocks(context, &s);
  if (s.blocks) {
    find_ripples(&s);
    set_thresholds(context, &s, count);
  }
  if (!mf_failed(context))
    judge_pairs(context, &s, count);
  mf_arena_free(s.arena);
  return !mf_failed(context);
}
