/* What a parser returns: points with or without faces, or a grid, and their arrays. */
#ifndef MF_PARSERS_DATASET_H
#define MF_PARSERS_DATASET_H

#include "meshless/grid.h"

#include <stdbool.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef enum {
  MF_DOUBLES,
  MF_FLOATS,
  MF_BYTES,
  MF_SHORTS, /* unsigned */
  MF_STRINGS /* UTF-8, one after another, each with its closing NUL */
} mf_type;

typedef enum {
  MF_ROLE_NONE,
  MF_ROLE_SCALARS,
  MF_ROLE_VECTORS,
  MF_ROLE_NORMALS,
  MF_ROLE_CATEGORY
} mf_role;

typedef struct {
  char *name;
  mf_type type;
  int components;
  mf_role role;
  bool on_faces;
  int64_t missing; /* values that are NaN */
  void *data;
} mf_column;

/* One of several runs of a file's points, which together are all. A parser still checks the whole
 * file. Zeros mean the whole. */
typedef struct mf_portion {
  int index, count;
} mf_portion;

/* True for the points that start at this share of the file. */
static inline bool mf_is_in_portion(mf_portion portion, double share) {
  return portion.count < 2 ||
         portion.index == (share < 1 ? (int)(share * portion.count) : portion.count - 1);
}

enum { MF_MAX_CHOICE = 200 };

/* Every pointer comes from malloc. A caller may take one over by setting it to null. */
typedef struct mf_dataset {
  int64_t count;
  double *points; /* x, y, z for each; null for a grid */
  double *times;  /* one for each point, or null */
  mf_grid grid;
  bool is_geographic;                     /* x and y are longitude and latitude in degrees */
  char coordinate_columns[MF_MAX_CHOICE]; /* of a table, as in "x: lon, y: lat" */
  const char *unit;                       /* of length, if the format names one; not to be freed */
  int64_t face_count;
  int64_t *face_starts, *corners; /* face i has corners[face_starts[i] .. face_starts[i + 1]) */
  int64_t column_count, column_capacity;
  mf_column *columns;
  struct mf_dataset *atoms; /* of a cube file, or null */
} mf_dataset;

/* Leaves it empty. A parser that fails has done so already. */
void mf_dataset_free(mf_dataset *dataset);

#ifdef __cplusplus
}
#endif
#endif
