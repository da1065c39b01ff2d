#include "base/team/pages.h"

#include <string.h>

bool mf_pages_open(mf_context *context, const mf_team *team, int32_t count, mf_pages *pages) {
  *pages = (mf_pages){.team = team, .count = count};
  pages->start = mf_allocate_zeroed(context, count + 1LL, sizeof *pages->start);
  pages->owner = mf_allocate(context, count, sizeof *pages->owner);
  pages->held = mf_allocate_zeroed(context, count, sizeof *pages->held);
  pages->wanted = mf_allocate_zeroed(context, count, sizeof *pages->wanted);
  return !mf_failed(context);
}

bool mf_pages_take_own(mf_context *context, mf_pages *pages) {
  int64_t count = 0;
  for (int32_t p = 0; p < pages->count; ++p) {
    pages->held[p] = mf_owns_page(pages, p);
    count += pages->held[p] ? mf_page_size(pages, p) : 0;
  }
  pages->own = mf_allocate(context, count, sizeof *pages->own);
  for (int32_t p = 0; pages->own && p < pages->count; ++p)
    for (int32_t i = pages->start[p]; pages->held[p] && i < pages->start[p + 1]; ++i)
      pages->own[pages->own_count++] = i;
  return pages->own != NULL;
}

void mf_pages_close(mf_pages *pages) {
  free(pages->start);
  free(pages->owner);
  free(pages->held);
  free(pages->wanted);
  free(pages->own);
  *pages = (mf_pages){0};
}

int32_t mf_page_of(const mf_pages *pages, int64_t item) {
  int32_t page = 0;
  for (int32_t end = pages->count; end - page > 1;) {
    const int32_t middle = page + (end - page) / 2;
    *(pages->start[middle] <= item ? &page : &end) = middle;
  }
  return page;
}

/* Lists of pages, one for each rank, and the buffer in which one column of them travels. */
typedef struct {
  const int32_t *pages;
  int64_t count, *bytes;
  double *buffer;
} parcel;

static parcel wrap(mf_context *context, const mf_pages *pages, const int32_t *listed,
                   const int64_t *counts) {
  parcel p = {listed, 0, mf_allocate_zeroed(context, pages->team->size, sizeof(int64_t)), NULL};
  int64_t bytes = 0;
  for (int r = 0; !mf_failed(context) && r < pages->team->size; bytes += p.bytes[r++])
    for (int64_t i = 0; i < counts[r]; ++i)
      p.bytes[r] += (int64_t)sizeof(double) * mf_page_size(pages, listed[p.count++]);
  p.buffer = mf_allocate(context, bytes, 1);
  return p;
}

static void copy(const mf_pages *pages, const parcel *p, double *column, bool packs) {
  double *next = p->buffer;
  for (int64_t i = 0; i < p->count; next += mf_page_size(pages, p->pages[i++])) {
    double *place = column + pages->start[p->pages[i]];
    memcpy(packs ? next : place, packs ? place : next,
           sizeof *next * (size_t)mf_page_size(pages, p->pages[i]));
  }
}

static bool transfer(mf_context *context, const mf_pages *pages, bool again, int count,
                     double *const *columns) {
  int32_t *owners = mf_allocate(context, 2LL * pages->count, sizeof *owners);
  if (!owners)
    return false;
  int32_t *numbers = owners + pages->count;
  for (int32_t p = 0; p < pages->count; ++p) {
    const bool is_needed = again ? pages->held[p] && !mf_owns_page(pages, p) : pages->wanted[p];
    owners[p] = is_needed ? pages->owner[p] : -1, numbers[p] = p;
  }
  mf_route route;
  mf_route_open(context, pages->team, pages->count, owners, NULL, &route);
  int32_t *asked = mf_route_send(context, &route, numbers, sizeof *numbers, sizeof *numbers);
  const parcel out = wrap(context, pages, asked, route.from);
  const parcel in = wrap(context, pages, route.order, route.to);
  for (int c = 0; c < count && !mf_failed(context); ++c) {
    copy(pages, &out, columns[c], true);
    if (mf_exchange(context, pages->team, out.buffer, out.bytes, in.buffer, in.bytes))
      copy(pages, &in, columns[c], false);
  }
  for (int64_t i = 0; i < in.count && !mf_failed(context); ++i)
    pages->held[in.pages[i]] = true, pages->wanted[in.pages[i]] = false;
  free(out.bytes), free(out.buffer), free(in.bytes), free(in.buffer);
  free(asked), free(owners);
  mf_route_close(&route);
  return !mf_failed(context);
}

bool mf_pages_fetch(mf_context *context, const mf_pages *pages, int count, double *const *columns) {
  bool any = false;
  for (int32_t p = 0; p < pages->count && !any; ++p)
    any = pages->wanted[p];
  return mf_team_any(context, pages->team, any) && transfer(context, pages, false, count, columns);
}

bool mf_pages_refresh(mf_context *context, const mf_pages *pages, int count,
                      double *const *columns) {
  return transfer(context, pages, true, count, columns);
}
