/* Moves 8-byte little-endian numbers out of a model's bytes or into them, so that one list of its
 * parts serves for reading, writing and measuring. */
#ifndef MF_FIELD_MODEL_CURSOR_H
#define MF_FIELD_MODEL_CURSOR_H

#include "base/memory.h"

#include <limits.h>
#include <string.h>

typedef struct {
  const unsigned char *from; /* null unless reading */
  unsigned char *to;         /* null unless writing */
  int64_t at, end;
  bool is_broken; /* a number was out of range, or past the end */

  /* For what is read. */
  mf_context *context;
  mf_arena *arena;
} mf_cursor;

static inline void mf_move_word(mf_cursor *c, void *word) {
  uint64_t bits = 0;
  if (c->from) {
    c->is_broken |= c->end - c->at < 8;
    for (unsigned b = 0; b < 8 && !c->is_broken; ++b)
      bits |= (uint64_t)c->from[c->at + b] << 8 * b;
    memcpy(word, &bits, 8);
  }
  if (c->to)
    memcpy(&bits, word, 8);
  for (unsigned b = 0; c->to && b < 8; ++b)
    c->to[c->at + b] = (unsigned char)(bits >> 8 * b);
  c->at += 8;
}

/* These return what was read, or else what they were given. */
static inline int64_t mf_move_integer(mf_cursor *c, int64_t value, int64_t least, int64_t most) {
  mf_move_word(c, &value);
  c->is_broken |= c->from && (value < least || value > most);
  return c->is_broken ? least : value;
}

static inline int mf_move_int(mf_cursor *c, int value, int least) {
  return (int)mf_move_integer(c, value, least, INT_MAX);
}

static inline void mf_move_doubles(mf_cursor *c, int64_t count, double *values) {
  if (!c->from && !c->to)
    c->at += 8 * count;
  for (int64_t i = 0; (c->from || c->to) && i < count; ++i)
    mf_move_word(c, values + i);
}

/* Room for what is about to be read, if so many items are left. */
static inline void *mf_cursor_take(mf_cursor *c, int64_t count, int64_t size) {
  c->is_broken |= count > (c->end - c->at) / size;
  void *items = c->is_broken ? NULL : mf_arena_take(c->context, &c->arena, count + 1, (size_t)size);
  c->is_broken |= !items;
  return items;
}

static inline const double *mf_move_list(mf_cursor *c, int64_t count, const double *values) {
  double *list = c->from ? mf_cursor_take(c, count, 8) : (double *)values; /* then only read */
  if (list)
    mf_move_doubles(c, count, list);
  return list;
}

static inline const int64_t *mf_move_integers(mf_cursor *c, int64_t count, const int64_t *values) {
  int64_t *list = c->from ? mf_cursor_take(c, count, 8) : (int64_t *)values; /* then only read */
  for (int64_t i = 0; list && i < count; ++i)
    mf_move_word(c, list + i);
  return list;
}

static inline const void *mf_move_bytes(mf_cursor *c, int64_t size, const void *bytes) {
  void *read = c->from ? mf_cursor_take(c, size, 1) : NULL;
  if (read)
    memcpy(read, c->from + c->at, (size_t)size);
  if (c->to && bytes)
    memcpy(c->to + c->at, bytes, (size_t)size);
  c->at += size;
  return c->from ? read : bytes;
}

static inline const char *mf_move_text(mf_cursor *c, const char *text) {
  return mf_move_bytes(c, mf_move_integer(c, text ? (int64_t)strlen(text) : 0, 0, INT_MAX), text);
}

#endif
