/* Numbered items, cut into runs that each have an owner among the ranks. A rank keeps a column of
 * them in an array of the full length, of which only the pages that it holds are ever touched, and
 * so take memory. It notes the pages that it misses, and all ranks then fetch theirs together. */
#ifndef MF_BASE_TEAM_PAGES_H
#define MF_BASE_TEAM_PAGES_H

#include "base/team/route.h"

typedef struct {
  const mf_team *team;
  int32_t count;
  int32_t *start; /* of each page, and the end of the last */
  int32_t *owner;
  bool *held;
  atomic_bool *wanted;
  int64_t own_count;
  int32_t *own; /* the items of this rank's own pages, in order */
} mf_pages;

/* The caller then fills `start` and `owner`, and calls mf_pages_take_own. */
bool mf_pages_open(mf_context *context, const mf_team *team, int32_t count, mf_pages *pages);
bool mf_pages_take_own(mf_context *context, mf_pages *pages);
void mf_pages_close(mf_pages *pages);

int32_t mf_page_of(const mf_pages *pages, int64_t item);

static inline int32_t mf_page_size(const mf_pages *pages, int32_t page) {
  return pages->start[page + 1] - pages->start[page];
}

static inline bool mf_owns_page(const mf_pages *pages, int32_t page) {
  return pages->owner[page] == pages->team->rank;
}

/* True if the page is held. Otherwise it is noted, which any thread may do. */
static inline bool mf_claim_page(const mf_pages *pages, int32_t page) {
  if (!pages->held[page])
    pages->wanted[page] = true;
  return pages->held[page];
}

/* Fetches these columns of the pages that are noted. False if no rank has noted any. */
bool mf_pages_fetch(mf_context *context, const mf_pages *pages, int count, double *const *columns);
/* Fetches them for all pages that are held. */
bool mf_pages_refresh(mf_context *context, const mf_pages *pages, int count,
                      double *const *columns);

/* Null pages stand for one process, which owns all `total` items. */
static inline int64_t mf_own_count(const mf_pages *pages, int64_t total) {
  return pages ? pages->own_count : total;
}
static inline int64_t mf_own_item(const mf_pages *pages, int64_t k) {
  return pages ? pages->own[k] : k;
}
static inline bool mf_owns_item(const mf_pages *pages, int64_t item) {
  return !pages || mf_owns_page(pages, mf_page_of(pages, item));
}

#endif
