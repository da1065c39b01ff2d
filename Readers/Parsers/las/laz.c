#include "las/laz.h"

#include <laszip/laszip_api.h>
#include <string.h>

struct mf_laz {
  laszip_POINTER reader;
  laszip_point_struct *point;
  bool is_open;
  int format, record_size;
  int64_t done;
};

static bool report(mf_context *context, const mf_laz *laz) {
  char *reason = NULL;
  laszip_get_error(laz->reader, &reason);
  return mf_fail(context, MF_INVALID_DATA,
                 "The compressed points are cut short or damaged after point %lld. LASzip says: %s",
                 (long long)laz->done, reason ? reason : "nothing");
}

void mf_laz_close(mf_laz *laz) {
  if (laz && laz->is_open)
    laszip_close_reader(laz->reader);
  if (laz && laz->reader)
    laszip_destroy(laz->reader);
  free(laz);
}

mf_laz *mf_laz_open(mf_context *context, const char *path, const mf_las_header *header) {
  mf_laz *laz = mf_allocate_zeroed(context, 1, sizeof *laz);
  if (!laz)
    return NULL;
  laz->format = header->format, laz->record_size = header->record_size;
  laszip_BOOL is_compressed = 0;
  laz->is_open =
      !laszip_create(&laz->reader) && !laszip_open_reader(laz->reader, path, &is_compressed);
  if (laz->is_open && !laszip_get_point_pointer(laz->reader, &laz->point))
    return laz;
  report(context, laz);
  mf_laz_close(laz);
  return NULL;
}

/* Writes the low bytes of a number, the least first, and returns the place after them. */
static unsigned char *put(unsigned char *to, uint64_t value, int size) {
  for (; size > 0; --size, value >>= 8U)
    *to++ = (unsigned char)value;
  return to;
}

static unsigned char *put_core(unsigned char *to, const laszip_point_struct *p, bool extended) {
  to = put(put(put(to, (uint32_t)p->X, 4), (uint32_t)p->Y, 4), (uint32_t)p->Z, 4);
  to = put(to, p->intensity, 2);
  const unsigned direction = 64U * p->scan_direction_flag + 128U * p->edge_of_flight_line;
  if (extended) {
    to = put(to, p->extended_return_number + 16U * p->extended_number_of_returns, 1);
    to = put(to, p->extended_classification_flags + 16U * p->extended_scanner_channel + direction,
             1);
    to = put(put(to, p->extended_classification, 1), p->user_data, 1);
    to = put(to, (uint16_t)p->extended_scan_angle, 2);
  } else {
    to = put(to, p->return_number + 8U * p->number_of_returns + direction, 1);
    to = put(to,
             p->classification + 32U * p->synthetic_flag + 64U * p->keypoint_flag +
                 128U * p->withheld_flag,
             1);
    to = put(put(to, (uint8_t)p->scan_angle_rank, 1), p->user_data, 1);
  }
  return put(to, p->point_source_ID, 2);
}

static void put_record(const mf_laz *laz, unsigned char *record) {
  const laszip_point_struct *p = laz->point;
  unsigned char *to = put_core(record, p, laz->format >= 6);
  uint64_t time = 0;
  memcpy(&time, &p->gps_time, sizeof time);
  to = put(to, time, mf_is_format(laz->format, MF_LAS_WITH_TIME) ? 8 : 0);
  for (int c = 0; c < 4; ++c)
    if (mf_is_format(laz->format, c < 3 ? MF_LAS_WITH_COLOR : MF_LAS_WITH_INFRARED))
      to = put(to, p->rgb[c], 2);
  if (mf_is_format(laz->format, MF_LAS_WITH_WAVES))
    to = (unsigned char *)memcpy(to, p->wave_packet, sizeof p->wave_packet) + sizeof p->wave_packet;
  for (int i = 0; to < record + laz->record_size; ++i)
    *to++ = i < p->num_extra_bytes ? p->extra_bytes[i] : 0;
}

bool mf_laz_read(mf_context *context, mf_laz *laz, int64_t count, unsigned char *records) {
  for (int64_t i = 0; i < count; ++i, ++laz->done) {
    if (laszip_read_point(laz->reader))
      return report(context, laz);
    put_record(laz, records + i * laz->record_size);
  }
  return true;
}
