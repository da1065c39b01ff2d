/* The endings of file names. */
#ifndef MF_PARSERS_ENDINGS_H
#define MF_PARSERS_ENDINGS_H

#include <stdbool.h>

#ifdef __cplusplus
extern "C" {
#endif

/* True if the path ends in a dot and one of the space-separated endings, before any ".123". */
bool mf_has_extension(const char *path, const char *endings);

/* True for those that ParaView has a reader of its own for. */
static inline bool mf_has_shared_ending(const char *path) {
  return mf_has_extension(path, "csv tsv txt raw dat xyz pts cube");
}

#ifdef __cplusplus
}
#endif
#endif
