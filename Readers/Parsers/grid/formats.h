/* The grid formats. Those in text differ only in their headers. */
#ifndef MF_PARSERS_GRID_FORMATS_H
#define MF_PARSERS_GRID_FORMATS_H

#include "text.h"

/* How the values after a header are written. At each node come all components of all arrays. */
typedef struct {
  bool rows_from_north; /* x runs fastest, and y falls; otherwise z runs fastest, then y */
  int components;
  const char *name;
  int64_t array_count;
  mf_buffer array_ids; /* an int64_t after each array's name, if there are any */
  bool has_no_data;
  double no_data;
  bool has_trailer; /* words may follow the values */
} mf_value_layout;

typedef struct {
  bool (*recognises)(mf_slice lines);
  /* Sets the dataset's grid and unit, and leaves the text at the first value. */
  bool (*read_header)(mf_context *context, mf_text *text, mf_dataset *dataset,
                      mf_value_layout *layout);
} mf_grid_format;

extern const mf_grid_format mf_open_dx, mf_gaussian_cube, mf_esri_ascii;

/* SRTM tiles have no header: the size gives the nodes, and the name the place. */
bool mf_read_srtm(mf_context *context, const char *path, bool values, mf_dataset *dataset);

#endif
