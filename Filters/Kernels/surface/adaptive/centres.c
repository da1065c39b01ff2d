/* The multiple-choice selection of centres. Candidates are fitted a round at a time, in parallel,
 * and then accepted in order unless those before have covered them. */
#include "surface/adaptive/adaptive.h"

#include "base/parallel.h"
#include "search/radii/radii.h"

enum { CHOICES = 15, MAX_ROUND = 256 };
static const double OVERLAP = 1.5;

typedef struct {
  mf_adaptive *adaptive;
  double *overlaps; /* v_j */
  int32_t *open;    /* sites that may still have v_j < OVERLAP */
  int32_t open_count;
  uint64_t seed;
  int32_t sites[MAX_ROUND];
  mf_centre fits[MAX_ROUND];
  mf_sites near[MAX_ROUND];
  MF_LIST(double) gains[MAX_ROUND];
} selection;

/* The least covered of some open sites, or -1. */
static int32_t choose(selection *s) {
  int32_t best = -1;
  for (int tried = 0; tried < CHOICES && s->open_count > 0;) {
    s->seed = s->seed * 6364136223846793005U + 1442695040888963407U;
    const int32_t place = (int32_t)((s->seed >> 33U) % (uint64_t)s->open_count);
    if (s->overlaps[s->open[place]] >= OVERLAP) {
      s->open[place] = s->open[--s->open_count];
      continue;
    }
    best = best < 0 || s->overlaps[s->open[place]] < s->overlaps[best] ? s->open[place] : best;
    ++tried;
  }
  return best;
}

/* Keeps the sites around a candidate that it would help to cover, with what it adds to each. */
static void list_gains(mf_context *context, selection *s, int64_t i) {
  const mf_cloud *cloud = s->adaptive->cloud;
  const mf_centre *c = &s->fits[i];
  mf_sites *near = &s->near[i];
  if (!MF_RESIZE(context, s->gains[i], near->count))
    return;
  near->count = 0;
  for (int64_t k = 0; k < s->gains[i].count; ++k) {
    const int32_t j = near->items[near->count] = near->items[k];
    if (s->overlaps[j] >= OVERLAP ||
        (c->shape.count == 1 && !mf_faces_alike(cloud, j, s->sites[i])))
      continue;
    const double gain =
        mf_wendland(mf_distance(mf_site(cloud, j), mf_centre_point(c)) / mf_support_of(c));
    s->gains[i].items[near->count] = gain, near->count += gain > 0;
  }
}

static void fit_range(mf_context *context, void *job, void *ball, int64_t begin, int64_t end) {
  selection *s = job;
  for (int64_t i = begin; i < end; ++i) {
    s->fits[i] = mf_fit_centre(context, s->adaptive, s->sites[i], &s->near[i], ball);
    list_gains(context, s, i);
  }
}

/* Returns the overlap that it adds, up to what each site needs. */
static double accept(selection *s, int i) {
  double added = OVERLAP - s->overlaps[s->sites[i]];
  s->overlaps[s->sites[i]] = OVERLAP;
  for (int64_t k = 0; k < s->near[i].count; ++k) {
    double *overlap = &s->overlaps[s->near[i].items[k]];
    const double after = mf_lesser(OVERLAP, *overlap + s->gains[i].items[k]);
    added += after - *overlap, *overlap = after;
  }
  return added;
}

static bool select_all(mf_context *context, selection *s) {
  mf_adaptive *a = s->adaptive;
  const mf_span span = context->span;
  double covered = 0;
  for (int size = 1; s->open_count > 0;) {
    int count = 0, accepted = 0;
    while (count < size && (s->sites[count] = choose(s)) >= 0)
      ++count;
    const double done = covered / (OVERLAP * a->cloud->tree.count);
    mf_enter_span(context, span, done, done);
    if (!mf_parallel_for(context, (mf_loop){count, 1, s, mf_prepare_ball, fit_range}))
      return false;
    for (int i = 0; i < count; ++i)
      if (s->overlaps[s->sites[i]] < OVERLAP && MF_PUSH(context, a->centres, s->fits[i]))
        covered += accept(s, i), ++accepted;
    /* Rounds grow with the centres, and shrink when their candidates get in each other's way. */
    size = (int)fmin(fmin(MAX_ROUND, 1 + (double)a->centres.count / 16),
                     10 * accepted >= 9 * count ? 2 * count + 1 : accepted + 1);
  }
  return !mf_failed(context);
}

static bool build_tree(mf_context *context, mf_adaptive *a) {
  mf_tree *tree = &a->tree;
  if (!mf_tree_allocate(context, tree, (int32_t)a->centres.count))
    return false;
  for (int32_t i = 0; i < tree->count; ++i) {
    for (int axis = 0; axis < 3; ++axis)
      tree->x[axis][i] = MF_TRIPLE(mf_centre_point(&a->centres.items[i]))[axis];
    tree->source[i] = i;
  }
  tree->neighbor_radius = mf_allocate(context, tree->count, sizeof(double));
  mf_centre *sorted = mf_allocate(context, tree->count, sizeof *sorted);
  const bool built =
      tree->neighbor_radius && sorted && mf_tree_build(context, tree, MF_TREE_BUCKET);
  for (int32_t i = 0; built && i < tree->count; ++i) {
    sorted[i] = a->centres.items[tree->source[i]];
    tree->neighbor_radius[i] = mf_support_of(&sorted[i]);
  }
  free(a->centres.items);
  a->centres.items = sorted;
  if (built)
    mf_update_max_radius(tree, tree->nodes);
  return built;
}

bool mf_choose_centres(mf_context *context, mf_adaptive *adaptive) {
  const int32_t count = adaptive->cloud->tree.count;
  selection *s = mf_allocate_zeroed(context, 1, sizeof *s);
  if (!s)
    return false;
  s->adaptive = adaptive;
  s->overlaps = mf_allocate_zeroed(context, count, sizeof(double));
  s->open = mf_allocate(context, count, sizeof(int32_t));
  for (; s->open && s->open_count < count; ++s->open_count)
    s->open[s->open_count] = s->open_count;
  const bool chosen = s->overlaps && s->open && select_all(context, s);
  for (int i = 0; i < MAX_ROUND; ++i)
    free(s->near[i].items), free(s->gains[i].items);
  free(s->overlaps);
  free(s->open);
  free(s);
  return chosen && build_tree(context, adaptive);
}

void mf_adaptive_free(mf_adaptive *adaptive) {
  free(adaptive->centres.items);
  mf_tree_free(&adaptive->tree);
}
