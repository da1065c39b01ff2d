/* Prints the version of the headers, in parts and as one number, and then that of the library. */
#include <meshless/version.h>

#include <stdio.h>

#if MF_VERSION <= MF_MAKE_VERSION(0, 1, 999) ||                                                    \
    MF_MAKE_VERSION(1, 0, 0) <= MF_MAKE_VERSION(0, 999, 999)
#error "A later version must have a larger number."
#endif

int main(void) {
  printf("%d.%d.%d %d %d\n", MF_VERSION_MAJOR, MF_VERSION_MINOR, MF_VERSION_PATCH, MF_VERSION,
         mf_version());
  return 0;
}
