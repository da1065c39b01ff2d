/* Decides which columns are coordinates, normals, colours and the time. */
#ifndef MF_PARSERS_TABLE_ROLES_H
#define MF_PARSERS_TABLE_ROLES_H

#include "table/columns.h"

/* The array that numbers the passes through a grid. */
#define MF_REALIZATION "Realization"

/* While the coordinates are chosen, this stands for one that is left to the reader. */
enum { MF_OPEN = -2 };

typedef enum {
  MF_SURE,
  MF_DOUBTS_WHICH,  /* the table has positions, but other columns may be among them */
  MF_DOUBTS_WHETHER /* it may have none */
} mf_doubt;

/* Column numbers from 0, or -1. */
typedef struct {
  int coordinates[3], normals[3], colors[3];
  int angle_parts[2][3]; /* the minutes, seconds and hemisphere of x and of y */
  int id, time;
  bool is_grid;       /* the rows are the nodes of the layout's grid */
  bool is_geographic; /* x and y are named or written as longitude and latitude */
  int repeated;       /* leading cells that a row takes from the one above if all are empty */
  mf_doubt doubt;     /* about the coordinates, which has had its warning */
} mf_roles;

/* A table whose layout is known. */
typedef struct {
  const char *path;
  const mf_table_options *options;
  const mf_layout *layout;
} mf_table_source;

bool mf_choose_roles(mf_context *context, mf_table_source source, mf_roles *roles);

/* The first step of mf_choose_roles, and its two ways to fill the coordinates that the options
 * leave open. mf_choose_by_name is false if no name or header says which they are. */
bool mf_choose_coordinates(mf_context *context, mf_table_source source, mf_roles *roles);
bool mf_choose_by_name(mf_context *context, const mf_layout *layout, mf_roles *roles);
bool mf_choose_by_position(mf_context *context, mf_table_source source, mf_roles *roles);

/* Sets the doubt, and warns of it with the reason and the columns that were taken. */
void mf_note_doubt(mf_context *context, const mf_layout *layout, mf_doubt doubt, const char *reason,
                   mf_roles *roles);

/* Writes them as in "x: lon, y: lat". */
void mf_list_coordinates(const mf_layout *layout, const mf_roles *roles, char *list, size_t room);

/* True for the endings of point clouds, whose first three columns are x, y and z. */
static inline bool mf_is_cloud(const char *path) {
  return mf_has_extension(path, "xyz xyzn pwn pts");
}

/* True for a column that is part of the points, the normals or the colours. */
static inline bool mf_has_role(const mf_roles *roles, int column) {
  return mf_place_in(roles->coordinates, column) >= 0 || mf_place_in(roles->normals, column) >= 0 ||
         mf_place_in(roles->colors, column) >= 0 ||
         mf_place_in(roles->angle_parts[0], column) >= 0 ||
         mf_place_in(roles->angle_parts[1], column) >= 0;
}

#endif
