/* All-to-all exchanges, and the redistribution of values from samples to sites. */
#ifndef MF_BASE_RANKS_ROUTE_H
#define MF_BASE_RANKS_ROUTE_H

#include "base/ranks/collectives.h"

/* A plan of who sends which items to whom, which can be used for several arrays. Items arrive in
 * the order of the sending ranks, and from each rank in its own order. */
typedef struct {
  const mf_team *team;
  int64_t *to, *from; /* the items for each rank, and from it */
  int64_t sent, received;
  int32_t *order; /* the number of each item that is sent */
} mf_route;

/* Sends item numbers[i], or item i if `numbers` is null, to ranks[i]. A rank of -1 leaves it
 * out. */
bool mf_route_open(mf_context *context, const mf_team *team, int64_t count, const int32_t *ranks,
                   const int32_t *numbers, mf_route *route);
void mf_route_close(mf_route *route);

/* Item n is `size` bytes at items + n stride. Returns what arrives, for the caller to free. */
void *mf_route_send(mf_context *context, const mf_route *route, const void *items, size_t stride,
                    size_t size);
/* The way back: one reply for each item received. The sender gets it in answers[item]. */
bool mf_route_answer(mf_context *context, const mf_route *route, const unsigned char *replies,
                     unsigned char *answers);

/* One step of a redistribution. If the route has a team, the values are first sent along it. Then
 * each is written to its place, and values with the same place are merged. */
typedef struct {
  mf_route route;
  int64_t count;   /* of the values that arrive */
  int32_t *places; /* for each value, or -1 to drop it; null keeps the order */
  int64_t room;    /* the number of places, on all ranks */
  bool merges;     /* on some rank two values have one place */
} mf_redistribution_step;

/* Frees the route. A step that has one also owns `places`. */
void mf_redistribution_step_close(mf_redistribution_step *step);

/* The values to redistribute. They may be null if only total weights are wanted. Null weights are
 * all 1. */
typedef struct {
  const double *values;
  int stride;
  const double *weights;
  bool takes_least; /* merged values give their minimum, not their mean */
} mf_payload;

/* Takes the payload through the steps. `means` gets a new array with the weighted mean at each
 * place, and `totals` one with the total weight. Either may be null. Places that other ranks own
 * are left unset. */
bool mf_redistribute(mf_context *context, const mf_redistribution_step *steps, int step_count,
                     mf_payload payload, double **means, double **totals);

#endif
