/* Finds the coordinates from the columns' names and units, and from an exporter's header. */
#include "table/families.h"
#include "table/roles.h"

typedef struct {
  int columns[3];
  const char *doubt; /* or null */
} choice;

static bool is_pair(const int columns[3]) { return columns[0] >= 0 && columns[1] >= 0; }

/* Eastings and northings are large, and lie close together for their size. */
static bool are_map_coordinates(const mf_layout *layout, const int columns[2]) {
  bool are = true;
  for (int a = 0; a < 2; ++a) {
    const mf_interval range = mf_column_range(layout, columns[a]);
    are &= range.lo > 1e4 && range.hi < 2 * range.lo;
  }
  return are;
}

static bool has_spatial_evidence(const mf_layout *layout, const int columns[2]) {
  return (layout->columns[columns[0]].unit == MF_UNIT_LENGTH &&
          layout->columns[columns[1]].unit == MF_UNIT_LENGTH) ||
         are_map_coordinates(layout, columns);
}

static bool is_free(const mf_family *family, const int taken[3]) {
  return mf_place_in(taken, family->columns[0]) < 0 && mf_place_in(taken, family->columns[1]) < 0;
}

/* The first of the families that are the likeliest to be positions. */
static bool choose_family(const mf_layout *layout, const int taken[3], choice *chosen) {
  mf_family best = {.kind = MF_FAMILY_VECTOR}, family;
  bool has_vector = false;
  for (int c = 0; c < layout->width; ++c) {
    if (!mf_find_family(layout, c, &family) || !is_free(&family, taken))
      continue;
    has_vector |= family.kind == MF_FAMILY_VECTOR;
    if (family.kind < MF_FAMILY_VECTOR && has_spatial_evidence(layout, family.columns))
      family.kind = MF_FAMILY_PLACE;
    best = family.kind < best.kind ? family : best;
  }
  if (best.kind == MF_FAMILY_VECTOR)
    return false;
  /* Beside x1 and x2, a z is a value. */
  const int z = best.columns[2] >= 0 || best.is_numbered ? best.columns[2] : chosen->columns[2];
  *chosen = (choice){{best.columns[0], best.columns[1], z}, NULL};
  /* Cx, Cy and Cz are cell centres beside a velocity, but may be coefficients of force without. */
  if (best.kind != MF_FAMILY_PLACE && (best.kind != MF_FAMILY_INITIAL || !has_vector))
    chosen->doubt = "These are the components of something, but may be no position.";
  return true;
}

/* E and N may be an energy and a count, unless they come in a list of surveyed points. */
static bool are_bare_initials(const mf_layout *layout, const int columns[3]) {
  const int first = columns[0] < columns[1] ? columns[0] : columns[1];
  const int next = columns[0] + columns[1] - first + 1;
  const mf_table_column *all = layout->columns;
  return !all[columns[0]].name[1] && !all[columns[1]].name[1] &&
         !has_spatial_evidence(layout, columns) &&
         !(first > 0 && (all[first - 1].is_text || all[first - 1].meaning.kind == MF_NAME_ID)) &&
         !(next < layout->width && mf_names_vertical(mf_slice_of(all[next].name)));
}

/* One named coordinate among many columns more often means that the others were not recognised. */
static bool may_have_others(const mf_layout *layout, int x) {
  int numeric = 0;
  bool other_name = false;
  for (int c = 0; c < layout->width; ++c) {
    numeric += !layout->columns[c].is_text;
    other_name |= c != x && layout->columns[c].meaning.kind <= MF_NAME_GEOGRAPHIC;
  }
  return numeric > 2 || other_name;
}

/* With z after it, the coordinates of a plane through an axis. */
static bool is_radius(const mf_table_column *column) {
  char letters[MF_MAX_NAME];
  return !column->is_text &&
         mf_is_one_of(mf_simplify(mf_slice_of(column->name), letters), "r radius");
}

/* From the strongest evidence to the weakest. */
static choice choose(const mf_layout *layout, const int taken[3]) {
  int found[MF_NAME_LIKE_COORDINATE + 1][3], best = 0, most = 0;
  for (int kind = 0; kind <= MF_NAME_LIKE_COORDINATE; ++kind) {
    mf_find_named(layout, (mf_name_kind)kind, taken, found[kind]);
    const int count = (found[kind][0] >= 0) + (found[kind][1] >= 0);
    if (count > most && kind < MF_NAME_LIKE_COORDINATE)
      best = kind, most = count;
  }
  choice chosen = {{found[best][0], found[best][1], found[MF_NAME_CARTESIAN][2]}, NULL};
  if (most == 2 || is_pair(taken))
    return chosen;
  if (layout->dimension > 0 && layout->dimension <= layout->width) {
    for (int a = 0; a < 3; ++a)
      chosen.columns[a] = a < layout->dimension && !layout->columns[a].is_text ? a : MF_NO_COLUMN;
    return chosen;
  }
  const int *alike = found[MF_NAME_LIKE_COORDINATE], z = chosen.columns[2];
  if (most == 0 && z > 0 && is_radius(&layout->columns[z - 1]))
    return (choice){{z - 1, z, MF_NO_COLUMN}, NULL};
  choice family = chosen;
  const bool has_family = choose_family(layout, taken, &family);
  if (has_family && !family.doubt)
    return family;
  if (has_family && chosen.columns[0] < 0 && (!is_pair(alike) || alike[0] == family.columns[0]))
    return family;
  for (int a = 0; a < 2 && (most == 1 || is_pair(alike)); ++a)
    chosen.columns[a] = chosen.columns[a] >= 0 ? chosen.columns[a] : alike[a];
  if (most == 0 && is_pair(alike) && chosen.columns[2] < 0)
    chosen.columns[2] = alike[2];
  if (most == 0 && is_pair(alike) && are_bare_initials(layout, chosen.columns))
    chosen.doubt = "Their names may also stand for something else.";
  if (chosen.columns[0] >= 0 && chosen.columns[1] < 0 && chosen.columns[2] < 0 &&
      may_have_others(layout, chosen.columns[0]))
    chosen.doubt =
        "No other numeric column is named like a coordinate, so the points lie on a line.";
  return chosen;
}

bool mf_choose_by_name(mf_context *context, const mf_layout *layout, mf_roles *roles) {
  int *coordinates = roles->coordinates;
  const bool all_open =
      coordinates[0] == MF_OPEN && coordinates[1] == MF_OPEN && coordinates[2] == MF_OPEN;
  const choice chosen = choose(layout, coordinates);
  const int *columns = chosen.columns;
  roles->is_grid = all_open && layout->grid.nodes[0] > 0 && (!is_pair(columns) || chosen.doubt);
  /* A lone y or z is no position at all. */
  const bool any = columns[0] >= 0 || (columns[1] >= 0 && columns[2] >= 0) ||
                   (coordinates[0] >= 0 && layout->has_header);
  if (roles->is_grid || !any)
    return roles->is_grid;
  for (int a = 0; a < 3; ++a)
    if (coordinates[a] == MF_OPEN)
      coordinates[a] = columns[a];
  if (chosen.doubt && all_open)
    mf_note_doubt(context, layout, MF_DOUBTS_WHETHER, chosen.doubt, roles);
  else if (all_open && columns[2] < 0 && mf_has_axis_in_words(layout, 2))
    mf_note_doubt(context, layout, MF_DOUBTS_WHICH,
                  "A column is named like z, but holds no numbers.", roles);
  return true;
}
