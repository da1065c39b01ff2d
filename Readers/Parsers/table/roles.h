/* Decides which columns are coordinates, normals and colours. */
#ifndef MF_PARSERS_TABLE_ROLES_H
#define MF_PARSERS_TABLE_ROLES_H

#include "table/layout.h"

/* Column numbers from 0, or -1. */
typedef struct {
  int coordinates[3], normals[3], colors[3];
  int id;
} mf_roles;

/* The path says whether the file is a point cloud, whose first three columns are x, y and z. */
bool mf_choose_roles(mf_context *context, const mf_layout *layout, const mf_table_options *options,
                     const char *path, mf_roles *roles);

/* The place of a column in a triple, or -1. */
static inline int mf_place_in(const int triple[3], int column) {
  return triple[0] == column ? 0 : triple[1] == column ? 1 : triple[2] == column ? 2 : -1;
}

/* Writes the numeric columns' names, as many as fit. */
void mf_list_names(const mf_layout *layout, char *list, size_t room);

#endif
