/* Best first: nodes and points wait in one heap, by their least possible distance. */
#include "search/metric_search.h"

#include "base/ties.h"
#include "search/top_tree.h"

enum { REQUESTED_AT_ONCE = 4 };

/* Distances grow by up to this share, by the point's number, so that a grid's points do not tie. */
static const double TIE_BREAK = 3e-5;

/* A node counts as one of its points if its radius is below this share of the thinning distance. */
static const double CLUMP = MF_OFF_TIES(0.5);

static void push(mf_metric_search *s, struct mf_queued entry) {
  const double distance2 = entry.distance2;
  int place = s->queued;
  if (place < MF_SEARCH_QUEUE) {
    ++s->queued;
  } else { /* it replaces the farthest, which is among the heap's leaves */
    for (int leaf = --place; leaf >= MF_SEARCH_QUEUE / 2; --leaf)
      place = s->queue[leaf].distance2 > s->queue[place].distance2 ? leaf : place;
    if (distance2 >= s->queue[place].distance2)
      return;
  }
  for (; place > 0 && s->queue[(place - 1) / 2].distance2 > distance2; place = (place - 1) / 2)
    s->queue[place] = s->queue[(place - 1) / 2];
  s->queue[place] = entry;
}

static struct mf_queued pop(mf_metric_search *s) {
  const struct mf_queued first = s->queue[0], last = s->queue[--s->queued];
  int place = 0;
  for (int child = 1; child < s->queued; place = child, child = 2 * child + 1) {
    child += child + 1 < s->queued && s->queue[child + 1].distance2 < s->queue[child].distance2;
    if (s->queue[child].distance2 >= last.distance2)
      break;
    s->queue[place] = s->queue[child];
  }
  s->queue[place] = last;
  return first;
}

/* A box that holds a node, in the metric and about the query's centre. */
typedef struct {
  mf_vector middle;
  double radius, least2;
  bool is_in_hole, is_off_hole;
} extent;

static inline __attribute__((always_inline)) extent extent_of(const mf_metric_query *q,
                                                              const mf_box *box) {
  const double centre[3] = {q->centre.x, q->centre.y, q->centre.z};
  double offset[3], half[3], middle[3], farthest2 = 0, radius2 = 0, least2 = 0;
  for (int a = 0; a < 3; ++a) {
    offset[a] = mf_box_middle(box, a) - centre[a], half[a] = 0.5 * mf_box_side(box, a);
    farthest2 += (fabs(offset[a]) + half[a]) * (fabs(offset[a]) + half[a]);
  }
  for (int a = 0; a < 3; ++a) {
    const double *row = q->metric.at[a];
    const double width = fabs(row[0]) * half[0] + fabs(row[1]) * half[1] + fabs(row[2]) * half[2];
    middle[a] = row[0] * offset[0] + row[1] * offset[1] + row[2] * offset[2];
    const double gap = mf_greater(fabs(middle[a]) - width, 0);
    radius2 += width * width, least2 += gap * gap;
  }
  return (extent){mf_vector_of(middle), sqrt(radius2), least2, farthest2 < q->hole * q->hole,
                  mf_box_distance2(box, centre) >= q->hole * q->hole};
}

/* True if the points found so far rule out all of a ball, none of which is nearer than `least`. */
static bool is_passed_over(const mf_metric_query *q, const mf_metric_search *s, mf_vector middle,
                           double radius, double least) {
  const double room = q->thinning * least - radius;
  for (int i = s->count - 1; room > 0 && i >= 0 && s->distance[i] > least - room - radius; --i) {
    const mf_vector d = mf_minus(s->offset[i], middle);
    if (mf_inner(d, d) < room * room)
      return true;
  }
  if (q->cone == 0)
    return false;
  const double length = mf_norm(middle), sine = sqrt(1 - q->cone * q->cone);
  if (!(radius < sine * length))
    return false;
  /* The cosine of the cone's angle less that under which the ball is seen, times its distance. */
  const double narrowed = q->cone * sqrt(length * length - radius * radius) + sine * radius;
  for (int i = 0; i < s->count; ++i)
    if (mf_inner(s->offset[i], middle) > narrowed * s->distance[i])
      return true;
  return false;
}

/* Infinite in the hole, and along the axis. */
static double distance2_to(const mf_tree *tree, const mf_metric_query *q, int32_t point) {
  const mf_vector plain = mf_minus(mf_tree_vector(tree, point), q->centre);
  const mf_vector offset = mf_map(&q->metric, plain);
  const double share = (double)((uint32_t)point * 2654435769U) * 0x1p-32; /* the golden ratio */
  const double along = mf_inner(q->axis, plain);
  return mf_inner(plain, plain) < mf_greater(q->hole * q->hole, along * along)
             ? INFINITY
             : mf_inner(offset, offset) * (1 + TIE_BREAK * share);
}

static void queue_point(const mf_tree *tree, const mf_metric_query *q, int32_t point,
                        mf_metric_search *s) {
  const double distance2 = distance2_to(tree, q, point);
  if (distance2 < INFINITY)
    push(s, (struct mf_queued){distance2, .item = point});
}

static void take_point(const mf_tree *tree, const mf_metric_query *q, struct mf_queued point,
                       mf_metric_search *s) {
  const mf_vector offset =
      mf_map(&q->metric, mf_minus(mf_tree_vector(tree, point.item), q->centre));
  const double distance = sqrt(point.distance2);
  if (is_passed_over(q, s, offset, 0, distance))
    return;
  s->index[s->count] = point.item, s->offset[s->count] = offset;
  s->distance[s->count++] = distance;
}

/* In a stretched metric a leaf's box is often far nearer than its points. So a leaf first waits
 * again, by its nearest point. */
static void open_leaf(const mf_tree *tree, const mf_metric_query *q, struct mf_queued entry,
                      mf_metric_search *s) {
  const mf_node *leaf = &tree->nodes[-1 - entry.item];
  double least2 = INFINITY;
  for (int32_t i = leaf->begin; !entry.is_measured && i < leaf->end; ++i)
    least2 = mf_lesser(least2, distance2_to(tree, q, i));
  if (!entry.is_measured && s->queued > 0 && least2 > 2 * s->queue[0].distance2) {
    if (least2 < INFINITY)
      push(s, (struct mf_queued){least2, entry.item, true});
    return;
  }
  for (int32_t i = leaf->begin; i < leaf->end; ++i)
    queue_point(tree, q, i, s);
}

/* False if this rank lacks a block. */
static bool open_node(const mf_tree *tree, const mf_metric_query *q, struct mf_queued entry,
                      mf_metric_search *s) {
  const mf_node *node = &tree->nodes[-1 - entry.item];
  if (q->thinning > 0 || q->cone > 0) {
    const extent whole = extent_of(q, &node->box);
    const double distance = sqrt(entry.distance2);
    if (is_passed_over(q, s, whole.middle, whole.radius, distance))
      return true;
    if (whole.radius < CLUMP * q->thinning * distance && whole.is_off_hole) {
      const int32_t middle = mf_middle_of(node);
      if (tree->top &&
          !mf_request_block(&tree->top->blocks, mf_block_of(&tree->top->blocks, middle)))
        return false;
      queue_point(tree, q, middle, s);
      return true;
    }
  }
  if (node->child == MF_ABSENT)
    return mf_request_block(&tree->top->blocks, tree->top->block_at[-1 - entry.item]);
  if (!node->child)
    open_leaf(tree, q, entry, s);
  for (int32_t child = node->child; node->child && child <= node->child + 1; ++child) {
    const extent half = extent_of(q, &tree->nodes[child].box);
    if (!half.is_in_hole)
      push(s, (struct mf_queued){mf_greater(half.least2, entry.distance2), .item = -1 - child});
  }
  return true;
}

bool mf_search_in_metric(const mf_tree *tree, const mf_metric_query *q, mf_metric_search *s) {
  int requested = 0;
  s->count = s->queued = 0;
  push(s, (struct mf_queued){.item = -1});
  while (s->queued > 0 && s->count < q->wanted && requested < REQUESTED_AT_ONCE) {
    const struct mf_queued next = pop(s);
    if (q->limit > 0 && next.distance2 > q->limit * q->limit)
      break;
    if (next.item >= 0)
      take_point(tree, q, next, s);
    else
      requested += !open_node(tree, q, next, s);
  }
  return requested == 0;
}
