/* An open file of known size. */
#ifndef MF_PARSERS_FILE_H
#define MF_PARSERS_FILE_H

#include "base/context.h"
#include "endings.h"

#include <stdint.h>
#include <stdio.h>

typedef struct {
  FILE *stream;
  int64_t size, offset;
} mf_file;

/* Fails for what is missing, unreadable, empty, compressed, or not a regular file. */
bool mf_file_open(mf_context *context, const char *path, mf_file *file);
/* Reads memory as a file. It must outlive that. */
bool mf_file_open_bytes(mf_context *context, const char *bytes, int64_t size, mf_file *file);
void mf_file_close(mf_file *file);

bool mf_file_seek(mf_context *context, mf_file *file, int64_t offset);
/* Reads exactly `size` bytes, or fails with the offset and `what` was cut short. */
bool mf_file_read(mf_context *context, mf_file *file, void *to, int64_t size, const char *what);

#endif
