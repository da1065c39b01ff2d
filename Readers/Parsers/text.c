#include "text.h"

#include <errno.h>

/* A small first block makes a look at a file's start cheap. */
enum { FIRST_BLOCK = 1 << 18, LATER_BLOCKS = 1 << 21 };

/* By its byte-order mark, or by the zero bytes that plain digits have in UTF-16. */
static const char *detect_encoding(const unsigned char *start, int64_t size, int *mark) {
  static const struct {
    const char *bytes, *name;
    int size;
  } marks[] = {{"\xff\xfe\0\0", "UTF-32LE", 4},
               {"\0\0\xfe\xff", "UTF-32BE", 4},
               {"\xff\xfe", "UTF-16LE", 2},
               {"\xfe\xff", "UTF-16BE", 2},
               {"\xef\xbb\xbf", "", 3}};
  for (size_t i = 0; i < sizeof marks / sizeof *marks; ++i)
    if (size >= marks[i].size && !memcmp(start, marks[i].bytes, (size_t)marks[i].size)) {
      *mark = marks[i].size;
      return marks[i].name;
    }
  int64_t zeros[2] = {0};
  for (int64_t i = 0; i < size; ++i)
    zeros[i % 2] += start[i] == 0;
  for (int odd = 0; odd < 2; ++odd)
    if (4 * zeros[odd] > size && 20 * zeros[!odd] < size)
      return odd ? "UTF-16LE" : "UTF-16BE";
  return NULL;
}

static bool open_converter(const char *from, iconv_t *converter) {
  *converter = iconv_open("UTF-8", from);
  return (intptr_t)*converter != -1;
}

bool mf_text_open(mf_context *context, const char *path, const char *encoding, mf_text *text) {
  *text = (mf_text){.block_size = FIRST_BLOCK};
  unsigned char start[1024];
  if (!mf_file_open(context, path, &text->file))
    return false;
  const int64_t size = text->file.size < 1024 ? text->file.size : 1024;
  if (!mf_file_read(context, &text->file, start, size, "its start"))
    return false;
  int mark = 0;
  const char *detected = detect_encoding(start, size, &mark);
  if (mark > 0 || !encoding || !*encoding)
    encoding = detected;
  if (encoding && *encoding) {
    text->converts = open_converter(encoding, &text->converter);
    if (!text->converts)
      return mf_fail(context, MF_INVALID_ARGUMENT,
                     "The encoding '%s' is not known. Use a name such as windows-1251.", encoding);
  }
  return mf_file_seek(context, &text->file, mark) &&
         (mf_text_read_more(context, text) || !mf_failed(context));
}

bool mf_text_open_bytes(mf_context *context, const char *utf8, int64_t size, mf_text *text) {
  *text = (mf_text){.block_size = FIRST_BLOCK};
  return mf_file_open_bytes(context, utf8, size, &text->file) &&
         (mf_text_read_more(context, text) || !mf_failed(context));
}

void mf_text_close(mf_text *text) {
  if (text->converts)
    iconv_close(text->converter);
  mf_file_close(&text->file);
  free(text->decoded.bytes);
  free(text->raw.bytes);
  *text = (mf_text){0};
}

static bool convert(mf_context *context, mf_text *text) {
  enum { HELD_BACK = 16 }; /* bytes of a letter that waits for an accent to follow */
  size_t left = (size_t)text->raw.size, room = 4 * left + HELD_BACK;
  char *from = text->raw.bytes, *to = mf_buffer_extend(context, &text->decoded, (int64_t)room);
  if (!to)
    return false;
  const bool stopped = iconv(text->converter, &from, &left, &to, &room) == (size_t)-1;
  if (stopped && (errno != EINVAL || text->ended))
    return mf_fail(
        context, MF_INVALID_DATA,
        "The bytes at offset %lld are no character. The file is cut short, or Encoding is wrong.",
        (long long)(text->file.offset - (int64_t)left));
  if (text->ended)
    iconv(text->converter, NULL, NULL, &to, &room);
  text->decoded.size -= (int64_t)room;
  memmove(text->raw.bytes, from, left);
  text->raw.size = (int64_t)left;
  return true;
}

/* Turns CR LF and CR into LF, from `first` on. */
static void unify_line_ends(mf_text *text, int64_t first) {
  char *to = text->decoded.bytes + first;
  const char *from = to, *end = text->decoded.bytes + text->decoded.size;
  while (from < end) {
    from += text->after_return && *from == '\n';
    const char *found = memchr(from, '\r', (size_t)(end - from)), *stop = found ? found : end;
    if (to != from)
      memmove(to, from, (size_t)(stop - from));
    to += stop - from;
    text->after_return = found != NULL;
    if (found)
      *to++ = '\n';
    from = stop + (found != NULL);
  }
  text->decoded.size = to - text->decoded.bytes;
}

static bool read_block(mf_context *context, mf_text *text) {
  const int64_t left = text->file.size - text->file.offset, first = text->decoded.size;
  const int64_t size = left < text->block_size ? left : text->block_size;
  text->ended = size == left;
  text->block_size = LATER_BLOCKS;
  char *to = mf_buffer_extend(context, text->converts ? &text->raw : &text->decoded, size);
  if (!to || !mf_file_read(context, &text->file, to, size, "the text") ||
      (text->converts && !convert(context, text)))
    return false;
  const char *fresh = text->decoded.bytes + first;
  const char *zero = memchr(fresh, '\0', (size_t)(text->decoded.size - first));
  if (zero)
    return mf_fail(context, MF_INVALID_DATA,
                   "The file is binary or damaged: it has a zero byte at or after offset %lld.",
                   (long long)(text->file.offset - size + (text->converts ? 0 : zero - fresh)));
  unify_line_ends(text, first);
  text->unterminated =
      text->ended && text->decoded.size > 0 && text->decoded.bytes[text->decoded.size - 1] != '\n';
  return (!text->unterminated || mf_buffer_append(context, &text->decoded, "\n", 1)) &&
         mf_progress(context, (double)text->file.offset / (double)text->file.size);
}

/* `had` bytes of whole lines are still to be taken. */
static bool report_long_line(mf_context *context, const mf_text *text, int64_t had) {
  int64_t line = text->line + 1;
  for (int64_t i = 0; had <= MF_MAX_LINE && i < had; ++i)
    line += text->decoded.bytes[i] == '\n';
  return mf_fail(context, MF_TOO_LARGE,
                 "Line %lld is longer than the limit of %d MB, or opens a quote that never closes.",
                 (long long)line, MF_MAX_LINE >> 20);
}

bool mf_text_read_more(mf_context *context, mf_text *text) {
  if (text->ended || mf_failed(context))
    return false;
  mf_buffer *decoded = &text->decoded;
  if (text->lines.begin) {
    decoded->size -= text->lines.begin - decoded->bytes;
    memmove(decoded->bytes, text->lines.begin, (size_t)decoded->size);
  }
  const int64_t had = text->lines.begin ? (int64_t)mf_length(text->lines) : 0;
  text->lines = (mf_slice){0};
  for (int64_t searched = had;; searched = decoded->size) {
    if (had > MF_MAX_LINE || decoded->size - had > MF_MAX_LINE)
      return report_long_line(context, text, had);
    if (!read_block(context, text))
      return false;
    int64_t end = decoded->size;
    while (end > searched && decoded->bytes[end - 1] != '\n')
      --end;
    if (end > searched || text->ended) {
      text->lines = (mf_slice){decoded->bytes, decoded->bytes + end};
      return true;
    }
  }
}

bool mf_text_take_line(mf_context *context, mf_text *text, mf_slice *line) {
  while (mf_is_empty(text->lines))
    if (!mf_text_read_more(context, text))
      return false;
  *line = mf_take_line(&text->lines);
  ++text->line;
  return true;
}

bool mf_text_take_content(mf_context *context, mf_text *text, mf_slice *line) {
  while (mf_text_take_line(context, text, line)) {
    const char *comment = memchr(line->begin, '#', mf_length(*line));
    *line = mf_trim((mf_slice){line->begin, comment ? comment : line->end});
    if (!mf_is_empty(*line))
      return true;
  }
  *line = mf_slice_of("");
  return false;
}

mf_slice mf_text_take_word(mf_context *context, mf_text *text, mf_slice *line) {
  const mf_slice word = mf_take_word(line);
  if (!mf_is_empty(word))
    return word;
  mf_text_take_content(context, text, line);
  return mf_take_word(line);
}

static bool is_utf8(mf_slice s) {
  while (s.begin < s.end) {
    const unsigned char lead = (unsigned char)*s.begin++;
    if (lead < 0x80)
      continue;
    const int more = 1 + (lead >= 0xE0) + (lead >= 0xF0);
    if (lead < 0xC2 || lead > 0xF4 || s.end - s.begin < more)
      return false;
    for (int i = 0; i < more; ++i)
      if ((*s.begin++ & 0xC0) != 0x80)
        return false;
  }
  return true;
}

bool mf_append_utf8(mf_context *context, mf_buffer *buffer, mf_slice string, bool *guessed) {
  size_t left = mf_length(string), room = 3 * left + 1;
  char *to = mf_buffer_extend(context, buffer, (int64_t)room), *from = (char *)string.begin;
  if (!to)
    return false;
  if (is_utf8(string)) {
    memcpy(to, from, left);
    to += left;
  } else {
    iconv_t converter = NULL;
    if (!open_converter("WINDOWS-1252", &converter))
      return mf_fail(context, MF_INVALID_DATA, "The file is not UTF-8. Save it as UTF-8.");
    while (left > 0 && iconv(converter, &from, &left, &to, &room) == (size_t)-1)
      *to++ = '?', --room, ++from, --left;
    iconv_close(converter);
    *guessed = true;
  }
  *to++ = '\0';
  buffer->size = to - buffer->bytes;
  return true;
}
