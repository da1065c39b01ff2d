/* The variable length records of a LAS file. */
#include "las/header.h"

#include "bytes.h"

#include <float.h>
#include <math.h>

enum { RECORD_HEADER = 54, EXTENDED_HEADER = 60, DESCRIPTOR = 192 };
enum { EXTRA_BYTES = 4, WELL_KNOWN_TEXT = 2112, GEO_KEYS = 34735 };

static bool is_name_taken(const mf_las_header *h, const char *name) {
  for (int i = 0; i < h->field_count; ++i)
    if (!strcmp(h->fields[i].name, name))
      return true;
  return !strcmp(name, "RGB") || !strcmp(name, "Elevation");
}

/* The descriptor has it in eight bytes, whatever the field's size. */
static double read_no_data(const unsigned char *bytes, const mf_las_field *field) {
  if (field->kind == MF_LAS_SIGNED)
    return (double)mf_signed_at(bytes, field->size, false);
  if (field->kind == MF_LAS_UNSIGNED)
    return (double)mf_unsigned_at(bytes, field->size, false);
  const double code = mf_real_at(bytes, 8, false);
  return field->size == 4 && fabs(code) <= FLT_MAX ? (float)code : code;
}

/* One descriptor of "extra bytes". Returns the size of what it describes. */
static int add_extra(mf_las_header *h, const unsigned char *descriptor, int place) {
  static const int sizes[] = {1, 1, 2, 2, 4, 4, 8, 8, 4, 8};
  const int code = descriptor[2], flags = descriptor[3];
  if (code == 0 || code > 30)
    return code ? h->record_size : flags;
  const int type = (code - 1) % 10, size = sizes[type], parts = (code + 9) / 10;
  for (int part = 0; part < parts && place + (part + 1) * size <= h->record_size &&
                     h->field_count < MF_LAS_MAX_FIELDS;
       ++part) {
    char name[sizeof h->fields->name] = "";
    for (int i = 0; i < 32 && descriptor[4 + i]; ++i)
      name[i] = (char)(descriptor[4 + i] < 0x80 ? descriptor[4 + i] : '?');
    if (!name[0] || is_name_taken(h, name))
      (void)snprintf(name + strlen(name), 8, "_%d", h->field_count % 1000);
    mf_las_field *field = mf_add_las_field(h, name, place + part * size, size,
                                           type > 7 ? MF_LAS_REAL : (mf_las_kind)(type % 2));
    field->scale = flags & 8 ? mf_real_at(descriptor + 112 + 8 * part, 8, false) : 1;
    field->offset = flags & 16 ? mf_real_at(descriptor + 136 + 8 * part, 8, false) : 0;
    field->type = flags & 24 ? MF_DOUBLES : field->type;
    field->has_no_data = flags & 1;
    field->no_data = read_no_data(descriptor + 40 + 8 * part, field) * field->scale + field->offset;
  }
  return parts * size;
}

static bool read_extras(mf_context *context, mf_file *file, int64_t end, int *place,
                        mf_las_header *h) {
  unsigned char descriptor[DESCRIPTOR];
  while (file->offset + DESCRIPTOR <= end && *place < h->record_size) {
    if (!mf_file_read(context, file, descriptor, sizeof descriptor,
                      "the description of extra bytes"))
      return false;
    *place += add_extra(h, descriptor, *place);
  }
  return true;
}

/* GeoTIFF's key 1024 is 2 for degrees. In well-known text a projected system holds a geographic
 * one, and so is named first. */
static bool read_system(mf_context *context, mf_file *file, int64_t end, int id, mf_las_header *h) {
  unsigned char start[512] = {0};
  const int64_t size = end - file->offset < 511 ? end - file->offset : 511;
  if (!mf_file_read(context, file, start, size, "the coordinate system"))
    return false;
  for (int64_t key = 8; id == GEO_KEYS && key + 8 <= size; key += 8)
    if (mf_unsigned_at(start + key, 2, false) == 1024)
      h->is_geographic = mf_unsigned_at(start + key + 6, 2, false) == 2;
  if (id == WELL_KNOWN_TEXT)
    h->is_geographic = strstr((char *)start, "GEOGC") && !strstr((char *)start, "PROJC");
  return true;
}

bool mf_read_las_records(mf_context *context, mf_file *file, mf_las_records records, int *place,
                         mf_las_header *h) {
  const int size = records.is_extended ? EXTENDED_HEADER : RECORD_HEADER;
  for (int64_t left = records.count; left > 0 && records.offset <= records.end - size; --left) {
    unsigned char record[EXTENDED_HEADER];
    if (!mf_file_seek(context, file, records.offset) ||
        !mf_file_read(context, file, record, size, "a variable length record"))
      return false;
    const uint64_t length = mf_unsigned_at(record + 20, records.is_extended ? 8 : 2, false);
    const uint64_t room = (uint64_t)(file->size - file->offset);
    records.offset = file->offset + (int64_t)(length < room ? length : room);
    const int id = (int)mf_unsigned_at(record + 18, 2, false);
    if (!memcmp(record + 2, "LASF_Spec", 10) && id == EXTRA_BYTES)
      read_extras(context, file, records.offset, place, h);
    if (!memcmp(record + 2, "LASF_Projection", 15) && (id == GEO_KEYS || id == WELL_KNOWN_TEXT))
      read_system(context, file, records.offset, id, h);
  }
  return !mf_failed(context);
}
