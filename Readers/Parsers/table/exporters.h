/* The headers that some programs write above a table: GSLIB, Tecplot, DaVis, CFX and COMSOL. */
#ifndef MF_PARSERS_TABLE_EXPORTERS_H
#define MF_PARSERS_TABLE_EXPORTERS_H

#include "table/layout.h"

/* Notes in the layout what such a header says. One that names the columns is taken off the text. */
bool mf_read_exporter_header(mf_context *context, mf_text *text, mf_layout *layout);

/* The title of a line such as "[Faces]", with which CFX starts a section; or nothing. A spreadsheet
 * may have added quotes and empty cells. */
static inline mf_slice mf_section_title(mf_slice line) {
  line = mf_trim(line);
  line.begin += mf_starts_with(line, "\"");
  while (!mf_is_empty(line) && strchr(",;\"", line.end[-1]))
    --line.end;
  const bool is_title =
      mf_starts_with(line, "[") && memchr(line.begin, ']', mf_length(line)) == line.end - 1;
  return is_title ? line : (mf_slice){line.end, line.end};
}

#endif
