/* Where a LAS file's points are, and what each record holds. */
#ifndef MF_PARSERS_LAS_HEADER_H
#define MF_PARSERS_LAS_HEADER_H

#include "building.h"
#include "file.h"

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
} mf_las_field;

enum { MF_LAS_MAX_FIELDS = 400 };

typedef struct {
  int64_t count, start;
  int record_size;
  mf_las_field axes[3];
  int field_count;
  int classification, red; /* among the fields; red is -1 without colour */
  mf_las_field fields[MF_LAS_MAX_FIELDS];
} mf_las_header;

/* Also checks the count of points against the file's size. */
bool mf_read_las_header(mf_context *context, mf_file *file, mf_las_header *header);

#endif
