#include "las.h"

#include "bytes.h"
#include "las/laz.h"

#include <math.h>
#include <stddef.h>

enum { BLOCK_BYTES = 1 << 17, WITHHELD_FLAG = 4 };

typedef struct {
  mf_las_header header;
  bool wanted[256], seen[256];
  int64_t stride, matched, count, withheld;
  bool keeps_withheld, only_lists;
  mf_portion portion;
  bool has_wide_colors;
  int64_t missing[MF_LAS_MAX_FIELDS]; /* in all portions */
  mf_buffer points, columns[MF_LAS_MAX_FIELDS];
  unsigned char block[BLOCK_BYTES];
  const unsigned char *kept[BLOCK_BYTES / 20];
} reader;

static inline double value_of(const mf_las_field *field, const unsigned char *record) {
  const unsigned char *bytes = record + field->place;
  double raw = 0;
  if (field->bits)
    raw = *bytes >> field->shift & ((1U << field->bits) - 1);
  else if (field->kind == MF_LAS_REAL)
    raw = mf_real_at(bytes, field->size, false);
  else if (field->kind == MF_LAS_SIGNED)
    raw = (double)mf_signed_at(bytes, field->size, false);
  else
    raw = (double)mf_unsigned_at(bytes, field->size, false);
  return raw * field->scale + field->offset;
}

static bool append_field(mf_context *context, const reader *r, const mf_las_field field, int count,
                         mf_buffer *column) {
  void *to = mf_buffer_extend(context, column, count * (int64_t)mf_type_size(field.type));
  for (int i = 0; to && i < count; ++i) {
    const double value = value_of(&field, r->kept[i]);
    if (field.type == MF_BYTES)
      ((unsigned char *)to)[i] = (unsigned char)value;
    else if (field.type == MF_SHORTS)
      ((uint16_t *)to)[i] = (uint16_t)value;
    else if (field.type == MF_FLOATS)
      ((float *)to)[i] = (float)value;
    else
      ((double *)to)[i] = value;
  }
  return to != NULL;
}

static bool take_block(mf_context *context, reader *r, int64_t records, bool is_kept) {
  const mf_las_header *h = &r->header;
  int count = 0;
  for (int64_t i = 0; i < records; ++i) {
    const unsigned char *record = r->block + i * h->record_size;
    const int class = (int)value_of(&h->fields[h->classification], record);
    r->seen[class] = true;
    if (!r->wanted[class])
      continue;
    if (!r->keeps_withheld && h->flags >= 0 &&
        (int)value_of(&h->fields[h->flags], record) & WITHHELD_FLAG)
      ++r->withheld;
    else if (r->matched++ % r->stride == 0)
      r->kept[count++] = record;
  }
  if (r->only_lists)
    return true;
  for (int64_t i = 0; h->red >= 0 && i < 3 * records && !r->has_wide_colors; ++i)
    r->has_wide_colors =
        value_of(&h->fields[h->red + i % 3], r->block + i / 3 * h->record_size) > 255;
  for (int f = 0; f < h->field_count; ++f)
    for (int i = 0; h->fields[f].has_no_data && i < count; ++i)
      r->missing[f] += value_of(&h->fields[f], r->kept[i]) == h->fields[f].no_data;
  count = is_kept ? count : 0;
  double *points = mf_buffer_extend(context, &r->points, count * (int64_t)sizeof(double[3]));
  for (int i = 0; points && i < 3 * count; ++i)
    points[i] = value_of(&h->axes[i % 3], r->kept[i / 3]);
  for (int f = 0; f < h->field_count && !mf_failed(context); ++f)
    append_field(context, r, h->fields[f], count, &r->columns[f]);
  r->count += count;
  return !mf_failed(context);
}

static bool read_points(mf_context *context, mf_file *file, mf_laz *laz, reader *r) {
  const mf_las_header *h = &r->header;
  const int64_t most = BLOCK_BYTES / h->record_size;
  bool ok = mf_file_seek(context, file, h->start);
  for (int64_t done = 0; ok && done < h->count; done += most) {
    const int64_t records = h->count - done < most ? h->count - done : most;
    ok = mf_progress(context, (double)done / (double)h->count) &&
         (laz ? mf_laz_read(context, laz, records, r->block)
              : mf_file_read(context, file, r->block, records * h->record_size, "the points")) &&
         take_block(context, r, records,
                    mf_is_in_portion(r->portion, (double)done / (double)h->count));
  }
  return ok;
}

static bool read_file(mf_context *context, const char *path, reader *r) {
  mf_file file = {0};
  mf_laz *laz = NULL;
  if (mf_file_open(context, path, &file) && mf_read_las_header(context, &file, &r->header) &&
      (!r->header.is_compressed || (laz = mf_laz_open(context, path, &r->header))))
    read_points(context, &file, laz, r);
  mf_laz_close(laz);
  mf_file_close(&file);
  return !mf_failed(context);
}

static bool check_matches(mf_context *context, const reader *r) {
  char classes[256] = "";
  for (int class = 0; class < 256 && strlen(classes) < 240; ++class)
    if (r->seen[class])
      (void)snprintf(classes + strlen(classes), 8, " %d", class);
  return mf_require(context, r->matched > 0 || r->withheld == 0, MF_INVALID_ARGUMENT,
                    "All points of the chosen classes are withheld. Turn on KeepWithheld.") &&
         mf_require(context, r->matched > 0, MF_INVALID_ARGUMENT,
                    "No point is of the chosen classes. The file has these:%s.", classes);
}

/* Bytes that ParaView can show as they are. Many writers leave 8-bit colours unscaled. */
static void add_display_colors(mf_context *context, const reader *r, mf_dataset *dataset) {
  unsigned char *to = mf_dataset_add(context, dataset, "RGB", MF_BYTES, 3, r->count);
  const mf_buffer *from = r->columns + r->header.red;
  for (int64_t i = 0; to && i < 3 * r->count; ++i)
    to[i] = (unsigned char)(((const uint16_t *)from[i % 3].bytes)[i / 3] >>
                            (r->has_wide_colors ? 8 : 0));
}

/* Only doubles can hold NaN, so a field that has its no-data code becomes doubles. */
static bool add_with_gaps(mf_context *context, const reader *r, int f, mf_dataset *dataset) {
  const mf_las_field *field = &r->header.fields[f];
  const void *from = r->columns[f].bytes;
  double *to = mf_dataset_add(context, dataset, field->name, MF_DOUBLES, 1, r->count);
  if (!to)
    return false;
  for (int64_t i = 0; i < r->count; ++i) {
    const double value = field->type == MF_BYTES    ? ((const unsigned char *)from)[i]
                         : field->type == MF_SHORTS ? ((const uint16_t *)from)[i]
                         : field->type == MF_FLOATS ? ((const float *)from)[i]
                                                    : ((const double *)from)[i];
    to[i] = value == field->no_data ? NAN : value;
  }
  mf_dataset_last(dataset)->missing = r->missing[f];
  return true;
}

static void fill_dataset(mf_context *context, reader *r, mf_dataset *dataset) {
  dataset->count = r->count, dataset->is_geographic = r->header.is_geographic;
  dataset->points = mf_buffer_release(&r->points);
  double *elevation = mf_dataset_add(context, dataset, "Elevation", MF_DOUBLES, 1, r->count);
  if (!elevation)
    return;
  mf_dataset_last(dataset)->role = MF_ROLE_SCALARS;
  for (int64_t i = 0; i < r->count; ++i)
    elevation[i] = dataset->points[3 * i + 2];
  if (r->header.red >= 0)
    add_display_colors(context, r, dataset);
  for (int f = 0; f < r->header.field_count; ++f)
    if (r->missing[f] > 0)
      add_with_gaps(context, r, f, dataset);
    else if (mf_dataset_adopt(context, dataset, r->header.fields[f].name, r->header.fields[f].type,
                              1, &r->columns[f]) &&
             r->header.fields[f].bits > 0)
      mf_dataset_last(dataset)->role = MF_ROLE_CATEGORY;
}

static bool take_options(mf_context *context, const mf_las_options *options, reader *r) {
  memset(r->wanted, options->class_count == 0, sizeof r->wanted);
  for (int i = 0; i < options->class_count; ++i) {
    if (options->classes[i] < 0 || options->classes[i] > 255)
      return mf_fail(context, MF_INVALID_ARGUMENT, "There is no class %d. Use 0 to 255.",
                     options->classes[i]);
    r->wanted[options->classes[i]] = true;
  }
  r->keeps_withheld = options->keeps_withheld, r->stride = options->stride,
  r->portion = options->portion;
  return mf_require(context, r->stride > 0, MF_INVALID_ARGUMENT, "The stride must be at least 1.");
}

static reader *create_reader(mf_context *context) {
  reader *r = mf_begin(context) ? mf_allocate(context, 1, sizeof *r) : NULL;
  return r ? memset(r, 0, offsetof(reader, block)) : NULL;
}

mf_status mf_read_las(mf_context *context, const char *path, const mf_las_options *options,
                      mf_dataset *dataset) {
  *dataset = (mf_dataset){0};
  reader *r = create_reader(context);
  if (!r)
    return mf_end(context);
  if (take_options(context, options, r) && read_file(context, path, r) && check_matches(context, r))
    fill_dataset(context, r, dataset);
  for (int f = 0; f < r->header.field_count; ++f)
    free(r->columns[f].bytes);
  free(r->points.bytes);
  free(r);
  return mf_dataset_finish(context, dataset);
}

mf_status mf_list_las_classes(mf_context *context, const char *path, bool present[256]) {
  reader *r = create_reader(context);
  if (r)
    r->only_lists = true;
  const bool is_read = r && read_file(context, path, r);
  for (int class = 0; class < 256; ++class)
    present[class] = is_read && r->seen[class];
  free(r);
  return mf_end(context);
}

bool mf_is_las(mf_context *context, const char *path) {
  mf_file file = {0};
  char signature[4];
  const bool is_las = mf_begin(context) && mf_file_open(context, path, &file) &&
                      mf_file_read(context, &file, signature, 4, "the header") &&
                      !memcmp(signature, "LASF", 4);
  mf_file_close(&file);
  return is_las;
}
