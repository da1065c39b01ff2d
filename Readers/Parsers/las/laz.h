/* The records of a compressed file, through LASzip if the build has it. */
#ifndef MF_PARSERS_LAS_LAZ_H
#define MF_PARSERS_LAS_LAZ_H

#include "las/header.h"

typedef struct mf_laz mf_laz;

/* Null after a failure, which without LASzip says how to convert the file. */
mf_laz *mf_laz_open(mf_context *context, const char *path, const mf_las_header *header);
/* Writes the next records as a file without compression has them. */
bool mf_laz_read(mf_context *context, mf_laz *laz, int64_t count, unsigned char *records);
void mf_laz_close(mf_laz *laz);

#endif
