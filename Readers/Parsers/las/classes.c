/* The names of the classes that ASPRS has defined. */
#include "las.h"

#include <stdio.h>

void mf_name_las_class(int code, char name[MF_LAS_CLASS_NAME]) {
  static const char *const names[] = {"Never Classified",
                                      "Unclassified",
                                      "Ground",
                                      "Low Vegetation",
                                      "Medium Vegetation",
                                      "High Vegetation",
                                      "Building",
                                      "Low Noise",
                                      "Model Key Point",
                                      "Water",
                                      "Rail",
                                      "Road Surface",
                                      "Overlap",
                                      "Wire Guard",
                                      "Wire Conductor",
                                      "Transmission Tower",
                                      "Wire Connector",
                                      "Bridge Deck",
                                      "High Noise",
                                      "Overhead Structure",
                                      "Ignored Ground",
                                      "Snow",
                                      "Temporal Exclusion"};
  if (code >= 0 && code < (int)(sizeof names / sizeof *names))
    (void)snprintf(name, MF_LAS_CLASS_NAME, "%s", names[code]);
  else
    (void)snprintf(name, MF_LAS_CLASS_NAME, "Class %d", code);
}
