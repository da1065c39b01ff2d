#include "field/stretch.h"

#include "base/ties.h"

/* Sides within this ratio count as equally long. */
static const double SAME_LENGTH = MF_OFF_TIES_BY(1, 0.00137);

/* Whatever the metric, samples that fill a thin box get this share of the longest side's cells
 * across it. */
static const double THINNEST = 1.0 / 16;
/* The cells over an image stay cubes unless its steps differ more, so thick slices are filled in.
 */
static const double UNEQUAL_STEPS = MF_OFF_TIES_100(10);

void mf_stretch_sides(const mf_geometry *g, mf_matrix map, const mf_vector sides[3], double most,
                      double stretch[3]) {
  const mf_matrix tensor = mf_metric_tensor(g, map);
  const bool counts_steps = g->is_lattice || g->counts_steps;
  double lengths[3], scales[3], least = INFINITY, greatest = 0;
  int longest = 0;
  for (int a = 0; a < 3; ++a) {
    const mf_vector direction = mf_unit(sides[a]);
    lengths[a] = mf_norm(sides[a]),
    scales[a] = sqrt(mf_inner(direction, mf_map(&tensor, direction)));
    longest = lengths[a] > SAME_LENGTH * lengths[longest] ? a : longest;
    if (lengths[a] > 0)
      least = fmin(least, scales[a]), greatest = fmax(greatest, scales[a]);
  }
  const bool follows = !counts_steps || greatest > UNEQUAL_STEPS * least;
  const bool fills_box = !counts_steps && g->frame.rank > 1 &&
                         (g->gap > 0 || g->local_dimension != 2 || g->frame.rank == 2);
  for (int a = 0; a < 3; ++a) {
    stretch[a] = 1;
    if (!(lengths[a] * scales[a] > MF_FLAT * lengths[longest] * scales[longest]))
      continue;
    const double to_cube = lengths[longest] / lengths[a];
    stretch[a] =
        fmax(follows ? scales[a] / scales[longest] : 1, fills_box ? THINNEST * to_cube : 1);
    stretch[a] = fmax(1, fmin(stretch[a], most * to_cube));
  }
}
