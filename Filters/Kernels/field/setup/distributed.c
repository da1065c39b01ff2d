/* The public calls that create a geometry over several ranks. */
#include "field/frames/grid.h"
#include "field/geometry/ranks.h"
#include "field/methods/list.h"
#include "field/setup/create.h"

int mf_options_can_share(const mf_options *options) {
  const mf_method_table *table =
      mf_method_table_of(options ? options->method : MF_METHOD_BLENDED_RBF);
  return table && (table->max_neighbors || table->takes_trial) &&
         !(options && options->coordinate_system != MF_CARTESIAN);
}

static bool check_piece(mf_context *context, const mf_piece *piece) {
  if (!mf_require(
          context,
          piece && piece->count >= 0 && piece->resolution >= 0 &&
              (piece->count == 0 || (piece->grid ? piece->nodes != NULL : piece->points != NULL)),
          MF_INVALID_ARGUMENT, "A piece needs its points, or a grid and its nodes."))
    return false;
  const int64_t nodes = piece->grid ? mf_grid_check(context, piece->grid) : 0;
  for (int64_t i = 0; nodes > 0 && i < piece->count; ++i)
    if (piece->nodes[i] < 0 || piece->nodes[i] >= nodes)
      return mf_fail(context, MF_INVALID_ARGUMENT, "The grid has no node %lld.",
                     (long long)piece->nodes[i]);
  for (int i = 0; piece->region && i < 6; ++i)
    if (!(fabs(piece->region[i]) < 1e150))
      return mf_fail(context, MF_INVALID_DATA,
                     "The field is wanted at a coordinate of %g. Remove that point.",
                     piece->region[i]);
  return !mf_failed(context);
}

mf_status mf_geometry_create_shared(mf_context *context, const mf_options *options,
                                    const mf_team *team, const mf_piece *piece,
                                    mf_geometry **geometry) {
  if (!MF_BEGIN_MAKING(context, geometry) || !mf_check_team(context, team) ||
      !check_piece(context, piece) ||
      !mf_require(context, mf_options_can_share(options), MF_INVALID_ARGUMENT,
                  "This method, or this coordinate system, needs all the samples in one process."))
    return mf_end(context);
  mf_distribution distribution = {*team,
                                  piece->region       ? 0
                                  : piece->resolution ? piece->resolution
                                                      : MF_LEAST_RESOLUTION,
                                  .wanted = mf_box_empty()};
  for (size_t a = 0; piece->region && a < 3; ++a)
    distribution.wanted.lo[a] = piece->region[2 * a],
    distribution.wanted.hi[a] = piece->region[2 * a + 1];
  mf_positions given = {3, piece->count, .distribution = &distribution};
  if (piece->grid)
    given.grid = *piece->grid, given.nodes = piece->count ? piece->nodes : &piece->count;
  else
    given.points =
        piece->count ? piece->points : distribution.wanted.lo; /* not null, and not read */
  *geometry = mf_geometry_of(context, options, NULL, given);
  return mf_end(context);
}
