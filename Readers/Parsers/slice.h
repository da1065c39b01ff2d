/* A piece of text that is not terminated. Nothing here depends on the locale. */
#ifndef MF_PARSERS_SLICE_H
#define MF_PARSERS_SLICE_H

#include <stdbool.h>
#include <stddef.h>
#include <string.h>

typedef struct {
  const char *begin, *end;
} mf_slice;

/* The arguments of "%.*s", for the start of a slice in a message. */
#define MF_QUOTE(slice) mf_quoted_length(slice), (slice).begin

static inline mf_slice mf_slice_of(const char *text) {
  return (mf_slice){text, text + strlen(text)};
}
static inline size_t mf_length(mf_slice s) { return (size_t)(s.end - s.begin); }
static inline bool mf_is_empty(mf_slice s) { return s.begin == s.end; }

static inline int mf_quoted_length(mf_slice s) {
  int length = mf_length(s) < 60 ? (int)mf_length(s) : 60;
  while (length > 0 && s.begin + length < s.end && (s.begin[length] & 0xC0) == 0x80)
    --length;
  return length;
}

/* 0x1A is the end-of-file mark of DOS. */
static inline bool mf_is_blank(char c) {
  return (unsigned char)c <= ' ' && (c == ' ' || c == '\t' || c == '\f' || c == '\v' || c == 0x1A);
}
static inline bool mf_is_digit(char c) { return c >= '0' && c <= '9'; }
static inline char mf_lower(char c) { return (char)(c >= 'A' && c <= 'Z' ? c + ('a' - 'A') : c); }
static inline bool mf_is_letter(char c) { return mf_lower(c) >= 'a' && mf_lower(c) <= 'z'; }

static inline mf_slice mf_trim(mf_slice s) {
  while (s.begin < s.end && mf_is_blank(*s.begin))
    ++s.begin;
  while (s.begin < s.end && mf_is_blank(s.end[-1]))
    --s.end;
  return s;
}

/* Takes the first word off `rest`. Empty if there is none. */
static inline mf_slice mf_take_word(mf_slice *rest) {
  while (rest->begin < rest->end && mf_is_blank(*rest->begin))
    ++rest->begin;
  const char *begin = rest->begin;
  while (rest->begin < rest->end && !mf_is_blank(*rest->begin))
    ++rest->begin;
  return (mf_slice){begin, rest->begin};
}

/* These three ignore case. */
static inline bool mf_starts_with(mf_slice s, const char *prefix) {
  for (; *prefix; ++prefix, ++s.begin)
    if (s.begin == s.end || mf_lower(*s.begin) != mf_lower(*prefix))
      return false;
  return true;
}

static inline bool mf_equals(mf_slice s, const char *text) {
  return mf_starts_with(s, text) && mf_length(s) == strlen(text);
}

/* `words` has a space between each two. */
static inline bool mf_is_one_of(mf_slice s, const char *words) {
  for (mf_slice rest = mf_slice_of(words); !mf_is_empty(rest);) {
    const mf_slice word = mf_take_word(&rest);
    size_t same = 0;
    while (same < mf_length(s) && same < mf_length(word) &&
           mf_lower(s.begin[same]) == mf_lower(word.begin[same]))
      ++same;
    if (same == mf_length(s) && same == mf_length(word))
      return true;
  }
  return false;
}

#endif
