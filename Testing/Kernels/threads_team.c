#include "threads_team.h"

#include "support.h"

#include <pthread.h>

typedef struct member {
  mf_team team;
  mf_context context;
  struct member *all;
  pthread_barrier_t *barrier;
  mf_status (*work)(mf_context *, const mf_team *, void *);
  void *job;
  mf_status status;
  bool fails, has_heard;
  const void *offered;
  const int64_t *bytes;
} member;

static bool anyone_fails(member *m) {
  pthread_barrier_wait(m->barrier);
  for (int r = 0; r < m->team.size; ++r)
    m->has_heard |= m->all[r].fails;
  pthread_barrier_wait(m->barrier);
  return m->has_heard;
}

static int reduce(void *user, mf_reduction reduction, double *values, int64_t count) {
  member *m = user;
  m->offered = values;
  if (anyone_fails(m))
    return 1;
  for (int64_t i = m->team.rank; i < count; i += m->team.size) {
    double result = ((const double *)m->all[0].offered)[i];
    for (int r = 1; r < m->team.size; ++r) {
      const double value = ((const double *)m->all[r].offered)[i];
      result = reduction == MF_REDUCE_SUM ? result + value : fmax(result, value);
    }
    for (int r = 0; r < m->team.size; ++r)
      ((double *)m->all[r].offered)[i] = result;
  }
  pthread_barrier_wait(m->barrier);
  return 0;
}

static int exchange(void *user, const void *sent, const int64_t *sent_bytes, void *received,
                    const int64_t *received_bytes) {
  member *m = user;
  m->offered = sent, m->bytes = sent_bytes;
  if (anyone_fails(m))
    return 1;
  char *to = received;
  for (int r = 0; r < m->team.size; to += received_bytes[r++]) {
    const char *from = m->all[r].offered;
    for (int lower = 0; lower < m->team.rank; ++lower)
      from += m->all[r].bytes[lower];
    if (m->all[r].bytes[m->team.rank] != received_bytes[r])
      abort();
    memcpy(to, from, (size_t)received_bytes[r]);
  }
  pthread_barrier_wait(m->barrier);
  return 0;
}

static void *take_part(void *self) {
  member *m = self;
  m->status = m->work(&m->context, &m->team, m->job);
  if (!m->has_heard) {
    m->fails = m->status != MF_OK;
    anyone_fails(m);
  }
  return NULL;
}

mf_status run_team(int size, mf_status (*work)(mf_context *, const mf_team *, void *), void *job) {
  static member members[MOST_RANKS];
  pthread_t threads[MOST_RANKS];
  pthread_barrier_t barrier;
  pthread_barrier_init(&barrier, NULL, (unsigned)size);
  for (int r = 0; r < size; ++r)
    members[r] = (member){{r, size, reduce, exchange, &members[r]},
                          {.threads = 1, .isa = ctx->isa},
                          members,
                          &barrier,
                          work,
                          .job = job};
  for (int r = 0; r < size; ++r)
    assert_int_equal(pthread_create(&threads[r], NULL, take_part, &members[r]), 0);
  mf_status status = MF_OK;
  for (int r = 0; r < size; ++r) {
    pthread_join(threads[r], NULL);
    if (!status && members[r].fails) {
      status = members[r].status;
      memcpy(ctx->error, members[r].context.error, sizeof ctx->error);
    }
  }
  pthread_barrier_destroy(&barrier);
  return status;
}
