/* The version of these headers, and of the library that a program runs with. */
#ifndef MESHLESS_VERSION_H
#define MESHLESS_VERSION_H

#include "meshless/context.h"

/* The build reads the project's version from these three lines. */
#define MF_VERSION_MAJOR 0
#define MF_VERSION_MINOR 2
#define MF_VERSION_PATCH 0

/* A number that is larger for a later version, and works in #if. The minor and patch numbers stay
 * below 1000. */
#define MF_MAKE_VERSION(major, minor, patch) (1000000 * (major) + 1000 * (minor) + (patch))
#define MF_VERSION MF_MAKE_VERSION(MF_VERSION_MAJOR, MF_VERSION_MINOR, MF_VERSION_PATCH)

#ifdef __cplusplus
extern "C" {
#endif

/* The MF_VERSION that the library was built with. If that is at least the program's own, the
 * library has all that the program's headers declare. */
MF_API int mf_version(void);

#ifdef __cplusplus
}
#endif
#endif
