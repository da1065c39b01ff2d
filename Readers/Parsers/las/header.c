#include "las/header.h"

#include "bytes.h"

#include <math.h>

enum { OLDEST_HEADER = 227, NEWEST_HEADER = 375, RECORD_HEADER = 54, DESCRIPTOR = 192 };

static int64_t number_at(const unsigned char *bytes, int place, int size) {
  const uint64_t value = mf_unsigned_at(bytes + place, size, false);
  return value > INT64_MAX ? INT64_MAX : (int64_t)value;
}

static mf_las_field *add(mf_las_header *h, const char *name, int place, int size,
                         mf_las_kind kind) {
  mf_las_field *field = &h->fields[h->field_count++];
  *field =
      (mf_las_field){.place = place, .size = size, .kind = kind, .scale = 1, .type = MF_DOUBLES};
  (void)snprintf(field->name, sizeof field->name, "%s", name);
  if (kind == MF_LAS_UNSIGNED && size <= 2)
    field->type = size == 1 ? MF_BYTES : MF_SHORTS;
  if (kind == MF_LAS_REAL && size == 4)
    field->type = MF_FLOATS;
  return field;
}

static void add_bits(mf_las_header *h, const char *name, int place, unsigned shift, unsigned bits) {
  mf_las_field *field = add(h, name, place, 1, MF_LAS_UNSIGNED);
  field->shift = shift, field->bits = bits;
}

/* Lists the fields of a point format, and returns the size of its record. */
static int list_fields(mf_las_header *h, int format, bool first_version) {
  const bool extended = format >= 6;
  add(h, "Intensity", 12, 2, MF_LAS_UNSIGNED);
  add_bits(h, "ReturnNumber", 14, 0, 3 + extended);
  add_bits(h, "NumberOfReturns", 14, 3 + extended, 3 + extended);
  add_bits(h, "ScanDirection", 14 + extended, 6, 1);
  add_bits(h, "EdgeOfFlightLine", 14 + extended, 7, 1);
  h->classification = h->field_count;
  add_bits(h, "Classification", 15 + extended, 0, extended || first_version ? 8 : 5);
  if (extended || !first_version)
    add_bits(h, "ClassificationFlags", 15, extended ? 0 : 5, 3 + extended);
  if (extended)
    add_bits(h, "ScannerChannel", 15, 4, 2);
  mf_las_field *angle = add(h, "ScanAngle", extended ? 18 : 16, 1 + extended, MF_LAS_SIGNED);
  angle->scale = extended ? 0.006 : 1, angle->type = MF_FLOATS;
  add(h, "UserData", 17, 1, MF_LAS_UNSIGNED);
  int size = extended ? 22 : 20;
  add(h, "PointSourceId", size - 2, 2, MF_LAS_UNSIGNED);

  /* The formats that have each of the later fields, by their digit; 'A' is 10. */
  static const struct {
    const char *formats, *name;
    int size;
    mf_las_kind kind;
  } later[] = {
      {"13456789A", "GpsTime", 8, MF_LAS_REAL},   {"23578A", "Red", 2, MF_LAS_UNSIGNED},
      {"23578A", "Green", 2, MF_LAS_UNSIGNED},    {"23578A", "Blue", 2, MF_LAS_UNSIGNED},
      {"8A", "NearInfrared", 2, MF_LAS_UNSIGNED}, {"459A", "WavePacketIndex", 1, MF_LAS_UNSIGNED},
      {"459A", "WaveOffset", 8, MF_LAS_UNSIGNED}, {"459A", "WavePacketSize", 4, MF_LAS_UNSIGNED},
      {"459A", "WaveReturnTime", 4, MF_LAS_REAL}, {"459A", "WaveDx", 4, MF_LAS_REAL},
      {"459A", "WaveDy", 4, MF_LAS_REAL},         {"459A", "WaveDz", 4, MF_LAS_REAL}};
  h->red = -1;
  for (size_t i = 0; i < sizeof later / sizeof *later; ++i)
    if (strchr(later[i].formats, "0123456789A"[format])) {
      h->red = strcmp(later[i].name, "Red") ? h->red : h->field_count;
      add(h, later[i].name, size, later[i].size, later[i].kind);
      size += later[i].size;
    }
  return size;
}

static bool is_name_taken(const mf_las_header *h, const char *name) {
  for (int i = 0; i < h->field_count; ++i)
    if (!strcmp(h->fields[i].name, name))
      return true;
  return !strcmp(name, "RGB") || !strcmp(name, "Elevation");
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
    mf_las_field *field =
        add(h, name, place + part * size, size, type > 7 ? MF_LAS_REAL : (mf_las_kind)(type % 2));
    field->scale = flags & 8 ? mf_real_at(descriptor + 112 + 8 * part, 8, false) : 1;
    field->offset = flags & 16 ? mf_real_at(descriptor + 136 + 8 * part, 8, false) : 0;
    field->type = flags & 24 ? MF_DOUBLES : field->type;
  }
  return parts * size;
}

static bool read_extras(mf_context *context, mf_file *file, const unsigned char *head, int place,
                        mf_las_header *h) {
  int64_t offset = number_at(head, 94, 2);
  for (int64_t left = number_at(head, 100, 4); left > 0 && offset + RECORD_HEADER <= h->start;
       --left) {
    unsigned char record[RECORD_HEADER], descriptor[DESCRIPTOR];
    if (!mf_file_seek(context, file, offset) ||
        !mf_file_read(context, file, record, sizeof record, "a variable length record"))
      return false;
    offset += RECORD_HEADER + number_at(record, 20, 2);
    const bool describes = !memcmp(record + 2, "LASF_Spec", 10) && number_at(record, 18, 2) == 4;
    while (describes && file->offset + DESCRIPTOR <= offset && place < h->record_size) {
      if (!mf_file_read(context, file, descriptor, sizeof descriptor,
                        "the description of extra bytes"))
        return false;
      place += add_extra(h, descriptor, place);
    }
  }
  return true;
}

static bool check_count(mf_context *context, const mf_file *file, const unsigned char *head,
                        int minor, mf_las_header *h) {
  const int count_place = minor >= 4 && number_at(head, 247, 8) > 0 ? 247 : 107;
  h->count = number_at(head, count_place, count_place == 107 ? 4 : 8);
  int64_t end = file->size; /* or where waveforms or extended records start */
  for (int version = 3; version <= minor; ++version) {
    const int64_t next = number_at(head, version == 3 ? 227 : 235, 8);
    end = next >= h->start && next < end ? next : end;
  }
  const int64_t room = end > h->start ? (end - h->start) / h->record_size : 0;
  if (h->count > room || (h->count < room && (end - h->start) % h->record_size == 0))
    return mf_fail(
        context, MF_INVALID_DATA,
        "The header promises %lld points at offset %d, but the file holds %lld up to offset "
        "%lld. It is cut short, or the count is wrong.",
        (long long)h->count, count_place, (long long)room, (long long)end);
  if (h->count < room)
    mf_warn(context, "The data after offset %lld is not counted in the header, and is not read.",
            (long long)h->start + (long long)h->count * h->record_size);
  return mf_require(context, h->count > 0, MF_INVALID_DATA,
                    "The file has no points: the count at offset 107 is 0.");
}

static bool read_axes(mf_context *context, const unsigned char *head, mf_las_header *h) {
  for (int a = 0; a < 3; ++a) {
    const double scale = mf_real_at(head + 131 + 8 * a, 8, false),
                 offset = mf_real_at(head + 155 + 8 * a, 8, false);
    h->axes[a] = (mf_las_field){
        .place = 4 * a, .size = 4, .kind = MF_LAS_SIGNED, .scale = scale, .offset = offset};
    if (!(scale != 0 && fabs(scale) < 1e100 && fabs(offset) < 1e100))
      return mf_fail(context, MF_INVALID_DATA,
                     "The scale at offset %d is %g and its offset %g. The header is damaged.",
                     131 + 8 * a, scale, offset);
  }
  return true;
}

bool mf_read_las_header(mf_context *context, mf_file *file, mf_las_header *h) {
  unsigned char head[NEWEST_HEADER] = {0};
  if (!mf_file_read(context, file, head, 4, "the header") ||
      !mf_require(context, !memcmp(head, "LASF", 4), MF_INVALID_DATA,
                  "This is no LAS file: offset 0 should read LASF.") ||
      !mf_file_read(context, file, head + 4, OLDEST_HEADER - 4, "the header"))
    return false;
  const int minor = head[25], format = head[104];
  if (format >= 64)
    return mf_fail(
        context, MF_INVALID_DATA,
        "The points are compressed (LAZ). Convert the file to LAS first, for example with "
        "'laszip -i in.laz -o out.las' or 'pdal translate in.laz out.las'.");
  if (head[24] != 1 || minor > 4 || format > 10)
    return mf_fail(
        context, MF_INVALID_DATA,
        "The header gives version %d.%d at offset 24 and point format %d. LAS 1.0 to 1.4 "
        "with formats 0 to 10 can be read.",
        head[24], minor, format);
  const int64_t header_size = number_at(head, 94, 2);
  h->start = number_at(head, 96, 4);
  h->record_size = (int)number_at(head, 105, 2);
  h->field_count = 0;
  const int needed = list_fields(h, format, minor == 0);
  return mf_require(
             context, header_size >= OLDEST_HEADER && h->start >= header_size, MF_INVALID_DATA,
             "The header's size at offset 94 is %lld, and the points start at %lld. It is damaged.",
             (long long)header_size, (long long)h->start) &&
         mf_require(context, h->record_size >= needed, MF_INVALID_DATA,
                    "The size of a point at offset 105 is %d, but format %d needs %d bytes.",
                    h->record_size, format, needed) &&
         mf_file_read(context, file, head + OLDEST_HEADER,
                      (header_size < NEWEST_HEADER ? header_size : NEWEST_HEADER) - OLDEST_HEADER,
                      "the header") &&
         read_axes(context, head, h) && check_count(context, file, head, minor, h) &&
         read_extras(context, file, head, needed, h);
}
