/* Decides which columns are coordinates, normals and colours. */
#ifndef MF_PARSERS_TABLE_ROLES_H
#define MF_PARSERS_TABLE_ROLES_H

#include "table/columns.h"

/* Column numbers from 0, or -1. */
typedef struct {
  int coordinates[3], normals[3], colors[3];
  int id;
  bool doubtful; /* the coordinates' names say that they may be something else */
} mf_roles;

/* The path says whether the file is a point cloud, whose first three columns are x, y and z. */
bool mf_choose_roles(mf_context *context, const mf_layout *layout, const mf_table_options *options,
                     const char *path, mf_roles *roles);

/* Its first step. */
bool mf_choose_coordinates(mf_context *context, const mf_layout *layout,
                           const mf_table_options *options, bool is_cloud, mf_roles *roles);

/* True for a column that is part of the points, the normals or the colours. */
static inline bool mf_has_role(const mf_roles *roles, int column) {
  return mf_place_in(roles->coordinates, column) >= 0 || mf_place_in(roles->normals, column) >= 0 ||
         mf_place_in(roles->colors, column) >= 0;
}

#endif
