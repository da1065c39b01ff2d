#include "topology/critical/chart.h"

#include "base/algebra/moments.h"
#include "base/algebra/small.h"
#include "surface/cloud/normals.h"

/* In cells, how far a chart may miss the neighbours of its vertex on a mesh. */
static const double ROUGHNESS = 0.08;

static int terms_of(int degree) { return (degree + 1) * (degree + 2) / 2; }

/* x^k is at [k + 2], so that derivatives can reach below x^0. */
static void take_powers(double x, double powers[MF_CHART_DEGREE + 3]) {
  powers[0] = powers[1] = 0, powers[2] = 1;
  for (int k = 3; k < MF_CHART_DEGREE + 3; ++k)
    powers[k] = x * powers[k - 1];
}

mf_chart_point mf_chart_place(const mf_chart *chart, mf_vector u) {
  double xs[MF_CHART_DEGREE + 3], ys[MF_CHART_DEGREE + 3], hx = 0, hy = 0;
  const double *x = xs + 2, *y = ys + 2, *c = chart->height;
  take_powers(u.x, xs), take_powers(u.y, ys);
  mf_chart_point r = {0};
  for (int degree = 0; degree <= chart->degree; ++degree)
    for (int j = 0, i = degree; i >= 0; ++j, --i, ++c) {
      u.z += *c * x[i] * y[j];
      hx += *c * i * x[i - 1] * y[j], hy += *c * j * x[i] * y[j - 1];
      r.bend[0].x += *c * i * (i - 1) * x[i - 2] * y[j];
      r.bend[0].y += *c * i * j * x[i - 1] * y[j - 1];
      r.bend[1].y += *c * j * (j - 1) * x[i] * y[j - 2];
    }
  r.bend[1].x = r.bend[0].y;
  r.x = mf_plus(chart->origin, mf_combine(chart->axes, u));
  r.tangents[0] = mf_along(chart->axes[0], hx, chart->axes[2]);
  r.tangents[1] = mf_along(chart->axes[1], hy, chart->axes[2]);
  r.tangents[2] = chart->axes[2];
  return r;
}

mf_vector mf_chart_coordinates(const mf_chart *chart, mf_vector x) {
  mf_vector duals[3];
  for (int a = 0; a < 3; ++a) {
    const mf_vector normal = mf_cross(mf_unit(chart->axes[(a + 1) % 3]), chart->axes[(a + 2) % 3]);
    duals[a] = mf_times(1 / mf_inner(chart->axes[a], normal), normal);
  }
  return mf_apply(duals, mf_minus(x, chart->origin));
}

/* `focus` is the distance in cells at which a point counts a quarter. */
static void fit_height(mf_chart *chart, const mf_vector *points, int count, double focus) {
  mf_vector local[MF_CHART_POINTS];
  int kept = 0;
  for (int i = 0; i < count; ++i) {
    const mf_vector u = local[kept] = mf_chart_coordinates(chart, points[i]);
    /* Where the surface has turned by a right angle it is no graph. */
    kept += fabs(u.z) <= 0.8 * hypot(u.x, u.y) + 0.3 * focus;
  }
  chart->degree = kept >= 22 ? 4 : kept >= 14 ? 3 : kept >= 7 ? 2 : 1;
  const int terms = terms_of(chart->degree);
  double rows[MF_CHART_TERMS][MF_CHART_TERMS + 1] = {{0}};
  for (int p = 0; p < kept; ++p) {
    double xs[MF_CHART_DEGREE + 3], ys[MF_CHART_DEGREE + 3], row[MF_CHART_TERMS + 1];
    take_powers(local[p].x, xs), take_powers(local[p].y, ys);
    for (int degree = 0, term = 0; degree <= chart->degree; ++degree)
      for (int j = 0; j <= degree; ++j)
        row[term++] = xs[degree - j + 2] * ys[j + 2];
    row[terms] = local[p].z;
    const double near = 1 / (1 + mf_inner(local[p], local[p]) / (focus * focus));
    for (int i = 0; i < terms; ++i)
      for (int j = i; j <= terms; ++j)
        rows[i][j] += near * near * near * near * row[i] * row[j];
  }
  /* A slight ridge settles what regular or one-sided points leave open. */
  for (int i = 1; i < terms; ++i)
    rows[i][i] += (i < terms_of(2) ? 1e-10 : 1e-6) * rows[i][i] + 1e-14 * rows[0][0];
  mf_solve_normal_equations(terms, MF_CHART_TERMS + 1, (double *)rows, chart->height);
}

static void face(mf_chart *chart, mf_vector normal, double size) {
  chart->axes[0] = mf_times(size, mf_perpendicular(normal));
  chart->axes[1] = mf_cross(normal, chart->axes[0]);
  chart->axes[2] = mf_times(size, normal);
}

static void fit_to_cloud(mf_chart *chart, mf_finder *finder) {
  const mf_cloud *cloud = finder->cloud;
  const mf_hits *hits = &finder->hits;
  const int wanted = mf_neighbors_for_noise(cloud, 40);
  const mf_vector centre = mf_cloud_from_world(cloud, chart->origin);
  const int32_t nearest = hits->index[mf_find_around(finder, centre, wanted)];
  mf_vector points[MF_CHART_POINTS];
  int count = 0;
  for (int i = 0; i < hits->count; ++i) /* those that face away belong to another sheet */
    if (mf_inner(cloud->normals[hits->index[i]], cloud->normals[nearest]) > 0)
      points[count++] = mf_cloud_to_world(cloud, mf_site(cloud, hits->index[i]));
  face(chart, cloud->normals[nearest], cloud->size * sqrt(M_PI * finder->farthest2 / hits->count));
  fit_height(chart, points, count, sqrt(hits->count));
}

/* Takes whole rings of neighbours, so that no other sheet of the mesh gets in. */
static void fit_to_mesh(mf_chart *chart, mf_star *star) {
  enum { WANTED = 28 };
  int32_t members[MF_CHART_POINTS] = {chart->vertex};
  mf_vector points[MF_CHART_POINTS] = {chart->origin};
  const double size = mf_star_size(star);
  int count = 1, first_ring = 0;
  for (int done = 0, ring_end = 1; done < count; ++done) {
    if (done == ring_end && count >= WANTED)
      break;
    ring_end = done == ring_end ? count : ring_end;
    mf_star_load_neighbors(star, members[done]);
    for (int i = 0; i < star->count && count < MF_CHART_POINTS; ++i) {
      int place = 0;
      for (members[count] = star->neighbors[i]; members[place] != members[count];)
        ++place;
      if (place == count)
        points[count++] = mf_vertex_position(star->complex, star->neighbors[i]);
    }
    first_ring = done == 0 ? count : first_ring;
  }
  mf_moments moments = {0};
  for (int i = 0; i < first_ring; ++i)
    mf_moments_add(&moments, 1, mf_unit(mf_minus(points[i], chart->origin)));
  face(chart, mf_moments_normal(&moments, (double[3]){0}), size);
  fit_height(chart, points, count, 2);
  for (int i = 0; i < first_ring; ++i) {
    const mf_vector u = mf_chart_coordinates(chart, points[i]);
    const mf_vector on = mf_chart_place(chart, (mf_vector){u.x, u.y, 0}).x;
    chart->is_rough |= !(mf_distance(on, points[i]) < ROUGHNESS * size);
  }
}

mf_chart mf_chart_at(mf_star *star, mf_finder *finder, int32_t vertex) {
  const mf_complex *c = star->complex;
  mf_chart chart = {.vertex = vertex, .origin = mf_vertex_position(c, vertex)};
  if (mf_is_grid(c)) {
    int32_t node[3];
    mf_node_of(c, vertex, node);
    for (int a = 0; a < 3 && a < c->dimension; ++a) {
      const int32_t lo = node[a] - (node[a] > 0), hi = node[a] + (node[a] < c->nodes[a] - 1);
      chart.axes[a] =
          mf_times((c->ticks[a][hi] - c->ticks[a][lo]) / (hi - lo), c->placement.axes[a]);
    }
    if (c->dimension == 2)
      chart.axes[2] = mf_cross(mf_unit(chart.axes[0]), chart.axes[1]);
  } else if (finder) {
    fit_to_cloud(&chart, finder);
  } else {
    mf_star_load(star, vertex);
    if (c->dimension == 2)
      fit_to_mesh(&chart, star);
    else
      face(&chart, (mf_vector){0, 0, 1}, mf_star_size(star));
  }
  return chart;
}
