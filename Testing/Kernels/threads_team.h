/* A team whose ranks are threads. */
#ifndef TESTING_THREADS_TEAM_H
#define TESTING_THREADS_TEAM_H

#include "meshless/team.h"

enum { MOST_RANKS = 5 };

/* Runs `work` on each rank, with a context of its own. Returns MF_OK, or the first status of a rank
 * that has failed by itself, whose message is then left in the tests' context. */
mf_status run_team(int size, mf_status (*work)(mf_context *, const mf_team *, void *), void *job);

#endif
