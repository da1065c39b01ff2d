/* Reads a text file in blocks of whole lines, each ended by "\n" whatever the file has.
 * UTF-16, UTF-32 and a named encoding are turned into UTF-8. Other bytes pass as they are, and
 * mf_append_utf8 mends the few strings that are kept. */
#ifndef MF_PARSERS_TEXT_H
#define MF_PARSERS_TEXT_H

#include "building.h"
#include "file.h"
#include "slice.h"

#include <iconv.h>

enum { MF_MAX_LINE = 64 << 20 };

typedef struct {
  mf_slice lines;    /* not yet taken */
  int64_t line;      /* the number of the last line taken, from 1 */
  bool ended;        /* the file has nothing after `lines` */
  bool unterminated; /* its last line had no line end */

  mf_file file;
  mf_buffer decoded, raw;
  bool converts, after_return;
  iconv_t converter;
  int64_t block_size;
} mf_text;

/* `encoding` is a name that iconv knows, or null or "" to detect it. Reads the first block. */
bool mf_text_open(mf_context *context, const char *path, const char *encoding, mf_text *text);
bool mf_text_open_bytes(mf_context *context, const char *utf8, int64_t size, mf_text *text);
void mf_text_close(mf_text *text);

/* Adds a block to the lines not yet taken, which moves them. False at the end or on failure. */
bool mf_text_read_more(mf_context *context, mf_text *text);

/* The next line, without its end. It is valid until the next call. False at the end or on failure.
 */
bool mf_text_take_line(mf_context *context, mf_text *text, mf_slice *line);

/* The same for the next line that has more than blanks and a comment after "#", without these. */
bool mf_text_take_content(mf_context *context, mf_text *text, mf_slice *line);

/* The next word of `line`, which moves on through such lines. Empty at the end or on failure. */
mf_slice mf_text_take_word(mf_context *context, mf_text *text, mf_slice *line);

/* Takes the first line off a block of whole lines. */
static inline mf_slice mf_take_line(mf_slice *lines) {
  const mf_slice line = {lines->begin, memchr(lines->begin, '\n', mf_length(*lines))};
  lines->begin = line.end + 1;
  return line;
}

/* Appends a string and its NUL. One that is not UTF-8 is read as Windows-1252, and sets *guessed.
 */
bool mf_append_utf8(mf_context *context, mf_buffer *buffer, mf_slice string, bool *guessed);

#endif
