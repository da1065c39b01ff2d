/* The complex of samples that come without cells. */
#include "topology/complex.h"
#include "topology/options.h"

#include "field/stretch.h"
#include "surface/mesh/mesh.h"

/* Spaces the ticks so that half of them follow the samples and half are even. Clusters then get
 * finer cells. */
static void place_ticks(const mf_geometry *g, int axis, int32_t count, double *ticks) {
  enum { MOST = 512, SAMPLES_IN_BIN = 200 };
  const int bins = g->is_lattice ? 1 : (int)fmin(MOST, 1 + (double)g->sites / SAMPLES_IN_BIN);
  const double lo = g->box.lo[axis], width = mf_box_side(&g->box, axis) / bins;
  double shares[MOST] = {bins == 1 ? 0.5 : 0};
  for (int64_t i = 0; bins > 1 && i < g->sites; ++i) {
    const double place =
        mf_greater(0, mf_lesser((g->tree.x[axis][i] - lo) / width - 0.5, bins - 1));
    const int bin = place < bins - 1 ? (int)place : bins - 2;
    shares[bin] += 0.5 * (bin + 1 - place) / (double)g->sites;
    shares[bin + 1] += 0.5 * (place - bin) / (double)g->sites;
  }
  double before = 0;
  for (int32_t i = 0, bin = 0; i < count - 1; ++i) {
    const double wanted = (double)i / (count - 1);
    while (bin < bins - 1 && before + shares[bin] + 0.5 / bins < wanted)
      before += shares[bin++] + 0.5 / bins;
    ticks[i] = lo + width * (bin + (wanted - before) / (shares[bin] + 0.5 / bins));
  }
  ticks[count - 1] = g->box.hi[axis];
}

/* Eight nodes for each of a few samples, and one for each of very many. */
static double automatic_cell(const mf_geometry *g, const double stretch[3]) {
  const int rank = g->frame.rank;
  const double samples = (double)g->sites;
  const double wanted = fmax(fmax(samples, rank == 2 ? 0x1p16 : 0x1p18), fmin(8 * samples, 0x1p20));
  double cell = mf_box_longest_side(&g->box);
  for (;;) {
    double nodes = 1;
    for (int a = 0; a < rank; ++a)
      nodes *= 1 + fmax(2, stretch[a] * mf_box_side(&g->box, a) / cell);
    if (nodes >= wanted)
      return cell;
    cell *= 0.99;
  }
}

static void make_grid(mf_context *context, const mf_fitted_array *array, int resolution,
                      mf_complex *c) {
  const mf_geometry *g = array->geometry;
  /* The frame has the metric that the user gave, or a lattice's. */
  double stretch[3] = {1, 1, 1};
  if (array->in_metric != g) {
    const mf_placement placement = mf_placement_of(&g->frame);
    mf_vector sides[3];
    for (int a = 0; a < 3; ++a)
      sides[a] = mf_times(mf_box_side(&g->box, a), placement.axes[a]);
    mf_stretch_for(array, sides, stretch);
  }
  const double longest = mf_box_longest_side(&g->box);
  const double cell = resolution      ? longest / resolution
                      : g->is_lattice ? 1
                                      : automatic_cell(g, stretch);
  double nodes[3] = {1, 1, 1};
  for (int a = 0; a < g->frame.rank; ++a)
    nodes[a] =
        1 + fmax(1 + !g->is_lattice, ceil(stretch[a] * mf_box_side(&g->box, a) / cell - 1.37e-4));
  if (!mf_complex_make_grid(context, g->frame.rank, nodes, mf_placement_of(&g->frame), c))
    return;
  c->resolution = (int)fmax(nodes[0], fmax(nodes[1], nodes[2])) - 1;
  for (int a = 0; a < g->frame.rank; ++a)
    place_ticks(g, a, c->nodes[a], c->ticks[a]);
}

static void make_surface(mf_context *context, const mf_geometry *g, mf_oriented_points samples,
                         int resolution, mf_complex *c) {
  mf_mesh *mesh = NULL;
  mf_context inner;
  c->surface = mf_step(context, 0, 0.5) ? mf_surface_under(context, g, samples) : NULL;
  if (c->surface) {
    c->resolution = resolution ? resolution : mf_surface_resolution(c->surface);
    if (mf_nest(context, 0.5, 0.95, &inner) &&
        mf_adopt(context, &inner,
                 mf_surface_polygonize(&inner, c->surface, c->resolution, 0, &mesh)) &&
        mf_require(context, mesh->points.count > 0, MF_INVALID_DATA,
                   "No surface is found under the samples. Raise the resolution, or set the "
                   "domain to Volume.") &&
        mf_step(context, 0.95, 1))
      mf_complex_make_cells(context, mesh->points.count, mf_mesh_points(mesh), 2,
                            mf_mesh_cell_count(mesh), mesh->corners.items, c);
  }
  c->form = MF_ON_CLOUD;
  mf_mesh_destroy(mesh);
}

/* A cube's faces in squares of equal angles, blown up. */
static void make_sphere(mf_context *context, const mf_geometry *g, int resolution, mf_complex *c) {
  const int64_t n = resolution ? (resolution + 3) / 4
                               : (int64_t)fmin(fmax(sqrt((double)g->sites), 100), 400),
                row = n + 1;
  const double radius = mf_norm(mf_embed(c->globe, (mf_vector){0}));
  mf_vector *points = mf_allocate(context, 6 * row * row, sizeof *points);
  int64_t(*triangles)[3] = mf_allocate(context, 12 * n * n, sizeof *triangles), count = 0;
  for (int64_t v = 0; v < 6 * row * row && !mf_failed(context); ++v) {
    const int64_t i = v % row, j = v / row % row, face = v / (row * row);
    const double side = face < 3 ? 1 : -1;
    double x[3];
    x[face % 3] = side;
    x[(face + 1) % 3] = side * tan(M_PI / 4 * (double)(2 * i - n) / (double)n);
    x[(face + 2) % 3] = tan(M_PI / 4 * (double)(2 * j - n) / (double)n);
    points[v] = mf_times(radius, mf_unit(mf_vector_of(x)));
    if (i < n && j < n) {
      memcpy(triangles[count++], (int64_t[3]){v, v + 1, v + row + 1}, sizeof *triangles);
      memcpy(triangles[count++], (int64_t[3]){v, v + row + 1, v + row}, sizeof *triangles);
    }
  }
  if (!mf_failed(context))
    mf_complex_make_cells(context, 6 * row * row, (double *)points, 2, count, triangles[0], c);
  c->resolution = (int)(4 * n);
  free(points), free(triangles);
}

mf_status mf_complex_create(mf_context *context, const mf_field *field, mf_domain_kind kind,
                            const mf_topology_options *options, mf_complex **result) {
  return mf_complex_create_oriented(context, field, kind, options, 0, NULL, NULL, result);
}

mf_status mf_complex_create_oriented(mf_context *context, const mf_field *field,
                                     mf_domain_kind kind, const mf_topology_options *options,
                                     int64_t count, const double *points, const double *normals,
                                     mf_complex **result) {
  mf_complex *c = mf_complex_begin(context, result);
  const mf_topology_options *o = c ? mf_topology_options_check(context, options, field) : NULL;
  mf_domain_form form = MF_IN_VOLUME;
  if (!o || !mf_find_domain_form(context, field, o->array, kind, &form))
    return mf_complex_finish(context, c, result);
  if (field->whole->given.globe)
    c->owned_globe = *field->whole->given.globe, c->globe = &c->owned_globe;
  if (c->globe && c->globe->is_whole && form == MF_IN_PLANE)
    make_sphere(context, field->arrays[o->array].geometry, o->resolution, c);
  else if (form == MF_ON_CLOUD)
    make_surface(context, field->arrays[o->array].geometry,
                 (mf_oriented_points){count, points, normals}, o->resolution, c);
  else
    make_grid(context, &field->arrays[o->array], o->resolution, c);
  return mf_complex_finish(context, c, result);
}
