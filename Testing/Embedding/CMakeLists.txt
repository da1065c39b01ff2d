# A project of its own, which uses an installed Meshless.
cmake_minimum_required(VERSION 3.18)
project(Embedding LANGUAGES C CXX)
find_package(Meshless 0.1 REQUIRED COMPONENTS Filters)

add_executable(interpolate interpolate.c)
target_link_libraries(interpolate PRIVATE Meshless::meshless)

add_executable(isolines isolines.cxx)
target_link_libraries(isolines PRIVATE Meshless::Contouring Meshless::Readers)
