/* The tree's searches against looking at every point, with each instruction set. */
#include "support.h"

#include "search/balls.h"
#include "search/metric_search.h"
#include "search/neighbors.h"
#include "search/radii/radii.h"

static mf_tree build(cloud points, int32_t *site) {
  mf_tree tree;
  mf_begin(ctx);
  assert_true(mf_tree_allocate(ctx, &tree, points.count));
  for (int i = 0; i < points.count; ++i) {
    for (int a = 0; a < 3; ++a)
      tree.x[a][i] = point_of(points, i)[a];
    tree.source[i] = i;
  }
  assert_true(mf_tree_build_merged(ctx, &tree, site) && mf_measure_neighbor_radii(ctx, &tree));
  return tree;
}

static int compare(const void *a, const void *b) {
  return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static double kth_distance2(const mf_tree *tree, const double *x, int k, double *scratch) {
  for (int i = 0; i < tree->count; ++i)
    scratch[i] = mf_tree_distance2(tree, i, x);
  qsort(scratch, (size_t)tree->count, sizeof *scratch, compare);
  return scratch[k - 1];
}

static void check_searches(const mf_tree *tree, const double *x, int k, mf_hits *hits,
                           double *scratch) {
  const mf_query query = mf_query_nearest(x, k, pow(uniform(), 8));
  const double expected = kth_distance2(tree, x, k, scratch);
  const double found = MF_DISPATCH(ctx->isa, mf_find_nearest)(tree, &query, hits);
  assert_int_equal(hits->count, k);
  assert_at_most(fabs(found - expected), 1e-14 * expected);

  const mf_box box = {{x[0] - 0.2, x[1] - 0.1, x[2] - 0.3}, {x[0], x[1] + 0.1, x[2]}};
  int inside = 0, reaching = 0;
  for (int i = 0; i < tree->count; ++i) {
    inside += mf_box_distance2(&box, (double[3]){tree->x[0][i], tree->x[1][i], tree->x[2][i]}) == 0;
    reaching += mf_tree_distance2(tree, i, x) <= pow(0.4 * tree->neighbor_radius[i], 2);
  }
  assert_int_equal(MF_DISPATCH(ctx->isa, mf_find_in_box)(tree, &box, 100, hits->index),
                   inside > 100 ? 101 : inside);
  double at[4][MF_PAD] = {{x[0]}, {x[1]}, {x[2]}};
  unsigned char reached = 0;
  MF_DISPATCH(ctx->isa, mf_mark_in_balls)
  (tree, (mf_balls){.factor = 0.4}, 1, (double *[3]){at[0], at[1], at[2]}, at[3], &reached);
  assert_int_equal(reached, reaching > 0);
}

DEFINE_TEST(searches_find_what_brute_force_finds) {
  const cloud clustered = random_cloud(3, 1000);
  for (int i = 0; i < 3000; ++i)
    clustered.x[i] = pow(clustered.x[i], 5);
  const cloud clouds[] = {random_cloud(3, 1000), clustered, lattice_cloud(3, 10)};
  double *scratch = doubles(1000);
  int32_t site[1000];
  for (int isa = 0; isa <= (int)mf_best_isa(); ++isa)
    for (int c = 0; c < COUNT(clouds); ++c) {
      ctx->isa = (mf_isa)isa;
      mf_tree tree = build(clouds[c], site);
      mf_arena *arena = NULL;
      mf_hits hits = mf_hits_create(ctx, &arena, 60);
      for (int trial = 0; trial < 100; ++trial) {
        const double *own = point_of(clouds[c], 7 * trial);
        check_searches(&tree, trial % 2 ? own : random_cloud(3, 1).x, 1 + trial % 60, &hits,
                       scratch);
        const double neighbor_radius =
            sqrt(kth_distance2(&tree, own, MF_RADIUS_NEIGHBORS + 1, scratch));
        assert_at_most(fabs(tree.neighbor_radius[site[(ptrdiff_t)7 * trial]] / neighbor_radius - 1),
                       0.002);
      }
      mf_arena_free(arena);
      mf_tree_free(&tree);
    }
}

/* The k-th least of the lengths |metric offset|, among the offsets that leave the hole. */
static double kth_in_metric(const mf_tree *tree, const mf_metric_query *query, double *scratch) {
  for (int i = 0; i < tree->count; ++i) {
    const mf_vector offset = mf_minus(mf_tree_vector(tree, i), query->centre);
    scratch[i] = mf_norm(offset) < query->hole ? INFINITY : mf_norm(mf_map(&query->metric, offset));
  }
  qsort(scratch, (size_t)tree->count, sizeof *scratch, compare);
  return scratch[query->wanted - 1];
}

DEFINE_TEST(so_do_searches_around_a_hole_and_in_a_metric) {
  static mf_metric_search search;
  double *scratch = doubles(1000);
  int32_t site[1000];
  mf_tree tree = build(random_cloud(3, 1000), site);
  mf_arena *arena = NULL;
  mf_hits hits = mf_hits_create(ctx, &arena, 60);
  for (int trial = 0; trial < 200; ++trial) {
    const double *x = random_cloud(3, 1).x;
    mf_metric_query query = {mf_vector_of(x), mf_identity(), 1 + trial % 60,
                             .hole = 0.5 * uniform()};
    mf_query plain = mf_query_nearest(x, query.wanted, uniform());
    plain.hole = (mf_hole){{x[0], x[1], x[2]}, query.hole * query.hole};
    assert_at_most(fabs(sqrt(MF_DISPATCH(ctx->isa, mf_find_nearest)(&tree, &plain, &hits)) -
                        kth_in_metric(&tree, &query, scratch)),
                   1e-14);
    for (int i = 0; i < 9; ++i)
      query.metric.at[i / 3][i % 3] += (uniform() - 0.5) * (i < 6 ? 1 : 100);
    assert_true(mf_search_in_metric(&tree, &query, &search));
    assert_int_equal(search.count, query.wanted);
    /* It breaks ties by up to 3e-5 of a squared distance. */
    assert_at_most(
        fabs(search.distance[search.count - 1] / kth_in_metric(&tree, &query, scratch) - 1),
        1.5e-5);
  }
  mf_arena_free(arena);
  mf_tree_free(&tree);
}

DEFINE_TEST(coincident_points_share_a_site) {
  const cloud points = random_cloud(3, 900);
  for (int i = 300; i < 900; ++i)
    memcpy(point_of(points, i), point_of(points, i < 600 ? i - 300 : 5), sizeof(double[3]));
  int32_t site[900];
  mf_tree tree = build(points, site);
  assert_int_equal(tree.count, 300);
  for (int i = 0; i < 900; ++i)
    assert_true(mf_tree_distance2(&tree, site[i], point_of(points, i)) == 0);
  mf_tree_free(&tree);
}

int main(void) {
  const struct CMUnitTest tests[] = {TEST(searches_find_what_brute_force_finds),
                                     TEST(so_do_searches_around_a_hole_and_in_a_metric),
                                     TEST(coincident_points_share_a_site)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
