#include "surface/domain.h"

#include "field/geometry/sites.h"
#include "field/stretch.h"

void mf_domain_destroy(mf_domain *domain) {
  if (!domain)
    return;
  mf_elements_destroy(domain->elements);
  mf_surface_destroy(domain->surface);
  mf_cloud_free(&domain->cloud);
  mf_cells_free(&domain->triangles);
  free(domain);
}

const char *mf_domain_form_name(mf_domain_form form) {
  return (const char *[]){"Volume", "Plane", "Mesh", "Point-Sampled Surface"}[form];
}

const char *mf_domain_name(const mf_domain *domain) { return mf_domain_form_name(domain->form); }
int mf_domain_resolution(const mf_domain *domain) {
  return domain->elements ? 0 : domain->resolution;
}

static void make_volume(const mf_fitted_array *array, mf_domain *d) {
  const mf_geometry *g = array->geometry;
  d->box = mf_placed_box(&g->frame, &g->box);
  d->diagonal = sqrt(mf_box_diagonal2(&d->box));
  const mf_box *box = &d->box;
  mf_stretch_for(array,
                 (mf_vector[3]){{mf_box_side(box, 0), 0, 0},
                                {0, mf_box_side(box, 1), 0},
                                {0, 0, mf_box_side(box, 2)}},
                 d->stretch);
  double cubes = (double)g->sites; /* that would fill the cube of the longest side */
  for (int a = 0; a < 3; ++a)
    cubes *= mf_box_longest_side(box) / (d->stretch[a] * mf_box_side(box, a));
  d->resolution = (int)fmax(MF_LEAST_RESOLUTION, fmin(2 * cbrt(cubes), 320));
}

static void make_plane(const mf_fitted_array *array, mf_domain *d) {
  const mf_geometry *g = array->geometry;
  const mf_placement placement = mf_placement_of(&g->frame);
  d->corner = mf_place(&placement, g->box.lo);
  for (int a = 0; a < 2; ++a)
    d->sides[a] = mf_times(mf_box_side(&g->box, a), placement.axes[a]);
  d->diagonal = hypot(mf_norm(d->sides[0]), mf_norm(d->sides[1]));
  mf_stretch_for(array, (mf_vector[3]){d->sides[0], d->sides[1]}, d->stretch);
  const double ratio =
      d->stretch[0] * mf_norm(d->sides[0]) / (d->stretch[1] * mf_norm(d->sides[1]));
  d->resolution = (int)fmax(256, fmin(3 * sqrt((double)g->sites * fmax(ratio, 1 / ratio)), 4096));
}

/* Longitudes and latitudes are contoured on the map, and so end at its edges. */
static void make_map(const mf_geometry *g, const mf_globe *globe, mf_domain *d) {
  const mf_box *box = memcpy(&d->box, (mf_box[]){mf_map_box(globe)}, sizeof d->box);
  const double width = fmax(mf_box_side(box, 0), mf_box_side(box, 1)), height = mf_box_side(box, 2);
  d->corner = mf_vector_of(box->lo), d->diagonal = hypot(mf_box_side(box, 0), mf_box_side(box, 1));
  d->sides[0].x = mf_box_side(box, 0), d->sides[1].y = mf_box_side(box, 1);
  d->stretch[0] = d->stretch[1] = fmax(1, height / width),
  d->stretch[2] = height > 0 ? fmax(1, width / (2 * height)) : 1;
  const double cells = 3 * width * g->frame.unit / g->spacing;
  d->resolution = (int)(height > 0 ? fmin(fmax(cells, MF_LEAST_RESOLUTION), 320)
                                   : fmin(fmax(cells, 360), 4096));
}

mf_surface *mf_surface_under(mf_context *context, const mf_geometry *g,
                             mf_oriented_points samples) {
  mf_vector *sites = samples.normals ? NULL : mf_site_positions(context, g);
  if (!samples.normals)
    samples = (mf_oriented_points){g->sites, (double *)sites, NULL};
  mf_surface *surface = NULL;
  mf_context inner;
  if (!mf_failed(context) && mf_nest(context, context->span.from, context->span.to, &inner))
    mf_adopt(context, &inner,
             mf_surface_fit(&inner, &mf_options_for_sheet, samples.count, samples.points,
                            samples.normals, NULL, &surface));
  free(sites);
  return surface;
}

static void make_cloud(mf_context *context, const mf_geometry *g, mf_oriented_points samples,
                       mf_domain *d) {
  d->surface = mf_surface_under(context, g, samples);
  if (d->surface)
    d->diagonal = d->surface->scan.cloud.size;
}

static void make_solid(mf_elements *e, mf_domain *d) {
  d->form = MF_IN_VOLUME, d->elements = mf_elements_retain(e), d->box = mf_box_empty();
  for (int64_t i = 0; i < 4 * e->facets.count; ++i)
    mf_box_add(&d->box, MF_TRIPLE(mf_place_node(e, e->facets.items[i / 4].nodes[i % 4])));
  d->diagonal = sqrt(mf_box_diagonal2(&d->box));
  d->stretch[0] = d->stretch[1] = d->stretch[2] = 1, d->resolution = MF_LEAST_RESOLUTION;
}

/* Of the elements of a surface, or else of the skin. */
static void make_mesh(mf_context *context, const mf_elements *e, mf_domain *d) {
  const int64_t faces = e->has_solids ? e->facets.count : e->list.count;
  mf_vector *points = mf_allocate(context, e->nodes.count, sizeof *points);
  int64_t(*triangles)[3] = mf_allocate(context, 2 * faces, sizeof *triangles), count = 0;
  for (int32_t node = 0; points && node < e->nodes.count; ++node)
    points[node] = mf_place_node(e, node);
  for (int64_t i = 0; triangles && i < faces; ++i) {
    if (e->has_solids && e->facets.items[i].is_inner)
      continue;
    int32_t n[4];
    for (int c = 0; c < 4; ++c)
      n[c] = e->has_solids ? e->facets.items[i].nodes[c]
                           : e->list.items[i].nodes[mf_other_order(e->list.items[i].shape, c)];
    memcpy(triangles[count++], (int64_t[3]){n[0], n[1], n[2]}, sizeof *triangles);
    if (n[3] != n[0] && n[3] != n[2])
      memcpy(triangles[count++], (int64_t[3]){n[0], n[2], n[3]}, sizeof *triangles);
  }
  if (!mf_failed(context) && mf_cells_weld(context, e->nodes.count, (double *)points, 3, count,
                                           triangles[0], &d->cloud, &d->triangles))
    d->form = MF_ON_MESH, d->diagonal = d->cloud.size;
  free(points), free(triangles);
}

/* Null unless the domain of this kind is made of an array's cells. */
static mf_elements *elements_for(const mf_field *field, int array, mf_domain_kind kind) {
  if (!field || array < 0 || array >= field->array_count || (unsigned)kind > MF_DOMAIN_VOLUME)
    return NULL;
  const mf_fitted_array *a = &field->arrays[array];
  mf_elements *e = a->fitted_on->elements ? a->fitted_on->elements : a->geometry->elements;
  return e && !field->whole->given.globe && (e->has_solids || kind != MF_DOMAIN_VOLUME) ? e : NULL;
}

static mf_status finish(mf_context *context, mf_domain *made, mf_domain **domain) {
  if (mf_failed(context))
    mf_domain_destroy(made);
  else
    *domain = made;
  return mf_end(context);
}

bool mf_check_span(mf_context *context, int rank, mf_domain_kind kind) {
  return mf_require(context, rank >= 2 + (kind == MF_DOMAIN_VOLUME), MF_INVALID_DATA,
                    "The samples lie %s",
                    rank == 2 ? "in a plane, and fill no volume. Set the domain to Automatic."
                              : "on a line or in a point, and span no surface or volume.");
}

bool mf_find_domain_form(mf_context *context, const mf_field *field, int array, mf_domain_kind kind,
                         mf_domain_form *form) {
  if (!mf_require(
          context,
          field && array >= 0 && array < field->array_count && (unsigned)kind <= MF_DOMAIN_VOLUME,
          MF_INVALID_ARGUMENT, "A domain needs a field, one of its arrays, and a known kind."))
    return false;
  const mf_geometry *g = field->arrays[array].geometry;
  const mf_globe *globe = field->whole->given.globe;
  const int rank =
      globe && mf_box_side(&globe->box, 2) == 0 && g->frame.rank > 2 ? 2 : g->frame.rank;
  if (!mf_check_span(context, rank, kind))
    return false;
  if (globe)
    *form = mf_box_side(&globe->box, 2) > 0 ? MF_IN_VOLUME : MF_IN_PLANE;
  else if (rank == 2)
    *form = MF_IN_PLANE;
  else if (kind == MF_DOMAIN_AUTOMATIC)
    *form = mf_find_sheet(context, g) ? MF_ON_CLOUD : MF_IN_VOLUME;
  else
    *form = kind == MF_DOMAIN_SURFACE ? MF_ON_CLOUD : MF_IN_VOLUME;
  return !mf_failed(context);
}

mf_status mf_domain_create(mf_context *context, const mf_field *field, int array,
                           mf_domain_kind kind, mf_domain **domain) {
  return mf_domain_create_oriented(context, field, array, kind, 0, NULL, NULL, domain);
}

mf_status mf_domain_create_oriented(mf_context *context, const mf_field *field, int array,
                                    mf_domain_kind kind, int64_t count, const double *points,
                                    const double *normals, mf_domain **domain) {
  if (!MF_BEGIN_MAKING(context, domain))
    return mf_end(context);
  mf_domain *d = mf_allocate_zeroed(context, 1, sizeof *d);
  mf_elements *elements = d ? elements_for(field, array, kind) : NULL;
  if (elements && elements->has_solids && kind != MF_DOMAIN_SURFACE)
    make_solid(elements, d);
  else if (elements)
    make_mesh(context, elements, d);
  if (!d || elements || !mf_find_domain_form(context, field, array, kind, &d->form))
    return finish(context, d, domain);
  const mf_geometry *g = field->arrays[array].geometry;
  if (field->whole->given.globe)
    make_map(g, field->whole->given.globe, d);
  else if (d->form != MF_ON_CLOUD)
    (d->form == MF_IN_PLANE ? make_plane : make_volume)(&field->arrays[array], d);
  else if (!g->distribution) /* which learns only the name */
    make_cloud(context, g, (mf_oriented_points){count, points, normals}, d);
  return finish(context, d, domain);
}

mf_status mf_domain_create_mesh(mf_context *context, int64_t point_count, const double *points,
                                int64_t triangle_count, const int64_t *triangles,
                                mf_domain **domain) {
  if (!MF_BEGIN_MAKING(context, domain))
    return mf_end(context);
  mf_domain *d = mf_allocate_zeroed(context, 1, sizeof *d);
  if (d && mf_cells_weld(context, point_count, points, 3, triangle_count, triangles, &d->cloud,
                         &d->triangles)) {
    d->form = MF_ON_MESH;
    d->diagonal = d->cloud.size;
  }
  return finish(context, d, domain);
}
