#include "table/columns.h"

#include "number.h"

int mf_find_column(const mf_layout *layout, const char *setting) {
  const mf_slice wanted = mf_slice_of(setting ? setting : "");
  int column = MF_NO_COLUMN;
  for (int c = layout->width - 1; c >= 0; --c)
    if (mf_equals(wanted, layout->columns[c].name) &&
        (column < 0 || strcmp(wanted.begin, layout->columns[column].name) != 0))
      column = c;
  int64_t number = 0;
  if (column < 0 && mf_parse_integer(wanted, &number) && number >= 1 &&
      number + (layout->tag[0] != 0) <= layout->width)
    column = (int)number - !layout->tag[0];
  return column;
}

void mf_list_names(const mf_layout *layout, bool only_numeric, char *list, size_t room) {
  size_t used = 0;
  list[0] = '\0';
  for (int c = 0; c < layout->width; ++c) {
    if (only_numeric && layout->columns[c].is_text)
      continue;
    const bool fits = used + strlen(layout->columns[c].name) + 8 < room;
    used += (size_t)snprintf(list + used, room - used, "%s%s", used ? ", " : "",
                             fits ? layout->columns[c].name : "...");
    if (!fits)
      return;
  }
}
