/* A geometry whose sites are distributed over several ranks. Sites have the numbers that a single
 * process would give them, so sums and choices come out the same. A rank owns the blocks of sites
 * nearest to its region, and fetches a halo of the others as needed
 * (base/ranks/decomposition.h). */
#ifndef MF_FIELD_DISTRIBUTED_HALO_H
#define MF_FIELD_DISTRIBUTED_HALO_H

#include "field/geometry/method.h"
#include "field/geometry/ranks.h"

/* Gives each block an owner, and sets the distribution's boxes. The geometry must have its frame.
 * `all` is the box of all sites, and `box_of` gives that of a block. */
typedef mf_box mf_block_box(const mf_geometry *geometry, int32_t block);
bool mf_assign_owners(mf_context *context, mf_geometry *geometry, const mf_box *all,
                      mf_block_box *box_of, mf_decomposition *blocks);

/* Turns the geometry's list of this rank's points into the distributed tree of all, and sets the
 * redistribution steps. */
bool mf_distribute_tree(mf_context *context, mf_geometry *geometry);
/* The same for a lattice, where `site` has each of `count` samples' node. False, without a failure,
 * if two have the same. */
bool mf_distribute_lattice(mf_context *context, mf_geometry *geometry, int64_t count);
/* Requests the blocks of a lattice that meet a box. */
void mf_request_halo_for_nodes(const mf_geometry *geometry, const mf_box *box);

/* Sets is_mine[i] if this rank scores trials[i], and fetches the sites that it needs for those. */
bool mf_assign_trials(mf_context *context, const mf_geometry *geometry, mf_basis widest,
                      int64_t count, const int64_t *trials, bool *is_mine);
/* Fetches the channels' values, and the weights, at all sites that are held. */
bool mf_fetch_halo_values(mf_context *context, const mf_geometry *geometry,
                          const mf_channel *channels, int count);

/* The functions below do nothing in a single process. */

/* Fetches the requested blocks. True if any rank had requested some. */
bool mf_fetch_halo(mf_context *context, const mf_geometry *geometry);
/* Fetches all that a part needs to be fitted and evaluated in the region. */
bool mf_fetch_part_halo(mf_context *context, const mf_method_table *method, const mf_part *part);
/* Fails unless the region holds this box, in the caller's coordinates. */
bool mf_check_region(mf_context *context, const mf_geometry *geometry, const mf_box *box);

#endif
