#include "base/ranks/route.h"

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

void mf_redistribution_step_close(mf_redistribution_step *step) {
  if (step->route.team)
    free(step->places);
  mf_route_close(&step->route);
  *step = (mf_redistribution_step){0};
}

static void place(const mf_redistribution_step *step, mf_payload payload, double *means,
                  double *totals) {
  for (int64_t i = 0; i < step->count; ++i) {
    const int64_t to = step->places ? step->places[i] : i;
    if (to >= 0 && means)
      means[to] = totals && !payload.takes_least ? 0 : payload.values[i * payload.stride];
    if (to >= 0 && totals)
      totals[to] = 0;
  }
  for (int64_t i = 0; totals && i < step->count; ++i) {
    const int64_t to = step->places ? step->places[i] : i;
    if (to < 0)
      continue;
    const double weight = payload.weights ? payload.weights[i] : 1;
    totals[to] += weight;
    if (means && payload.takes_least)
      means[to] = fmin(means[to], payload.values[i * payload.stride]);
    else if (means)
      means[to] += (payload.values[i * payload.stride] - means[to]) * (weight / totals[to]);
  }
}

static double *send_doubles(mf_context *context, const mf_redistribution_step *step,
                            const double *values, int stride) {
  return mf_route_send(context, &step->route, values, sizeof *values * (size_t)stride,
                       sizeof *values);
}

bool mf_redistribute(mf_context *context, const mf_redistribution_step *steps, int step_count,
                     mf_payload payload, double **means, double **totals) {
  bool weighs = totals != NULL;
  for (int h = 0; h < step_count; ++h)
    weighs |= steps[h].merges;
  double *values = NULL, *weights = NULL;
  for (const mf_redistribution_step *step = steps; step < steps + step_count && !mf_failed(context);
       ++step) {
    double *spent[4] = {values, weights};
    if (step->route.team) {
      spent[2] = means ? send_doubles(context, step, payload.values, payload.stride) : NULL;
      spent[3] = weighs && payload.weights ? send_doubles(context, step, payload.weights, 1) : NULL;
      payload = (mf_payload){spent[2], 1, spent[3], payload.takes_least};
    }
    void *(*allocate)(mf_context *, int64_t, size_t) =
        step->route.team ? mf_allocate_sparse : mf_allocate;
    values = means ? allocate(context, step->room, sizeof *values) : NULL;
    weights = weighs ? allocate(context, step->room, sizeof *weights) : NULL;
    if (!mf_failed(context) && (payload.values || !values))
      place(step, payload, values, weights);
    for (int i = 0; i < 4; ++i)
      free(spent[i]);
    payload = (mf_payload){values, 1, weights, payload.takes_least};
  }
  if (means)
    *means = values;
  if (totals)
    *totals = weights;
  else
    free(weights);
  return !mf_failed(context);
}
