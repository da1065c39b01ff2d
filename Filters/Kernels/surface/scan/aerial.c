/* A scanner sees only what faces it. Roofs and crowns stand apart from the ground, so their links
 * cannot pass its side on to them. */
#include "surface/scan/scan.h"

/* The mean upward part of the normals above which a scan is from above. A dome has 0.5. */
static const double UPWARD = 0.4;

/* The highest site over each square of a grid in x and y. */
typedef struct {
  const mf_box *box;
  double width;
  int columns;
  float *heights;
} skyline;

static float *height_over(const skyline *s, mf_vector x) {
  return &s->heights[(int64_t)((x.y - s->box->lo[1]) / s->width) * s->columns +
                     (int)((x.x - s->box->lo[0]) / s->width)];
}

/* True for a site on a wide, smooth underside, such as that of a mushroom on the ground. */
static bool is_on_ceiling(const mf_cloud *cloud, const skyline *s, int32_t site) {
  const mf_vector x = mf_site(cloud, site), normal = cloud->normals[site];
  double alike = 0;
  for (int k = 0; k < cloud->link_count; ++k)
    alike += mf_inner(normal, cloud->normals[mf_links_of(cloud, site)[k]]);
  return alike > 0.9 * cloud->link_count && *height_over(s, x) > x.z + 0.5 * s->width;
}

bool mf_orient_upwards(mf_context *context, mf_cloud *cloud) {
  const int32_t count = cloud->tree.count;
  double upward = 0;
  for (int32_t site = 0; site < count; ++site)
    upward += cloud->normals[site].z;
  if (upward < UPWARD * count || mf_is_outline(cloud))
    return true;
  skyline s = {&cloud->tree.nodes[0].box, .width = fmax(2 * cloud->spacing, 0.25 / sqrt(count))};
  s.columns = 2 + (int)(mf_box_side(s.box, 0) / s.width);
  s.heights = mf_allocate_zeroed(
      context, s.columns * (2 + (int64_t)(mf_box_side(s.box, 1) / s.width)), sizeof(float));
  bool *turns = mf_allocate(context, count, sizeof *turns);
  for (int32_t site = 0; !mf_failed(context) && site < count; ++site) {
    float *height = height_over(&s, mf_site(cloud, site));
    *height = fmaxf(*height, (float)mf_site(cloud, site).z);
  }
  for (int32_t site = 0; !mf_failed(context) && site < count; ++site)
    turns[site] = cloud->normals[site].z < 0 && !is_on_ceiling(cloud, &s, site);
  for (int32_t site = 0; !mf_failed(context) && site < count; ++site) {
    mf_vector *n = &cloud->normals[site];
    /* A wall that leans out a little keeps its side. */
    const bool is_wall = n->z > -0.3;
    *n = !turns[site] ? *n : is_wall ? (mf_vector){n->x, n->y, -n->z} : mf_times(-1, *n);
  }
  free(s.heights), free(turns);
  return !mf_failed(context);
}
