#include "field/systems/system.h"

void mf_system_prepare(mf_context *context, mf_arena **arena, int centres, int rows, int terms,
                       mf_system *system) {
  /* Rows are updated four at a time, so each matrix has a few to spare. */
  const int64_t stride = mf_padded(centres) + MF_PAD, spare = 4;
  const int64_t longest = mf_padded(rows) > stride ? mf_padded(rows) : stride;
  const int64_t column = stride + MF_PROBES + mf_padded(terms);
  const size_t size = sizeof(double);
  system->order = mf_arena_take(context, arena, centres, sizeof(int));
  for (int a = 0; a < 3; ++a)
    system->x[a] = mf_arena_take(context, arena, stride + MF_PROBES, size);
  system->columns = mf_arena_take(context, arena, terms * column, size);
  system->pivot_rows = mf_arena_take(context, arena, (terms + spare) * longest, size);
  system->work = mf_arena_take(context, arena, (2 * (int64_t)terms + spare) * stride, size);
  system->upper = mf_arena_take(context, arena, (centres + spare) * stride, size);
  system->inverse_pivot = mf_arena_take(context, arena, stride, size);
  system->inverse_diagonal = mf_arena_take(context, arena, stride, size);
  system->vector = mf_arena_take(context, arena, longest, size);
  system->lambda = mf_arena_take(context, arena, stride, size);
  if (rows > 0)
    system->design = mf_arena_take(context, arena, centres * longest, size);
}
