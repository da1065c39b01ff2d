/* The headers that some programs write above a table: GSLIB, Tecplot, DaVis, CFX and COMSOL. */
#ifndef MF_PARSERS_TABLE_EXPORTERS_H
#define MF_PARSERS_TABLE_EXPORTERS_H

#include "table/layout.h"

/* Notes in the layout what such a header says. One that names the columns is taken off the text. */
bool mf_read_exporter_header(mf_context *context, mf_text *text, mf_layout *layout);

/* True for a line such as "[Faces]", with which CFX starts a section. */
static inline bool mf_is_section(mf_slice line) {
  line = mf_trim(line);
  while (!mf_is_empty(line) && line.end[-1] == ',')
    --line.end;
  return mf_starts_with(line, "[") && line.end[-1] == ']' &&
         !memchr(line.begin, ',', mf_length(line));
}

#endif
