#include "las/header.h"

#include "bytes.h"

#include <math.h>

enum { OLDEST_HEADER = 227, NEWEST_HEADER = 375 };

static int64_t number_at(const unsigned char *bytes, int place, int size) {
  const uint64_t value = mf_unsigned_at(bytes + place, size, false);
  return value > INT64_MAX ? INT64_MAX : (int64_t)value;
}

mf_las_field *mf_add_las_field(mf_las_header *h, const char *name, int place, int size,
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
  mf_las_field *field = mf_add_las_field(h, name, place, 1, MF_LAS_UNSIGNED);
  field->shift = shift, field->bits = bits;
}

/* Lists the fields of a point format, and returns the size of its record. */
static int list_fields(mf_las_header *h, int format, bool first_version) {
  const bool extended = format >= 6;
  mf_add_las_field(h, "Intensity", 12, 2, MF_LAS_UNSIGNED);
  add_bits(h, "ReturnNumber", 14, 0, 3 + extended);
  add_bits(h, "NumberOfReturns", 14, 3 + extended, 3 + extended);
  add_bits(h, "ScanDirection", 14 + extended, 6, 1);
  add_bits(h, "EdgeOfFlightLine", 14 + extended, 7, 1);
  h->classification = h->field_count;
  add_bits(h, "Classification", 15 + extended, 0, extended || first_version ? 8 : 5);
  h->flags = extended || !first_version ? h->field_count : -1;
  if (h->flags >= 0)
    add_bits(h, "ClassificationFlags", 15, extended ? 0 : 5, 3 + extended);
  if (extended)
    add_bits(h, "ScannerChannel", 15, 4, 2);
  mf_las_field *angle =
      mf_add_las_field(h, "ScanAngle", extended ? 18 : 16, 1 + extended, MF_LAS_SIGNED);
  angle->scale = extended ? 0.006 : 1, angle->type = MF_FLOATS;
  mf_add_las_field(h, "UserData", 17, 1, MF_LAS_UNSIGNED);
  int size = extended ? 22 : 20;
  mf_add_las_field(h, "PointSourceId", size - 2, 2, MF_LAS_UNSIGNED);

  static const struct {
    const char *formats, *name;
    int size;
    mf_las_kind kind;
  } later[] = {{MF_LAS_WITH_TIME, "GpsTime", 8, MF_LAS_REAL},
               {MF_LAS_WITH_COLOR, "Red", 2, MF_LAS_UNSIGNED},
               {MF_LAS_WITH_COLOR, "Green", 2, MF_LAS_UNSIGNED},
               {MF_LAS_WITH_COLOR, "Blue", 2, MF_LAS_UNSIGNED},
               {MF_LAS_WITH_INFRARED, "NearInfrared", 2, MF_LAS_UNSIGNED},
               {MF_LAS_WITH_WAVES, "WavePacketIndex", 1, MF_LAS_UNSIGNED},
               {MF_LAS_WITH_WAVES, "WaveOffset", 8, MF_LAS_UNSIGNED},
               {MF_LAS_WITH_WAVES, "WavePacketSize", 4, MF_LAS_UNSIGNED},
               {MF_LAS_WITH_WAVES, "WaveReturnTime", 4, MF_LAS_REAL},
               {MF_LAS_WITH_WAVES, "WaveDx", 4, MF_LAS_REAL},
               {MF_LAS_WITH_WAVES, "WaveDy", 4, MF_LAS_REAL},
               {MF_LAS_WITH_WAVES, "WaveDz", 4, MF_LAS_REAL}};
  h->red = -1;
  for (size_t i = 0; i < sizeof later / sizeof *later; ++i)
    if (mf_is_format(format, later[i].formats)) {
      h->red = strcmp(later[i].name, "Red") ? h->red : h->field_count;
      mf_add_las_field(h, later[i].name, size, later[i].size, later[i].kind);
      size += later[i].size;
    }
  return size;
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
  const int64_t room = h->is_compressed ? h->count
                       : end > h->start ? (end - h->start) / h->record_size
                                        : 0;
  if (h->count > room || (h->count < room && (end - h->start) % h->record_size == 0))
    return mf_fail(context, MF_INVALID_DATA,
                   "The file is cut short, or its count is wrong.\nThe header promises %lld points "
                   "at offset %d, but the file holds %lld up to offset %lld.",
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
  /* LASzip sets one of the format's two highest bits. */
  const int minor = head[25], format = head[104] % 64;
  h->format = format, h->is_compressed = head[104] >= 64, h->is_geographic = false;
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
  int needed = list_fields(h, format, minor == 0);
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
         mf_read_las_records(
             context, file, (mf_las_records){header_size, h->start, number_at(head, 100, 4), false},
             &needed, h) &&
         (minor < 4 || number_at(head, 235, 8) < h->start ||
          mf_read_las_records(
              context, file,
              (mf_las_records){number_at(head, 235, 8), file->size, number_at(head, 243, 4), true},
              &needed, h));
}
