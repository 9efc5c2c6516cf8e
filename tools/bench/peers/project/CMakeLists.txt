# Builds the sources that lie beside it into one library.
cmake_minimum_required(VERSION 3.19)
project(library LANGUAGES C)

file(GLOB sources *.c)
file(GLOB headers *.h)
add_library(library ${sources})
install(TARGETS library)
install(FILES ${headers} DESTINATION include)
