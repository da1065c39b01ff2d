#include "base/team/route.h"

#include <math.h>

#include <string.h>

/* `to` and `from` count items of `size` bytes. */
static bool exchange_items(mf_context *context, const mf_team *team, size_t size, const void *sent,
                           const int64_t *to, void *received, const int64_t *from) {
  int64_t *bytes = mf_allocate(context, 2 * (int64_t)team->size, sizeof *bytes);
  for (int r = 0; bytes && r < team->size; ++r) {
    bytes[r] = (to ? to[r] : 1) * (int64_t)size;
    bytes[team->size + r] = (from ? from[r] : 1) * (int64_t)size;
  }
  const bool ok = bytes && mf_exchange(context, team, sent, bytes, received, bytes + team->size);
  free(bytes);
  return ok;
}

bool mf_route_open(mf_context *context, const mf_team *team, int64_t count, const int32_t *ranks,
                   const int32_t *numbers, mf_route *route) {
  *route = (mf_route){.team = team};
  route->to = mf_allocate_zeroed(context, team->size, sizeof(int64_t));
  route->from = mf_allocate_zeroed(context, team->size, sizeof(int64_t));
  route->order = mf_allocate(context, count, sizeof(int32_t));
  if (mf_failed(context))
    return false;
  for (int64_t i = 0; i < count; ++i)
    if (ranks[i] >= 0)
      ++route->to[ranks[i]];
  int64_t *next = route->from;
  for (int r = 0; r < team->size; ++r)
    next[r] = route->sent, route->sent += route->to[r];
  for (int64_t i = 0; i < count; ++i)
    if (ranks[i] >= 0)
      route->order[next[ranks[i]]++] = numbers ? numbers[i] : (int32_t)i;
  if (!exchange_items(context, team, sizeof(int64_t), route->to, NULL, route->from, NULL))
    return false;
  for (int r = 0; r < team->size; ++r)
    route->received += route->from[r];
  return true;
}

void mf_route_close(mf_route *route) {
  free(route->to);
  free(route->from);
  free(route->order);
  *route = (mf_route){0};
}

void *mf_route_send(mf_context *context, const mf_route *route, const void *items, size_t stride,
                    size_t size) {
  if (mf_failed(context))
    return NULL;
  char *sent = mf_allocate(context, route->sent, size);
  void *received = mf_allocate(context, route->received, size);
  for (size_t i = 0; sent && i < (size_t)route->sent; ++i)
    memcpy(sent + i * size, (const char *)items + (size_t)route->order[i] * stride, size);
  const bool ok =
      exchange_items(context, route->team, size, sent, route->to, received, route->from);
  free(sent);
  if (ok)
    return received;
  free(received);
  return NULL;
}

bool mf_route_answer(mf_context *context, const mf_route *route, const unsigned char *replies,
                     unsigned char *answers) {
  unsigned char *back = mf_failed(context) ? NULL : mf_allocate(context, route->sent, 1);
  const bool ok =
      back && exchange_items(context, route->team, 1, replies, route->from, back, route->to);
  for (int64_t i = 0; ok && i < route->sent; ++i)
    answers[route->order[i]] = back[i];
  free(back);
  return ok;
}

void mf_hop_close(mf_hop *hop) {
  if (hop->route.team)
    free(hop->places);
  mf_route_close(&hop->route);
  *hop = (mf_hop){0};
}

static void place(const mf_hop *hop, mf_cargo cargo, double *means, double *totals) {
  for (int64_t i = 0; i < hop->count; ++i) {
    const int64_t to = hop->places ? hop->places[i] : i;
    if (to >= 0 && means)
      means[to] = totals && !cargo.takes_least ? 0 : cargo.values[i * cargo.stride];
    if (to >= 0 && totals)
      totals[to] = 0;
  }
  for (int64_t i = 0; totals && i < hop->count; ++i) {
    const int64_t to = hop->places ? hop->places[i] : i;
    if (to < 0)
      continue;
    const double weight = cargo.weights ? cargo.weights[i] : 1;
    totals[to] += weight;
    if (means && cargo.takes_least)
      means[to] = fmin(means[to], cargo.values[i * cargo.stride]);
    else if (means)
      means[to] += (cargo.values[i * cargo.stride] - means[to]) * (weight / totals[to]);
  }
}

static double *send_doubles(mf_context *context, const mf_hop *hop, const double *values,
                            int stride) {
  return mf_route_send(context, &hop->route, values, sizeof *values * (size_t)stride,
                       sizeof *values);
}

bool mf_carry(mf_context *context, const mf_hop *hops, int hop_count, mf_cargo cargo,
              double **means, double **totals) {
  bool weighs = totals != NULL;
  for (int h = 0; h < hop_count; ++h)
    weighs |= hops[h].merges;
  double *values = NULL, *weights = NULL;
  for (const mf_hop *hop = hops; hop < hops + hop_count && !mf_failed(context); ++hop) {
    double *spent[4] = {values, weights};
    if (hop->route.team) {
      spent[2] = means ? send_doubles(context, hop, cargo.values, cargo.stride) : NULL;
      spent[3] = weighs && cargo.weights ? send_doubles(context, hop, cargo.weights, 1) : NULL;
      cargo = (mf_cargo){spent[2], 1, spent[3], cargo.takes_least};
    }
    void *(*allocate)(mf_context *, int64_t, size_t) =
        hop->route.team ? mf_allocate_sparse : mf_allocate;
    values = means ? allocate(context, hop->room, sizeof *values) : NULL;
    weights = weighs ? allocate(context, hop->room, sizeof *weights) : NULL;
    if (!mf_failed(context) && (cargo.values || !values))
      place(hop, cargo, values, weights);
    for (int i = 0; i < 4; ++i)
      free(spent[i]);
    cargo = (mf_cargo){values, 1, weights, cargo.takes_least};
  }
  if (means)
    *means = values;
  if (totals)
    *totals = weights;
  else
    free(weights);
  return !mf_failed(context);
}
