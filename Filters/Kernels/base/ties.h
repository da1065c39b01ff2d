/* Offsets that break ties. Gridded samples have distances and angles that equal a round threshold
 * exactly. Rounding would then decide the comparison, and differently once the data is moved or
 * scaled. So such thresholds are shifted by an amount that no grid hits. The offsets are not
 * tuned. */
#ifndef MF_BASE_TIES_H
#define MF_BASE_TIES_H

/* A threshold, which is a round number, plus an offset for its order of magnitude. The sum is
 * formed in long double, so that it is the double nearest to the decimal sum. */
#define MF_TIE_OFFSET 0.0013L
#define MF_OFF_TIES(threshold) ((double)(threshold##L + MF_TIE_OFFSET))
#define MF_OFF_TIES_10(threshold) ((double)(threshold##L + 10 * MF_TIE_OFFSET))
#define MF_OFF_TIES_100(threshold) ((double)(threshold##L + 100 * MF_TIE_OFFSET))
/* The same with an offset of its own. */
#define MF_OFF_TIES_BY(threshold, offset) ((double)(threshold##L + offset##L))

/* The factor by which a length must pass another to count as greater, and by which a search is
 * widened so that it is sure to find a point at a known distance. */
#define MF_BEYOND_ROUNDING 1.001

/* The direction (1, Y, Z) is normal to no plane of a grid. These are 1 / p and 1 / p^2 for the
 * plastic number p. */
#define MF_GENERIC_Y 0.7548776662
#define MF_GENERIC_Z 0.5698402910

/* In cells: shifts a binning of positions off the nodes of any grid. */
#define MF_CELL_SHIFT 0.1371

#endif
