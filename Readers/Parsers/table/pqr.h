/* PQR: the atoms of a PDB file, each with a charge and a radius. */
#ifndef MF_PARSERS_TABLE_PQR_H
#define MF_PARSERS_TABLE_PQR_H

#include "text.h"

/* True if the first record of an atom among these lines is in that form. */
bool mf_is_pqr(mf_slice lines);

bool mf_read_pqr(mf_context *context, mf_text *text, mf_dataset *dataset);

#endif
