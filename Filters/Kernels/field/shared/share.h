/* One rank's side of a geometry whose sites lie on several. Sites have the numbers that one process
 * would give them. A rank owns the pages of them that are nearest to its region, and fetches what
 * else it needs (base/team/pages.h). Sums and choices come out as they would in one process. */
#ifndef MF_FIELD_SHARED_SHARE_H
#define MF_FIELD_SHARED_SHARE_H

#include "field/methods/method.h"

/* A share that asks for what `like` does; null for null. */
mf_share *mf_share_like(mf_context *context, const mf_share *like);
void mf_share_free(mf_share *share);

/* Gives each page an owner, and sets the share's boxes. The geometry has its frame, and `all` is
 * the box of its sites. */
typedef mf_box mf_page_box(const mf_geometry *geometry, int32_t page);
bool mf_deal_pages(mf_context *context, mf_geometry *geometry, const mf_box *all,
                   mf_page_box *box_of, mf_pages *pages);

/* Turns the geometry's list of this rank's points into the tree of all, and sets the hops. */
bool mf_share_tree(mf_context *context, mf_geometry *geometry);
/* The same for a lattice, where `site` has each of `count` samples' node. False, without a failure,
 * if two have the same. */
bool mf_share_lattice(mf_context *context, mf_geometry *geometry, int64_t count);
void mf_claim_nodes(const mf_geometry *geometry, const mf_box *box);

/* Sets is_mine[i] if this rank scores trials[i], and fetches the sites that it needs for those. */
bool mf_share_trials(mf_context *context, const mf_geometry *geometry, mf_basis widest,
                     int64_t count, const int64_t *trials, bool *is_mine);
/* Fetches the channels' values, and the weights, at all sites that are held. */
bool mf_share_values(mf_context *context, const mf_geometry *geometry, const mf_channel *channels,
                     int count);

/* The rest do nothing without a share. */

/* Fetches what has been claimed. True if any rank had claimed something. */
bool mf_share_fetch(mf_context *context, const mf_geometry *geometry);
/* Fetches all that a part needs to be fitted and evaluated in the region. */
bool mf_share_part(mf_context *context, const mf_part *part);
/* Fails unless the region holds this box, in the caller's coordinates. */
bool mf_check_region(mf_context *context, const mf_geometry *geometry, const mf_box *box);

#endif
