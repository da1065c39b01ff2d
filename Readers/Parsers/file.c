#include "file.h"

#include "slice.h"

#include <errno.h>
#include <sys/stat.h>

static bool fail_with_errno(mf_context *context, const char *action) {
  char reason[128] = "";
  (void)strerror_r(errno, reason, sizeof reason);
  return mf_fail(context, MF_IO_FAILURE, "The file cannot be %s: %s.", action, reason);
}

static bool check_not_packed(mf_context *context, mf_file *file) {
  char start[4] = "";
  if (!mf_file_read(context, file, start, file->size < 4 ? file->size : 4, "its start"))
    return false;
  const bool packed = !memcmp(start, "\x1f\x8b\x08", 3) || !memcmp(start, "PK\x03\x04", 4);
  return mf_require(
             context, !packed, MF_INVALID_DATA,
             "The file is a compressed archive or a workbook. Unpack it, or save it as CSV.") &&
         mf_file_seek(context, file, 0);
}

bool mf_file_open(mf_context *context, const char *path, mf_file *file) {
  *file = (mf_file){0};
  struct stat status;
  if (!path || !*path)
    return mf_fail(context, MF_INVALID_ARGUMENT, "No file is named. Set the file name.");
  if (stat(path, &status) != 0)
    return fail_with_errno(context, "opened");
  if (!S_ISREG(status.st_mode))
    return mf_fail(context, MF_IO_FAILURE, "This is a folder, a pipe or a device, not a file.");
  if (status.st_size == 0)
    return mf_fail(context, MF_INVALID_DATA,
                   "The file is empty: it ends at offset 0, before line 1.");
  file->size = status.st_size;
  file->stream = fopen(path, "rb");
  return file->stream ? check_not_packed(context, file) : fail_with_errno(context, "opened");
}

bool mf_file_open_bytes(mf_context *context, const char *bytes, int64_t size, mf_file *file) {
  *file = (mf_file){fmemopen((void *)bytes, (size_t)size, "rb"), size, 0};
  return file->stream || fail_with_errno(context, "opened");
}

void mf_file_close(mf_file *file) {
  if (file->stream)
    (void)fclose(file->stream);
  file->stream = NULL;
}

bool mf_file_seek(mf_context *context, mf_file *file, int64_t offset) {
  file->offset = offset;
  return fseeko(file->stream, offset, SEEK_SET) == 0 || fail_with_errno(context, "read");
}

bool mf_file_read(mf_context *context, mf_file *file, void *to, int64_t size, const char *what) {
  const int64_t got = (int64_t)fread(to, 1, (size_t)size, file->stream);
  file->offset += got;
  if (got < size && ferror(file->stream))
    return fail_with_errno(context, "read");
  return mf_require(context, got == size, MF_INVALID_DATA,
                    "The file is cut short: it ends at offset %lld, inside %s.",
                    (long long)file->offset, what);
}

bool mf_has_extension(const char *path, const char *endings) {
  mf_slice name = mf_slice_of(path ? path : "");
  for (;;) {
    const char *start = name.end;
    bool digits = true;
    while (start > name.begin && start[-1] != '.' && start[-1] != '/')
      digits &= mf_is_digit(*--start);
    if (start == name.begin || start[-1] != '.')
      return false;
    if (!digits)
      return mf_is_one_of((mf_slice){start, name.end}, endings);
    name.end = start - 1;
  }
}
