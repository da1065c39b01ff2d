/* Where a LAS file's points are, and what each record holds. */
#ifndef MF_PARSERS_LAS_HEADER_H
#define MF_PARSERS_LAS_HEADER_H

#include "building.h"
#include "file.h"

#include <string.h>

/* The point formats that have each of the later fields, by their digit; 'A' is 10. */
#define MF_LAS_WITH_TIME "13456789A"
#define MF_LAS_WITH_COLOR "23578A"
#define MF_LAS_WITH_INFRARED "8A"
#define MF_LAS_WITH_WAVES "459A"

static inline bool mf_is_format(int format, const char *digits) {
  return strchr(digits, "0123456789A"[format]) != NULL;
}

typedef enum { MF_LAS_UNSIGNED, MF_LAS_SIGNED, MF_LAS_REAL } mf_las_kind;

/* The value is offset + scale * (the `bits` from `shift` on, or all, of `size` bytes at `place`).
 */
typedef struct {
  char name[40];
  int place, size;
  mf_las_kind kind;
  unsigned shift, bits;
  double scale, offset;
  mf_type type;
  bool has_no_data;
  double no_data; /* after the scale and offset */
} mf_las_field;

enum { MF_LAS_MAX_FIELDS = 400 };

typedef struct {
  int64_t count, start;
  int format, record_size;
  bool is_compressed, is_geographic;
  mf_las_field axes[3];
  int field_count;
  int classification, flags, red; /* among the fields; the last two may be -1 */
  mf_las_field fields[MF_LAS_MAX_FIELDS];
} mf_las_header;

/* There must be room for it. */
mf_las_field *mf_add_las_field(mf_las_header *header, const char *name, int place, int size,
                               mf_las_kind kind);

/* A run of variable length records. */
typedef struct {
  int64_t offset, end, count;
  bool is_extended;
} mf_las_records;

/* Adds the fields of the extra bytes from *place on, and notes if the coordinates are degrees. */
bool mf_read_las_records(mf_context *context, mf_file *file, mf_las_records records, int *place,
                         mf_las_header *header);

/* Also checks the count of points against the file's size. */
bool mf_read_las_header(mf_context *context, mf_file *file, mf_las_header *header);

#endif
