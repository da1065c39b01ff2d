/* Ways on which items go from rank to rank, and values from samples to sites. */
#ifndef MF_BASE_TEAM_ROUTE_H
#define MF_BASE_TEAM_ROUTE_H

#include "base/team/team.h"

/* Items arrive in the order of the ranks that send them, and each rank's in its own order. */
typedef struct {
  const mf_team *team;
  int64_t *to, *from; /* the items for each rank, and from it */
  int64_t sent, received;
  int32_t *order; /* the number of each item that is sent */
} mf_route;

/* The item with numbers[i], or with i if those are null, goes to ranks[i]; nowhere if that is -1.
 */
bool mf_route_open(mf_context *context, const mf_team *team, int64_t count, const int32_t *ranks,
                   const int32_t *numbers, mf_route *route);
void mf_route_close(mf_route *route);

/* Item n is `size` bytes at items + n stride. Returns what arrives, for the caller to free. */
void *mf_route_send(mf_context *context, const mf_route *route, const void *items, size_t stride,
                    size_t size);
/* Takes a byte for each item received back to answers[the item's number]. */
bool mf_route_answer(mf_context *context, const mf_route *route, const unsigned char *replies,
                     unsigned char *answers);

/* One step of values on their way: along a route, if that has a team, and then each to its place.
 */
typedef struct {
  mf_route route;
  int64_t count;   /* of the values that arrive */
  int32_t *places; /* for each, or -1; null if each has its own number */
  int64_t room;    /* the places that there are, on all ranks */
  bool merges;     /* on some rank two values have one place */
} mf_hop;

/* One with a route owns its places. */
void mf_hop_close(mf_hop *hop);

/* Each is optional. Weights that are null are 1. */
typedef struct {
  const double *values;
  int stride;
  const double *weights;
  bool takes_least; /* instead of the mean */
} mf_cargo;

/* Gives each place the weighted mean of its values in a new array, and their total weight in
 * another. Either may be null. Other ranks' places are left unset. */
bool mf_carry(mf_context *context, const mf_hop *hops, int hop_count, mf_cargo cargo,
              double **means, double **totals);

#endif
