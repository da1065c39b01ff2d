/* Takes critical points and separatrices from where a globe has put them back to their places. */
#include "surface/mesh/mesh.h"
#include "topology/critical/selection.h"

static void cut_at_the_edge(mf_context *context, mf_critical_points *found) {
  mf_mesh *lines = found->lines;
  const mf_vector *points = lines->points.items;
  int64_t *starts = lines->starts.items, *corners = lines->corners.items;
  mf_separatrix *whole = found->separatrices.items;
  const int64_t count = found->separatrices.count;
  memset(&lines->starts, 0, sizeof lines->starts),
      memset(&found->separatrices, 0, sizeof found->separatrices);
  (void)MF_PUSH(context, lines->starts, 0);
  for (int64_t line = 0; line < count; ++line)
    for (int64_t end = starts[line] + 1; end <= starts[line + 1]; ++end)
      if (end == starts[line + 1] ||
          fabs(points[corners[end]].x - points[corners[end - 1]].x) > 180)
        (void)(MF_PUSH(context, lines->starts, end) &&
               MF_PUSH(context, found->separatrices, whole[line]));
  free(starts), free(whole);
}

void mf_return_to_map(mf_context *context, const mf_globe *globe, mf_critical_points *found) {
  for (int64_t i = 0; i < found->list.count; ++i) {
    double *position = found->list.items[i].point.position;
    const mf_vector place = mf_place_of(globe, mf_vector_of(position));
    position[0] = place.x, position[1] = place.y, position[2] = place.z;
  }
  for (int64_t i = 0; i < found->lines->points.count; ++i)
    found->lines->points.items[i] = mf_place_of(globe, found->lines->points.items[i]);
  cut_at_the_edge(context, found);
}
