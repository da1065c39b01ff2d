/* Stands in for laz.c in a build without LASzip. */
#include "las/laz.h"

static bool refuse(mf_context *context) {
  return mf_fail(
      context, MF_INVALID_DATA,
      "The points are compressed (LAZ). Convert the file to LAS first, with laszip or pdal.\nFor "
      "example 'laszip -i in.laz -o out.las' or 'pdal translate in.laz out.las'.");
}

mf_laz *mf_laz_open(mf_context *context, const char *path, const mf_las_header *header) {
  (void)path, (void)header;
  refuse(context);
  return NULL;
}

/* NOLINTNEXTLINE(readability-non-const-parameter): laz.c writes there */
bool mf_laz_read(mf_context *context, mf_laz *laz, int64_t count, unsigned char *records) {
  (void)laz, (void)count, (void)records;
  return refuse(context);
}

void mf_laz_close(mf_laz *laz) { (void)laz; }
