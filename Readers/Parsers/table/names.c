#include "table/names.h"

mf_slice mf_simplify(mf_slice name, char simple[MF_MAX_NAME]) {
  int length = 0;
  for (const char *c = name.begin; c < name.end && length < MF_MAX_NAME; ++c) {
    if (length > 0 && (*c == '(' || *c == '['))
      break;
    if (mf_is_letter(*c) || mf_is_digit(*c))
      simple[length++] = mf_lower(*c);
  }
  return (mf_slice){simple, simple + length};
}

/* True if the text is a run of words that only say "position", or name a unit or a datum. */
static bool is_decoration(mf_slice text, int depth) {
  static const char *const words =
      "loc location coord coords coordinate coordinates pos position collar point points pt mid "
      "center centre centroid gps utm map grid world axis in m km cm mm um ft feet meter meters "
      "metre "
      "metres deg degree degrees dd decimal wgs wgs84 nad83 lv03 lv95";
  if (mf_equals(text, "min")) /* and not "m" and "in" */
    return false;
  for (const char *cut = text.end; depth < 4 && cut > text.begin; --cut)
    if (mf_is_one_of((mf_slice){text.begin, cut}, words) &&
        is_decoration((mf_slice){cut, text.end}, depth + 1))
      return true;
  return mf_is_empty(text);
}

/* True if the name is one of the stems, with nothing but decoration around it. */
static bool has_stem(mf_slice name, const char *stems) {
  for (mf_slice rest = mf_slice_of(stems); !mf_is_empty(rest);) {
    const mf_slice stem = mf_take_word(&rest);
    for (const char *c = name.begin; mf_length(stem) <= (size_t)(name.end - c); ++c)
      /* A unit only follows: mx is a moment, not x in metres. */
      if (!memcmp(c, stem.begin, mf_length(stem)) && c != name.begin + 1 &&
          is_decoration((mf_slice){name.begin, c}, 0) &&
          is_decoration((mf_slice){c + mf_length(stem), name.end}, 0))
        return true;
  }
  return false;
}

/* True if one of the words stands in the name between spaces or underscores, before any unit. */
static bool has_word(mf_slice name, const char *words) {
  for (const char *begin = name.begin, *c = begin; c <= name.end && c - name.begin < MF_MAX_NAME;
       ++c)
    if (c == name.end || *c == ' ' || *c == '_') {
      if (mf_is_one_of((mf_slice){begin, c}, words))
        return true;
      begin = c + 1;
    }
  return false;
}

static bool is_id(mf_slice name, mf_slice simple) {
  const char *tail = name.end - (mf_length(name) > 2 ? 2 : 0);
  const bool ends_in_id = mf_equals((mf_slice){tail, name.end}, "id") &&
                          (!mf_is_letter(tail[-1]) || (tail[0] == 'I' && tail[1] == 'D'));
  return ends_in_id ||
         mf_is_one_of(simple, "id no nr num number index idx row fid gid objectid key "
                              "station stn site sample well hole holeid bhid pointid "
                              "stationid sampleid point pt node unnamed0");
}

static bool is_placeholder(mf_slice simple) {
  const size_t length = mf_length(simple);
  while (!mf_is_empty(simple) && mf_is_digit(simple.end[-1]))
    --simple.end;
  return mf_length(simple) < length &&
         (mf_is_empty(simple) || mf_is_one_of(simple, "v c col column field var"));
}

mf_meaning mf_meaning_of(mf_slice name) {
  static const char *const stems[3][3] = {
      {"x points0", "y points1", "z points2"},
      {"easting eastings utme rechtswert", "northing northings utmn hochwert", ""},
      {"longitude long lon lng lond longd", "latitude lat latd", ""}};
  static const char *const exact[2][3] = {{"nx normalx normalsx normals0 normal0 normx",
                                           "ny normaly normalsy normals1 normal1 normy",
                                           "nz normalz normalsz normals2 normal2 normz"},
                                          {"r red", "g green", "b blue"}};
  char letters[MF_MAX_NAME] = "";
  const mf_slice simple = mf_simplify(name, letters);
  for (int axis = 0; axis < 3; ++axis) {
    for (int kind = 0; kind < 3; ++kind)
      if (has_stem(simple, stems[kind][axis]))
        return (mf_meaning){(mf_name_kind)kind, axis};
    for (int kind = 0; kind < 2; ++kind)
      if (mf_is_one_of(simple, exact[kind][axis]))
        return (mf_meaning){(mf_name_kind)(MF_NAME_NORMAL + kind), axis};
  }
  static const char *const hints[3] = {"x easting lon long longitude", "y northing lat latitude",
                                       "z"};
  for (int axis = 0; axis < 3; ++axis)
    if (has_stem(simple, (const char *[]){"e east", "n north", ""}[axis]) ||
        has_word(name, hints[axis]))
      return (mf_meaning){MF_NAME_LIKE_COORDINATE, axis};
  if (is_id(name, simple))
    return (mf_meaning){MF_NAME_ID, 0};
  if (mf_is_one_of(simple, "from to at az azimuth dip year month day date"))
    return (mf_meaning){MF_NAME_NO_PLACE, 0};
  return (mf_meaning){is_placeholder(simple) ? MF_NAME_PLACEHOLDER : MF_NAME_OTHER, 0};
}

bool mf_names_place(mf_slice simple) {
  while (!mf_is_empty(simple) && mf_is_digit(simple.end[-1]))
    --simple.end;
  static const char *const owners =
      "cc cent cen ctr node nodes nodal vertex vert cell face element block particle atom station "
      "stn site well hole sensor probe sample receiver source nad wgs etrs epsg gda mga osgb bng "
      "rd "
      "lambert local global";
  return has_stem(simple, owners) || is_decoration(simple, 0);
}

int mf_geographic_axis(mf_slice name) {
  const mf_meaning meaning = mf_meaning_of(name);
  if (meaning.kind == MF_NAME_GEOGRAPHIC)
    return meaning.axis;
  return has_word(name, "lon long lng longitude") ? 0 : has_word(name, "lat latitude") ? 1 : -1;
}

static bool ends_with(mf_slice simple, const char *stems, const char *endings) {
  for (const char *cut = simple.begin; cut < simple.end; ++cut)
    if (mf_is_one_of((mf_slice){cut, simple.end}, endings) &&
        (cut == simple.begin || mf_is_one_of((mf_slice){simple.begin, cut}, stems)))
      return true;
  return false;
}

int mf_sexagesimal_place(mf_slice name) {
  static const char *const stems = "lat latitude lon long lng longitude";
  char letters[MF_MAX_NAME] = "";
  mf_slice simple = mf_simplify(name, letters);
  while (!mf_is_empty(simple) && mf_is_digit(simple.end[-1])) /* of a name that came twice */
    --simple.end;
  return ends_with(simple, stems, "m min mins minute minutes")   ? 1
         : ends_with(simple, stems, "s sec secs second seconds") ? 2
                                                                 : 0;
}

bool mf_names_label(mf_slice name) {
  char letters[MF_MAX_NAME] = "";
  return has_word(name, "flag flags qf qc chc mask type isvalid ijk date") ||
         mf_starts_with(name, "QV:") ||
         ends_with(mf_simplify(name, letters),
                   "node cell face element elem point vertex particle block row record station stn "
                   "cast samp sample btl bottle well hole site",
                   "number num nbr no nr index");
}

bool mf_names_time(mf_slice name) {
  char letters[MF_MAX_NAME] = "";
  const mf_slice simple = mf_simplify(name, letters);
  return has_word(name, "time date") || mf_starts_with(simple, "yyyymmdd") ||
         (mf_equals(simple, "t") && *name.begin == 't') ||
         mf_is_one_of(simple, "time date datetime timestamp timestep step frame year month day doy "
                              "epoch mondayyr datum zeit");
}

bool mf_names_vertical(mf_slice name) {
  char letters[MF_MAX_NAME] = "";
  return has_word(name, "depth") ||
         has_stem(mf_simplify(name, letters),
                  "z depth elevation elev altitude alt height level rl pressure pres ctdprs");
}
